// Fits more trips into a fleet that is too small, or the same trips into fewer dear vehicles.
//
// A walk at the true unserved costs never gives up a trip for a while, so it cannot change which are left
// out, nor empty a vehicle. A squeeze starts with low penalties and raises them, most for the trips that have
// been left out longest.
#pragma once

#include <vector>

#include "search/plan.hpp"

namespace microtransit::search {

class Squeeze {
  public:
    Squeeze(const Instance& instance, Plan& plan, double leg_cost);

    // How much of a cooling it is worth. Nothing on most rounds.
    double share() const;
    // To be called before each step, as `done` runs from 0 to 1. Returns a factor for the temperature.
    double tighten(double done);
    // Leaves the cheapest plan that it has met, under the true costs.
    void release();

  private:
    enum class Aim { kNone, kMoreTrips, kFewerVehicles };

    double dearest_left_out() const;
    int vehicle_to_spare();
    void go_further();
    void set_penalties(double level);

    const Instance& instance_;
    Plan& plan_;
    Aim aim_ = Aim::kNone;
    // The penalty of a trip whose unserved cost is `usual_cost_`. The others are in proportion.
    double first_level_, last_level_ = 0, usual_cost_ = 0;
    std::vector<double> absence_;  // the share of recent steps for which each trip was left out
    int steps_to_update_ = 0;
    double heat_ = 1;
    std::vector<Tour> cheapest_;
    double least_objective_ = kInfinity;
};

}  // namespace microtransit::search
