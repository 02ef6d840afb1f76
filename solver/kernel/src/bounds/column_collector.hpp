// Remembers how a sweep reached its labels, and picks the tours that would improve the pool most.
#pragma once

#include <unordered_map>
#include <vector>

#include "bounds/moves.hpp"

namespace microtransit::bounds {

class ColumnCollector {
  public:
    // The first trails are those of the relaxation's starts.
    ColumnCollector(const Moves& moves, std::size_t most_at_stop)
        : moves_(moves),
          most_(most_at_stop),
          steps_(moves.relaxation.starts.size()),
          best_(2 * moves.relaxation.n) {}

    std::size_t bytes() const { return steps_.capacity() * sizeof(Step); }

    std::uint32_t extend(std::uint32_t trail, std::uint16_t node, bool has_paused) {
        steps_.push_back({trail, node, has_paused});
        return static_cast<std::uint32_t>(steps_.size() - 1);
    }

    // `value` is the reduced cost of the best whole tour known to begin so.
    void offer(std::uint32_t trail, double value) {
        auto& heap = best_[steps_[trail].node];
        heap.emplace_back(value, trail);
        std::ranges::push_heap(heap);
        if (heap.size() > most_) std::ranges::pop_heap(heap), heap.pop_back();
    }

    // The states along the best trails offered, and along one more.
    std::vector<State> states(std::uint32_t also) const {
        std::vector<State> states;
        std::unordered_map<std::uint32_t, std::size_t> positions;
        const auto retrace = [&](std::uint32_t trail) {
            const std::vector<Start>& starts = moves_.relaxation.starts;
            std::vector<std::uint32_t> path;
            for (; trail >= starts.size() && !positions.contains(trail); trail = steps_[trail].before)
                path.push_back(trail);
            if (path.empty()) return;
            State state = trail < starts.size() ? moves_.leaving(starts[trail]) : states[positions[trail]];
            for (; !path.empty(); path.pop_back()) {
                const Step& step = steps_[path.back()];
                state = moves_.after(state, moves_.move_to(state, step.node, step.has_paused));
                positions[path.back()] = states.size();
                states.push_back(state);
            }
        };
        if (!steps_.empty()) retrace(also);
        for (const auto& heap : best_) {
            for (const auto& [value, trail] : heap) retrace(trail);
        }
        return states;
    }

  private:
    struct Step {
        std::uint32_t before;
        std::uint16_t node;
        bool has_paused;
    };

    const Moves& moves_;
    std::size_t most_;
    std::vector<Step> steps_;
    std::vector<std::vector<std::pair<double, std::uint32_t>>> best_;  // for each node, the worst on top
};

}  // namespace microtransit::bounds
