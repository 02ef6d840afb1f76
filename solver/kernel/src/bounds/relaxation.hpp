// An easier problem than the instance: every tour is a tour here too, at no higher cost, and stays one when
// trips are taken off it. `solver.engine.lagrangian.relaxation` makes it.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "rules/seats.hpp"

namespace microtransit::bounds {

// Time is counted in whole ticks, so that rounding always errs on the side of a lower bound.
using Ticks = std::int32_t;
inline constexpr Ticks kHorizon = 1 << 26;  // from the first shift's start to the last one's end
inline constexpr Ticks kNever = 2 * kHorizon;
// A tour forgets when it left. Instead, by each of so many times of day, as many of a fleet's vehicles must
// be back as are due back. Each of these curfews has a dual.
inline constexpr int kCurfews = 48;

// Square tables over the sites. Each entry is a distance that obeys the triangle inequality, rounded down.
struct Legs {
    const std::int32_t *times, *costs;
    std::size_t size;
    double cost_unit;

    Ticks time(int from, int to) const { return times[from * size + to]; }
    double cost(int from, int to) const { return cost_unit * costs[from * size + to]; }
};

struct Window {
    Ticks earliest, latest, deadline, service;
    double late_cost;
    int site;  // the first node at the same place

    double lateness_cost(Ticks time) const { return late_cost * std::max(0, time - latest); }
};

struct SafeTicks {
    Ticks opens, due;
};

// A pause may fall anywhere on an empty leg, since the stop where it was taken may have been left out.
struct BreakRule {
    Ticks earliest, length, max_work;
    Ticks grid;  // the end of a stretch of work is rounded up to it, so that more states are alike

    // When a leg with a pause on it ends, if it would end at `arrives` without.
    Ticks delay(Ticks arrives) const { return std::max(arrives, earliest) + length; }
};

// Vehicle types whose tours are searched together. Any of them may end at another's depot.
struct Fleet {
    std::vector<int> cabins;  // vehicle types
    double duty_cost;
    std::vector<double> boarding_cost;  // for each trip; infinite where none of them can carry it
    std::vector<Ticks> time_home;       // from each trip's drop-off
    std::vector<double> cost_home;
    Ticks latest;
    BreakRule breaks;
    Ticks first_curfew, between_curfews;

    int curfews_before(Ticks time) const {
        return time <= first_curfew ? 0 : std::min(kCurfews, 1 + (time - first_curfew - 1) / between_curfews);
    }
    // When the next pause is due, if the last one has ended by this time.
    Ticks work_ends(Ticks begun) const {
        const Ticks due = begun + breaks.max_work;
        return due >= latest ? kNever : (due / breaks.grid + 1) * breaks.grid;
    }
};

// A tour that leaves between `from` and `until` is timed from the first, and paid from the second.
struct Start {
    int fleet, shift, site;
    Ticks from, until, due_back, pause_by;
    double cost;  // duty is charged on return from time 0, so this gives back the time before the start
    bool is_last;
};

// Its trips are numbered by the time of their pickups. Sites are the 2n nodes, and then the depots.
struct Relaxation {
    const Instance& instance;
    Legs legs;
    double tick;                // in minutes
    std::vector<int> original;  // each trip's number in the instance
    std::vector<Window> windows;
    std::vector<SafeTicks> safe;  // none unless the instance is cautious
    std::vector<Ticks> rides;     // the most from leaving the pickup to serving the drop-off
    std::vector<Fleet> fleets;
    std::vector<Start> starts;  // by shift: the vehicles of a fleet with one depot, hours and fixed cost
    int n = static_cast<int>(original.size());
    std::uint32_t shifts = starts.empty() ? 0 : starts.back().shift + 1;
    double ride_cost = instance.policy.extra_ride_cost * tick;  // for each rider and tick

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
    // The trips are numbered as in the instance.
    bool fits(Seats& seats, const Fleet& fleet, std::span<const int> trips) const {
        return std::ranges::any_of(fleet.cabins,
                                   [&](int type) { return seats.fits(instance.vehicle_types[type], trips); });
    }
};

}  // namespace microtransit::bounds
