// The cost of a whole tour under every rule.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "rules/seats.hpp"
#include "rules/timing.hpp"

namespace microtransit {

// Holds scratch space, so each thread needs its own.
class Appraiser {
  public:
    explicit Appraiser(const Instance& instance) : seats(instance), timer(instance), instance_(instance) {}

    // Driving, lateness and the fixed cost; nothing where the tour breaks a rule. A tour has no stop twice.
    std::optional<double> cost(int type, std::span<const int> nodes);

    Seats seats;
    Timer timer;  // holds the times of the last tour that had a cost

  private:
    bool carries(int type, std::span<const int> nodes);

    const Instance& instance_;
    std::vector<int> on_board_;
};

}  // namespace microtransit
