#include "model/instance.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace microtransit {

Instance::Instance(std::vector<Stop> stops_, std::vector<Trip> trips_,
                   std::vector<VehicleType> vehicle_types_, std::vector<Party> parties_, RiskRule risk_,
                   Policy policy_, Caution caution_, Travel travel)
    : n(static_cast<int>(trips_.size())),
      stops(std::move(stops_)),
      stated_stops(stops),
      trips(std::move(trips_)),
      vehicle_types(std::move(vehicle_types_)),
      parties(std::move(parties_)),
      risk(risk_),
      policy(policy_),
      caution(std::move(caution_)),
      travel_(travel) {
    metric = travel.known_metric || obeys_triangle_inequality();
    tighten_windows();
    link_trips();
    for (VehicleType& type : vehicle_types) {
        if (type.under_way) type.max_duration = kInfinity;
        type.worked = type.under_way ? std::min(type.worked, type.max_work) : 0;
    }
}

void Instance::link_trips() {
    next_linked.resize(n);
    std::iota(next_linked.begin(), next_linked.end(), 0);
    for (int trip = 0; trip < n; ++trip) std::swap(next_linked[trip], next_linked[trips[trip].outward]);
    for (int trip = 0; trip < n; ++trip) {
        if (next_linked[trip] != trip) linked_trips.push_back(trip);
    }
}

bool Instance::obeys_triangle_inequality() const {
    constexpr double kMostChecks = 3e8;
    const std::size_t size = travel_.size;
    if (static_cast<double>(stops.size()) * static_cast<double>(size * size) > kMostChecks) return false;
    for (const Stop& via : stops) {
        const double* onward = travel_.minutes + via.place * size;
        for (std::size_t from = 0; from < size; ++from) {
            const double* direct = travel_.minutes + from * size;
            const double first_leg = direct[via.place] + via.service + kTimeTolerance / 100;
            bool shortcut = false;
            for (std::size_t to = 0; to < size; ++to) shortcut |= first_leg + onward[to] < direct[to];
            if (shortcut) return false;
        }
    }
    return true;
}

void Instance::tighten_windows() {
    for (int trip = 0; trip < n; ++trip) {
        const double least_time = metric ? step(trip, n + trip) : stops[trip].service;
        tighten(stops[trip], stops[n + trip], trips[trip].ride, least_time);
    }
}

void tighten(Stop& pickup, Stop& dropoff, double ride, double least_time) {
    pickup.earliest = std::max(pickup.earliest, dropoff.earliest - ride);
    dropoff.earliest = std::max(dropoff.earliest, pickup.earliest + least_time);
    dropoff.deadline = std::min(dropoff.deadline, pickup.deadline + ride);
    pickup.deadline = std::min(pickup.deadline, dropoff.deadline - least_time);
}

}  // namespace microtransit
