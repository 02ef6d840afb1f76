// Among stop orders of equal cost, picks the one that riders would: they leave at the first chance, and
// before others board.
#pragma once

#include <span>
#include <vector>

#include "halt.hpp"
#include "rules/cost.hpp"

namespace microtransit::search {

class Tidier {
  public:
    static constexpr int kAnyTrip = -1;

    Tidier(const Instance& instance, Appraiser& appraiser) : instance_(instance), appraiser_(appraiser) {}

    // Lets neighbouring runs of stops trade places while that shortens rides and adds no cost. With a
    // `trip`, only its stops change their place among the others. A tour that breaks a rule stays as it is.
    void tidy(int type, std::vector<int>& nodes, const Halt& halt, int trip = kAnyTrip);

  private:
    bool try_swap(int type, std::vector<int>& nodes, int first, int middle, int last);
    double added_driving(int type, std::span<const int> nodes, int first, int middle, int last) const;
    double riding(std::span<const int> nodes) const;
    double riding_and_waiting(int type, std::span<const int> nodes) const;

    const Instance& instance_;
    Appraiser& appraiser_;
    double most_cost_ = 0;
    std::vector<int> swapped_;
};

}  // namespace microtransit::search
