// The time and the cost of driving between sites, made to obey the triangle inequality.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "halt.hpp"
#include "model/instance.hpp"

namespace microtransit::bounds {

// Time is counted in whole ticks, so that rounding always errs on the side of a lower bound.
using Ticks = std::int32_t;
inline constexpr Ticks kHorizon = 1 << 26;  // from the first shift's start to the last one's end
inline constexpr Ticks kNever = 2 * kHorizon;

// Each entry is a true distance rounded down, so one unit more is at least that distance.
class Legs {
  public:
    // The first `stops` of the places can be passed through. With `landmarks`, shortcuts are allowed for more
    // quickly and more roughly. Unfinished, and of no use, if halted.
    Legs(const Travel& travel, std::span<const int> places, int stops, std::size_t landmarks, double tick,
         const Halt& halt);

    Ticks time(int from, int to) const { return times_[from * size_ + to]; }
    double cost(int from, int to) const {
        return cost_unit * (costs_.empty() ? times_ : costs_)[from * size_ + to];
    }

    double cost_unit;

  private:
    std::size_t size_;
    std::vector<std::int32_t> times_, costs_;  // no costs where they follow from the times
};

}  // namespace microtransit::bounds
