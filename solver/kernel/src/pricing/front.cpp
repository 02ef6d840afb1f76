#include "pricing/front.hpp"

#include <algorithm>
#include <optional>

#include "prefetch.hpp"
#include "work.hpp"

namespace microtransit {
namespace {

constexpr double kCostTolerance = 1e-9;

// The positions in `whole` of the members of `part`; nothing unless it holds them all. Both are sorted.
std::optional<std::uint64_t> positions(std::span<const int> part, std::span<const int> whole) {
    std::uint64_t found = 0;
    std::size_t k = 0;
    for (int trip : part) {
        while (k < whole.size() && whole[k] < trip) ++k;
        if (k == whole.size() || whole[k] != trip) return std::nullopt;
        found |= std::uint64_t{1} << k;
    }
    return found;
}

std::uint64_t bits_of(std::span<const int> trips) {
    std::uint64_t bits = 0;
    for (int trip : trips) bits |= std::uint64_t{1} << trip % 64;
    return bits;
}

}  // namespace

Front::Front(const Network& network, const Prices& prices, const LabelRules& rules, StateGraph& graph,
             const Effort& effort, bool is_guided)
    : network_(network),
      prices_(prices),
      rules_(rules),
      graph_(graph),
      effort_(effort),
      run_(++graph.runs),
      is_guided_(is_guided),
      takes_breaks_(prices.type.takes_breaks()),
      states_at_(network.depot),
      marks_(network.depot) {}

// Without the set tests, labels that earned a prize and have yet to deliver would crowd out all others.
double Front::cost_with_riders_half_paid(const State& state, double cost) const {
    for (int trip : state.open) cost += prices_.prize[trip] / 2;
    return cost;
}

bool Front::crowds_out(const State& from, int node, double cost) const {
    if (effort_.stage != Stage::kRelaxed) return false;
    const int change = node < network_.n ? 1 : -1;
    const std::size_t riders = from.open.size() + change;
    if (riders >= marks_[node].size() || marks_[node][riders].size() < effort_.breadth) return false;
    cost += change * prices_.prize[network_.instance.trip_of(node)] / 2;
    return marks_[node][riders][effort_.breadth - 1].cost <= cost_with_riders_half_paid(from, cost);
}

Better Front::better_than(const Label& label) {
    const State& state = *label.state;
    if (effort_.stage == Stage::kProbabilistic) {
        if (state.open.size() >= marks_[state.node].size()) return {};
        const double cost = cost_with_riders_half_paid(state, label.cost);
        for (const Mark& mark : marks_[state.node][state.open.size()]) {
            if (mark.cost <= cost && mark.hoeffding <= state.hoeffding) return {mark.label};
        }
        return {};
    }
    if (const Better better = better_in(state, (std::uint64_t{1} << state.open.size()) - 1, label))
        return better;
    if (effort_.stage == Stage::kFocused || is_guided_) return {};
    // Fewer riders are an advantage only where skipping a drop-off loses no time.
    return prices_.can_skip_stops || effort_.stage != Stage::kExact ? better_with_fewer_riders(label)
                                                                    : Better{};
}

Better Front::better_with_fewer_riders(const Label& label) {
    constexpr std::size_t kMostToEnumerate = 7, kSeenForOneEnumerated = 8;
    State& state = *label.state;
    const std::size_t riders = state.open.size();
    if (riders <= (state.node < network_.n)) return {};
    const std::vector<Seen>& seen = states_at_[state.node];
    if (riders <= kMostToEnumerate && (kSeenForOneEnumerated << riders) <= seen.size()) {
        states_looked_at_ += 1 << riders;
        const std::span<const Substate> substates = graph_.substates(state);
        for (const Substate& smaller : substates) prefetch_address(smaller.state->shelves);
        for (const Substate& smaller : substates) {
            if (const Better better = better_in(*smaller.state, smaller.riders, label)) return better;
        }
        return {};
    }
    states_looked_at_ += std::ssize(seen) / kSeenForOneEnumerated;
    const std::uint64_t absent = ~bits_of(state.open);
    const double most_hoeffding = effort_.use_hoeffding ? state.hoeffding : kInfinity;
    double most = label.cost + kCostTolerance;
    for (int trip : state.open) most -= std::min(prices_.skip_cost[trip], 0.0);
    long rejections = 0;
    Better better;
    for (const Seen& other : seen) {
        // Γ never falls as riders board, so a larger one rules out inclusion without a look at the sets.
        rejections += other.hoeffding > most_hoeffding;
        if ((other.hoeffding > most_hoeffding) | (other.cheapest > most) | ((other.riders & absent) != 0))
            continue;
        ++states_looked_at_;
        const auto shared = other.state == &state ? std::nullopt : positions(other.state->open, state.open);
        if (shared && (better = better_in(*other.state, *shared, label))) break;
    }
    hoeffding_rejections += rejections;
    return better;
}

Better Front::better_in(const State& state, std::uint64_t riders, const Label& label) {
    const State::Shelf shelf = state.shelves[is_guided_];
    if (shelf.run != run_) return {};
    double budget = label.cost + kCostTolerance;
    const std::span<const int> open = label.state->open;
    for (std::size_t k = 0; k < open.size(); ++k) {
        if (!(riders >> k & 1)) budget -= prices_.skip_cost[open[k]];
    }
    for (const Entry& entry : buckets_[shelf.bucket].entries) {
        if (entry.cost > budget) break;
        ++comparisons_;
        if (effort_.stage == Stage::kExact) {
            const double lead = rules_.spare(*entry.label, label, riders, budget - entry.cost);
            if (lead >= 0) return {entry.label, lead};
        } else if (!takes_breaks_ || rules_.is_as_rested(*entry.label, label)) {
            return {entry.label};
        }
    }
    return {};
}

void Front::add(const Label& label) {
    State& state = *label.state;
    if (effort_.stage < Stage::kFocused && !label.is_pause()) {
        const Mark mark{cost_with_riders_half_paid(state, label.cost), state.hoeffding, &label};
        marks_[state.node].resize(std::max(marks_[state.node].size(), state.open.size() + 1));
        std::vector<Mark>& marks = marks_[state.node][state.open.size()];
        marks.insert(std::ranges::upper_bound(marks, mark.cost, {}, &Mark::cost), mark);
    }
    if (effort_.stage == Stage::kProbabilistic) return;
    State::Shelf& shelf = state.shelves[is_guided_];
    if (std::exchange(shelf.run, run_) != run_) {
        shelf.bucket = static_cast<int>(buckets_.size());
        buckets_.push_back({{}, states_at_[state.node].size()});
        states_at_[state.node].push_back({bits_of(state.open), state.hoeffding, label.cost, &state});
    }
    auto& [entries, place] = buckets_[shelf.bucket];
    entries.insert(std::ranges::lower_bound(entries, label.cost, {}, &Entry::cost), {label.cost, &label});
    states_at_[state.node][place].cheapest = entries.front().cost;
}

double Front::take_work() {
    return work::kComparison * std::exchange(comparisons_, 0) +
           work::kStateLookedAt * std::exchange(states_looked_at_, 0);
}

void Front::handicap(std::span<const double> amounts) {
    for (auto& [entries, place] : buckets_) {
        for (Entry& entry : entries) entry.cost = entry.label->cost + amounts[entry.label->number];
        std::ranges::sort(entries, {}, &Entry::cost);
        states_at_[entries.front().label->state->node][place].cheapest = entries.front().cost;
    }
}

}  // namespace microtransit
