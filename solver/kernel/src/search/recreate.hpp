// Puts waiting trips into the plan, one at a time, each where it adds least.
#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "search/inserter.hpp"
#include "search/plan.hpp"

namespace microtransit::search {

class Recreate {
  public:
    Recreate(const Instance& instance, Plan& plan, Random& random)
        : instance_(instance),
          plan_(plan),
          random_(random),
          inserter_(instance, random),
          floors_(instance.n) {}

    // Inserts every unserved trip that pays its way.
    void complete(const Halt& halt);
    // Inserts these trips, in an order and a manner drawn at random. Gives up once the plan's change
    // can no longer stay below `allowance`.
    void repair(std::vector<int>& trips, double allowance, const Halt& halt);

  private:
    // What a trip adds at least to the route with this key. Most routes outlast many steps.
    struct Floor {
        std::uint32_t key = 0;
        float cost = -std::numeric_limits<float>::infinity();
    };

    double worth(int trip) const;
    void order(std::vector<int>& trips);
    // Makes the cheapest insertion, if it adds less than `most`.
    bool insert(int trip, double most, const Halt& halt);
    bool open_vehicle(int trip, const Halt& halt);
    bool place(int trip, int vehicle, Placement placement);

    const Instance& instance_;
    Plan& plan_;
    Random& random_;
    Inserter inserter_;
    std::vector<std::vector<Floor>> floors_;  // by trip and vehicle
    std::vector<int> nodes_;
    bool stays_near_ = false;  // other routes are tried only where the ruined ones have no room
};

}  // namespace microtransit::search
