#include "pricing/pricer.hpp"

#include <algorithm>

#include "pricing/splicer.hpp"

namespace microtransit {
namespace {

constexpr double kWorthAdding = -1e-6;

// The best columns, passing over any whose trips are mostly on several better ones.
std::vector<Column> pick_unlike(std::vector<Column> columns, int n, int most) {
    constexpr int kMostUses = 3;
    std::ranges::stable_sort(columns, {}, &Column::reduced_cost);
    std::vector<Column> picked;
    std::vector<int> uses(n);
    for (Column& column : columns) {
        if (std::ssize(picked) == most) break;
        if (std::ranges::count(picked, column.tour, &Column::tour)) continue;
        const auto fresh = std::ranges::count_if(
            column.tour.nodes, [&](int node) { return node < n && uses[node] < kMostUses; });
        if (fresh * 6 < std::ssize(column.tour.nodes)) continue;
        for (int node : column.tour.nodes) {
            if (node < n) ++uses[node];
        }
        picked.push_back(std::move(column));
    }
    return picked;
}

}  // namespace

Pricer::Pricer(const Matrix& matrix_)
    : matrix(matrix_), network_(matrix.network), appraiser_(network_.instance) {}

Priced Pricer::price(const Duals& duals, Effort effort, int most_columns, const Halt& halt) {
    const std::vector<Fleet>& fleets = network_.instance.fleets;
    Priced priced;
    priced.least.assign(fleets.size(), kInfinity);
    for (int fleet = 0; fleet < std::ssize(fleets); ++fleet) {
        if (halt.due())
            priced.complete = false;
        else if (fleets[fleet].count > 0)
            price_fleet(fleet, duals, effort, most_columns, halt, priced);
    }
    priced.columns = pick_unlike(std::move(priced.columns), network_.n, most_columns);
    return priced;
}

void Pricer::price_fleet(int fleet, const Duals& duals, Effort effort, int most_columns, const Halt& halt,
                         Priced& priced) {
    constexpr std::size_t kCandidatesPerColumn = 3;
    Prices& prices = prices_of(fleet);
    prices.update(duals);
    StateGraph& graph = graph_of(prices.fleet, effort.most_bytes);
    Labeling labeling(network_, prices, graph, store_, effort);
    priced.complete &= labeling.run(halt);
    priced.labels += std::ssize(labeling.labels);
    priced.hoeffding_rejections += labeling.hoeffding_rejections();

    for (Tour& tour : spliced_tours(network_, prices, labeling, duals.fleets[fleet] + kWorthAdding)) {
        consider(std::move(tour), duals, priced);
    }
    std::ranges::stable_sort(labeling.finishes, {}, &Labeling::Finish::cost);
    labeling.finishes.resize(std::min(labeling.finishes.size(), most_columns * kCandidatesPerColumn));
    for (const auto& [cost, label] : labeling.finishes) {
        const double reduced = cost - duals.fleets[fleet];
        priced.least[fleet] = std::min(priced.least[fleet], reduced);
        if (reduced >= kWorthAdding) break;
        Tour tour = labeling.tour(*label);
        if (const auto true_cost = appraiser_.cost(fleet, tour.nodes)) {
            priced.columns.push_back({std::move(tour), *true_cost, reduced});
        }
    }
    price_single_trips(prices, duals, priced);
}

void Pricer::consider(Tour tour, const Duals& duals, Priced& priced) {
    const auto cost = appraiser_.cost(tour.fleet, tour.nodes);
    if (!cost) return;
    double reduced = duals.cost_weight * *cost - duals.fleets[tour.fleet];
    for (int node : tour.nodes) reduced -= node < network_.n ? duals.trips[node] : 0;
    reduced -= matrix.earnings(tour, duals.rows);
    if (reduced < kWorthAdding) priced.columns.push_back({std::move(tour), *cost, reduced});
}

// Labeling sees narrowed windows, which can hide a tour of one trip.
void Pricer::price_single_trips(const Prices& prices, const Duals& duals, Priced& priced) {
    const int fleet = prices.fleet_index, n = network_.n, depot = network_.depot;
    for (int trip : network_.successors[depot]) {
        const int nodes[] = {trip, n + trip};
        const auto cost = appraiser_.cost(fleet, nodes);
        if (!cost) continue;
        double reduced = prices.leg(depot, trip) + prices.leg(trip, n + trip) + prices.leg(n + trip, depot) -
                         duals.trips[trip] - duals.fleets[fleet];
        for (int k : {0, 1}) reduced += prices.stops[nodes[k]].lateness_cost(appraiser_.timer.time(k + 1));
        priced.least[fleet] = std::min(priced.least[fleet], reduced);
        if (reduced < kWorthAdding) priced.columns.push_back({{fleet, {trip, n + trip}}, *cost, reduced});
    }
}

Prices& Pricer::prices_of(int fleet) {
    constexpr std::size_t kMostCells = 1 << 24;
    if (prices_.size() * network_.depot * network_.depot > kMostCells) prices_.clear();
    return prices_.try_emplace(fleet, matrix, fleet).first->second;
}

StateGraph& Pricer::graph_of(const Fleet& fleet, std::size_t most_bytes) {
    std::size_t bytes = 0;
    for (const auto& [size, graph] : graphs_) bytes += graph.bytes();
    if (bytes > most_bytes / 2) graphs_.clear();
    return graphs_.try_emplace({fleet.seats, fleet.wheelchairs}, network_, fleet).first->second;
}

}  // namespace microtransit
