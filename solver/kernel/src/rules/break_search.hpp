// Finds the cheapest places for a stop order's breaks, by branch and bound.
//
// Pauses are placed from first to last. The timing with those placed so far bounds the cost, and most
// searches end at once because the next pause fits into time that the vehicle would spend waiting anyway.
#pragma once

#include <span>
#include <vector>

#include "rules/timing.hpp"

namespace microtransit {

// Holds scratch space, so each thread needs its own.
class BreakSearch {
  public:
    BreakSearch(const Instance& instance, std::span<const Stop> stops);

    // The least cost in lateness and duty. Infinity where there is no timing that costs less than `cutoff`.
    double cheapest(int type, std::span<const int> nodes, double cutoff = kInfinity);

    Timer timer;
    BreakPlan best;  // of the last search that had a cost

  private:
    struct Option {
        PlacedPause placed;
        bool is_idle;  // the vehicle would wait there for as long anyway
    };
    // The past at the end of a pause. The future depends on it only through the time of leaving the depot.
    struct Past {
        int position;
        BreakSet settled;
        double first_start, last_start;
        double driven, waited;
        double lateness;
        std::size_t first_late_start, last_late_start;
        SafeClock safe{};
    };

    void explore(BreakSet settled);
    bool may_end_stretch(double time) const;
    bool needs_no_pause(double return_by) const;
    void list_options(BreakSet settled);
    void keep(double cost, double return_by);
    bool is_dominated(BreakSet settled);
    bool dominates(const Past& a, const Past& b) const;
    double lateness(const Past& past, double start) const;
    std::span<const LateStart> late_starts(const Past& past) const;
    bool is_strict() const { return timer.overrun_cost == kInfinity; }

    const Instance& instance_;
    std::span<const Stop> stops_;
    std::vector<BreakRules> rules_by_type_;

    const VehicleType* type_ = nullptr;
    const BreakRules* rules_ = nullptr;
    std::span<const int> nodes_;
    double least_ = 0;
    BreakPlan plan_;
    std::vector<Option> options_;      // a stack, with those of each depth
    std::vector<double> most_waited_;  // by event, given the deadlines from there on
    std::vector<Past> pasts_;
    std::vector<LateStart> late_starts_;
};

}  // namespace microtransit
