#include "bounds/sweep.hpp"

#include "bounds/beam.hpp"
#include "bounds/column_collector.hpp"
#include "bounds/fronts.hpp"

namespace microtransit::bounds {
namespace {

constexpr int kSlotsForEachTrip = 16, kMostSlots = 4096;
constexpr std::size_t kLabelsBetweenChecks = 64;
constexpr double kClearly = 1e-7;  // cheaper by this, so that two labels never give way to each other

class Sweep {
  public:
    Sweep(Moves& moves, const Prices& prices, Pool& pool, const Pacer& pacer, const SweepLimits& limits)
        : relaxation_(moves.relaxation),
          moves_(moves),
          prices_(prices),
          pool_(pool),
          pacer_(pacer),
          limits_(limits),
          fronts_(moves, prices),
          collector_(moves, limits.tours_at_stop),
          agenda_(std::min(kMostSlots, kSlotsForEachTrip * relaxation_.n)),
          slot_length_(1 + kHorizon / static_cast<Ticks>(agenda_.size())),
          cheapest_wait_(relaxation_.fleets.size() * relaxation_.n, {kInfinity, 0}) {
        if (limits.beam_width > 0) beam_.emplace(relaxation_, prices, limits.beam_width);
        swept_.discounts.resize(relaxation_.n);
    }

    Swept run(const Halt& halt) {
        leave_depots();
        swept_.is_finished = work_through_agenda(halt) && !is_overfull_;
        for (const State& state : collector_.states(best_trail_)) pool_.offer(state);
        return std::move(swept_);
    }

  private:
    void leave_depots() {
        for (std::uint32_t trail = 0; trail < relaxation_.starts.size(); ++trail) {
            const Start& start = relaxation_.starts[trail];
            if (pool_.graph.vehicles[start.shift] == 0) continue;
            const State state = moves_.leaving(start);
            const int curfews = relaxation_.fleets[state.fleet].curfews_before(start.due_back);
            const double prize = prices_.prizes[prices_.for_start(state.fleet, curfews)];
            extend({state, start.cost + pool_.graph.rent(start.shift) - prize, {}, 0}, trail, {}, &start);
        }
    }

    bool work_through_agenda(const Halt& halt) {
        std::size_t taken = 0;
        for (std::size_t slot = 0; slot < agenda_.size(); ++slot) {
            const Ticks now = static_cast<Ticks>(slot) * slot_length_;
            fronts_.close_before(now);
            for (std::size_t k = 0; k < agenda_[slot].size(); ++k) {
                if (taken % limits_.labels_between_paces == 0) {
                    for (int trip : pacer_(now)) moves_.kept.remove(trip);
                }
                if (taken++ % kLabelsBetweenChecks == 0 && must_stop(halt)) return false;
                if (k + 2 < agenda_[slot].size()) fronts_.prefetch_label(agenda_[slot][k + 2]);
                take(agenda_[slot][k], halt);
            }
            agenda_[slot] = std::vector<std::uint32_t>();
        }
        return true;
    }

    bool must_stop(const Halt& halt) const {
        return is_overfull_ || swept_.labels > limits_.most_labels ||
               fronts_.bytes() + collector_.bytes() > limits_.most_bytes || halt.due();
    }

