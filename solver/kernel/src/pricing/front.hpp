// The labels kept so far. They arrive in order of time, so a new one never displaces an old one.
#pragma once

#include <vector>

#include "pricing/label.hpp"

namespace microtransit {

enum class Stage {
    kProbabilistic,  // compares cost, time and Γ alone: the paper's rule, as a filter
    kRelaxed,        // compares cost, time and the trips on board
    kExact,          // the only stage whose result proves anything
};

class Front {
  public:
    // `run` tells this front's marks on the states from those of earlier fronts.
    Front(const Network& network, const Prices& prices, const LabelRules& rules, StateGraph& graph,
          Stage stage, bool use_hoeffding, std::uint64_t run);

    bool dominates(const Label& label);
    void add(const Label& label);

    long hoeffding_rejections = 0;

  private:
    struct Entry {
        double cost;
        const Label* label;
    };
    struct Mark {
        double cost, hoeffding;
        std::size_t riders;
    };

    bool state_dominates(const State& state, std::uint64_t riders, const Label& label) const;
    bool smaller_state_dominates(const Label& label);
    double cost_with_riders_half_paid(const State& state, double cost) const;

    const Network& network_;
    const Prices& prices_;
    const LabelRules& rules_;
    StateGraph& graph_;
    Stage stage_;
    bool use_hoeffding_;
    std::uint64_t run_;
    std::vector<std::vector<Entry>> buckets_;  // one for each state with labels, cheapest first
    std::vector<std::vector<const State*>> states_at_;
    std::vector<std::vector<Mark>> marks_at_;
};

}  // namespace microtransit
