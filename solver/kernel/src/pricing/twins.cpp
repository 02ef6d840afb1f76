#include "pricing/twins.hpp"

#include <map>
#include <tuple>

namespace microtransit {

std::vector<std::vector<int>> find_twins(const Instance& instance) {
    const auto of_stop = [&](int node) {
        const Stop& stop = instance.stops[node];
        const SafeWindow safe = instance.is_cautious() ? instance.caution.windows[node] : SafeWindow{};
        return std::tuple(stop.place, stop.earliest, stop.latest, stop.deadline, stop.service, stop.late_cost,
                          safe.opens, safe.due);
    };
    const auto of_trip = [&](int index) {
        const Trip& trip = instance.trips[index];
        return std::tuple_cat(of_stop(index), of_stop(instance.n + index),
                              std::tie(trip.party, trip.wheelchairs, trip.ride, trip.only_type,
                                       trip.barred_types, trip.is_private, trip.aboard));
    };
    std::map<decltype(of_trip(0)), std::vector<int>> alike;
    for (int trip = 0; trip < instance.n; ++trip) alike[of_trip(trip)].push_back(trip);
    std::vector<std::vector<int>> twins;
    for (auto& [key, trips] : alike) {
        if (trips.size() > 1) twins.push_back(std::move(trips));
    }
    return twins;
}

std::vector<std::vector<int>> stops_kept_alike(const Instance& instance) {
    constexpr double kMany = 0.2;
    const int n = instance.n;
    std::vector<std::vector<int>> alike, sets = find_twins(instance);
    for (int node = 0; node < 2 * n; ++node) alike.push_back({node});
    double copies = 0;
    for (const std::vector<int>& twins : sets) copies += static_cast<double>(twins.size() - 1);
    if (copies < kMany * n) return alike;
    for (const std::vector<int>& twins : sets) {
        for (int trip : twins) {
            alike[trip] = alike[n + trip] = twins;
            for (int& dropoff : alike[n + trip]) dropoff += n;
        }
    }
    return alike;
}

bool legs_treat_alike(const Network& network, const Square<double>& leg, int one, int other) {
    const int n = network.n;
    for (const bool pickups_too : {true, false}) {
        const auto traded = [&](int node) {
            if (pickups_too && (node == one || node == other)) return one + other - node;
            return node == n + one || node == n + other ? 2 * n + one + other - node : node;
        };
        const auto differs = [&](int from, int to) {
            return network.arc(traded(from), traded(to)) && leg(from, to) != leg(traded(from), traded(to));
        };
        for (int node : {one, n + one}) {
            if (std::ranges::any_of(network.successors[node], [&](int to) { return differs(node, to); }) ||
                std::ranges::any_of(network.predecessors[node],
                                    [&](int from) { return differs(from, node); })) {
                return false;
            }
        }
    }
    return true;
}

}  // namespace microtransit
