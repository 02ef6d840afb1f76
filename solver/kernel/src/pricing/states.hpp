// A state is a node and the trips on board after it. What can follow a state does not depend on the duals,
// so it is worked out when first needed and kept from one pricing round to the next.
#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "pricing/arena.hpp"
#include "pricing/network.hpp"
#include "rules/seats.hpp"

namespace microtransit {

struct State;

struct Move {
    int node;
    double step;
    double leave_by;  // from a later time, someone misses a deadline
    State* target;    // null until first taken
};

// A state at the same node with some of the same riders: those at the positions set in `riders`.
struct Substate {
    State* state;
    std::uint64_t riders;
};

struct State {
    int node;
    std::span<const int> open;  // sorted
    double hoeffding;
    bool expanded = false;
    std::span<Move> moves;
    std::span<const Substate> substates;
    // Where the labeling run with this number keeps the state's labels. A guided run has the second.
    struct Shelf {
        std::uint32_t run;
        int bucket;
    } shelves[2] = {};
    int promising_until = -1;  // a good tour has passed through it, so the focused stage does until this era
};

// Positions on board are bits of one word.
inline constexpr std::size_t kMostRiders = 60;

// The states of vehicles that have the same layouts.
class StateGraph {
  public:
    StateGraph(const Network& network, const VehicleType& vehicle);

    // A state of another graph, and the node to which it moves.
    using Passage = std::pair<const State*, int>;
    // Gives a new graph these moves, and no others.
    void confine(std::vector<Passage> passages);

    State& boarded(int trip) { return find(trip, {&trip, 1}); }
    bool carries(int trip) { return seats_.fits(vehicle_, {&trip, 1}); }
    // Ordered by falling `leave_by`.
    std::span<Move> moves(State& state) { return state.expanded ? state.moves : expand(state); }
    State& target(const State& from, Move& move) { return move.target ? *move.target : follow(from, move); }
    // All proper substates, which are 2^riders in number.
    std::span<const Substate> substates(State& state);

    std::size_t bytes() const;

    std::uint32_t runs = 0;  // of labeling, so far

  private:
    State& find(int node, std::span<const int> open);
    std::span<Move> expand(State& state);
    State& follow(const State& from, Move& move);

    const Network& network_;
    const VehicleType& vehicle_;
    Seats seats_;
    bool is_confined_ = false;
    std::vector<std::uint64_t> node_keys_, trip_keys_;
    std::unordered_map<std::uint64_t, State*> by_key_;
    Arena<State> states_;
    Arena<int> riders_;
    Arena<Move> moves_;
    Arena<Substate> substates_;
    std::vector<int> scratch_riders_;
    std::vector<Move> scratch_moves_;
    std::vector<Substate> scratch_substates_;
};

}  // namespace microtransit
