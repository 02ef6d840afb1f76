// The ride times left to a label's first riders, rounded so that one subtraction compares them all.
#pragma once

#include "bounds/state.hpp"

namespace microtransit::bounds {

class RoughRides {
  public:
    // `without` has a bit for each rider to leave aside.
    RoughRides(const State& state, unsigned without) {
        for (int k = 0, lane = 0; k < state.count && lane < kLanes; ++k) {
            if (without >> k & 1) continue;
            lanes_ |= rough(state.ride_left[k]) << 16 * lane;
            ones_ |= std::uint64_t{1} << 16 * lane++;
        }
    }

    std::uint64_t packed() const { return lanes_ | kGuards; }

    // False only if one of the same riders, in `packed`, has less left than here after a drive.
    bool may_be_matched(std::uint64_t packed, Ticks drive) const {
        return ((packed - lanes_ - ones_ * rough(drive)) & kGuards) == kGuards;
    }

  private:
    static constexpr int kLanes = 4;
    // A lane that falls below zero borrows its own top bit, and leaves the next lane alone.
    static constexpr std::uint64_t kGuards = 0x8000'8000'8000'8000;

    static std::uint64_t rough(Ticks time) { return std::clamp(time, 0, kHorizon) / (kHorizon >> 14); }

    std::uint64_t lanes_ = 0, ones_ = 0;
};

}  // namespace microtransit::bounds
