// Tours met in good plans, kept until they are taken as columns.
#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "model/instance.hpp"

namespace microtransit::search {

class Pool {
  public:
    // `objective` is that of a plan with this tour.
    void add(int type, std::span<const int> nodes, double objective);
    // Those of the cheapest plans first. A tour is given out once.
    std::vector<Tour> take(std::size_t most);

  private:
    struct Entry {
        Tour tour;
        double objective;
    };
    using Rank = std::pair<double, std::uint64_t>;

    std::vector<Rank> ranks() const;
    void drop_worse_half();

    std::unordered_map<std::uint64_t, Entry> entries_;  // by a hash of the tour
    std::unordered_set<std::uint64_t> taken_;
    std::size_t nodes_ = 0;
};

}  // namespace microtransit::search
