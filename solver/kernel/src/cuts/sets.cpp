// Cuts and branching candidates on sets of stops.
#include <cmath>
#include <set>

#include "cuts/ranking.hpp"
#include "cuts/separation.hpp"
#include "rules/seats.hpp"

namespace microtransit {
namespace {

using Nodes = std::vector<int>;

bool holds(const Nodes& nodes, int node) { return std::ranges::count(nodes, node) > 0; }

// From each stop, adds the neighbour that keeps the outflow least, and calls `on_set(set, outflow)` once a
// set.
template <class OnSet>
void grow_sets(const Support& support, std::size_t largest, OnSet on_set) {
    const Instance& instance = support.network.instance;
    const auto visits = [&](int node) { return support.served[instance.trip_of(node)]; };
    std::set<Nodes> seen;
    for (int seed = 0; seed < support.network.depot; ++seed) {
        if (support.alike[seed].front() != seed) continue;
        Nodes set;
        double outflow = 0;
        const auto outflow_with = [&](const Nodes& added) {
            double after = outflow;
            for (int node : added) {
                after += visits(node);
                for (int other : set) after -= support.flow(node, other) + support.flow(other, node);
                for (int other : added) after -= support.flow(node, other);
            }
            return after;
        };
        const auto grow = [&](const Nodes& added) {
            outflow = outflow_with(added);
            for (int node : added) set.insert(std::ranges::lower_bound(set, node), node);
        };
        grow(support.alike[seed]);
        if (set.size() > 1) on_set(set, outflow);
        for (std::size_t size = 1; size < largest; ++size) {
            int best = -1;
            double least = kInfinity;
            for (int member : set) {
                for (int node : support.neighbours[member]) {
                    if (holds(set, node)) continue;
                    if (const double after = outflow_with(support.alike[node]); after < least)
                        best = node, least = after;
                }
            }
            if (best < 0) break;
            grow(support.alike[best]);
            if (!seen.insert(set).second) break;
            on_set(set, outflow);
        }
    }
}

template <class NeedsTwo>
std::vector<Nodes> violated_sets(const Support& support, std::size_t largest, int most, NeedsTwo needs_two) {
    Ranking<Nodes> ranking;
    grow_sets(support, largest, [&](const Nodes& set, double outflow) {
        std::set<int> trips;
        for (int node : set) trips.insert(support.network.instance.trip_of(node));
        double violation = 2 - outflow;
        for (int trip : trips) violation -= 1 - support.served[trip];
        // At an outflow of 1 the tours themselves show that one visit is enough.
        if (trips.size() >= 2 && violation > kLeastViolation && violation < 1 - 1e-6)
            ranking.add(violation, set);
    });
    return ranking.best(most, needs_two);
}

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

std::vector<Nodes> capacity_sets(const Support& support, int most) {
    const Instance& instance = support.network.instance;
    const int n = instance.n;
    Seats seats(instance);
    return violated_sets(support, 12, most, [&](const Nodes& set) {
        Nodes riding_in, riding_out;
        for (int node : set) {
            if (node < n && !holds(set, node + n)) riding_out.push_back(node);
            if (node >= n && !holds(set, node - n)) riding_in.push_back(node - n);
        }
        return std::ranges::none_of(instance.vehicle_types, [&](const VehicleType& type) {
            return type.count > 0 && seats.fits(type, riding_in) && seats.fits(type, riding_out);
        });
    });
}

std::vector<Nodes> two_path_sets(const Support& support, int most) {
    return violated_sets(support, 10, most,
                         [&](const Nodes& set) { return !OrderSearch(support.network, set).finds_order(); });
}

std::vector<Nodes> branching_sets(const Support& support, int most) {
    Ranking<Nodes> ranking;
    grow_sets(support, 6, [&](const Nodes& set, double outflow) {
        const double distance = std::abs(outflow - 1.5);
        if (distance < 0.45) ranking.add(-distance - 0.01 * static_cast<double>(set.size()), set);
    });
    return ranking.best(most);
}

}  // namespace microtransit
