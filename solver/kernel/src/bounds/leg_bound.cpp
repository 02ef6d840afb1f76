#include "bounds/leg_bound.hpp"

#include <algorithm>

namespace microtransit {
namespace {

// False only if no tour drives from one stop straight to the other.
bool may_follow(const Instance& instance, int from, int to) {
    const int n = instance.n;
    if (from == to || from == to + n) return false;
    const Stop &tail = instance.stops[from], &head = instance.stops[to];
    if (tail.earliest > head.deadline + kTimeTolerance) return false;
    // Whoever boards at the tail, or leaves at the head, is on board for the leg.
    if (from < n && head.earliest > instance.stops[n + from].deadline + kTimeTolerance) return false;
    if (to >= n && tail.deadline < instance.stops[to - n].earliest - kTimeTolerance) return false;
    return tail.earliest + instance.step(from, to) <= head.deadline + kTimeTolerance;
}

}  // namespace

// Splits costs so that no leg costs less than its head's share on entry plus its tail's on exit.
double leg_bound(const Instance& instance, const Halt& halt) {
    constexpr double kUnreachable = 1e15;
    const int n = instance.n;
    const auto place = [&](int node) { return instance.stops[node].place; };
    std::vector<double> entry(2 * n, kUnreachable), exit(2 * n, kUnreachable);
    double bound = 0, duty_cost = kUnreachable;
    for (const VehicleType& type : instance.vehicle_types) {
        if (type.count == 0) continue;
        bound += type.count * std::min(0.0, type.fixed_cost);
        duty_cost = std::min(duty_cost, type.duty_cost);
        const auto leg = [&](int from, double service, int to) {
            return instance.cost(from, to) + type.duty_cost * (service + instance.minutes(from, to));
        };
        for (int trip = 0; trip < n; ++trip) {
            const Stop& dropoff = instance.stops[n + trip];
            entry[trip] =
                std::min(entry[trip], std::max(0.0, type.fixed_cost) + leg(type.start, 0, place(trip)));
            exit[n + trip] = std::min(exit[n + trip], leg(dropoff.place, dropoff.service, type.end));
        }
    }
    if (duty_cost == kUnreachable) duty_cost = 0;
    for (const bool entering : {true, false}) {
        for (int from = 0; from < 2 * n; ++from) {
            if (halt.due()) return -kInfinity;
            halt.spend(work::kStopPair * 2 * n);
            for (int to = 0; to < 2 * n; ++to) {
                if (!may_follow(instance, from, to)) continue;
                double cost = instance.cost(place(from), place(to));
                if (duty_cost > 0) {
                    const double apart = instance.stops[to].earliest - instance.stops[from].deadline;
                    cost += duty_cost * std::max(instance.step(from, to), apart);
                }
                if (entering) {
                    entry[to] = std::min(entry[to], cost);
                } else {
                    exit[from] = std::min(exit[from], cost - entry[to]);
                }
            }
        }
    }
    for (int trip = 0; trip < n; ++trip) {
        double served = entry[trip] + exit[trip] + entry[n + trip] + exit[n + trip];
        // By shortcuts, a ride may take less than its direct time.
        if (!instance.metric) served -= instance.policy.extra_ride_cost * instance.step(trip, n + trip);
        bound += std::min(served, instance.trips[trip].unserved_cost);
    }
    return bound;
}

}  // namespace microtransit
