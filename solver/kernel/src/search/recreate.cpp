#include "search/recreate.hpp"

#include <algorithm>
#include <tuple>

namespace microtransit::search {
namespace {

constexpr double kChanceOfBlink = 0.01;
constexpr double kChanceOfNewVehicle = 0.03;
constexpr double kChanceOfStayingNear = 0.5, kChanceOfHardestFirst = 0.2;

}  // namespace

void Recreate::complete(const Halt& halt) {
    std::vector<int> trips = plan_.unserved();
    std::ranges::sort(trips, {}, [&](int trip) {
        return std::tuple(-instance_.trips[trip].unserved_cost, instance_.stops[trip].earliest, trip);
    });
    inserter_.blink = 0;
    inserter_.seeks_shortcuts = stays_near_ = false;
    for (int trip : trips) {
        if (halt.due()) break;
        insert(trip, worth(trip), halt);
    }
    plan_.drop_half_served();
    plan_.commit();
}

void Recreate::repair(std::vector<int>& trips, double allowance, const Halt& halt) {
    order(trips);
    inserter_.blink = kChanceOfBlink;
    inserter_.seeks_shortcuts = random_.chance((instance_.metric ? 0.2 : 5.0) / instance_.n);
    // Some trips pay only together, so now and then each is given a ride whatever it costs.
    const double generosity = random_.chance(0.1) ? random_.unit() : 0;
    stays_near_ = random_.chance(kChanceOfStayingNear);
    const bool opens_vehicle = random_.chance(kChanceOfNewVehicle);

    // Room is what the insertions may add if all of them succeed. It only shrinks, shortcuts and
    // negative fixed costs aside.
    double waiting = 0;
    for (int trip : trips) waiting += plan_.penalties[trip];
    for (int trip : trips) {
        const double room = inserter_.seeks_shortcuts ? kInfinity : allowance - plan_.change() + waiting;
        const double unserved_cost = plan_.penalties[trip];
        waiting -= unserved_cost;
        if (opens_vehicle && trip == trips.front() && open_vehicle(trip, halt)) continue;
        // A linked trip that is left out takes the others with it, which is at times the cheaper way.
        const bool pays_for_all = instance_.next_linked[trip] != trip && random_.chance(0.5);
        const double most =
            random_.chance(generosity) ? room : std::min(room, pays_for_all ? worth(trip) : unserved_cost);
        if (!insert(trip, most, halt) && unserved_cost >= room) return;
        if (halt.due()) return;
    }
}

// What it costs to leave out a trip and those linked to it.
double Recreate::worth(int trip) const {
    double cost = plan_.penalties[trip];
    for (int other = instance_.next_linked[trip]; other != trip; other = instance_.next_linked[other]) {
        cost += plan_.penalties[other];
    }
    return cost;
}

void Recreate::order(std::vector<int>& trips) {
    random_.shuffle(trips);
    const auto sort_by = [&](auto key) {
        std::ranges::sort(trips, {}, [&](int trip) { return std::pair(key(trip), trip); });
    };
    const std::vector<Stop>& stops = instance_.stops;
    const double draw = random_.unit();
    if (plan_.is_fleet_fixed() && random_.chance(kChanceOfHardestFirst)) {
        sort_by([&](int trip) { return -plan_.penalties[trip]; });
    } else if (draw < 0.2) {
        sort_by([&](int trip) { return stops[trip].earliest; });
    } else if (draw < 0.4) {
        sort_by([&](int trip) { return -stops[instance_.n + trip].deadline; });
    } else if (draw < 0.7) {
        sort_by([&](int trip) { return -instance_.step(trip, instance_.n + trip); });
    }
}

// The routes that were just ruined come first, since they set the cost to beat low.
bool Recreate::insert(int trip, double most, const Halt& halt) {
    Insertion best{most};
    int chosen = kNoVehicle;
    for (int vehicle : plan_.changed()) {
        if (inserter_.improve(plan_.route(vehicle), trip, best, halt)) chosen = vehicle;
    }
    if (stays_near_ && chosen != kNoVehicle) return place(trip, chosen, best.placement);
    std::vector<Floor>& floors = floors_[trip];
    floors.resize(plan_.vehicles());
    halt.spend(work::kVehicleLookedAt * plan_.choices().size());
    for (int vehicle : plan_.choices()) {
        if (plan_.is_changed(vehicle)) continue;
        const Route& route = plan_.route(vehicle);
        const auto key = static_cast<std::uint32_t>(route.key >> 32);
        Floor& floor = floors[vehicle];
        if (floor.key == key && floor.cost >= best.cost && !inserter_.seeks_shortcuts) continue;
        if (inserter_.improve(route, trip, best, halt)) chosen = vehicle;
        floor = {key, static_cast<float>(inserter_.floor())};
    }
    return chosen != kNoVehicle && place(trip, chosen, best.placement);
}

bool Recreate::open_vehicle(int trip, const Halt& halt) {
    const int spare = plan_.spare(random_.below(instance_.vehicle_types.size()));
    Insertion alone;
    return spare != kNoVehicle && inserter_.improve(plan_.route(spare), trip, alone, halt) &&
           place(trip, spare, alone.placement);
}

bool Recreate::place(int trip, int vehicle, Placement placement) {
    splice(instance_, plan_.route(vehicle), trip, placement, nodes_);
    return plan_.set(vehicle, nodes_);
}

}  // namespace microtransit::search
