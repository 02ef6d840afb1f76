// How a tour of the relaxation may go on from a state.
#pragma once

#include <bit>
#include <optional>
#include <vector>

#include "bounds/pairs.hpp"
#include "bounds/state.hpp"
#include "rules/seats.hpp"

namespace microtransit::bounds {

struct Move {
    int node;
    Ticks drive, leaves;
    double cost;
    bool pauses;  // on the way
    Ticks pause_by, safe_leaves = 0;
};

struct Return {
    double cost;
    int curfews_before;
};

class Moves {
  public:
    Moves(const Relaxation& relaxation, const Pairs& pairs);

    const Relaxation& relaxation;
    SubsetRows cuts;
    TripSet kept;              // the other trips are left out
    std::vector<Ticks> rides;  // as the relaxation's, or kNever where a trip's limit is left aside

    State leaving(const Start& start) const;
    // Calls `visit(move)` for each possible move that `wanted(move)`, which is asked before the slower tests.
    // A state with kMostRiders is offered pickups too, though no state can follow them.
    template <class Wanted, class Visit>
    void for_each(const State& state, Wanted&& wanted, Visit&& visit);
    Move move_to(const State& state, int node, bool pauses = false) const;
    State after(const State& state, const Move& move) const;
    // The bits of the cuts that serving this node makes a tour pay for, and those that it then has.
    CutBits completed_cuts(const State& state, int node) const;
    CutBits open_cuts(const State& state, const State& next) const;
    std::optional<Return> go_home(const State& state) const;

    // Does a later start of the same shift, which costs no more, serve this pickup as soon?
    bool is_too_soon(const Start& start, const Move& move) const {
        const Ticks pause = move.pauses ? relaxation.fleets[start.fleet].breaks.length : 0;
        if (start.is_last || start.until + move.drive + pause > relaxation.windows[move.node].earliest)
            return false;
        if (!relaxation.is_cautious()) return true;
        const auto [opens, due] = relaxation.safe[move.node];
        return relaxation.safely_after(start.until, move.drive) <= std::min(opens, due);
    }
    bool keeps_riders(const State& state) const {
        return std::ranges::all_of(state.on_board(), [&](int trip) { return kept.has(trip); });
    }
    // Is there an order in which everybody on board is delivered in time?
    bool can_unload(const State& state) const;
    bool can_reach(const State& state, int node) const {
        return state.leaves + relaxation.legs.time(state.node, node) <= relaxation.windows[node].deadline;
    }
    // Is it certain that the rest of a tour from this state does not pick the trip up?
    bool is_past(const State& state, int trip) const {
        return trip == kNobody || state.remembers(trip) || !can_reach(state, trip) || state.carries(trip);
    }
    bool is_past(const State& state, const Memory& trips) const {
        return trips[0] == kNobody ||
               std::ranges::all_of(trips, [&](int trip) { return is_past(state, trip); });
    }
    // The least that a rider on board will still cost: in lateness, and in that and riding.
    double least_lateness(const State& state, int trip) const {
        const int dropoff = relaxation.n + trip;
        return relaxation.windows[dropoff].lateness_cost(state.leaves +
                                                         relaxation.legs.time(state.node, dropoff));
    }
    double owed(const State& state, int trip) const {
        return least_lateness(state, trip) +
               relaxation.ride_cost * relaxation.legs.time(state.node, relaxation.n + trip);
    }

  private:
    bool keeps_riders_in_time(const State& state, const Move& move) const;
    bool is_safe(const State& state, const Move& move) const;
    bool may_leave(const State& state, int trip) const;
    bool has_room(const State& state, int trip);
    bool can_unload(const State& state, int node, Ticks leaves, Ticks busy, unsigned riders) const;