    void take(std::uint32_t id, const Halt& halt) {
        halt.spend(work::kSweptLabel);
        Label& label = fronts_[id];
        if (std::exchange(label.status, Label::kExtended) == Label::kBeaten) return fronts_.release(id);
        const State& state = label.state;
        if (!moves_.keeps_riders(state)) return;
        if (beam_ && !beam_->admits(state, beam_->score(state, label.cost))) return;
        const std::uint64_t key = cabin_key(state);
        Fronts::Rivals rivals;
        if (fronts_.is_beaten(state, key, label.cost - kClearly - 1e-15 * std::abs(label.cost))) return;
        if (fronts_.is_beaten_by_emptier(label, key, &rivals)) return;

        ++swept_.labels;
        const std::uint32_t trail = collector_.extend(label.trail, state.node, label.has_paused);
        if (const Pool::Known known = pool_.known(state); label.cost < known.so_far - 1e-3) {
            const double onward = state.count ? known.onward : pool_.onward_from_empty(state);
            if (onward < kInfinity) collector_.offer(trail, label.cost + onward);
        }
        if (const auto home = moves_.go_home(state)) {
            const double prize = prices_.prizes[prices_.for_return(state.fleet, home->curfews_before)];
            const double whole = label.cost + home->cost - prize;
            if (whole < swept_.least) swept_.least = whole, best_trail_ = trail;
        }
        extend(label, trail, rivals, nullptr);
        halt.spend(work::kExtensionTrip * relaxation_.n);
        halt.spend(work::kCandidate * batch_.size());
    }

    void extend(const Label& label, std::uint32_t trail, const Fronts::Rivals& rivals, const Start* start) {
        const State& state = label.state;
        const auto cost_after = [&](const Move& move) {
            return label.cost + move.cost - prices_.prizes[prices_.for_node(move.node)];
        };
        const auto is_wanted = [&](const Move& move) {
            if (start ? moves_.is_too_soon(*start, move) : is_better_bypassed(label, move)) return false;
            if (state.count == 0) {
                const auto [cost, pause_by] = cheapest_wait(state.fleet, move.node);
                if (cost <= cost_after(move) && pause_by >= move.pause_by) return false;
            }
            const int riders = state.count + (move.node < relaxation_.n ? 1 : -1);
            return !beam_ || beam_->may_admit(state.fleet, move, riders, cost_after(move));
        };
        batch_.clear();
        moves_.for_each(state, is_wanted, [&](const Move& move) {
            if (move.node < relaxation_.n && state.count == kMostRiders) {
                is_overfull_ = !beam_;
                return;
            }
            Label next{moves_.after(state, move), cost_after(move), {}, trail, Label::kWaiting, move.pauses};
            if (state.cuts) next.cost += prices_.toll(moves_.completed_cuts(state, move.node), state.leaves);
            if (!start && has_rider_too_late(next.state)) return;
            const float score = beam_ ? beam_->score(next.state, next.cost) : 0;
            if (beam_ && !beam_->admits(next.state, score)) return;
            if (!start && !move.pauses) next.bypass = bypass(label, next.state, rivals);
            const std::uint64_t key = cabin_key(next.state);
            batch_.push_back({next, key, score});
        });
        sift_batch();
    }

    // Each step is taken for all the candidates together, so that their waits for memory overlap.
    void sift_batch() {
        for (const auto& [label, key, score] : batch_) fronts_.prefetch(label.state, key);
        std::erase_if(batch_, [&](const Candidate& x) {
            return fronts_.is_beaten(x.label.state, x.key, x.label.cost) || !moves_.can_unload(x.label.state);
        });
        for (const auto& [label, key, score] : batch_) fronts_.prefetch_emptier(label.state, key);
        for (auto& [label, key, score] : batch_) {
            if (!fronts_.is_beaten_by_emptier(label, key, nullptr)) add(label, key, score);
        }
    }

    // The tour would be better without a rider whose lateness will cost more than the dual pays.
    bool has_rider_too_late(const State& state) const {
        return std::ranges::any_of(state.on_board(), [&](int trip) {
            return moves_.least_lateness(state, trip) > prices_.prizes[trip] + kClearly;
        });
    }

    // Who could go on from `label` as `next` will, without the stop of `next`.
    Rival bypass(const Label& label, const State& next, const Fronts::Rivals& rivals) const {
        const State& state = label.state;
        if (relaxation_.windows[next.node].service == 0) return {};  // rounding might make it later
        if (!moves_.is_past(next, state.delivered)) return {};
        if (next.node >= relaxation_.n) {
            return rivals[std::ranges::find(state.riders, next.node - relaxation_.n) - state.riders.begin()];
        }
        const double toll = prices_.toll(moves_.completed_cuts(state, next.node), state.leaves);
        return {label.cost + toll - moves_.owed(next, next.node), state.node};
    }

