#include "search/graft.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace microtransit::search {

// A part is a least set of ends that can take the donor's links while every trip stays whole.
void Graft::improve(Plan& host, const Plan& donor) {
    read(host, host_);
    read(donor, donor_);
    parent_.resize(host_.size());
    std::iota(parent_.begin(), parent_.end(), 0);
    unite_along_legs();
    unite_along_rides(host);
    unite_along_rides(donor);

    std::map<int, std::vector<int>> parts;
    for (int end = 0; end < std::ssize(host_); ++end) {
        if (differs(end)) parts[part_of(end)].push_back(end);
    }
    for (const auto& [root, part] : parts) {
        double saving = 0;
        for (int end : part) saving += host_[end].cost - donor_[end].cost;
        if (saving > 0) try_part(host, part);
    }
}

void Graft::read(const Plan& plan, std::vector<End>& ends) const {
    ends.assign(2 * instance_.stops.size(), {kUnserved, 0});
    for (int trip : plan.unserved()) {
        const double direct = instance_.step(trip, instance_.n + trip);
        ends[arrival(trip)].cost =
            instance_.trips[trip].unserved_cost + instance_.policy.extra_ride_cost * direct;
    }
    for (int vehicle = 0; vehicle < plan.vehicles(); ++vehicle) {
        const Route& route = plan.route(vehicle);
        if (!route.used()) continue;
        const VehicleType& type = instance_.vehicle_types[route.type];
        for (int k = 1; k < route.end(); ++k) {
            const RouteStop& at = route.stops[k];
            const double move = instance_.is_pickup(at.node) ? instance_.move_cost(at.node, route.type) : 0;
            ends[arrival(at.node)] = {departure(route.stops[k - 1].node),
                                      instance_.stops[at.node].lateness_cost(at.time) + move};
            ends[departure(at.node)] = {arrival(route.stops[k + 1].node),
                                        at.leg_cost + instance_.policy.extra_ride_cost * at.riders * at.gap};
        }
        // Duty is the pay until the route's end, less that until its start.
        const double end = route.stops.back().time, start = end - route.least_duty();
        End &first = ends[arrival(route.nodes.front())], &last = ends[departure(route.nodes.back())];
        first.link = kStartOfType - route.type;
        first.cost += type.fixed_cost + route.stops.front().leg_cost - type.duty_cost * start;
        last.link = kFinish;
        last.cost += type.duty_cost * end;
    }
}

int Graft::part_of(int end) {
    while (parent_[end] != end) end = parent_[end] = parent_[parent_[end]];
    return end;
}

void Graft::unite_along_legs() {
    for (int end = 0; end < std::ssize(host_); ++end) {
        if (!differs(end)) continue;
        for (int link : {host_[end].link, donor_[end].link}) {
            if (link >= 0) unite(end, link);
            if (link == kUnserved) unite(end, arrival(instance_.trip_of(node_of(end))));
        }
    }
}

// The legs between a pickup and its drop-off must all come from the same plan.
void Graft::unite_along_rides(const Plan& plan) {
    for (int vehicle = 0; vehicle < plan.vehicles(); ++vehicle) {
        const Route& route = plan.route(vehicle);
        int last_dropoff = 0, earlier_end = 0, earlier_last_dropoff = 0;
        for (int k = 1; k < route.end(); ++k) {
            last_dropoff = std::max(last_dropoff, route.stops[k].partner);
            const int end = departure(route.stops[k].node);
            if (!differs(end)) continue;
            if (k < earlier_last_dropoff) unite(end, earlier_end);
            earlier_end = end, earlier_last_dropoff = last_dropoff;
        }
    }
}

void Graft::try_part(Plan& host, std::span<const int> part) {
    for (int end : part) std::swap(host_[end], donor_[end]);
    if (relink(host, part) && !host.half_served() &&
        is_cheaper(host.objective() + host.change(), host.objective())) {
        host.commit();
        return;
    }
    host.undo();
    for (int end : part) std::swap(host_[end], donor_[end]);
}

// Rebuilds the routes that the part touches from their links, unless that breaks a rule or a trip
// falls off them, onto a loop.
bool Graft::relink(Plan& host, std::span<const int> part) {
    std::vector<int> loose, nodes;
    for (int end : part) {
        loose.push_back(node_of(end));
        const int vehicle = host.vehicle_of(instance_.trip_of(node_of(end)));
        if (vehicle == kNoVehicle) continue;
        std::ranges::copy(host.route(vehicle).nodes, std::back_inserter(loose));
        host.set(vehicle, {});
    }
    for (int first : loose) {
        const int type = kStartOfType - host_[arrival(first)].link;
        if (type < 0 || host.vehicle_of(first) != kNoVehicle) continue;
        nodes.clear();
        for (int end = arrival(first); end != kFinish; end = host_[departure(node_of(end))].link) {
            nodes.push_back(node_of(end));
        }
        const int vehicle = host.spare(type);
        if (vehicle == kNoVehicle || !host.set(vehicle, nodes)) return false;
    }
    return std::ranges::all_of(loose, [&](int node) {
        return host.vehicle_of(instance_.trip_of(node)) != kNoVehicle ||
               host_[arrival(node)].link == kUnserved;
    });
}

}  // namespace microtransit::search
