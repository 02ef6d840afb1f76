#include "pricing/labeling.hpp"

#include <algorithm>
#include <utility>

namespace microtransit {

Labeling::Labeling(const Network& network, const Prices& prices, StateGraph& graph, LabelStore& store,
                   Effort effort, Front* guide, Sieve* sieve)
    : network_(network),
      prices_(prices),
      graph_(graph),
      store_(store),
      effort_(effort),
      rules_(network, prices),
      front_(network, prices, rules_, graph, effort, guide != nullptr),
      guide_(guide),
      sieve_(sieve),
      time_has_cost_(prices.duty_cost > 0 || prices.ride_cost > 0),
      fresh_start_(network.n, kInfinity) {
    store.labels.clear();
    store.numbers.clear();
    store.names.clear();
    double first = kInfinity, last = -kInfinity;
    for (const Stop& stop : prices.stops) {
        first = std::min(first, stop.earliest);
        last = std::max(last, stop.deadline);
    }
    store.agenda.reset(first, last);
    for (int trip : network.successors[network.depot]) {
        if (!graph.carries(trip)) continue;
        const double step = network.instance.minutes(prices.type.start, network.stops[trip].place);
        first_moves_.push_back({trip, step, kInfinity, &graph.boarded(trip)});
    }
    for (int kind = 0; kind < std::ssize(prices.breaks.pauses); ++kind)
        pause_moves_.push_back({~kind, 0, 0, nullptr});
}

bool Labeling::run(const Halt& halt) {
    constexpr int kArrivalsBetweenChecks = 64;  // on a full bus, one can take milliseconds
    for (const Departure& departure : prices_.breaks.departures) {
        const Label& label = keep(rules_.start(departure));
        offer(label, first_moves_);
        if (prices_.type.under_way) offer_pauses(label);
    }
    halt.spend(work::kPricedLeg * network_.depot * network_.depot);
    for (std::size_t count = 0, paid = 0; !store_.agenda.empty(); ++count) {
        if (count % kArrivalsBetweenChecks == 0) {
            halt.spend(work::kArrival * kArrivalsBetweenChecks);
            halt.spend(work::kLabel * (labels.size() - std::exchange(paid, labels.size())));
            halt.spend(front_.take_work() + (guide_ ? guide_->take_work() : 0));
            const bool is_full =
                std::ssize(labels) > effort_.most_labels || bytes() + graph_.bytes() > effort_.most_bytes;
            if (is_full || halt.due()) return false;
        }
        const auto [time, cost, from, move] = store_.agenda.pop();
        const Label* candidate;
        if (move->node < 0) {
            candidate = rules_.pause(*from, prices_.breaks.pauses[~move->node], cost);
        } else {
            if (front_.crowds_out(*from->state, move->node, cost)) continue;
            State& state = graph_.target(*from->state, *move);
            if (state.open.size() > kMostRiders) return false;
            candidate = rules_.extend(*from, state, move->step, cost, time);
        }
        if (candidate) go_on_from(*candidate);
    }
    return true;
}

inline void Labeling::go_on_from(const Label& candidate) {
    State& state = *candidate.state;
    const bool has_left = state.node != network_.depot;
    if (has_left) {
        if (sieve_ && sieve_->is_dominated(candidate, rules_)) return;
        if (const Better better = sieve_ ? sieve_->merge(candidate) : front_.better_than(candidate))
            return note_loss(candidate, better);
        if (!rules_.can_unload(candidate) || (guide_ && guide_->better_than(candidate))) return;
    }
    const Label& label = keep(candidate);
    if (has_left) sieve_ ? sieve_->add(label) : front_.add(label);
    if (state.open.empty()) {
        if (const double total = has_left ? rules_.finish(label) : kInfinity; total < kInfinity) {
            finishes.push_back({total, &label});
        }
        offer_pauses(label);
    }
    offer(label, has_left ? graph_.moves(state) : first_moves_);
}

inline void Labeling::note_loss(const Label& candidate, Better better) {
    const std::uint32_t from = candidate.parent->number, to = better.label->number;
    if (prices_.margin > 0) {
        if (better.lead <= prices_.margin) losses.push_back({from, to, better.lead});
    } else if (better.label->state == candidate.state && effort_.stage != Stage::kFocused) {
        merges.push_back({from, to, static_cast<std::uint32_t>(labels.size()),
                          static_cast<float>(candidate.cost - candidate.parent->cost)});
    }
}

void Labeling::offer_pauses(const Label& from) {
    for (Move& move : pause_moves_) {
        const Pause& pause = prices_.breaks.pauses[~move.node];
        if (!pause.is_of_use(from.settled, from.is_pause()) || from.time > pause.latest + kTimeTolerance)
            continue;
        const double time = rules_.resumes(from, pause);
        store_.agenda.push({time, from.cost + rules_.cost_of_time(from, pause.length, time), &from, &move});
    }
}

const Label& Labeling::keep(const Label& label) {
    Label& kept = store_.labels.keep(label);
    kept.number = static_cast<std::uint32_t>(labels.size());
    labels.push_back(&kept);
    kept.numbers = store_.numbers.keep(label.all_numbers()).data();
    kept.names = store_.names.keep(label.all_names()).data();
    return kept;
}

inline bool Labeling::is_in_turn(const Label& from, int node) const {
    const int elder = prices_.elder[network_.instance.trip_of(node)];
    if (elder == kNoTwin) return true;
    const bool is_on_board = std::ranges::count(from.state->open, elder);
    return node < network_.n ? is_on_board || std::ranges::count(from.delivered_trips(), elder)
                             : !is_on_board;
}

void Labeling::offer(const Label& from, std::span<Move> moves) {
    const int n = network_.n;
    const std::span<const int> open = from.state->open;
    const double return_by = prices_.breaks.return_by(from.settled);  // or pause, to settle that break
    if (from.time > return_by + kTimeTolerance) return;
    const bool is_choosy = effort_.stage == Stage::kFocused && !open.empty();
    for (Move& move : moves) {
        if (from.time > move.leave_by) break;
        const int node = move.node;
        if (is_choosy && !(move.target && move.target->promising_until >= store_.era)) continue;
        const Stop& stop = prices_.stops[node];
        const double time = std::max(from.time + move.step, stop.earliest);
        if (time > stop.deadline + kTimeTolerance || !is_in_turn(from, node)) continue;

        bool in_time = true;
        for (int rider = 0; in_time && rider < std::ssize(open); ++rider) {
            const int dropoff = n + open[rider];
            const double onward = (dropoff == node ? 0 : network_.reach(node, dropoff)) - kTimeTolerance;
            in_time = move.step + onward <= from.slack(rider) && time + onward <= from.limit(rider);
        }
        if (!in_time) continue;

        double cost = from.cost + prices_.leg(from.state->node, node);
        if (time_has_cost_) cost += rules_.cost_of_time(from, move.step, time);
        if (node < n) {
            const CutBits& cuts = prices_.cuts_of_trip[node];
            cost += prices_.cut_penalty([&](int word) { return from.cuts.words[word] & cuts.words[word]; });
            cost -= prices_.prize[node];
            if (!worth_boarding(from, node, time, cost)) continue;
        }
        cost += stop.lateness_cost(time);
        if (!front_.crowds_out(*from.state, node, cost)) store_.agenda.push({time, cost, &from, &move});
    }
}

// Most arrivals at a pickup lose to the best empty vehicle that waits there for it to open. Seeing that
// here keeps them out of the queue.
bool Labeling::worth_boarding(const Label& from, int trip, double time, double cost) {
    const std::span<const int> delivered = from.delivered_trips(), open = from.state->open;
    if (std::ranges::count(delivered, trip)) return false;
    if (!open.empty() && !prices_.can_skip_stops) return true;
    double budget = cost - prices_.margin;
    for (int rider : open) budget -= prices_.skip_cost[rider];
    if (fresh_start_[trip] <= budget) return false;

    const auto forgotten = [&](int other) { return !rules_.can_board_again(other, trip, time); };
    if (from.clocks == 0 && !from.is_cautious && pause_moves_.empty() &&
        time == prices_.stops[trip].earliest && std::ranges::all_of(delivered, forgotten)) {
        CutBits cuts = from.cuts;
        prices_.pass(cuts, trip, time);
        cost += prices_.cut_penalty([&](int word) { return cuts.words[word]; });
        fresh_start_[trip] = std::min(fresh_start_[trip], cost);
    }
    return true;
}

std::size_t Labeling::bytes() const {
    constexpr std::size_t kFrontBytesPerLabel = 96, kSieveBytesPerLabel = 192;
    return store_.labels.bytes() + store_.numbers.bytes() + store_.names.bytes() + store_.agenda.bytes() +
           labels.size() * (sieve_ ? kSieveBytesPerLabel : kFrontBytesPerLabel) +
           merges.size() * sizeof(Merge) + losses.size() * sizeof(Loss);
}

Tour Labeling::tour(const Label& last) const {
    Tour tour{prices_.type_index, {}};
    for (const Label* label = &last; label->parent; label = label->parent) {
        if (!label->is_pause()) tour.nodes.push_back(label->state->node);
    }
    std::ranges::reverse(tour.nodes);
    return tour;
}

}  // namespace microtransit
