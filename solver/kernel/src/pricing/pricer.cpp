#include "pricing/pricer.hpp"

#include <algorithm>

#include "pricing/splicer.hpp"

namespace microtransit {
namespace {

constexpr double kWorthAdding = -1e-6;

// The best columns, passing over any whose trips are mostly on several better ones. The eldest twin
// stands for the others too.
std::vector<Column> pick_unlike(std::vector<Column> columns, int n, const Twins& twins, int most) {
    constexpr int kMostUses = 3;
    std::ranges::stable_sort(columns, {}, &Column::reduced_cost);
    std::vector<Column> picked;
    std::vector<int> uses_left(n, kMostUses);
    for (const std::vector<int>& trips : twins) {
        for (int trip : trips) uses_left[trip] *= static_cast<int>(trips.size());
    }
    for (Column& column : columns) {
        if (std::ssize(picked) == most) break;
        if (std::ranges::count(picked, column.tour, &Column::tour)) continue;
        const auto fresh = std::ranges::count_if(column.tour.nodes,
                                                 [&](int node) { return node < n && uses_left[node] > 0; });
        if (fresh * 6 < std::ssize(column.tour.nodes)) continue;
        for (int node : column.tour.nodes) {
            if (node < n) --uses_left[node];
        }
        picked.push_back(std::move(column));
    }
    return picked;
}

}  // namespace

Pricer::Pricer(const Matrix& matrix_, Twins twins)
    : matrix(matrix_), network_(matrix.network), twins_(std::move(twins)), appraiser_(network_.instance) {}

Priced Pricer::price(const Duals& duals, Effort effort, int most_columns, const Halt& halt) {
    const std::vector<VehicleType>& vehicle_types = network_.instance.vehicle_types;
    store_.era += effort.stage != Stage::kFocused;
    Priced priced;
    priced.least.assign(vehicle_types.size(), kInfinity);
    for (int type = 0; type < std::ssize(vehicle_types); ++type) {
        if (halt.due())
            priced.complete = false;
        else if (vehicle_types[type].count > 0)
            price_type(type, duals, effort, most_columns, halt, priced);
    }
    priced.columns = pick_unlike(std::move(priced.columns), network_.n, twins_, most_columns);
    return priced;
}

void Pricer::price_type(int type, const Duals& duals, Effort effort, int most_columns, const Halt& halt,
                        Priced& priced) {
    constexpr std::size_t kCandidatesPerColumn = 3;
    Prices& prices = prices_of(type);
    prices.update(duals, twins_, effort.stage == Stage::kFocused, 0);
    StateGraph& graph = graph_of(type, effort.most_bytes);
    // A pause changes neither cost nor riders, so this stage would take it for a waste of time.
    if (effort.stage == Stage::kProbabilistic && prices.type.takes_breaks()) effort.stage = Stage::kRelaxed;
    Labeling labeling(network_, prices, graph, store_, effort);
    priced.complete &= labeling.run(halt);
    priced.labels += std::ssize(labeling.labels);
    priced.hoeffding_rejections += labeling.front().hoeffding_rejections;

    constexpr int kErasOfPromise = 3;
    const int until = store_.era + kErasOfPromise;
    if (effort.stage != Stage::kFocused) mark_promising(network_, prices, labeling, until);
    for (Tour& tour :
         spliced_tours(network_, prices, labeling, duals.vehicle_types[type] + kWorthAdding, until)) {
        consider(std::move(tour), duals, priced);
    }
    std::vector<Labeling::Finish> best(
        std::min(labeling.finishes.size(), most_columns * kCandidatesPerColumn));
    std::ranges::partial_sort_copy(labeling.finishes, best, {}, &Labeling::Finish::cost,
                                   &Labeling::Finish::cost);
    for (const auto& [cost, label] : best) {
        const double reduced = cost - duals.vehicle_types[type];
        priced.least[type] = std::min(priced.least[type], reduced);
        if (reduced >= kWorthAdding) break;
        Tour tour = labeling.tour(*label);
        if (prices.type.takes_breaks()) {  // other places for its breaks may be cheaper
            consider(std::move(tour), duals, priced);
        } else if (const auto true_cost = appraiser_.cost(type, tour.nodes)) {
            priced.columns.push_back({std::move(tour), *true_cost, reduced});
        }
    }
    for (Column& column : single_trips(type, duals)) {
        priced.least[type] = std::min(priced.least[type], column.reduced_cost);
        if (column.reduced_cost < kWorthAdding) priced.columns.push_back(std::move(column));
    }
}

Enumeration Pricer::enumerate(const Duals& duals, const Twins& twins, double margin, std::size_t most_pieces,
                              Effort effort, const Halt& halt) {
    return survey(duals, twins, margin, effort, halt, [&](Enumerator& enumerator, Enumeration& list, int) {
        enumerator.add_pieces(list, twins, most_pieces, halt);
    });
}

Enumeration Pricer::narrow(Pricer& wider, const Duals& duals, double margin, Effort effort,
                           const Halt& halt) {
    return wider.survey(
        duals, twins_, margin, effort, halt, [&](Enumerator& enumerator, Enumeration& list, int type) {
            const VehicleType& vehicle = network_.instance.vehicle_types[type];
            enumerator.confine(list, narrowed_.try_emplace(type, network_, vehicle).first->second, halt);
        });
}

template <class Use>
Enumeration Pricer::survey(const Duals& duals, const Twins& twins, double margin, Effort effort,
                           const Halt& halt, Use use) {
    const std::vector<VehicleType>& types = network_.instance.vehicle_types;
    Enumeration list{margin, std::vector<double>(types.size()), {}};
    // A label may owe its lead to a longer pause before it, so the survey's figures would not hold.
    if (std::ranges::any_of(types, [](const auto& type) { return type.count > 0 && type.takes_breaks(); }))
        list.margin = 0;
    // Nor would they where the safe clock may yet make a label leave its depot sooner.
    if (network_.instance.is_cautious()) list.margin = 0;
    for (int type = 0; type < std::ssize(types) && list.margin > 0; ++type) {
        if (types[type].count == 0) continue;
        Prices& prices = prices_of(type);
        prices.update(duals, twins, false, list.margin);
        Enumerator enumerator(matrix, duals, prices, graph_of(type, effort.most_bytes), store_, effort);
        if (enumerator.survey(list, single_trips(type, duals), halt)) use(enumerator, list, type);
    }
    return list;
}

void Pricer::consider(Tour tour, const Duals& duals, Priced& priced) {
    const auto cost = appraiser_.cost(tour.type, tour.nodes);
    if (!cost) return;
    const double reduced = matrix.reduced_cost(tour, *cost, duals);
    if (reduced < kWorthAdding) priced.columns.push_back({std::move(tour), *cost, reduced});
}

// Labeling sees narrowed windows, which can hide a tour of one trip.
std::vector<Column> Pricer::single_trips(int type, const Duals& duals) {
    std::vector<Column> columns;
    for (int trip : network_.successors[network_.depot]) {
        const Tour tour{type, {trip, network_.n + trip}};
        if (const auto cost = appraiser_.cost(type, tour.nodes))
            columns.push_back({tour, *cost, matrix.reduced_cost(tour, *cost, duals)});
    }
    return columns;
}

Prices& Pricer::prices_of(int type) {
    constexpr std::size_t kMostCells = 1 << 24;
    if (prices_.size() * network_.depot * network_.depot > kMostCells) prices_.clear();
    return prices_.try_emplace(type, matrix, type, !narrowed_.empty()).first->second;
}

StateGraph& Pricer::graph_of(int type, std::size_t most_bytes) {
    if (!narrowed_.empty()) return narrowed_.at(type);
    const VehicleType& vehicle = network_.instance.vehicle_types[type];
    std::size_t bytes = 0;
    for (const auto& [size, graph] : graphs_) bytes += graph.bytes();
    if (bytes > most_bytes / 2) graphs_.clear();
    return graphs_.try_emplace(vehicle.seats, network_, vehicle).first->second;
}

}  // namespace microtransit
