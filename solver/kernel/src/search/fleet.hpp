// Fleet minimisation by absence counters, after Christiaens and Vanden Berghe.
//
// A vehicle is emptied, and no other may start. A trip's penalty grows with each step for which it is left
// out, until it is worth ejecting others for. So the trips that are hard to place stay in, and the easy ones
// move until all have found room.
#pragma once

#include <vector>

#include "search/plan.hpp"

namespace microtransit::search {

class FleetMinimiser {
  public:
    FleetMinimiser(const Instance& instance, Plan& plan, double leg_cost)
        : instance_(instance), plan_(plan), leg_cost_(leg_cost) {}

    bool has_dear_vehicle() const;
    // Each is called before a step, with the share of the cooling that is `done`.
    // Empties another vehicle whenever that has paid. False once it seems that no more can be spared.
    bool shrink(double done);
    // Lets a walk in the smallest fleet leave trips out for a while, since it has little room to move them.
    void loosen(double done);
    // Leaves the cheapest plan that it has met, under the true costs.
    void release();

  private:
    int vehicle_to_spare() const;
    bool keep_if_cheapest();
    void begin(double penalty, double done);
    void count_absences(double growth);
    void set_penalty(int trip, double penalty);

    const Instance& instance_;
    Plan& plan_;
    double leg_cost_;
    double least_penalty_ = 0, last_gain_ = 0;
    int steps_ = 0;
    std::size_t fewest_unserved_ = 0;
    std::vector<Tour> cheapest_;
    double least_objective_ = kInfinity;
};

}  // namespace microtransit::search
