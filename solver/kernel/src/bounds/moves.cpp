#include "bounds/moves.hpp"

#include <map>
#include <tuple>

namespace microtransit::bounds {

Moves::Moves(const Relaxation& relaxation_, const Pairs& pairs)
    : relaxation(relaxation_),
      cuts(relaxation),
      kept(relaxation.n),
      pairs_(pairs),
      seats_(relaxation.instance),
      last_pickup_(kept.words.size()) {
    std::map<std::tuple<int, int, bool, bool>, int> kinds;
    for (int trip = 0; trip < relaxation.n; ++trip) {
        const Trip& x = relaxation.instance.trips[relaxation.original[trip]];
        const int next = static_cast<int>(kinds.size());
        kinds_.push_back(
            kinds.try_emplace({x.party, x.wheelchairs, x.aboard, x.is_private}, next).first->second);
        last_pickup_[trip / 64] = std::max(last_pickup_[trip / 64], relaxation.windows[trip].deadline);
    }
    answers_.resize(kinds.size());
}

State Moves::leaving(const Start& start) const {
    return {.leaves = start.from,
            .node = static_cast<std::uint16_t>(start.site),
            .fleet = static_cast<std::uint8_t>(start.fleet),
            .safe_leaves = relaxation.is_cautious() ? start.from : 0,
            .pause_by = start.pause_by};
}

State Moves::after(const State& state, const Move& move) const {
    const int n = relaxation.n;
    State next{.leaves = move.leaves, .node = static_cast<std::uint16_t>(move.node), .fleet = state.fleet};
    next.safe_leaves = move.safe_leaves, next.pause_by = move.pause_by;
    if (move.leaves == state.leaves) next.instant_stops = state.instant_stops + 1;
    const auto seat = [&](int trip, Ticks ride_left) {
        next.riders[next.count] = static_cast<std::uint16_t>(trip);
        next.ride_left[next.count++] =
            std::min(ride_left, relaxation.windows[n + trip].deadline - move.leaves);
    };
    const Ticks busy = move.drive + relaxation.windows[move.node].service;
    bool is_boarding = move.node < n;
    for (int k = 0; k < state.count; ++k) {
        const int trip = state.riders[k];
        if (is_boarding && trip > move.node) seat(move.node, rides[move.node]), is_boarding = false;
        if (n + trip != move.node) seat(trip, state.ride_left[k] - busy);
    }
    if (is_boarding) seat(move.node, rides[move.node]);

    std::size_t remembered = 0;
    if (move.node >= n && can_reach(next, move.node - n)) {
        next.delivered[remembered++] = static_cast<std::uint16_t>(move.node - n);
    }
    for (std::uint16_t trip : state.delivered) {
        if (trip == kNobody || remembered == next.delivered.size()) break;
        if (can_reach(next, trip)) next.delivered[remembered++] = trip;
    }
    if (!cuts.rows.empty()) next.cuts = open_cuts(state, next);
    return next;
}

CutBits Moves::completed_cuts(const State& state, int node) const {
    CutBits bits = 0;
    if (node >= relaxation.n) return bits;
    cuts.for_each(state.cuts, state.leaves, [&](int row) {
        if (std::ranges::count(cuts.rows[row].trips, node)) bits |= cuts.rows[row].bit;
    });
    return bits;
}

CutBits Moves::open_cuts(const State& state, const State& next) const {
    CutBits bits = 0, completed = completed_cuts(state, next.node);
    const auto open = [&](int row) {
        const auto& [trips, bit] = cuts.rows[row];
        if (!(bit & completed) && !std::ranges::all_of(trips, [&](int trip) { return is_past(next, trip); }))
            bits |= bit;
    };
    cuts.for_each(state.cuts, state.leaves, open);
    if (next.node < relaxation.n) std::ranges::for_each(cuts.through[next.node], open);
    return bits;
}

std::optional<Return> Moves::go_home(const State& state) const {
    const Fleet& fleet = relaxation.fleets[state.fleet];
    const int trip = state.node - relaxation.n;
    if (state.count > 0 || trip >= relaxation.n) return std::nullopt;
    Ticks back = state.leaves + fleet.time_home[trip];
    if (back > state.pause_by) back = fleet.breaks.delay(back);
    if (back > fleet.latest) return std::nullopt;
    return Return{fleet.cost_home[trip] + fleet.duty_cost * back, fleet.curfews_before(back)};
}

// By the safe clock, is the move's stop reached when it is due, and can each rider's drop-off still be?
bool Moves::is_safe(const State& state, const Move& move) const {
    const auto is_in_time = [&](Ticks leaves, int from, int to) {
        return relaxation.safely_after(leaves, relaxation.legs.time(from, to)) <= relaxation.safe[to].due;
    };
    return is_in_time(state.safe_leaves, state.node, move.node) &&
           std::ranges::all_of(state.on_board(), [&](int trip) {
               const int dropoff = relaxation.n + trip;
               return dropoff == move.node || is_in_time(move.safe_leaves, move.node, dropoff);
           });
}

bool Moves::may_leave(const State& state, int trip) const {
    const TripSet& staying = pairs_.staying_after[trip];
    return std::ranges::all_of(state.on_board(),
                               [&](int other) { return other == trip || staying.has(other); });
}

bool Moves::has_room(const State& state, int trip) {
    auto& [call, answer] = answers_[kinds_[trip]];
    if (call != calls_) {
        std::array<int, kMostRiders + 1> trips{relaxation.original[trip]};
        for (int k = 0; k < state.count; ++k) trips[k + 1] = relaxation.original[state.riders[k]];
        answer = relaxation.fits(seats_, relaxation.fleets[state.fleet], {trips.data(), state.count + 1u});
        call = calls_;
    }
    return answer;
}

bool Moves::can_unload(const State& state) const {
    return state.count < 2 || can_unload(state, state.node, state.leaves, 0, (1u << state.count) - 1);
}

// `riders` has a bit for each of the state's riders who is still on board.
bool Moves::can_unload(const State& state, int node, Ticks leaves, Ticks busy, unsigned riders) const {
    for (unsigned rest = riders; rest; rest &= rest - 1) {
        const int k = std::countr_zero(rest), dropoff = relaxation.n + state.riders[k];
        const Ticks drive = relaxation.legs.time(node, dropoff);
        if (busy + drive > state.ride_left[k] || leaves + drive > relaxation.windows[dropoff].deadline)
            return false;
    }
    if (!(riders & (riders - 1))) return true;
    for (unsigned rest = riders; rest; rest &= rest - 1) {
        const int k = std::countr_zero(rest), dropoff = relaxation.n + state.riders[k];
        const Window& window = relaxation.windows[dropoff];
        const Ticks drive = relaxation.legs.time(node, dropoff);
        const Ticks served = std::max(leaves + drive, window.earliest);
        if (can_unload(state, dropoff, served + window.service, busy + drive + window.service,
                       riders & ~(1u << k))) {
            return true;
        }
    }
    return false;
}

}  // namespace microtransit::bounds
