// Tours that may be late, for a day on which promised riders can no longer all be carried in time.
#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "rules/cost.hpp"

namespace microtransit::search {

struct Harm {
    double overrun;  // in minutes, summed over all limits
    double worst;    // of any one limit
    double cost;
};

// A stop, or a vehicle's return, may have two limits: the instance holds the earlier, and `later_limits` the
// other, by node and then by vehicle type. Riders on board stay at the front of their tour.
class Overruns {
  public:
    Overruns(const Instance& instance, std::vector<double> later_limits);

    const Instance& instance() const { return instance_; }
    // Nothing where the vehicle may not carry these trips together.
    std::optional<Harm> harm(int type, std::span<const int> nodes);
    // The trip's place with the least overrun and then the least cost, among those that overrun no limit by
    // more than `worst`, nor all by more than `most`. For a rider on board, it places the drop-off.
    std::optional<std::pair<std::vector<int>, Harm>> insertion(int type, std::span<const int> nodes, int trip,
                                                               double worst, double most);

  private:
    const Instance& instance_;
    std::vector<double> later_limits_;
    Appraiser appraiser_;
    BreakSearch search_;
    std::vector<double> boarded_;
};

}  // namespace microtransit::search
