#include "search/route.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace microtransit::search {
namespace {

RouteStop depot(const VehicleType& type, int place, int partner) {
    return {type.earliest,     type.latest, 0,     0,       0, kInfinity, 0,
            type.max_duration, kDepot,      place, partner, 0, {}};
}

}  // namespace

std::uint64_t tour_key(int type, std::span<const int> nodes) {
    std::uint64_t key = type + 1;
    for (int node : nodes) key = (std::rotl(key, 29) ^ node) * 0x9e3779b97f4a7c15 + 1;
    return key;
}

int Route::position_at(double time) const {
    const auto first = stops.begin() + 1;
    return static_cast<int>(std::ranges::upper_bound(first, stops.end() - 1, time, {}, &RouteStop::time) -
                            first);
}

void Route::list_riders(int position, std::vector<int>& riders) const {
    for (int k = position, missing = stops[position].riders; missing > 0; --k) {
        if (stops[k].partner > position) riders.push_back(stops[k].node), --missing;
    }
}

bool RouteBuilder::build(int type, std::span<const int> nodes, Route& route) {
    const VehicleType& vehicle = instance_.vehicle_types[type];
    if (!nodes.empty() && !timer_.solve(vehicle, nodes)) return false;
    route.type = type;
    route.key = tour_key(type, nodes);
    route.nodes.assign(nodes.begin(), nodes.end());
    route.trips.clear();
    route.aboard = 0;
    route.cost = route.lateness = route.surplus = 0;
    route.stops.resize(nodes.size() + 2);
    route.stops.front() = depot(vehicle, vehicle.start, route.end());
    route.stops.front().last = vehicle.latest_start();
    route.stops.back() = depot(vehicle, vehicle.end, 0);
    if (instance_.is_cautious() && !list_safe_stops(route)) return false;
    if (nodes.empty()) {
        route.stops.front().leg_cost = -vehicle.fixed_cost;
        return true;
    }
    if (!list_stops(route)) return false;
    find_slack(route);
    return instance_.is_plain(vehicle) || appraise(route);
}

bool RouteBuilder::list_safe_stops(Route& route) const {
    const VehicleType& vehicle = instance_.vehicle_types[route.type];
    SafeClock clock{vehicle.earliest, 0, kInfinity};
    route.safe.assign(route.end() + 1, {vehicle.earliest, kInfinity});
    for (int k = 1, place = vehicle.start; k < route.end(); ++k) {
        const int node = route.nodes[k - 1];
        if (clock.serve(instance_, std::exchange(place, instance_.stops[node].place), node) > 0) return false;
        route.safe[k] = {clock.time, instance_.caution.windows[node].due};
    }
    for (int k = route.end() - 2; k > 0; --k) {
        const double step = instance_.caution.factor * instance_.step(route.nodes[k - 1], route.nodes[k]);
        route.safe[k].due = std::min(route.safe[k].due, route.safe[k + 1].due - step);
    }
    return true;
}

bool RouteBuilder::appraise(Route& route) {
    const double of_timing = appraiser_.cost_of_timing(route.type, route.nodes);
    route.cost = appraiser_.cost_of_order(route.type, route.nodes) + of_timing;
    route.surplus =
        of_timing - route.lateness - instance_.vehicle_types[route.type].duty_cost * route.least_duty();
    return of_timing < kInfinity;
}

bool RouteBuilder::list_stops(Route& route) {
    const VehicleType& vehicle = instance_.vehicle_types[route.type];
    std::vector<RouteStop>& stops = route.stops;
    Seats& seats = appraiser_.seats;
    double driving = 0, moves = 0;
    const auto drive_to = [&](int position) {
        RouteStop &from = stops[position - 1], &to = stops[position];
        from.gap = from.service + instance_.minutes(from.place, to.place);
        driving += from.leg_cost = instance_.cost(from.place, to.place);
        to.driven = from.driven + from.gap;
        to.time = timer_.earliest(position);
    };
    stops.front().time = timer_.earliest(0);
    for (int k = 1; k < route.end(); ++k) {
        const int node = route.nodes[k - 1], trip = instance_.trip_of(node);
        const Stop& stop = instance_.stops[node];
        RouteStop& at = stops[k];
        at.node = node, at.place = stop.place, at.service = stop.service;
        at.last = stop.deadline, at.limit = instance_.trips[trip].ride;
        drive_to(k);
        route.lateness += stop.lateness_cost(at.time);
        at.load = stops[k - 1].load;
        if (instance_.is_pickup(node)) {
            boarded_at_[trip] = k;
            route.trips.push_back(trip);
            moves += instance_.move_cost(trip, route.type);
            at.partner = route.end();  // until its drop-off is met
            at.riders = stops[k - 1].riders + 1;
            at.load += seats.load(trip);
            const auto riders = [&] {
                riders_.clear();
                route.list_riders(k, riders_);
                return std::span<const int>(riders_);
            };
            if (instance_.is_past(node) && ++route.aboard != k) return false;
            if (!instance_.trips[trip].allows(route.type)) return false;
            if (!seats.fits(vehicle, at.load, riders)) return false;
        } else {
            at.partner = boarded_at_[trip];
            stops[at.partner].partner = k;
            at.riders = stops[k - 1].riders - 1;
            at.load -= seats.load(trip);
        }
    }
    drive_to(route.end());
    route.cost = vehicle.fixed_cost + driving + moves + route.lateness;
    return true;
}

// The latest times mirror the earliest: deadlines pass backward, then each pickup holds back its drop-off.
void RouteBuilder::find_slack(Route& route) const {
    std::vector<RouteStop>& stops = route.stops;
    const double shift_stretch = stops.front().limit - stops.back().driven;
    for (int k = route.end() - 1; k >= 0; --k) {
        stops[k].last = std::min(stops[k].last, stops[k + 1].last - stops[k].gap);
        stops[k].stretch = shift_stretch;
    }
    const auto hold_back_partner = [&](int first) {
        double last = stops[first].last + stops[first].limit;
        for (int k = stops[first].partner; k > first && last < stops[k].last; last -= stops[--k].gap) {
            stops[k].last = last;
        }
    };
    hold_back_partner(0);
    for (int trip : route.trips) {
        const int first = boarded_at_[trip];
        const RouteStop& pickup = stops[first];
        if (pickup.time + pickup.limit >= stops[pickup.partner].last) continue;  // the windows keep its limit
        hold_back_partner(first);
        const double stretch = pickup.limit - (stops[pickup.partner].driven - pickup.driven);
        for (int k = first; k < pickup.partner; ++k) stops[k].stretch = std::min(stops[k].stretch, stretch);
    }
}

}  // namespace microtransit::search
