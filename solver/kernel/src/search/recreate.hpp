// Puts waiting trips into the plan, one at a time, each where it adds least.
#pragma once

#include <span>
#include <vector>

#include "search/inserter.hpp"
#include "search/plan.hpp"

namespace microtransit::search {

class Recreate {
  public:
    Recreate(const Instance& instance, Plan& plan, Random& random)
        : instance_(instance), plan_(plan), random_(random), inserter_(instance, random) {}

    // Inserts every unserved trip that pays its way.
    void complete(const Halt& halt);
    // Inserts these trips, in an order and a manner drawn at random. Gives up once the plan's change
    // can no longer stay below `allowance`.
    void repair(std::vector<int>& trips, double allowance, const Halt& halt);

  private:
    void order(std::vector<int>& trips);
    // Makes the cheapest insertion into these vehicles, if it adds less than `most`.
    bool insert(int trip, std::span<const int> vehicles, double most, const Halt& halt);

    const Instance& instance_;
    Plan& plan_;
    Random& random_;
    Inserter inserter_;
    std::vector<int> nodes_;
};

}  // namespace microtransit::search
