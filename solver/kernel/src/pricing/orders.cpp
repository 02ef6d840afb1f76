#include <algorithm>

#include "pricing/network.hpp"

namespace microtransit {
namespace {

using Nodes = std::vector<int>;

bool holds(const Nodes& nodes, int node) { return std::ranges::count(nodes, node) > 0; }

// Searches the orders of a set for one that some tour might hold. Says yes where the search grows long.
class OrderSearch {
  public:
    OrderSearch(const Network& network, const Nodes& set) : network_(network), set_(set) {}

    bool finds_order() {
        if (--steps_left_ < 0 || order_.size() == set_.size()) return true;
        const int n = network_.n;
        for (int node : set_) {
            if (holds(order_, node) || (!order_.empty() && !network_.arc(order_.back(), node))) continue;
            if (node >= n && holds(set_, node - n) && !holds(order_, node - n)) continue;
            order_.push_back(node);
            if (can_be_timed() && finds_order()) return true;
            order_.pop_back();
        }
        return false;
    }

  private:
    // Tries the order alone, then with each stop that must come before it or after it.
    bool can_be_timed() {
        const int n = network_.n;
        if (!network_.orderable(order_, chain_)) return false;
        for (int node : set_) {
            const int partner = node < n ? node + n : node - n;
            Nodes longer = order_;
            if (!holds(order_, node)) longer.push_back(node);
            if (!holds(set_, partner)) longer.insert(node < n ? longer.end() : longer.begin(), partner);
            if (!network_.orderable(longer, chain_)) return false;
        }
        return true;
    }

    const Network& network_;
    const Nodes& set_;
    Nodes order_;
    Chain chain_;
    int steps_left_ = 300;
};

}  // namespace

bool Network::visitable(const Nodes& set) const { return OrderSearch(*this, set).finds_order(); }

}  // namespace microtransit
