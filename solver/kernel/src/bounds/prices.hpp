// The duals, as the prizes that a tour collects.
#pragma once

#include <span>
#include <vector>

#include "bounds/state.hpp"

namespace microtransit::bounds {

// The duals are those of the trips, then those of each fleet's curfews, and then the cuts'. None is negative.
// A tour collects the dual of each curfew that it is back by, and pays that of each that it is due back by.
class Prices {
  public:
    Prices(const Relaxation& relaxation, const SubsetRows& cuts)
        : n_(relaxation.n),
          fleets_(static_cast<int>(relaxation.fleets.size())),
          cuts_(cuts),
          prizes(for_return(fleets_, 0)) {}

    int first_cut() const { return n_ + fleets_ * kCurfews; }
    double toll(CutBits bits, Ticks time) const {
        double sum = 0;
        if (bits) cuts_.for_each(bits, time, [&](int row) { sum += tolls_[row]; });
        return sum;
    }

    // Positions in `prizes`.
    int for_node(int node) const { return std::min(node, n_); }
    int for_return(int fleet, int curfews_before) const {
        return n_ + 1 + 2 * (fleet * (kCurfews + 1) + curfews_before);
    }
    int for_start(int fleet, int curfews_before) const { return for_return(fleet, curfews_before) + 1; }
    // A node's prize less the duals of these cuts. Its position lasts until they are forgotten.
    int for_tolled(int node, const std::vector<int>& rows) {
        if (rows.empty()) return for_node(node);
        std::uint64_t key = scatter(for_node(node));
        for (int row : rows) key += scatter(kNobody + row);
        int& position = positions_[key];
        if (position == 0) {
            position = static_cast<int>(prizes.size());
            prizes.push_back(prize(tolled_.emplace_back(for_node(node), rows)));
        }
        return position;
    }
    void forget_tolled() { prizes.resize(for_return(fleets_, 0)), tolled_.clear(), positions_.clear(); }

    void set(std::span<const double> duals) {
        std::copy_n(duals.begin(), n_, prizes.begin());
        tolls_.assign(duals.begin() + first_cut(), duals.end());
        for (int position = for_return(fleets_, 0); const Tolled& x : tolled_) prizes[position++] = prize(x);
        for (int fleet = 0; fleet < fleets_; ++fleet) {
            double sum = 0;
            for (int curfew = kCurfews; curfew-- > 0;) {
                sum += duals[n_ + fleet * kCurfews + curfew];
                prizes[for_return(fleet, curfew)] = sum, prizes[for_start(fleet, curfew)] = -sum;
            }
        }
    }

    // From how often each prize is collected, to how often each dual is.
    void count_duals(std::span<const double> collected, std::span<double> counts) const {
        std::copy_n(collected.begin(), n_, counts.begin());
        std::ranges::fill(counts.subspan(first_cut()), 0.0);
        for (int position = for_return(fleets_, 0); const auto& [node, rows] : tolled_) {
            if (node < n_) counts[node] += collected[position];
            for (int row : rows) counts[first_cut() + row] -= collected[position];
            ++position;
        }
        for (int fleet = 0; fleet < fleets_; ++fleet) {
            double sum = 0;
            for (int curfew = 0; curfew < kCurfews; ++curfew) {
                sum += collected[for_return(fleet, curfew)] - collected[for_start(fleet, curfew)];
                counts[n_ + fleet * kCurfews + curfew] = sum;
            }
        }
    }

  private:
    using Tolled = std::pair<int, std::vector<int>>;

    double prize(const Tolled& tolled) const {
        double prize = prizes[tolled.first];
        for (int row : tolled.second) prize -= tolls_[row];
        return prize;
    }

    int n_, fleets_;
    const SubsetRows& cuts_;
    std::vector<double> tolls_;
    std::vector<Tolled> tolled_;
    KeyTable<int> positions_;

  public:
    std::vector<double> prizes;
};

}  // namespace microtransit::bounds
