// The cost of a whole tour under every rule.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "rules/break_search.hpp"
#include "rules/seats.hpp"

namespace microtransit {

// Holds scratch space, so each thread needs its own.
class Appraiser {
  public:
    explicit Appraiser(const Instance& instance);

    // Nothing where the tour breaks a rule, and perhaps where it costs `cutoff` or more. A tour has no stop
    // twice.
    std::optional<double> cost(int type, std::span<const int> nodes, double cutoff = kInfinity);

    // May the vehicle type carry these trips, and hold those who are on board together?
    bool carries(int type, std::span<const int> nodes);
    // The cost's two parts, which take seats and the order of each trip's stops on trust.
    // The fixed cost, driving, moves and extra riding:
    double cost_of_order(int type, std::span<const int> nodes) const;
    // Lateness, duty and overruns of soft limits, or infinity:
    double cost_of_timing(int type, std::span<const int> nodes, double cutoff = kInfinity);

    Seats seats;

  private:
    double cost_with_overruns(int type, std::span<const int> nodes, double cutoff);

    const Instance& instance_;
    BreakSearch breaks_;
    std::vector<int> on_board_;
};

}  // namespace microtransit
