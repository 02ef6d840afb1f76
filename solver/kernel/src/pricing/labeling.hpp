// Forward labeling for one vehicle type: finds the tours of least reduced cost.
#pragma once

#include <vector>

#include "halt.hpp"
#include "pricing/agenda.hpp"
#include "pricing/sieve.hpp"

namespace microtransit {

// Kept between runs, which then allocate nothing.
struct LabelStore {
    Arena<Label> labels;
    Arena<double> numbers;
    Arena<int> names;
    Agenda agenda;
    int era = 0;  // how often the tours have been priced without focus
};

class Labeling {
  public:
    // A label that loses to one of the `guide` begins no good tour. A `sieve` takes the place of dominance.
    Labeling(const Network& network, const Prices& prices, StateGraph& graph, LabelStore& store,
             Effort effort, Front* guide = nullptr, Sieve* sieve = nullptr);

    // False if it had to stop early. The tours found until then are good, but a better one may exist.
    bool run(const Halt& halt);

    struct Finish {
        double cost;  // reduced, less the vehicle type's own dual
        const Label* label;
    };
    std::vector<Finish> finishes;
    std::vector<const Label*> labels;  // in order of time
    // A step from one label that lost to another in the same state. Labels are given by their numbers.
    struct Merge {
        std::uint32_t from, into, next_kept;
        float cost;
    };
    std::vector<Merge> merges;  // in order of time
    // Under prices with a margin: each step that lost by no more than that, in place of the merges.
    struct Loss {
        std::uint32_t from, to;
        double lead;
    };
    std::vector<Loss> losses;

    // What it holds, without the graph.
    std::size_t bytes() const;
    Front& front() { return front_; }

    Tour tour(const Label& last) const;

  private:
    const Label& keep(const Label& label);
    void offer(const Label& from, std::span<Move> moves);
    void offer_pauses(const Label& from);
    void go_on_from(const Label& candidate);
    void note_loss(const Label& candidate, Better better);
    bool is_in_turn(const Label& from, int node) const;
    bool worth_boarding(const Label& from, int trip, double time, double cost);

    const Network& network_;
    const Prices& prices_;
    StateGraph& graph_;
    LabelStore& store_;
    Effort effort_;
    LabelRules rules_;
    Front front_;
    Front* guide_;
    Sieve* sieve_;
    std::vector<Move> first_moves_;
    std::vector<Move> pause_moves_;  // one for each kind of pause, whose index is the complement of its node
    bool time_has_cost_;
    // For each trip, the least cost of being at its pickup as it opens, empty and with no past that matters.
    std::vector<double> fresh_start_;
};

}  // namespace microtransit
