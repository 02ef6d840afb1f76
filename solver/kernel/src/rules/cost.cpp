#include "rules/cost.hpp"

namespace microtransit {

bool Appraiser::carries(int type, std::span<const int> nodes) {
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

std::optional<double> Appraiser::cost(int type, std::span<const int> nodes) {
    const VehicleType& vehicle = instance_.vehicle_types[type];
    if (!carries(type, nodes) || !timer.solve(vehicle, nodes)) return std::nullopt;
    double total = vehicle.fixed_cost;
    int place = vehicle.start, position = 0;
    for (int node : nodes) {
        const Stop& stop = instance_.stops[node];
        total += instance_.cost(place, stop.place) + stop.lateness_cost(timer.time(++position));
        place = stop.place;
    }
    return total + instance_.cost(place, vehicle.end);
}

}  // namespace microtransit
