#include "rules/cost.hpp"

namespace microtransit {

Appraiser::Appraiser(const Instance& instance)
    : seats(instance),
      instance_(instance),
      breaks_(instance.policy.soft ? *instance.policy.soft->stated : instance,
              instance.policy.soft ? instance.policy.soft->stated->stated_stops : instance.stops) {
    if (instance.policy.soft)
        breaks_.timer.overrun_cost = kOverrunCost, breaks_.timer.overdue_cost = kOverdueCost;
}

bool Appraiser::carries(int type, std::span<const int> nodes) {
    if (!std::ranges::is_partitioned(nodes, [&](int node) { return instance_.is_past(node); })) return false;
    on_board_.clear();
    for (int node : nodes) {
        if (instance_.is_pickup(node)) {
            on_board_.push_back(node);
            if (!instance_.trips[node].allows(type)) return false;
            if (!seats.fits(instance_.vehicle_types[type], on_board_)) return false;
        } else if (std::erase(on_board_, instance_.trip_of(node)) != 1) {
            return false;
        }
    }
    return on_board_.empty();
}

std::optional<double> Appraiser::cost(int type, std::span<const int> nodes, double cutoff) {
    if (!carries(type, nodes)) return std::nullopt;
    const double of_order = cost_of_order(type, nodes);
    const double of_timing = cost_of_timing(type, nodes, cutoff - of_order);
    return of_timing < kInfinity ? std::optional(of_order + of_timing) : std::nullopt;
}

double Appraiser::cost_of_order(int type, std::span<const int> nodes) const {
    const VehicleType& vehicle = instance_.vehicle_types[type];
    const double ride_cost = instance_.policy.extra_ride_cost;
    double total = vehicle.fixed_cost;
    int place = vehicle.start, before = 0, riders = 0;
    for (int node : nodes) {
        total += instance_.cost(place, instance_.stops[node].place);
        if (ride_cost > 0 && riders > 0) total += ride_cost * riders * instance_.step(before, node);
        if (instance_.is_pickup(node)) total += instance_.boarding_cost(node, type);
        riders += instance_.is_pickup(node) ? 1 : -1;
        place = instance_.stops[node].place, before = node;
    }
    return total + instance_.cost(place, vehicle.end);
}

double Appraiser::cost_of_timing(int type, std::span<const int> nodes, double cutoff) {
    const VehicleType& vehicle = instance_.vehicle_types[type];
    if (instance_.policy.soft) return cost_with_overruns(type, nodes, cutoff);
    if (!instance_.is_plain(vehicle)) return breaks_.cheapest(type, nodes, cutoff);
    Timer& timer = breaks_.timer;
    if (!timer.solve(vehicle, nodes)) return kInfinity;
    double lateness = 0;
    for (int position = 0; int node : nodes)
        lateness += instance_.stops[node].lateness_cost(timer.earliest(++position));
    return lateness;
}

double Appraiser::cost_with_overruns(int type, std::span<const int> nodes, double cutoff) {
    const SoftLimits& soft = *instance_.policy.soft;
    const double cost = breaks_.cheapest(type, nodes, cutoff);
    if (cost == kInfinity) return cost;
    Timer& timer = breaks_.timer;
    timer.cheapest(soft.stated->vehicle_types[type], nodes, breaks_.best);
    const bool picks_up = !nodes.empty() && !instance_.is_past(nodes[nodes.size() / 2 - 1]);
    if (picks_up && timer.chain.worst > soft.most[type]) return kInfinity;
    double again =
        std::max(0.0, timer.chain.time(timer.chain.last()) - soft.second_limits[2 * instance_.n + type]);
    for (int position = 0; int node : nodes) {
        again +=
            std::max(0.0, timer.chain.time(timer.positions[++position].event) - soft.second_limits[node]);
    }
    return cost + kOverrunCost * again;
}

}  // namespace microtransit
