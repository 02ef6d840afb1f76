#include "bounds/pairs.hpp"

#include <array>
#include <cmath>

#include "bounds/state.hpp"
#include "rules/seats.hpp"

namespace microtransit::bounds {
namespace {

// A tour here may serve a trip again and again, so each time must move the clock on.
constexpr double kLeastMinutesForRoundTrip = 0.2;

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

// Small parties make more sets of riders than large ones.
std::vector<double> smallness(const Relaxation& relaxation) {
    Seats seats(relaxation.instance);
    std::vector<double> weights;
    for (int trip : relaxation.original) {
        std::vector<int> copies{trip, trip};
        const auto fits = [&](const Fleet& fleet) { return seats.fits(fleet.cabin, copies); };
        while (copies.size() <= kMostRiders && std::ranges::any_of(relaxation.fleets, fits))
            copies.push_back(trip);
        weights.push_back(std::pow(copies.size() - 0.5, 1.5));
    }
    const double most = std::ranges::max(weights);
    for (double& weight : weights) weight /= most;
    return weights;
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
                       seats.fits(fleet.cabin, std::array{relaxation.original[a], relaxation.original[b]});
            };
            if (!(first_out || last_out) || std::ranges::none_of(relaxation.fleets, carries)) continue;
            boarding_during[a].add(b);
            if (first_out) staying_after[a].add(b);
            if (last_out) staying_after[b].add(a);
        }
    }
}

bool may_be_kept(const Relaxation& relaxation, int trip) {
    const int dropoff = relaxation.n + trip;
    const Ticks round_trip =
        relaxation.direct(trip) + relaxation.windows[dropoff].service + relaxation.legs.time(dropoff, trip);
    return relaxation.can_be_served(trip) && round_trip * relaxation.tick >= kLeastMinutesForRoundTrip;
}

Ranking rank_trips(const Relaxation& relaxation, const Pairs& pairs, const std::vector<double>& duals) {
    const auto share = [&](int a, int b) {
        return pairs.boarding_during[a].has(b) || pairs.boarding_during[b].has(a);
    };
    const std::vector<double> weights = smallness(relaxation);
    std::vector<int> kept;
    for (int trip = 0; trip < relaxation.n; ++trip) {
        if (may_be_kept(relaxation, trip)) kept.push_back(trip);
    }
    std::vector<double> company(relaxation.n, 1);
    for (int a : kept) {
        for (int b : kept) company[a] += share(a, b) ? weights[b] : 0;
    }
    const auto effort = [&](int trip) {
        return weights[trip] * weights[trip] * company[trip] * company[trip] * std::sqrt(company[trip]);
    };
    const auto merit = [&](int trip) {
        const double crowding = weights[trip] * company[trip];
        return duals[trip] / (crowding * std::sqrt(crowding));
    };
    Ranking ranking{kept, std::vector<double>(kept.size())};
    while (!kept.empty()) {
        const int least = std::ranges::min(kept, {}, merit);
        const std::size_t place = kept.size() - 1;
        ranking.trips[place] = least;
        for (int trip : kept) ranking.effort[place] += effort(trip);
        std::erase(kept, least);
        for (int trip : kept) company[trip] -= share(least, trip) ? weights[least] : 0;
    }
    return ranking;
}

}  // namespace microtransit::bounds