    bool is_better_bypassed(const Label& label, const Move& move) const {
        const State& state = label.state;
        const Rival& rival = label.bypass;
        if (move.node == relaxation_.n + state.node) return false;
        const int riders = state.count - (state.node < relaxation_.n);
        return rival.cost + relaxation_.leg_cost(rival.node, move.node, riders) +
                   relaxation_.rounding(riders) + kClearly <
               label.cost + relaxation_.leg_cost(state.node, move.node, riders);
    }

    // The cheapest label so far that serves this pickup as it opens, with nobody else on board or in mind.
    std::pair<double, Ticks>& cheapest_wait(int fleet, int trip) {
        return cheapest_wait_[fleet * relaxation_.n + trip];
    }

    bool is_safely_first(const State& state) const {
        return !relaxation_.is_cautious() ||
               state.safe_leaves == relaxation_.safely_after(relaxation_.safe[state.node].opens,
                                                             relaxation_.windows[state.node].service);
    }

    void add(Label& label, std::uint64_t key, float score) {
        const State& state = label.state;
        const Window& window = relaxation_.windows[state.node];
        if (state.count == 1 && state.node < relaxation_.n && state.delivered[0] == kNobody &&
            state.leaves == window.earliest + window.service && is_safely_first(state)) {
            CutBits others = state.cuts;  // a later label has opened or paid for those of this trip too
            for (int row : moves_.cuts.through[state.node]) others &= ~moves_.cuts.rows[row].bit;
            cheapest_wait(state.fleet, state.node) = {label.cost + prices_.toll(others, state.leaves),
                                                      state.pause_by};
        }
        if (beam_) beam_->enter(state, score);
        if (limits_.discounts && state.node >= relaxation_.n && !(beam_ && state.count))
            label.cost += discount(label);
        const std::size_t slot = std::min<std::size_t>(state.leaves / slot_length_, agenda_.size() - 1);
        agenda_[slot].push_back(fronts_.add(label, key));
    }

    // At a drop-off. The bound loses the most that any label was charged, so all later ones may pay as much.
    // A beam charges only what it must, or it would miss good tours.
    double discount(const Label& label) {
        const State& state = label.state;
        const double onward = state.count ? pool_.known(state).onward : pool_.onward_from_empty(state);
        const double needed = std::max(0.0, -label.cost - onward);
        double& most = swept_.discounts[state.node - relaxation_.n];
        most = std::max(most, needed);
        return beam_ ? needed : most;
    }

    struct Candidate {
        Label label;
        std::uint64_t key;
        float score;
    };

    const Relaxation& relaxation_;
    Moves& moves_;
    const Prices& prices_;
    Pool& pool_;
    const Pacer& pacer_;
    const SweepLimits& limits_;
    Fronts fronts_;
    ColumnCollector collector_;
    std::optional<Beam> beam_;
    std::vector<std::vector<std::uint32_t>> agenda_;  // the waiting labels, by slots of time
    Ticks slot_length_;
    std::vector<std::pair<double, Ticks>> cheapest_wait_;  // with its `pause_by`
    std::vector<Candidate> batch_;
    Swept swept_;
    std::uint32_t best_trail_ = 0;
    bool is_overfull_ = false;  // some tour has more riders than a state can hold
};

}  // namespace

Swept sweep(Moves& moves, const Prices& prices, Pool& pool, const Pacer& pacer, const SweepLimits& limits,
            const Halt& halt) {
    return Sweep(moves, prices, pool, pacer, limits).run(halt);
}

}  // namespace microtransit::bounds
