#include "search/ruin.hpp"

#include <algorithm>

namespace microtransit::search {
namespace {

constexpr double kChanceOfUnservedFocus = 0.3, kChanceWhenSeekingRoom = 0.9;
constexpr int kMostStopsInString = 6;
constexpr int kMostTripsWanted = 10, kMostWhenSeekingRoom = 6;
constexpr double kChanceOfLargeRuin = 0.04;
constexpr double kMostClockWeight = 0.5;  // of a minute on the clock, against a minute of driving
constexpr double kDistanceNoise = 3;

}  // namespace

Focus Ruin::choose_focus() {
    const bool on_unserved = !plan_.unserved().empty() &&
                             random_.chance(seeks_room ? kChanceWhenSeekingRoom : kChanceOfUnservedFocus);
    const int trip = on_unserved ? random_.pick(plan_.unserved()) : random_.below(instance_.n);
    const int node = random_.chance(0.5) ? trip : instance_.n + trip;
    const Stop& stop = instance_.stops[node];
    if (plan_.vehicle_of(trip) == kNoVehicle) {
        const double last = std::max(stop.earliest, std::min(stop.latest, stop.deadline));
        return {trip, stop.place, stop.earliest + random_.unit() * std::min(last - stop.earliest, 1e6)};
    }
    const Route& route = plan_.route(plan_.vehicle_of(trip));
    return {trip, stop.place, std::ranges::find(route.stops, node, &RouteStop::node)->time};
}

void Ruin::remove_around(const Focus& focus, std::vector<int>& removed) {
    find_neighbours(focus);
    const int scale = random_.chance(kChanceOfLargeRuin) ? 3 : 1;
    const int longest = scale * random_.between(2, kMostStopsInString);
    const std::size_t wanted =
        removed.size() + scale * random_.between(2, seeks_room ? kMostWhenSeekingRoom : kMostTripsWanted);
    while (removed.size() < wanted && !neighbours_.empty()) {
        const auto nearest = std::ranges::min_element(neighbours_, {}, &Neighbour::distance);
        remove_string(*nearest, random_.between(1, longest), removed);
        *nearest = neighbours_.back();
        neighbours_.pop_back();
    }
}

// Each used vehicle's nearest stop to the focus, counting minutes of driving and minutes on the clock.
void Ruin::find_neighbours(const Focus& focus) {
    constexpr int kReach = 2;
    const double clock_weight = kMostClockWeight * random_.unit();
    neighbours_.clear();
    for (int vehicle : plan_.choices()) {
        const Route& route = plan_.route(vehicle);
        if (!route.used()) continue;
        const int now = route.position_at(focus.time);
        Neighbour nearest{kInfinity, vehicle, 1};
        for (int k = std::max(1, now + 1 - kReach); k <= std::min(route.end() - 1, now + kReach); ++k) {
            const RouteStop& at = route.stops[k];
            const double distance =
                instance_.minutes(focus.place, at.place) + clock_weight * std::abs(at.time - focus.time);
            if (distance < nearest.distance) nearest = {distance, vehicle, k};
        }
        nearest.distance = (nearest.distance + 1e-6) * (1 + kDistanceNoise * random_.unit());
        neighbours_.push_back(nearest);
    }
}

void Ruin::remove_string(const Neighbour& neighbour, int length, std::vector<int>& removed) {
    const Route& route = plan_.route(neighbour.vehicle);
    length = std::min(length, route.end() - 1);
    const int first = random_.between(std::max(1, neighbour.position - length + 1),
                                      std::min(neighbour.position, route.end() - length));
    const std::size_t earlier = removed.size();
    for (int k = first; k < first + length; ++k) {
        const int trip = instance_.trip_of(route.stops[k].node);
        if (!is_removed_[trip]) is_removed_[trip] = true, removed.push_back(trip);
    }
    nodes_ = route.nodes;
    std::erase_if(nodes_, [&](int node) { return is_removed_[instance_.trip_of(node)]; });
    for (std::size_t k = earlier; k < removed.size(); ++k) is_removed_[removed[k]] = false;
    // What is left can break a rule only where one of those stops was a shortcut.
    if (!plan_.set(neighbour.vehicle, nodes_)) removed.resize(earlier);
}

}  // namespace microtransit::search
