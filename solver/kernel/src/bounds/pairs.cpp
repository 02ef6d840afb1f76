#include "bounds/pairs.hpp"

#include <array>

#include "rules/seats.hpp"

namespace microtransit::bounds {
namespace {

bool keeps_limits(const Relaxation& relaxation, const std::array<int, 4>& nodes) {
    std::array<Ticks, 4> times{};
    for (int repeat = 0; repeat < 3; ++repeat) {
        bool is_settled = true;
        for (int k = 0; k < 4; ++k) {
            const Window& window = relaxation.windows[nodes[k]];
            times[k] = std::max(times[k], window.earliest);
            if (k > 0) {
                const Ticks leaves = times[k - 1] + relaxation.windows[nodes[k - 1]].service;
                times[k] = std::max(times[k], leaves + relaxation.legs.time(nodes[k - 1], nodes[k]));
            }
            if (times[k] > window.deadline) return false;
            if (k < 2) continue;
            const int trip = nodes[k] - relaxation.n;
            Ticks& boards = times[trip == nodes[0] ? 0 : 1];
            const Ticks soonest = times[k] - relaxation.rides[trip] - relaxation.windows[trip].service;
            if (boards < soonest) boards = soonest, is_settled = false;
        }
        if (is_settled) break;
    }
    return true;
}

}  // namespace

Pairs::Pairs(const Relaxation& relaxation, const Halt& halt)
    : boarding_during(relaxation.n, TripSet(relaxation.n)), staying_after(boarding_during) {
    const int n = relaxation.n;
    Seats seats(relaxation.instance);
    for (int a = 0; a < n && !halt.due(); ++a) {
        halt.spend(work::kTripPair * n);
        for (int b = 0; b < n; ++b) {
            const Window& second = relaxation.windows[b];
            if (a == b || relaxation.windows[a].earliest > second.deadline) continue;
            if (second.earliest > relaxation.windows[n + a].deadline) continue;
            const bool first_out = keeps_limits(relaxation, {a, b, n + a, n + b});
            const bool last_out = keeps_limits(relaxation, {a, b, n + b, n + a});
            const auto carries = [&](const Fleet& fleet) {
                return fleet.boarding_cost[a] + fleet.boarding_cost[b] < kInfinity &&
                       relaxation.fits(seats, fleet,
                                       std::array{relaxation.original[a], relaxation.original[b]});
            };
            if (!(first_out || last_out) || std::ranges::none_of(relaxation.fleets, carries)) continue;
            boarding_during[a].add(b);
            if (first_out) staying_after[a].add(b);
            if (last_out) staying_after[b].add(a);
        }
    }
}

}  // namespace microtransit::bounds
