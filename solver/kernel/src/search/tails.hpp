// Lets two vehicles trade the rest of their routes (2-opt*) or a stretch of them (cross-exchange), between
// points where both are empty. Vehicles on different shifts can seldom trade all the rest.
#pragma once

#include <optional>
#include <utility>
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

    std::optional<std::pair<Cut, Cut>> way_back(Cut own, Cut other, double most, double noise);
    double crossing_cost(Cut head, Cut tail) const;
    double parting_saves(Cut cut) const;
    double joining_cost(Cut head, Cut tail) const;
    void replace(Cut from, Cut to, Cut new_from, Cut new_to, std::vector<int>& nodes) const;
    Cut last(Cut cut) const { return {cut.vehicle, plan_.route(cut.vehicle).end() - 1}; }

    const Instance& instance_;
    Plan& plan_;
    Random& random_;
    std::vector<int> nodes_[2];
};

}  // namespace microtransit::search
