// A feasible tour, with the figures that let a change to it be judged in constant time.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "rules/cost.hpp"

namespace microtransit::search {

inline constexpr int kDepot = -1;

// A stop or a depot, and the leg that leaves it. The two depots are partners, like a trip's two stops.
struct RouteStop {
    double time;  // the earliest start of service that windows, rides and the shift allow
    double last;  // the latest
    double service;
    double gap;       // service and driving until the next stop
    double leg_cost;  // of driving there
    double stretch;   // how much longer the gap may grow before a ride or the shift lasts too long
    double driven;    // all gaps before this stop
    double limit;     // the most time between this stop and its partner
    int node;
    int place;
    int partner;  // a position
    int riders;   // trips on board during the leg
    Load load;
};

// By the safe clock, and breaks aside.
struct SafeStop {
    double leaves;  // at the earliest
    double due;     // for the arrival, so that no stop from here on is overdue
};

// An unused vehicle costs nothing and takes no time. Its one leg costs minus the fixed cost, so that
// replacing that leg charges for the vehicle.
struct Route {
    int type = 0;
    std::vector<int> nodes;
    std::vector<int> trips;
    std::vector<RouteStop> stops;  // the start depot, the nodes, the end depot
    std::vector<SafeStop> safe;    // likewise, where the instance is cautious
    std::uint64_t key = 0;         // a hash of the vehicle type and the nodes
    int aboard = 0;                // how many of its first stops are pickups that have been made
    double cost = 0;
    double lateness = 0;  // at the stops' earliest times
    // The cost beyond that of the order, that lateness and the least duty: what breaks and the limit on
    // waiting add, and the lateness that a later start buys. A further stop may take it away.
    double surplus = 0;

    bool used() const { return !nodes.empty(); }
    // The position of the end depot.
    int end() const { return static_cast<int>(nodes.size()) + 1; }
    // Breaks aside.
    double least_duty() const {
        return std::max(stops.back().driven, stops.back().time - stops.front().last);
    }
    // The last position before the end depot that is served by `time`, or else the start depot.
    int position_at(double time) const;
    // Appends the trips on board after a position.
    void list_riders(int position, std::vector<int>& riders) const;
};

std::uint64_t tour_key(int type, std::span<const int> nodes);

// Holds scratch space, so each thread needs its own.
class RouteBuilder {
  public:
    explicit RouteBuilder(const Instance& instance)
        : instance_(instance),
          appraiser_(instance),
          timer_(instance, instance.stops),
          boarded_at_(instance.n) {}

    // Each pickup in `nodes` must be followed by its drop-off. Where they break a rule, the answer is
    // false and `route` holds nothing of use.
    bool build(int type, std::span<const int> nodes, Route& route);

  private:
    bool list_stops(Route& route);
    void find_slack(Route& route) const;
    bool list_safe_stops(Route& route) const;
    bool appraise(Route& route);

    const Instance& instance_;
    Appraiser appraiser_;
    Timer timer_;
    std::vector<int> boarded_at_;
    std::vector<int> riders_;
};

}  // namespace microtransit::search
