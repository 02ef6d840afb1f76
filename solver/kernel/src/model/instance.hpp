// The numeric problem. Of n trips, trip i boards at node i and leaves at node n + i. Times are minutes.
#pragma once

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

    bool allows(int type) const { return only_type == kAnyType || only_type == type; }
};

struct VehicleType {
    int count;
    int seats;
    int wheelchairs;
    int start;
    int end;
    double earliest;
    double latest;
    double max_duration;
    double fixed_cost;

    bool duration_can_bind() const { return max_duration < latest - earliest; }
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
             std::vector<Party> parties, RiskRule risk, Travel travel);

    int n;
    std::vector<Stop> stops;  // windows are tightened by each trip's own ride limit
    std::vector<Trip> trips;
    std::vector<VehicleType> vehicle_types;
    std::vector<Party> parties;
    RiskRule risk;
    // Skipping a stop never makes a vehicle later. False also where the tables are too large to check.
    bool metric;

    bool is_pickup(int node) const { return node < n; }
    int trip_of(int node) const { return node < n ? node : node - n; }

    double minutes(int from_place, int to_place) const { return travel_.minutes[cell(from_place, to_place)]; }
    double cost(int from_place, int to_place) const {
        return travel_.cost_scale * travel_.costs[cell(from_place, to_place)];
    }
    // From the start of service at one node to the arrival at the next.
    double step(int from, int to) const {
        return stops[from].service + minutes(stops[from].place, stops[to].place);
    }

  private:
    std::size_t cell(int from, int to) const { return from * travel_.size + to; }
    bool obeys_triangle_inequality() const;
    void tighten_windows();

    Travel travel_;
};

// Narrows a trip's windows to what its ride limit and its least travel time leave usable.
void tighten(Stop& pickup, Stop& dropoff, double ride, double least_time);

}  // namespace microtransit
