#include "pricing/splicer.hpp"

#include <algorithm>

namespace microtransit {
namespace {

// The cheapest known way home from a label.
struct Onward {
    double cost = kInfinity;
    const Label* next = nullptr;

    void consider(double other_cost, const Label* other_next) {
        if (other_cost < cost) *this = {other_cost, other_next};
    }
};

// A label that boards an empty vehicle, and the cost from arriving there to the end.
struct Opening {
    double time, cost;
    const Label* label;
};

std::vector<Onward> ways_home(const Network& network, const Prices& prices, const Labeling& labeling,
                              std::span<const Labeling::Merge> merges) {
    std::vector<Onward> onward(labeling.labels.size());
    for (const auto& [cost, label] : labeling.finishes) onward[label->number].cost = cost - label->cost;
    // For each trip. Labels are met latest first, so an opening is listed only if it is the cheapest yet.
    std::vector<std::vector<Opening>> openings(network.n);
    for (std::size_t number = labeling.labels.size(); number-- > 1;) {
        for (; !merges.empty() && merges.back().next_kept > number;
             merges = merges.first(merges.size() - 1)) {
            const Onward& rest = onward[merges.back().into];
            onward[merges.back().from].consider(merges.back().cost + rest.cost, rest.next);
        }
        const Label& label = *labeling.labels[number];
        const int node = label.state->node;
        if (node == network.depot) continue;
        const Label& parent = *label.parent;
        Onward& way = onward[number];
        if (label.state->open.empty()) {
            for (int trip : network.successors[node]) {
                if (trip >= network.n || openings[trip].empty()) continue;
                const double arrival = label.time + network.step(node, trip);
                const auto missed = std::ranges::partition_point(
                    openings[trip], [&](const Opening& opening) { return opening.time >= arrival; });
                if (missed == openings[trip].begin()) continue;
                way.consider(prices.leg(node, trip) + missed[-1].cost, missed[-1].label);
            }
        }
        if (way.cost == kInfinity) continue;
        const double from_parent = label.cost - parent.cost + way.cost;
        onward[parent.number].consider(from_parent, &label);
        if (!parent.state->open.empty() || label.is_pause()) continue;
        // The pay that leaving the depot later has saved is of no use to a tour that has begun.
        if (prices.duty_cost > 0 && !parent.parent) continue;
        const double from_here = from_parent - prices.leg(parent.state->node, node);
        if (openings[node].empty() || from_here < openings[node].back().cost) {
            openings[node].push_back({label.time, from_here, &label});
        }
    }
    return onward;
}

void mark_path(const Label& through, const std::vector<Onward>& onward, int until) {
    for (const Label* at = &through; at; at = at->parent) at->state->promising_until = until;
    for (const Label* at = &through; at; at = onward[at->number].next) at->state->promising_until = until;
}

bool repeats_a_stop(std::vector<int> nodes) {
    std::ranges::sort(nodes);
    return std::ranges::adjacent_find(nodes) != nodes.end();
}

}  // namespace

std::vector<Tour> spliced_tours(const Network& network, const Prices& prices, const Labeling& labeling,
                                double worth, int until) {
    const std::vector<Onward> onward = ways_home(network, prices, labeling, {});
    std::vector<Onward> through(network.n);
    for (const Label* label : labeling.labels) {
        if (const int node = label->state->node; node < network.n) {
            through[node].consider(label->cost + onward[label->number].cost, label);
        }
    }
    std::vector<Tour> tours;
    for (const auto& [cost, label] : through) {
        if (label) mark_path(*label, onward, until);
        if (cost >= worth) continue;
        Tour tour = labeling.tour(*label);
        for (const Label* next = onward[label->number].next; next; next = onward[next->number].next) {
            if (!next->is_pause()) tour.nodes.push_back(next->state->node);
        }
        if (!repeats_a_stop(tour.nodes)) tours.push_back(std::move(tour));
    }
    return tours;
}

void mark_promising(const Network& network, const Prices& prices, const Labeling& labeling, int until) {
    constexpr std::size_t kPathsPerTrip = 4;
    const std::vector<Onward> onward = ways_home(network, prices, labeling, labeling.merges);
    std::vector<std::vector<Onward>> through(network.n);
    for (const Label* label : labeling.labels) {
        if (const int node = label->state->node; node < network.n && onward[label->number].next)
            through[node].push_back({label->cost + onward[label->number].cost, label});
    }
    for (std::vector<Onward>& paths : through) {
        const std::span best(paths.data(), std::min(paths.size(), kPathsPerTrip));
        std::ranges::partial_sort(paths, paths.begin() + std::ssize(best), {}, &Onward::cost);
        for (const auto& [cost, label] : best) mark_path(*label, onward, until);
    }
}

}  // namespace microtransit
