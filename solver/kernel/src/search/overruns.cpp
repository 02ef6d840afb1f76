#include "search/overruns.hpp"

#include <algorithm>

#include "rules/timetable.hpp"

namespace microtransit::search {
namespace {

constexpr double kSameOverrun = 1e-6;

bool is_better(const Harm& a, const Harm& b) {
    return a.overrun < b.overrun - kSameOverrun || (a.overrun <= b.overrun + kSameOverrun && a.cost < b.cost);
}

}  // namespace

Overruns::Overruns(const Instance& instance, std::vector<double> later_limits)
    : instance_(instance),
      later_limits_(std::move(later_limits)),
      appraiser_(instance),
      search_(instance, instance.stated_stops),
      boarded_(instance.n) {
    search_.timer.overrun_cost = kOverrunCost;
    search_.timer.overdue_cost = kOverdueCost;
}

std::optional<Harm> Overruns::harm(int type, std::span<const int> nodes) {
    if (nodes.empty()) return Harm{0, 0, 0};
    if (!appraiser_.carries(type, nodes)) return std::nullopt;
    const VehicleType& vehicle = instance_.vehicle_types[type];
    Timer& timer = search_.timer;
    if (search_.cheapest(type, nodes) == kInfinity) return std::nullopt;
    const double of_timing = timer.cheapest(vehicle, nodes, search_.best) - timer.overrun * kOverrunCost;
    Harm harm{timer.overrun, 0, appraiser_.cost_of_order(type, nodes) + of_timing};

    const int last = timer.chain.last();
    for (int event = 0; event <= last; ++event) {
        harm.worst = std::max(harm.worst, timer.chain[event].waited - timer.chain[event].most_waited);
    }
    for (std::size_t k = 0; k < nodes.size(); ++k) {
        const int trip = instance_.trip_of(nodes[k]);
        const double time = timer.chain.time(timer.positions[k + 1].event);
        harm.overrun += std::max(0.0, time - later_limits_[nodes[k]]);
        if (instance_.is_pickup(nodes[k])) boarded_[trip] = time;
        harm.worst = std::max(harm.worst, time - boarded_[trip] - instance_.trips[trip].ride);
    }
    harm.overrun += std::max(0.0, timer.chain.time(last) - later_limits_[2 * instance_.n + type]);
    harm.worst = std::max(harm.worst, timer.chain.time(last) - timer.chain.time(0) - vehicle.max_duration);
    return harm;
}

std::optional<std::pair<std::vector<int>, Harm>> Overruns::insertion(int type, std::span<const int> nodes,
                                                                     int trip, double worst, double most) {
    const std::span<const Stop> stops = instance_.stated_stops;
    const int dropoff = instance_.n + trip, size = static_cast<int>(nodes.size());
    int first = 0;
    while (first < size && instance_.is_pickup(nodes[first]) && instance_.trips[nodes[first]].aboard) ++first;
    const bool aboard = instance_.trips[trip].aboard;

    std::optional<std::pair<std::vector<int>, Harm>> best;
    std::vector<int> longer;
    // No stop is made before the windows of those before it have opened.
    double opened = instance_.vehicle_types[type].earliest;
    for (int i = first; i <= (aboard ? first : size); ++i) {
        if (i > first) opened = std::max(opened, stops[nodes[i - 1]].earliest);
        if (!aboard && opened - stops[trip].deadline > std::min(worst, most)) break;
        if (i < size && stops[trip].earliest - stops[nodes[i]].deadline > std::min(worst, most)) continue;
        double ridden = 0;
        for (int j = i; j <= size; ++j) {
            if (j > i + 1) ridden += instance_.step(nodes[j - 2], nodes[j - 1]);
            if (ridden - instance_.trips[trip].ride > std::min(worst, most)) break;
            longer.assign(nodes.begin(), nodes.end());
            longer.insert(longer.begin() + j, dropoff);
            longer.insert(longer.begin() + i, trip);
            const std::optional<Harm> found = harm(type, longer);
            if (!found || found->worst > worst || found->overrun > most + kSameOverrun) continue;
            if (!best || is_better(*found, best->second)) best.emplace(longer, *found);
            most = std::min(most, found->overrun + kSameOverrun);
        }
    }
    return best;
}

}  // namespace microtransit::search
