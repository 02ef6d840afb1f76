#include "bounds/relaxation.hpp"

#include <cmath>
#include <map>
#include <numeric>
#include <tuple>

#include "rules/seats.hpp"

namespace microtransit::bounds {
namespace {

constexpr std::size_t kMostFleets = 3;
constexpr int kMostStartsOfShift = 1024, kMostStartsOfFleet = 4096, kStartsForEachTrip = 8;
constexpr double kShortestHorizon = 64;  // minutes; keeps a tick well above the tolerance on times

double first_start(const Instance& instance) {
    double first = instance.vehicle_types.empty() ? 0 : kInfinity;
    for (const VehicleType& type : instance.vehicle_types) first = std::min(first, type.earliest);
    return first;
}

double horizon(const Instance& instance, double origin) {
    double length = kShortestHorizon;
    for (const VehicleType& type : instance.vehicle_types) length = std::max(length, type.latest - origin);
    return length;
}

std::vector<int> by_pickup_time(const Instance& instance) {
    std::vector<int> trips(instance.n);
    std::iota(trips.begin(), trips.end(), 0);
    std::ranges::stable_sort(trips, {}, [&](int trip) { return instance.stops[trip].earliest; });
    return trips;
}

std::vector<int> places_of_sites(const Instance& instance, const std::vector<int>& trips) {
    std::vector<int> places;
    for (int first : {0, instance.n}) {
        for (int trip : trips) places.push_back(instance.stops[first + trip].place);
    }
    for (const VehicleType& type : instance.vehicle_types) {
        for (int place : {type.start, type.end}) {
            if (!std::count(places.begin() + 2 * instance.n, places.end(), place)) places.push_back(place);
        }
    }
    return places;
}

// Each fleet multiplies the work, so where there are many kinds of vehicle they make one.
std::vector<std::vector<int>> types_by_fleet(const Instance& instance) {
    std::map<std::pair<std::vector<int>, double>, std::vector<int>> kinds;
    for (int number = 0; number < std::ssize(instance.vehicle_types); ++number) {
        const VehicleType& type = instance.vehicle_types[number];
        if (type.count > 0) kinds[{type.seats, type.duty_cost}].push_back(number);
    }
    std::vector<std::vector<int>> fleets;
    for (const auto& [kind, types] : kinds) {
        if (fleets.empty() || kinds.size() <= kMostFleets) fleets.emplace_back();
        fleets.back().insert(fleets.back().end(), types.begin(), types.end());
    }
    return fleets;
}

}  // namespace

Relaxation::Relaxation(const Instance& instance_, std::size_t landmarks, const Halt& halt)
    : instance(instance_),
      n(instance.n),
      origin(first_start(instance)),
      tick(horizon(instance, origin) / kHorizon),
      original(by_pickup_time(instance)),
      places(places_of_sites(instance, original)),
      legs(instance.travel(), places, 2 * n, landmarks, tick, halt),
      ride_cost(instance.policy.extra_ride_cost * tick) {
    if (halt.due()) return;
    add_windows();
    for (const std::vector<int>& types : types_by_fleet(instance)) add_fleet(types);
    tighten_windows();
    set_curfews();
}

Ticks Relaxation::at_most(double minutes) const {
    return static_cast<Ticks>(std::clamp<double>(std::floor(minutes / tick), 0, kNever));
}

// With a tick to spare, for the tolerance on times.
Ticks Relaxation::at_least(double minutes) const {
    return static_cast<Ticks>(std::clamp<double>(std::ceil(minutes / tick) + 1, -1, kHorizon + 1));
}

int Relaxation::depot(int place) const {
    return static_cast<int>(std::find(places.begin() + 2 * n, places.end(), place) - places.begin());
}

void Relaxation::add_windows() {
    std::map<int, int> first_at;
    for (int node = 0; node < 2 * n; ++node) {
        const int own = original[node % n] + (node < n ? 0 : n);
        const Stop& stop = instance.stops[own];
        if (instance.is_cautious()) {
            const auto [opens, due] = instance.caution.windows[own];
            const Ticks last = at_least(due - origin);
            safe.push_back({at_most(opens - origin), last > kHorizon ? kNever : last});
        }
        windows.push_back(
            {at_most(stop.earliest - origin),
             stop.latest < origin ? -at_most(origin - stop.latest) : at_least(stop.latest - origin),
             at_least(stop.deadline - origin), at_most(stop.service), stop.late_cost * tick,
             first_at.try_emplace(stop.place, node).first->second});
        if (node < n) rides.push_back(at_least(instance.trips[original[node]].ride) - windows[node].service);
    }
}

void Relaxation::add_fleet(const std::vector<int>& types) {
    Fleet& fleet = fleets.emplace_back();
    fleet.cabin = instance.vehicle_types[types.front()];
    fleet.boarding_cost.assign(n, kInfinity);
    fleet.time_home.assign(n, kNever);
    fleet.cost_home.assign(n, kInfinity);
    std::map<std::tuple<int, double, double, double, double, bool>, std::vector<int>> alike;
    for (int number : types) {
        const VehicleType& x = instance.vehicle_types[number];
        alike[{x.start, x.earliest, x.latest, x.max_duration, x.fixed_cost, x.under_way}].push_back(number);
        add_carrier(fleet, number);
    }
    const int most_starts = std::min<int>({kMostStartsOfShift, kStartsForEachTrip * n,
                                           1 + kMostStartsOfFleet / static_cast<int>(alike.size())});
    for (const auto& [hours, members] : alike) {
        int count = 0;
        for (int number : members) count = std::min(n, count + instance.vehicle_types[number].count);
        shifts.push_back({static_cast<int>(fleets.size()) - 1, count});
        add_starts(instance.vehicle_types[members.front()], most_starts);
    }
}

void Relaxation::add_carrier(Fleet& fleet, int number) {
    const VehicleType& type = instance.vehicle_types[number];
    std::vector<int>& most = fleet.cabin.seats;
    most.resize(std::max(most.size(), type.seats.size()));
    std::ranges::transform(type.seats, most, most.begin(), std::ranges::max);
    const Ticks leaves = at_most(type.earliest - origin), latest = at_least(type.latest - origin);
    fleet.duty_cost = std::min(fleet.duty_cost, type.duty_cost * tick);
    fleet.latest = std::max(fleet.latest, latest);

    Seats seats(instance);
    const int start = depot(type.start), end = depot(type.end);
    for (int trip = 0; trip < n; ++trip) {
        const Window &pickup = windows[trip], &dropoff = windows[n + trip];
        const Ticks out = legs.time(start, trip), home = legs.time(n + trip, end);
        fleet.time_home[trip] = std::min(fleet.time_home[trip], home);
        fleet.cost_home[trip] = std::min(fleet.cost_home[trip], legs.cost(n + trip, end));
        const Ticks boards = std::max(pickup.earliest, leaves + out);
        const Ticks alights = std::max(dropoff.earliest, boards + direct(trip));
        const bool in_time = boards <= pickup.deadline && alights <= dropoff.deadline &&
                             legs.time(trip, n + trip) <= rides[trip] &&
                             alights + dropoff.service + home <= latest &&
                             out + direct(trip) + dropoff.service + home <= at_least(type.max_duration);
        if (in_time && instance.trips[original[trip]].allows(number) &&
            seats.fits(type, {&original[trip], 1})) {
            const double cost = instance.move_cost(original[trip], number) - ride_cost * direct(trip);
            fleet.boarding_cost[trip] = std::min(fleet.boarding_cost[trip], cost);
        }
    }
}

void Relaxation::add_starts(const VehicleType& type, int most) {
    const double duty_cost = fleets.back().duty_cost;
    const Ticks first = at_most(type.earliest - origin), last = at_least(type.latest_start() - origin);
    const bool time_matters = !type.under_way && (duty_cost > 0 || type.duration_can_bind());
    const Ticks step = 1 + (last - first) / (time_matters ? most : 1);
    for (Ticks from = first; from <= last; from += step) {
        const Ticks until = std::min(from + step, last);
        const Ticks due_back = std::min(until + at_least(type.max_duration), at_least(type.latest - origin));
        starts.push_back({static_cast<int>(shifts.size()) - 1, depot(type.start), from, until, due_back,
                          type.fixed_cost - duty_cost * until, from + step > last});
    }
}

void Relaxation::tighten_windows() {
    for (int trip = 0; trip < n; ++trip) {
        if (!can_be_served(trip)) continue;
        Window &pickup = windows[trip], &dropoff = windows[n + trip];
        Ticks last = 0;
        for (const Fleet& fleet : fleets) last = std::max(last, fleet.latest - fleet.time_home[trip]);
        dropoff.deadline = std::min(dropoff.deadline, last - dropoff.service);
        dropoff.earliest = std::max(dropoff.earliest, pickup.earliest + direct(trip));
        pickup.deadline = std::min(pickup.deadline, dropoff.deadline - direct(trip));
    }
}

void Relaxation::set_curfews() {
    for (const Start& start : starts) {
        Fleet& fleet = fleets[shifts[start.shift].fleet];
        fleet.first_curfew = std::min(fleet.first_curfew, start.due_back);
    }
    for (Fleet& fleet : fleets) {
        Ticks last = fleet.first_curfew;
        for (int trip = 0; trip < n; ++trip) {
            const Window& dropoff = windows[n + trip];
            last = std::max(
                last, std::min(fleet.latest, dropoff.deadline + dropoff.service + fleet.time_home[trip]));
        }
        fleet.between_curfews = 1 + (last - fleet.first_curfew) / kCurfews;
    }
}

bool Relaxation::can_be_served(int trip) const {
    return std::ranges::any_of(fleets,
                               [&](const Fleet& fleet) { return fleet.boarding_cost[trip] < kInfinity; });
}

double Relaxation::worth(int trip, double dual) const {
    const int own = original[trip];
    const double unserved = instance.trips[own].unserved_cost;
    if (!can_be_served(trip)) return unserved;
    // Extra riding is counted here from the shortest ride, but truly from the direct one.
    const double shortcut =
        instance.policy.extra_ride_cost * instance.step(own, n + own) - ride_cost * direct(trip);
    return std::min(dual - shortcut, unserved);
}

}  // namespace microtransit::bounds
