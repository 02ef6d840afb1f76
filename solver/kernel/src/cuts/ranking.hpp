#pragma once

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

namespace microtransit {

// A cut that is violated by less only slows the master down.
inline constexpr double kLeastViolation = 0.05;

// Collects items with scores, and gives the best of them.
template <class Item>
class Ranking {
  public:
    void add(double score, Item item) { entries_.emplace_back(score, std::move(item)); }

    template <class Accept>
    std::vector<Item> best(int most, Accept accept) {
        std::ranges::stable_sort(entries_, std::greater{}, &std::pair<double, Item>::first);
        std::vector<Item> items;
        for (auto& [score, item] : entries_) {
            if (std::ssize(items) >= most) break;
            if (accept(item)) items.push_back(std::move(item));
        }
        return items;
    }
    std::vector<Item> best(int most) {
        return best(most, [](const Item&) { return true; });
    }

  private:
    std::vector<std::pair<double, Item>> entries_;
};

}  // namespace microtransit
