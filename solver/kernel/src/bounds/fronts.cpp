#include "bounds/fronts.hpp"

#include <functional>
#include <numeric>

#include "bounds/rough_rides.hpp"

namespace microtransit::bounds {
namespace {

constexpr std::size_t kBytesToFileLabel = 130;  // roughly, for an entry and its share of the tables

Ticks last_departure(const Relaxation& relaxation, int trip) {
    const Window& dropoff = relaxation.windows[relaxation.n + trip];
    return dropoff.deadline + dropoff.service;
}

}  // namespace

Fronts::Fronts(const Moves& moves, const Prices& prices)
    : moves_(moves),
      prices_(prices),
      relaxation_(moves.relaxation),
      tables_(2 * relaxation_.n),
      closing_(relaxation_.n) {
    std::iota(closing_.begin(), closing_.end(), 0);
    std::ranges::sort(closing_, std::greater{}, [&](int trip) { return last_departure(relaxation_, trip); });
}

std::size_t Fronts::bytes() const { return used_ * (sizeof(Label) + kBytesToFileLabel); }

bool Fronts::beats(const State& state, std::uint64_t key, unsigned without, double cost, Rival* best) const {
    const Front* front = find(state, key, without);
    if (!front || (!best && front->least > cost)) return false;
    const int riders = state.count - std::popcount(without);
    const RoughRides rides(state, without);
    const int site = relaxation_.windows[state.node].site;
    const double rounding = relaxation_.rounding(riders);
    double limit = best ? kInfinity : cost;
    for (const Entry& entry : front->entries) {
        if (entry.cost > limit) break;
        if (entry.pause_by < state.pause_by) continue;
        const bool is_elsewhere = entry.site != site;
        const Ticks drive = relaxation_.legs.time(entry.site, site) + is_elsewhere;
        double arrived =
            entry.cost + relaxation_.leg_cost(entry.site, site, riders) + is_elsewhere * rounding;
        // One branch for all, as none can be foreseen.
        const bool is_too_late = entry.leaves + drive > state.leaves;
        const bool rides_too_long = entry.is_pressed & !rides.may_be_matched(entry.rides, drive);
        if (is_too_late | rides_too_long | (arrived > limit)) continue;
        arrived += prices_.toll(entry.cuts & ~state.cuts, state.leaves);
        if (arrived > limit || !moves_.is_past(state, entry.delivered)) continue;
        if (entry.is_pressed && !has_easier_riders((*this)[entry.id].state, state, drive)) continue;
        if (relaxation_.is_cautious() && !is_as_safe((*this)[entry.id].state, state, drive)) continue;
        if (arrived <= cost) return true;
        *best = {arrived, site};
        limit = arrived;
    }
    return false;
}

bool Fronts::is_beaten(const State& state, std::uint64_t key, double cost) const {
    return beats(state, key, 0, cost, nullptr);
}

bool Fronts::is_beaten_by_emptier(const Label& label, std::uint64_t key, Rivals* rivals) const {
    const State& state = label.state;
    std::array<double, kMostRiders> owed;
    std::array<std::uint64_t, kMostRiders> keys;
    for (int k = 0; k < state.count; ++k) {
        keys[k] = scatter(state.riders[k]);
        owed[k] = moves_.owed(state, state.riders[k]);
    }
    for (int k = 0; k < state.count; ++k) {
        if (beats(state, key - keys[k], 1u << k, label.cost + owed[k], rivals ? &(*rivals)[k] : nullptr))
            return true;
    }
    for (int k = 0; rivals && k < state.count; ++k) {
        for (int j = 0; j < k; ++j) {
            const double cost = label.cost + owed[k] + owed[j];
            if (beats(state, key - keys[k] - keys[j], 1u << k | 1u << j, cost, nullptr)) return true;
        }
    }
    return false;
}

std::uint32_t Fronts::add(const Label& label, std::uint64_t key) {
    const State& state = label.state;
    const int site = relaxation_.windows[state.node].site;
    auto& [least, front] = tables_[shelf(state, 0)][key];
    const auto dearer = std::ranges::lower_bound(front, label.cost, {}, &Entry::cost);
    const auto position = dearer - front.begin();
    const auto is_now_beaten = [&](const Entry& entry) {
        if (entry.leaves < state.leaves || entry.pause_by > state.pause_by) return false;
        const bool is_elsewhere = entry.site != site;
        const Ticks drive = relaxation_.legs.time(site, entry.site) + is_elsewhere;
        const double arrived = label.cost + relaxation_.leg_cost(site, entry.site, state.count) +
                               is_elsewhere * relaxation_.rounding(state.count);
        if (state.leaves + drive > entry.leaves || arrived > entry.cost) return false;
        if (arrived + prices_.toll(state.cuts & ~entry.cuts, entry.leaves) > entry.cost) return false;
        Label& other = (*this)[entry.id];
        if (other.status != Label::kWaiting || other.state.count != state.count) return false;
        if (!has_easier_riders(state, other.state, drive) || !moves_.is_past(other.state, state.delivered))
            return false;
        if (relaxation_.is_cautious() && !is_as_safe(state, other.state, drive)) return false;
        other.status = Label::kBeaten;
        return true;
    };
    front.erase(std::remove_if(dearer, front.end(), is_now_beaten), front.end());

    if (free_.empty()) {
        if (used_ % kBlock == 0) blocks_.push_back(std::make_unique<std::array<Label, kBlock>>());
        free_.push_back(used_++);
    }
    const std::uint32_t id = free_.back();
    free_.pop_back();
    (*this)[id] = label;
    bool is_pressed = false;
    for (int k = 0; k < state.count; ++k) {
        is_pressed |=
            state.leaves + state.ride_left[k] < relaxation_.windows[relaxation_.n + state.riders[k]].deadline;
    }
    front.insert(front.begin() + position,
                 {label.cost, RoughRides(state, 0).packed(), state.cuts, state.leaves, state.pause_by, id,
                  is_pressed, static_cast<std::uint16_t>(site), state.delivered});
    least = front.front().cost;
    return id;
}

void Fronts::close_before(Ticks time) {
    for (; !closing_.empty() && last_departure(relaxation_, closing_.back()) < time; closing_.pop_back()) {
        for (const int node : {closing_.back(), relaxation_.n + closing_.back()}) {
            for (const auto& [key, front] : tables_[node]) {
                for (const Entry& entry : front.entries) release(entry.id);
            }
            tables_[node] = KeyTable<Front>();
        }
    }
}

}  // namespace microtransit::bounds