    const Pairs& pairs_;
    Seats seats_;
    std::vector<int> kinds_;  // equal for trips that take the same room
    // What `has_room` has answered for each kind, and in which call of `for_each`.
    std::vector<std::pair<std::uint64_t, bool>> answers_;
    std::uint64_t calls_ = 0;
    std::vector<Ticks> last_pickup_;  // the latest deadline in each word of a set of trips
};

inline Move Moves::move_to(const State& state, int node, bool pauses) const {
    const Fleet& fleet = relaxation.fleets[state.fleet];
    const Window& window = relaxation.windows[node];
    const Ticks drive = relaxation.legs.time(state.node, node);
    const Ticks arrives = pauses ? fleet.breaks.delay(state.leaves + drive) : state.leaves + drive;
    const Ticks served = std::max(arrives, window.earliest);
    const bool boards = node < relaxation.n;
    const double riding = 1.0 * state.count * drive + (state.count + (boards ? 1.0 : -1.0)) * window.service;
    const double cost = relaxation.legs.cost(state.node, node) + window.lateness_cost(served) +
                        relaxation.ride_cost * riding + (boards ? fleet.boarding_cost[node] : 0);
    Move move{node, drive, served + window.service, cost, pauses, pauses ? kNever : state.pause_by};
    if (fleet.breaks.max_work < kNever)
        move.pause_by = std::min(move.pause_by, fleet.work_ends(window.deadline));
    if (relaxation.is_cautious()) {
        const Ticks safely = relaxation.safely_after(state.safe_leaves, drive);
        move.safe_leaves =
            relaxation.safely_after(std::max(safely, relaxation.safe[node].opens), window.service);
    }
    return move;
}

inline bool Moves::keeps_riders_in_time(const State& state, const Move& move) const {
    if (move.leaves > move.pause_by) return false;
    const Ticks busy = move.drive + relaxation.windows[move.node].service;
    for (int k = 0; k < state.count; ++k) {
        const int dropoff = relaxation.n + state.riders[k];
        if (dropoff == move.node) continue;
        const Ticks onward = relaxation.legs.time(move.node, dropoff);
        if (busy + onward > state.ride_left[k]) return false;
        if (move.leaves + onward > relaxation.windows[dropoff].deadline) return false;
    }
    return !relaxation.is_cautious() || is_safe(state, move);
}

template <class Wanted, class Visit>
void Moves::for_each(const State& state, Wanted&& wanted, Visit&& visit) {
    ++calls_;
    int first_word = kept.first_word, end_word = kept.end_word;
    for (int trip : state.on_board()) {
        first_word = std::max(first_word, pairs_.boarding_during[trip].first_word);
        end_word = std::min(end_word, pairs_.boarding_during[trip].end_word);
        if (!may_leave(state, trip)) continue;
        const Move move = move_to(state, relaxation.n + trip);
        if (wanted(move) && keeps_riders_in_time(state, move)) visit(move);
    }
    const BreakRule& breaks = relaxation.fleets[state.fleet].breaks;
    const bool may_pause = state.count == 0 && state.pause_by < kNever;
    const auto offer_pickup = [&](const Move& move) {
        if (!wanted(move) || move.cost == kInfinity || state.remembers(move.node)) return;
        if (keeps_riders_in_time(state, move) && (!state.count || has_room(state, move.node))) visit(move);
    };
    for (int word = first_word; word < end_word; ++word) {
        std::uint64_t bits = state.leaves > last_pickup_[word] ? 0 : kept.words[word];
        for (int trip : state.on_board()) bits &= pairs_.boarding_during[trip].words[word];
        for (; bits; bits &= bits - 1) {
            const int trip = 64 * word + std::countr_zero(bits);
            if (!can_reach(state, trip)) continue;
            const Move move = move_to(state, trip);
            if (may_pause && breaks.delay(state.leaves + move.drive) <= relaxation.windows[trip].deadline) {
                const Move paused = move_to(state, trip, true);
                offer_pickup(paused);
                if (paused.leaves == move.leaves) continue;
            }
            offer_pickup(move);
        }
    }
}

}  // namespace microtransit::bounds
