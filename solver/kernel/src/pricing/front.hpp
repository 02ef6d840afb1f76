// The labels kept so far. They arrive in order of time, so a new one never displaces an old one.
#pragma once

#include <vector>

#include "pricing/label.hpp"

namespace microtransit {

enum class Stage {
    kProbabilistic,  // compares cost, time and Γ alone: the paper's rule, as a filter
    kRelaxed,        // compares cost, time and the trips on board, and keeps only the cheapest few
    kFocused,        // keeps to the promising states, and compares cost and time within each
    kExact,          // the only stage whose result proves anything
};

struct Effort {
    Stage stage;
    // The relaxed stage drops a label if so many cheaper ones, with as many riders, were at its node before.
    std::size_t breadth;
    bool use_hoeffding;
    long most_labels;
    std::size_t most_bytes;
};

// A label that makes another needless. In the exact stage, it does better by at least `lead`, however the
// other would go on.
struct Better {
    const Label* label = nullptr;
    double lead = 0;

    explicit operator bool() const { return label; }
};

class Front {
  public:
    // One that `is_guided` may run beside its guide, and compares only labels of the same state.
    Front(const Network& network, const Prices& prices, const LabelRules& rules, StateGraph& graph,
          const Effort& effort, bool is_guided);

    // A quick test of a move, before its label is built. Never true in the exact stage.
    bool crowds_out(const State& from, int node, double cost) const;
    Better better_than(const Label& label);
    void add(const Label& label);
    // From now on each label counts as so much dearer than it is. They are given by their numbers.
    void handicap(std::span<const double> amounts);
    // What it has done since this was last asked.
    double take_work();

    long hoeffding_rejections = 0;

  private:
    struct Entry {
        double cost;
        const Label* label;
    };
    // A state with labels, and enough about it to pass over most without a look.
    struct Seen {
        std::uint64_t riders;  // a bit for each, which several trips may share
        double hoeffding, cheapest;
        const State* state;
    };
    struct Bucket {
        std::vector<Entry> entries;  // cheapest first
        std::size_t place;           // among the states seen at its node
    };
    struct Mark {
        double cost, hoeffding;
        const Label* label;
    };

    Better better_in(const State& state, std::uint64_t riders, const Label& label);
    Better better_with_fewer_riders(const Label& label);
    double cost_with_riders_half_paid(const State& state, double cost) const;

    const Network& network_;
    const Prices& prices_;
    const LabelRules& rules_;
    StateGraph& graph_;
    Effort effort_;
    long states_looked_at_ = 0, comparisons_ = 0;
    std::uint32_t run_;
    bool is_guided_, takes_breaks_;
    std::vector<Bucket> buckets_;  // one for each state with labels
    std::vector<std::vector<Seen>> states_at_;
    std::vector<std::vector<std::vector<Mark>>> marks_;  // by node and number of riders, cheapest first
};

}  // namespace microtransit
