#include "search/route.hpp"

#include <algorithm>
#include <bit>

namespace microtransit::search {
namespace {

Visit depot(const Fleet& fleet, int place, int partner) {
    return {fleet.earliest,     fleet.latest, 0,     0,       0, kInfinity, 0,
            fleet.max_duration, kDepot,       place, partner, 0, {}};
}

}  // namespace

std::uint64_t tour_key(int fleet, std::span<const int> nodes) {
    std::uint64_t key = fleet + 1;
    for (int node : nodes) key = (std::rotl(key, 29) ^ node) * 0x9e3779b97f4a7c15 + 1;
    return key;
}

int Route::position_at(double time) const {
    const auto first = visits.begin() + 1;
    return static_cast<int>(std::ranges::upper_bound(first, visits.end() - 1, time, {}, &Visit::time) -
                            first);
}

void Route::list_riders(int position, std::vector<int>& riders) const {
    for (int k = position, missing = visits[position].riders; missing > 0; --k) {
        if (visits[k].partner > position) riders.push_back(visits[k].node), --missing;
    }
}

bool RouteBuilder::build(int fleet, std::span<const int> nodes, Route& route) {
    const Fleet& vehicle = instance_.fleets[fleet];
    if (!nodes.empty() && !timer_.solve(vehicle, nodes)) return false;
    route.fleet = fleet;
    route.key = tour_key(fleet, nodes);
    route.nodes.assign(nodes.begin(), nodes.end());
    route.trips.clear();
    route.cost = route.lateness = 0;
    route.visits.resize(nodes.size() + 2);
    route.visits.front() = depot(vehicle, vehicle.start, route.end());
    route.visits.back() = depot(vehicle, vehicle.end, 0);
    if (nodes.empty()) {
        route.visits.front().leg_cost = -vehicle.fixed_cost;
        return true;
    }
    if (!list_visits(route)) return false;
    find_slack(route);
    return true;
}

bool RouteBuilder::list_visits(Route& route) {
    const Fleet& vehicle = instance_.fleets[route.fleet];
    std::vector<Visit>& visits = route.visits;
    double driving = 0;
    const auto drive_to = [&](int position) {
        Visit &from = visits[position - 1], &to = visits[position];
        from.gap = from.service + instance_.minutes(from.place, to.place);
        driving += from.leg_cost = instance_.cost(from.place, to.place);
        to.driven = from.driven + from.gap;
        to.time = timer_.time(position);
    };
    visits.front().time = timer_.time(0);
    for (int k = 1; k < route.end(); ++k) {
        const int node = route.nodes[k - 1], trip = instance_.trip_of(node);
        const Stop& stop = instance_.stops[node];
        Visit& visit = visits[k];
        visit.node = node, visit.place = stop.place, visit.service = stop.service;
        visit.last = stop.deadline, visit.limit = instance_.trips[trip].ride;
        drive_to(k);
        route.lateness += stop.lateness_cost(visit.time);
        visit.load = visits[k - 1].load;
        if (instance_.is_pickup(node)) {
            boarded_at_[trip] = k;
            route.trips.push_back(trip);
            visit.partner = route.end();  // until its drop-off is met
            visit.riders = visits[k - 1].riders + 1;
            visit.load += seats.load(trip);
            const auto riders = [&] {
                riders_.clear();
                route.list_riders(k, riders_);
                return std::span<const int>(riders_);
            };
            if (!instance_.trips[trip].allows(route.fleet)) return false;
            if (!seats.fits(vehicle, visit.load, riders)) return false;
        } else {
            visit.partner = boarded_at_[trip];
            visits[visit.partner].partner = k;
            visit.riders = visits[k - 1].riders - 1;
            visit.load -= seats.load(trip);
        }
    }
    drive_to(route.end());
    route.cost = vehicle.fixed_cost + driving + route.lateness;
    return true;
}

// The latest times mirror the earliest: deadlines pass backward, then each pickup holds back its drop-off.
void RouteBuilder::find_slack(Route& route) const {
    std::vector<Visit>& visits = route.visits;
    const double shift_stretch = visits.front().limit - visits.back().driven;
    for (int k = route.end() - 1; k >= 0; --k) {
        visits[k].last = std::min(visits[k].last, visits[k + 1].last - visits[k].gap);
        visits[k].stretch = shift_stretch;
    }
    const auto hold_back_partner = [&](int first) {
        double last = visits[first].last + visits[first].limit;
        for (int k = visits[first].partner; k > first && last < visits[k].last; last -= visits[--k].gap) {
            visits[k].last = last;
        }
    };
    hold_back_partner(0);
    for (int trip : route.trips) {
        const int first = boarded_at_[trip];
        const Visit& pickup = visits[first];
        hold_back_partner(first);
        const double stretch = pickup.limit - (visits[pickup.partner].driven - pickup.driven);
        for (int k = first; k < pickup.partner; ++k) visits[k].stretch = std::min(visits[k].stretch, stretch);
    }
}

}  // namespace microtransit::search
