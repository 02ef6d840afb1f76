// Makes a sweep quick but not exact: of labels at one stop, about one time, with as many riders and a break
// about as far off, only the few most promising go on.
#pragma once

#include <vector>

#include "bounds/moves.hpp"
#include "bounds/prices.hpp"

namespace microtransit::bounds {

class Beam {
  public:
    Beam(const Relaxation& relaxation, const Prices& prices, int width);

    // A quick test, before the state is made. `riders` is the count after the move.
    bool may_admit(int fleet, const Move& move, int riders, double cost) const {
        return cost + duty(fleet, move.leaves) <
               scores_[cell(fleet, move.node, move.leaves, riders, move.pause_by) + width_ - 1];
    }
    // Lower is better.
    float score(const State& state, double cost) const;
    bool admits(const State& state, float score) const { return score <= scores_[cell(state) + width_ - 1]; }
    void enter(const State& state, float score);

  private:
    static constexpr int kPeriods = 4, kLoads = 6, kStretches = 6;

    double duty(int fleet, Ticks time) const { return relaxation_.fleets[fleet].duty_cost * time; }
    std::size_t cell(const State& state) const {
        return cell(state.fleet, state.node, state.leaves, state.count, state.pause_by);
    }
    std::size_t cell(int fleet, int node, Ticks leaves, int riders, Ticks pause_by) const {
        const auto [opens, periods_in_tick] = clocks_[node];
        const int period =
            static_cast<int>(std::min<float>(kPeriods - 1, (leaves - opens) * periods_in_tick));
        const std::size_t stop = (fleet * clocks_.size() + node) * kLoads + std::min(riders, kLoads - 1);
        const int stretch =
            std::clamp(static_cast<int>((pause_by - leaves) * hours_in_tick_), 0, stretches_ - 1);
        return ((stop * kPeriods + period) * stretches_ + stretch) * width_;
    }

    const Relaxation& relaxation_;
    const Prices& prices_;
    int width_, stretches_;
    float hours_in_tick_;
    std::vector<std::pair<Ticks, float>> clocks_;  // for each node
    std::vector<float> scores_;                    // the best in each cell, in rising order
};

}  // namespace microtransit::bounds
