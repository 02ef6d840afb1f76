#include "rules/cost.hpp"

namespace microtransit {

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
    if (!instance_.is_plain(vehicle)) return breaks_.cheapest(type, nodes, cutoff);
    Timer& timer = breaks_.timer;
    if (!timer.solve(vehicle, nodes)) return kInfinity;
    double lateness = 0;
    for (int position = 0; int node : nodes)
        lateness += instance_.stops[node].lateness_cost(timer.earliest(++position));
    return lateness;
}

}  // namespace microtransit
