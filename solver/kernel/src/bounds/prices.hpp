// The duals, as the prizes that a tour collects.
#pragma once

#include <span>
#include <vector>

#include "bounds/relaxation.hpp"

namespace microtransit::bounds {

// The duals are those of the trips, and then those of each fleet's curfews. None is negative.
// A tour collects the dual of each curfew that it is back by, and pays that of each that it is due back by.
class Prices {
  public:
    explicit Prices(const Relaxation& relaxation)
        : n_(relaxation.n),
          fleets_(static_cast<int>(relaxation.fleets.size())),
          prizes(for_return(fleets_, 0)) {}

    int duals() const { return n_ + fleets_ * kCurfews; }
    // Positions in `prizes`.
    int for_node(int node) const { return std::min(node, n_); }
    int for_return(int fleet, int curfews_before) const {
        return n_ + 1 + 2 * (fleet * (kCurfews + 1) + curfews_before);
    }
    int for_start(int fleet, int curfews_before) const { return for_return(fleet, curfews_before) + 1; }

    void set(std::span<const double> duals) {
        std::copy_n(duals.begin(), n_, prizes.begin());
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
        for (int fleet = 0; fleet < fleets_; ++fleet) {
            double sum = 0;
            for (int curfew = 0; curfew < kCurfews; ++curfew) {
                sum += collected[for_return(fleet, curfew)] - collected[for_start(fleet, curfew)];
                counts[n_ + fleet * kCurfews + curfew] = sum;
            }
        }
    }

  private:
    int n_, fleets_;

  public:
    std::vector<double> prizes;
};

}  // namespace microtransit::bounds
