#include "pricing/states.hpp"

#include <algorithm>
#include <functional>
#include <random>

namespace microtransit {

StateGraph::StateGraph(const Network& network, const VehicleType& vehicle)
    : network_(network),
      vehicle_(vehicle),
      seats_(network.instance),
      node_keys_(network.depot),
      trip_keys_(network.n) {
    std::mt19937_64 random;
    std::ranges::generate(node_keys_, std::ref(random));
    std::ranges::generate(trip_keys_, std::ref(random));
}

State& StateGraph::find(int node, std::span<const int> open) {
    std::uint64_t key = node_keys_[node];
    for (int trip : open) key += trip_keys_[trip];
    State*& state = by_key_[key];
    if (!state) {
        const double hoeffding = Seats::hoeffding(seats_.load(open), vehicle_.seats[0]);
        state = &states_.keep(State{node, riders_.keep(open), hoeffding, is_confined_, {}, {}});
    }
    return *state;
}

void StateGraph::confine(std::vector<Passage> passages) {
    is_confined_ = true;
    std::ranges::sort(passages);
    for (const State* done = nullptr; const auto& [from, node] : passages) {
        if (std::exchange(done, from) == from) continue;
        scratch_moves_.clear();
        for (const Move& move : from->moves) {
            if (std::ranges::binary_search(passages, Passage{from, move.node}))
                scratch_moves_.push_back({move.node, move.step, move.leave_by, nullptr});
        }
        find(from->node, from->open).moves = moves_.keep(scratch_moves_);
    }
}

std::span<Move> StateGraph::expand(State& state) {
    const int n = network_.n, here = state.node;
    const Load load = seats_.load(state.open);
    std::vector<int>& riders = scratch_riders_;
    riders.assign(state.open.begin(), state.open.end());
    scratch_moves_.clear();

    const auto consider = [&](int node) {
        double deadline = network_.stops[node].deadline;
        for (int rider : state.open) {
            if (rider == node - n) continue;
            if (node < n ? !network_.boards_after(rider, node) : !network_.leaves_first(node - n, rider))
                return;
            deadline =
                std::min(deadline, network_.stops[n + rider].deadline - network_.reach(node, n + rider));
        }
        deadline += kTimeTolerance;
        const double step = network_.step(here, node);
        if (std::max(network_.stops[node].earliest, network_.stops[here].earliest + step) > deadline) return;
        if (node < n) {
            riders.push_back(node);
            const bool fits =
                seats_.fits(vehicle_, load + seats_.load(node), [&] { return std::span(riders); });
            riders.pop_back();
            if (!fits) return;
        }
        scratch_moves_.push_back({node, step, deadline - step, nullptr});
    };
    for (int node : network_.successors[here]) {
        if (node >= n) break;
        consider(node);
    }
    for (int rider : state.open) {
        if (network_.arc(here, n + rider)) consider(n + rider);
    }
    std::ranges::sort(scratch_moves_, std::greater{}, &Move::leave_by);
    state.expanded = true;
    return state.moves = moves_.keep(scratch_moves_);
}

State& StateGraph::follow(const State& from, Move& move) {
    std::vector<int>& riders = scratch_riders_;
    riders.assign(from.open.begin(), from.open.end());
    if (move.node < network_.n) {
        riders.insert(std::ranges::lower_bound(riders, move.node), move.node);
    } else {
        std::erase(riders, move.node - network_.n);
    }
    move.target = &find(move.node, riders);
    return *move.target;
}

std::span<const Substate> StateGraph::substates(State& state) {
    if (!state.substates.empty()) return state.substates;
    const std::size_t size = state.open.size();
    const std::uint64_t all = (std::uint64_t{1} << size) - 1;
    const std::size_t own = std::ranges::find(state.open, state.node) - state.open.begin();
    scratch_substates_.clear();
    for (std::uint64_t kept = 0; kept < all; ++kept) {
        if (own < size && !(kept >> own & 1)) continue;  // whoever boards here is on board
        scratch_riders_.clear();
        for (std::size_t k = 0; k < size; ++k) {
            if (kept >> k & 1) scratch_riders_.push_back(state.open[k]);
        }
        scratch_substates_.push_back({&find(state.node, scratch_riders_), kept});
    }
    return state.substates = substates_.keep(scratch_substates_);
}

std::size_t StateGraph::bytes() const {
    constexpr std::size_t kBytesPerKey = 48;
    return by_key_.size() * kBytesPerKey + states_.bytes() + riders_.bytes() + moves_.bytes() +
           substates_.bytes();
}

}  // namespace microtransit
