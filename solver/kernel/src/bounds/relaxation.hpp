// An easier problem than the instance: every tour is a tour here too, at no higher cost, and stays one
// when trips are taken off it. Breaks, limits on waiting and the links of returns are left aside.
#pragma once

#include <algorithm>
#include <vector>

#include "bounds/legs.hpp"

namespace microtransit::bounds {

// Shifts are not kept tour by tour. Instead, by each of so many times of day, as many of a fleet's
// vehicles must be back as are due back. Each of these curfews has a dual.
inline constexpr int kCurfews = 48;

struct Window {
    Ticks earliest, latest, deadline, service;
    double late_cost;
    int site;  // the first node at the same place

    double lateness_cost(Ticks time) const { return late_cost * std::max(0, time - latest); }
};

struct SafeTicks {
    Ticks opens, due;
};

// Vehicle types whose tours are searched together. Any of them may end at another's depot.
struct Fleet {
    VehicleType cabin;  // with the layouts of them all
    double duty_cost = kInfinity;
    std::vector<double> boarding_cost;  // for each trip; infinite where none of them can carry it
    std::vector<Ticks> time_home;       // from each trip's drop-off
    std::vector<double> cost_home;
    Ticks latest = 0;
    Ticks first_curfew = kNever, between_curfews = 1;

    int curfews_before(Ticks time) const {
        return time <= first_curfew ? 0 : std::min(kCurfews, 1 + (time - first_curfew - 1) / between_curfews);
    }
};

// The vehicles of a fleet that have one depot, the same hours and one fixed cost.
struct Shift {
    int fleet, count;
};

// A tour that leaves between `from` and `until` is timed from the first, and paid from the second.
struct Start {
    int shift, site;
    Ticks from, until;
    Ticks due_back;
    double cost;  // duty is charged on return from time 0, so this gives back the time before the start
    bool is_last;
};

// Its trips are numbered by the time of their pickups. Sites are the 2n nodes, and then the depots.
class Relaxation {
  public:
    // Unfinished, and of no use, if halted.
    Relaxation(const Instance& instance, std::size_t landmarks, const Halt& halt);

    const Instance& instance;
    int n;
    double origin, tick;        // in minutes
    std::vector<int> original;  // each trip's number in the instance
    std::vector<int> places;    // of the sites
    Legs legs;
    std::vector<Window> windows;
    std::vector<SafeTicks> safe;  // none unless the instance is cautious
    std::vector<Ticks> rides;     // the most from leaving the pickup to serving the drop-off
    double ride_cost;             // for each rider and tick
    std::vector<Fleet> fleets;
    std::vector<Shift> shifts;
    std::vector<Start> starts;

    bool can_be_served(int trip) const;
    // What the trip adds to a bound at this dual.
    double worth(int trip, double dual) const;
    double leg_cost(int from, int to, int riders) const {
        return legs.cost(from, to) + ride_cost * riders * legs.time(from, to);
    }
    // The most that rounding has taken off a leg's cost.
    double rounding(int riders) const { return legs.cost_unit + ride_cost * riders; }
    bool is_cautious() const { return !safe.empty(); }
    // The safe clock stops at kNever, which errs on the side of a lower bound.
    Ticks safely_after(Ticks time, Ticks busy) const {
        return static_cast<Ticks>(std::min<double>(time + instance.caution.factor * busy, kNever));
    }
    Ticks direct(int trip) const { return windows[trip].service + legs.time(trip, n + trip); }

  private:
    Ticks at_most(double minutes) const;
    Ticks at_least(double minutes) const;
    int depot(int place) const;
    void add_windows();
    void add_fleet(const std::vector<int>& types);
    void add_carrier(Fleet& fleet, int type);
    void add_starts(const VehicleType& type, int most);
    void tighten_windows();
    void set_curfews();
};

}  // namespace microtransit::bounds
