// Fits more trips into a fleet that is too small, or chooses better which go by taxi.
//
// A walk at the true unserved costs never gives up a trip for a while, so it cannot change which are left
// out. A squeeze starts with low penalties and raises them, most for the trips that have been left out
// longest.
#pragma once

#include <vector>

#include "search/plan.hpp"

namespace microtransit::search {

class Squeeze {
  public:
    Squeeze(const Instance& instance, Plan& plan, double leg_cost);

    // False on most rounds.
    bool is_needed() const { return is_needed_; }
    // To be called before each step, as `done` runs from 0 to 1. Returns a factor for the temperature.
    double tighten(double done);
    // Leaves the cheapest plan that it has met, under the true costs.
    void release();

  private:
    double dearest_left_out() const;
    void set_penalties(double level);

    const Instance& instance_;
    Plan& plan_;
    // The penalty of a trip whose unserved cost is `last_level_`. The others are in proportion.
    double last_level_, first_level_, first_heat_;
    bool is_needed_;
    std::vector<double> absence_;  // the share of recent steps for which each trip was left out
    int steps_to_update_ = 0;
    double heat_ = 1;
    std::vector<Tour> cheapest_;
    double least_objective_ = kInfinity;
};

}  // namespace microtransit::search
