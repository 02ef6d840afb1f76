// Times an insertion by moving only the stops that it delays.
#pragma once

#include <vector>

#include "search/route.hpp"

namespace microtransit::search {

// Filters allow more rounding than the Timer, so that they never refuse what it would accept.
inline constexpr double kFilterTolerance = 4 * kTimeTolerance;

// Where a trip's stops go: each after a position of the route as it stands.
struct Placement {
    int pickup_after;
    int dropoff_after;
};

// The new stops must be no shortcut: then the route's times can only rise, and its latest times still hold.
class Retimer {
  public:
    explicit Retimer(const Instance& instance) : instance_(instance) {}

    // What lateness the insertion adds, or infinity where it cannot be timed.
    double added_lateness(const Route& route, int trip, Placement placement);

  private:
    // A stop of the longer route.
    struct ShiftedStop {
        double time, last, gap, limit;
        double old_time;
        int node, place;
        int pickup;  // its position where this is a drop-off or the end depot, else -1
    };

    void load(int position);
    bool push_forward();
    bool pull_pickups();

    const Instance& instance_;
    const Route* route_ = nullptr;
    int trip_ = 0;
    int pickup_ = 0, dropoff_ = 0;  // positions in the longer route
    int first_ = 0, last_ = 0;      // the stops that are loaded
    std::vector<ShiftedStop> shifted_;
};

}  // namespace microtransit::search
