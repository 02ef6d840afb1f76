// The numeric problem. Of n trips, trip i boards at node i and leaves at node n + i. Times are minutes.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <vector>

#include "model/party.hpp"

namespace microtransit {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
// Absorbs rounding where a route meets a limit exactly.
inline constexpr double kTimeTolerance = 1e-8;
inline constexpr int kAnyType = -1;

struct Stop {
    int place;
    double earliest;
    double latest;    // later service is charged
    double deadline;  // later service is forbidden
    double service;
    double late_cost;

    double lateness_cost(double time) const { return time > latest ? late_cost * (time - latest) : 0.0; }
};

struct Trip {
    int party;  // index into Instance::parties
    int wheelchairs;
    double ride;  // the most time from the start of service at the pickup to that at the drop-off
    double unserved_cost;
    int only_type;
    bool aboard;
    int current_type;
    std::vector<int> barred_types;  // sorted
    bool is_private;
    int outward;  // the trip whose return it is, or else itself

    bool allows(int type) const {
        return (only_type == kAnyType || only_type == type) &&
               !std::ranges::binary_search(barred_types, type);
    }
};

struct Break {
    double earliest;
    double latest;  // for its start
    double duration;
};

struct VehicleType {
    int count;
    std::vector<int> seats;  // beside each number of wheelchairs that it has places for
    int start;
    int end;
    double earliest;
    double latest;
    double max_duration;
    double fixed_cost;
    double duty_cost;
    std::vector<Break> breaks;
    double max_work;
    double break_min;
    double max_wait;
    bool under_way;
    double worked;

    double latest_start() const { return under_way ? earliest : latest; }
    bool duration_can_bind() const { return max_duration < latest - earliest; }
    bool work_can_bind() const { return max_work < worked + std::min(max_duration, latest - earliest); }
    bool takes_breaks() const { return !breaks.empty() || work_can_bind(); }
    // Apart from shortcuts, a tour stays feasible without one of its stops. A stop that is left out may
    // have been the place for a break, or have filled a wait.
    bool can_skip_stops() const { return !takes_breaks() && max_wait == kInfinity; }
};

class Instance;

// For a day on which riders must be carried late. The instance's own limits are loose, and a tour pays for
// each minute by which it overruns those of `stated`.
struct SoftLimits {
    const Instance* stated;
    std::vector<double> second_limits;  // overrun as well from then on: by node, and then by type for returns
    std::vector<double> most;           // by type, of any one limit, on a tour that picks anyone up
};

struct Policy {
    double move_cost;
    double extra_ride_cost;
    const SoftLimits* soft;  // or null
};

struct SafeWindow {
    double opens;  // no service starts before
    double due;    // for the arrival
};

// What rules/safe_clock.hpp goes by.
struct Caution {
    double factor = 1;
    std::vector<SafeWindow> windows;  // for each node, or none where lateness has no limit
};

struct Tour {
    int type;
    std::vector<int> nodes;

    bool operator==(const Tour&) const = default;
};

// Square tables over places. The caller keeps them alive.
struct Travel {
    const double* minutes;
    const double* costs;
    double cost_scale;
    std::size_t size;
    bool known_metric;
};

// Immutable once built, so threads share it.
class Instance {
  public:
    Instance(std::vector<Stop> stops, std::vector<Trip> trips, std::vector<VehicleType> vehicle_types,
             std::vector<Party> parties, RiskRule risk, Policy policy, Caution caution, Travel travel);

    int n;
    std::vector<Stop> stops;  // windows are tightened by each trip's own ride limit
    std::vector<Stop> stated_stops;
    std::vector<Trip> trips;
    std::vector<VehicleType> vehicle_types;
    std::vector<Party> parties;
    RiskRule risk;
    Policy policy;
    Caution caution;
    // Skipping a stop never makes a vehicle later. False also where the tables are too large to check.
    bool metric;
    // A trip and its returns form a ring, and are served together or not at all.
    std::vector<int> next_linked;   // for each trip; itself where it has no link
    std::vector<int> linked_trips;  // those that have one

    bool is_cautious() const { return !caution.windows.empty(); }
    bool is_pickup(int node) const { return node < n; }
    // A tour begins with these, so that nothing is done as if their riders were not on board.
    bool is_past(int node) const { return node < n && trips[node].aboard; }
    int trip_of(int node) const { return node < n ? node : node - n; }

    double minutes(int from_place, int to_place) const { return travel_.minutes[cell(from_place, to_place)]; }
    double cost(int from_place, int to_place) const {
        return travel_.cost_scale * travel_.costs[cell(from_place, to_place)];
    }
    const Travel& travel() const { return travel_; }
    // From the start of service at one node to the arrival at the next.
    double step(int from, int to) const {
        return stops[from].service + minutes(stops[from].place, stops[to].place);
    }

    double move_cost(int trip, int type) const {
        const int current = trips[trip].current_type;
        return current == kAnyType || current == type ? 0 : policy.move_cost;
    }
    // Extra riding is charged as the whole ride, leg by leg, less the direct ride on boarding.
    double boarding_cost(int trip, int type) const {
        return move_cost(trip, type) -
               (policy.extra_ride_cost > 0 ? policy.extra_ride_cost * step(trip, n + trip) : 0);
    }
    // The earliest timing is the best, and a tour's cost is that of its legs, lateness and moves.
    bool is_plain(const VehicleType& type) const {
        return type.duty_cost == 0 && policy.extra_ride_cost == 0 && type.can_skip_stops() &&
               !is_cautious() && !policy.soft;
    }

  private:
    std::size_t cell(int from, int to) const { return from * travel_.size + to; }
    bool obeys_triangle_inequality() const;
    void tighten_windows();
    void link_trips();

    Travel travel_;
};

// Narrows a trip's windows to what its ride limit and its least travel time leave usable.
void tighten(Stop& pickup, Stop& dropoff, double ride, double least_time);

}  // namespace microtransit
