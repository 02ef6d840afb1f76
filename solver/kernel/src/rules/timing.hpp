// Times a stop order whose breaks have been placed. Position 0 is the start depot, and the end depot follows
// the last stop.
#pragma once

#include <span>
#include <vector>

#include "rules/breaks.hpp"
#include "rules/chain.hpp"
#include "rules/duty.hpp"
#include "rules/safe_clock.hpp"

namespace microtransit {

inline constexpr double kOverrunCost = 1e6;  // for a minute: more than any lateness or pay that it could save
inline constexpr double kOverdueCost =
    1e2;  // for a minute on the safe clock, which gives way to a true limit

struct PlacedPause {
    int after;  // a position
    const Pause* pause;
};

struct BreakPlan {
    double leaves_from = -kInfinity;
    std::vector<PlacedPause> pauses;  // in order
    double return_by = kInfinity;
    bool is_whole = false;  // no pause is to follow, so the limit on work holds for the last stretch too
};

// Holds scratch space, so each thread needs its own. A drop-off without its pickup is a rider on board from
// the start, which only a Timer that has seen no other tour can tell.
class Timer {
  public:
    Timer(const Instance& instance, std::span<const Stop> stops)
        : instance_(instance), stops_(stops), boarded_at_(instance.n, kAboard) {}

    // The earliest times under windows, ride limits and the shift: the rules that a further stop can only
    // make harder to keep. For a plain vehicle type there are no others.
    bool solve(const VehicleType& type, std::span<const int> nodes);
    double earliest(int position) const { return chain.time(position); }

    // The cheapest times under all rules, and their cost in lateness and duty.
    double cheapest(const VehicleType& type, std::span<const int> nodes, const BreakPlan& breaks);
    // What a minute past a limit costs there.
    double overrun_cost = kInfinity;
    // And a minute by which a stop is overdue on the safe clock.
    double overdue_cost = kInfinity;

    // What `cheapest` leaves behind. A pause is two events, its start and its end, after that of its stop.
    struct Position {
        int event;
        int last_event;  // that of its last pause, if it has any
        int riders;      // on board after it
    };
    Chain chain;  // holds the earliest times
    std::vector<Position> positions;
    int stretch_start = 0;  // the event at which the last stretch of work begins
    double overrun = 0;     // in minutes
    double start = 0;       // the cheapest time to leave
    // Where the instance is cautious, the safe clock on leaving each position, and the minutes overdue so
    // far.
    struct SafePosition {
        SafeClock clock;
        double overdue;
    };
    std::vector<SafePosition> safe;
    double last_safe_start() const { return safe.empty() ? kInfinity : safe.back().clock.last_start; }
    double waited(int event) const { return std::max(chain[event].waited, start); }
    double time(int event) const { return chain[event].driven + waited(event); }
    // The last time to leave that overruns nothing more.
    double latest_start() const;
    // Lists the first `count` stops that leaving by `last` can make later, and returns their lateness so far.
    double list_late_starts(std::span<const int> nodes, int count, double last,
                            std::vector<LateStart>& list) const;

  private:
    static constexpr int kAboard = -1;

    template <bool kAllRules>
    void lay_out(const VehicleType& type, std::span<const int> nodes, const BreakPlan* breaks);
    double run_safe_clock(const VehicleType& type, std::span<const int> nodes, const BreakPlan& breaks);
    void add_pause(const VehicleType& type, const Pause& pause, double service);
    void end_stretch(const VehicleType& type, double gap, double earliest, double deadline);

    const Instance& instance_;
    std::span<const Stop> stops_;
    std::vector<int> boarded_at_;
    std::vector<LateStart> late_starts_;
};

}  // namespace microtransit
