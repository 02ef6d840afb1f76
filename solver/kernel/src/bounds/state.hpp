// All about the beginning of a tour that matters to its rest.
#pragma once

#include <tsl/robin_map.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "bounds/subset_rows.hpp"

namespace microtransit::bounds {

inline constexpr std::size_t kMostRiders = 8;
inline constexpr std::uint16_t kNobody = 0xffff;

// The last trips delivered that there is still time to pick up again, which a tour may not.
using Memory = std::array<std::uint16_t, 3>;

struct State {
    Ticks leaves = 0;
    std::uint16_t node = 0;
    std::uint8_t fleet = 0, count = 0;
    std::array<std::uint16_t, kMostRiders> riders{};  // in rising order
    std::array<Ticks, kMostRiders> ride_left{};       // for each; waiting does not use it up
    Memory delivered{kNobody, kNobody, kNobody};
    std::uint16_t instant_stops = 0;  // made since the clock last moved
    Ticks safe_leaves = 0;            // by the safe clock, where the instance is cautious
    Ticks pause_by = kNever;          // or else be back by then
    CutBits cuts = 0;

    std::span<const std::uint16_t> on_board() const { return {riders.data(), count}; }
    bool carries(int trip) const { return std::ranges::find(on_board(), trip) != on_board().end(); }
    bool remembers(int trip) const {
        return delivered[0] == trip || delivered[1] == trip || delivered[2] == trip;
    }

    auto operator<=>(const State&) const = default;
};

// For keys that are well scattered already.
template <class Value>
using KeyTable = tsl::robin_map<std::uint64_t, Value>;

// Sums of these tell sets apart.
inline std::uint64_t scatter(std::uint64_t number) {
    number = (number + 1) * 0x9e3779b97f4a7c15;
    number = (number ^ number >> 31) * 0xbf58476d1ce4e5b9;
    return number ^ number >> 29;
}

// Equal for states with the same fleet and riders.
inline std::uint64_t cabin_key(const State& state) {
    std::uint64_t key = scatter(kNobody + state.fleet);
    for (int trip : state.on_board()) key += scatter(trip);
    return key;
}

// Are a's riders all among b's, and left as long a ride after a has driven for `time`?
inline bool has_easier_riders(const State& a, const State& b, Ticks time) {
    for (int mine = 0, theirs = 0; mine < a.count; ++mine, ++theirs) {
        while (theirs < b.count && b.riders[theirs] != a.riders[mine]) ++theirs;
        if (theirs == b.count || a.ride_left[mine] - time < b.ride_left[theirs]) return false;
    }
    return a.fleet == b.fleet;
}

}  // namespace microtransit::bounds
