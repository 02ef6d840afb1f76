#include "pricing/network.hpp"

#include <algorithm>
#include <initializer_list>

#include "rules/seats.hpp"

namespace microtransit {

Network::Network(const Instance& instance_)
    : instance(instance_),
      n(instance.n),
      depot(2 * n),
      stops(instance.stops),
      step(2 * n),
      arc(2 * n + 1),
      boards_after(n),
      leaves_first(n),
      successors(2 * n + 1),
      predecessors(2 * n + 1) {
    find_shortest_times();
    for (int trip = 0; trip < n; ++trip) {
        tighten(stops[trip], stops[n + trip], instance.trips[trip].ride, reach(trip, n + trip));
    }
    find_arcs();
    for (int from = 0; from <= depot; ++from) {
        for (int to = 0; to <= depot; ++to) {
            if (!arc(from, to)) continue;
            successors[from].push_back(to);
            predecessors[to].push_back(from);
        }
    }
}

void Network::find_shortest_times() {
    for (int from = 0; from < depot; ++from) {
        for (int to = 0; to < depot; ++to) step(from, to) = instance.step(from, to);
    }
    reach = step;
    if (instance.metric) return;
    for (int via = 0; via < depot; ++via) {
        const double* onward = &reach(via, 0);
        for (int from = 0; from < depot; ++from) {
            double* least = &reach(from, 0);
            const double first_leg = least[via];
            for (int to = 0; to < depot; ++to) least[to] = std::min(least[to], first_leg + onward[to]);
        }
    }
}

bool Network::orderable(std::span<const int> nodes, Chain& chain) const {
    chain.clear();
    for (std::size_t k = 0; k < nodes.size(); ++k) {
        const int node = nodes[k];
        chain.add(k ? reach(nodes[k - 1], node) : 0, stops[node].earliest, stops[node].deadline);
        if (node < n) continue;
        const std::size_t boarded = std::ranges::find(nodes, node - n) - nodes.begin();
        if (boarded < k) chain.limit(static_cast<int>(boarded), instance.trips[node - n].ride);
        if (boarded > k && boarded < nodes.size()) return false;
    }
    return chain.solve() == 0;
}

void Network::find_arcs() {
    Seats seats(instance);
    Chain chain;
    const auto in_order = [&](std::initializer_list<int> nodes) {
        return orderable({nodes.begin(), nodes.size()}, chain);
    };
    const auto share_a_vehicle = [&](std::initializer_list<int> trips) {
        for (int type = 0; type < std::ssize(instance.vehicle_types); ++type) {
            const auto allowed = [&](int trip) { return instance.trips[trip].allows(type); };
            if (instance.vehicle_types[type].count > 0 && std::ranges::all_of(trips, allowed) &&
                seats.fits(instance.vehicle_types[type], {trips.begin(), trips.size()})) {
                return true;
            }
        }
        return false;
    };

    std::vector<int> usable;
    for (int a = 0; a < n; ++a) {
        if (!in_order({a, n + a}) || !share_a_vehicle({a})) continue;
        usable.push_back(a);
        arc(depot, a) = arc(a, n + a) = arc(n + a, depot) = true;
    }
    for (int a : usable) {
        for (int b : usable) {
            if (a == b || stops[a].earliest + reach(a, b) > stops[b].deadline + kTimeTolerance) continue;
            if (instance.is_past(b) && !instance.is_past(a)) continue;
            arc(n + a, b) = !instance.is_past(b) && in_order({a, n + a, b, n + b});
            if (stops[b].earliest > stops[n + a].deadline + kTimeTolerance) continue;
            const bool first_out = in_order({a, b, n + a, n + b}), last_out = in_order({a, b, n + b, n + a});
            if (!(first_out || last_out) || !share_a_vehicle({a, b})) continue;
            boards_after(a, b) = arc(a, b) = true;
            if (first_out) leaves_first(a, b) = arc(b, n + a) = arc(n + a, n + b) = true;
            if (last_out) leaves_first(b, a) = arc(n + b, n + a) = true;
        }
    }
}

}  // namespace microtransit
