// Lets two vehicles trade the rest of their routes, at points where both are empty.
#pragma once

#include <vector>

#include "search/plan.hpp"
#include "search/random.hpp"

namespace microtransit::search {

class Tails {
  public:
    Tails(const Instance& instance, Plan& plan, Random& random)
        : instance_(instance), plan_(plan), random_(random) {}

    // Makes a cheap trade near `time` between this vehicle and another, even one that adds cost.
    // False where there is none.
    bool trade(int vehicle, double time, double noise);

  private:
    // A vehicle is empty after this position.
    struct Cut {
        int vehicle;
        int position;
    };

    double parting_saves(Cut cut) const;
    double joining_cost(Cut head, Cut tail) const;
    void join(Cut head, Cut tail, std::vector<int>& nodes) const;

    const Instance& instance_;
    Plan& plan_;
    Random& random_;
    std::vector<int> nodes_[2];
};

}  // namespace microtransit::search
