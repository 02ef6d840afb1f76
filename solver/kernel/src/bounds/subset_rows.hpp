// Subset-row cuts: of any three trips, at most one tour serves two. A tour that does so pays the cut's dual.
//
// A state has a bit for each cut of which it has served one trip and may still serve another. Cuts at
// different times of day share a bit.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <vector>

#include "bounds/relaxation.hpp"

namespace microtransit::bounds {

using CutBits = std::uint64_t;

class SubsetRows {
  public:
    struct Row {
        std::array<int, 3> trips;
        CutBits bit = 0;  // none once it is removed
    };

    explicit SubsetRows(const Relaxation& relaxation) : through(relaxation.n), relaxation_(relaxation) {}

    std::vector<Row> rows;
    std::vector<std::vector<int>> through;  // the rows of each trip

    // Calls `visit(row)` for the bits of a state that leaves at this time.
    template <class Visit>
    void for_each(CutBits bits, Ticks time, Visit&& visit) const {
        for (bits &= in_use(time); bits; bits &= bits - 1)
            visit(owners_[period(time)][std::countr_zero(bits)]);
    }
    CutBits in_use(Ticks time) const { return in_use_[period(time)]; }

    // Unless no bit is free for as long as its trips may board. It takes the first row that has none.
    void add(const std::array<int, 3>& trips) {
        const auto [first, last] = periods(trips);
        CutBits taken = 0;
        for (int k = first; k <= last; ++k) taken |= in_use_[k];
        if (!~taken) return;
        const auto row = std::ranges::find(rows, CutBits{0}, &Row::bit) - rows.begin();
        if (row == std::ssize(rows)) rows.emplace_back();
        rows[row] = {trips, ~taken & (taken + 1)};
        owners_.resize(kPeriods);
        for (int k = first; k <= last; ++k)
            in_use_[k] |= rows[row].bit, owners_[k][std::countr_one(taken)] = row;
        for (int trip : trips) through[trip].push_back(row);
    }

    void remove(int row) {
        const auto [first, last] = periods(rows[row].trips);
        for (int k = first; k <= last; ++k) in_use_[k] &= ~rows[row].bit;
        for (int trip : rows[row].trips) std::erase(through[trip], row);
        rows[row].bit = 0;
    }

  private:
    static constexpr int kPeriods = 256;

    static int period(Ticks time) { return std::clamp(time / (kHorizon / kPeriods), 0, kPeriods - 1); }
    std::pair<int, int> periods(const std::array<int, 3>& trips) const {
        Ticks opens = kNever, closes = 0;
        for (int trip : trips) {
            opens = std::min(opens, relaxation_.windows[trip].earliest);
            closes = std::max(closes, relaxation_.windows[trip].deadline);
        }
        return {period(opens), period(closes)};
    }

    const Relaxation& relaxation_;
    std::array<CutBits, kPeriods> in_use_{};
    std::vector<std::array<int, 64>> owners_;  // for each period and bit
};

}  // namespace microtransit::bounds
