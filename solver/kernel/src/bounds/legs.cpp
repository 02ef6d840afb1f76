#include "bounds/legs.hpp"

#include <algorithm>

#include "bounds/closure.hpp"

namespace microtransit::bounds {
namespace {

// The dearest leg that is quick enough to drive.
double dearest_leg(const Travel& travel, double most_minutes) {
    double most = 1e-9;
    for (std::size_t cell = 0; cell < travel.size * travel.size; ++cell) {
        if (travel.minutes[cell] <= most_minutes) most = std::max(most, travel.costs[cell]);
    }
    return most;
}

}  // namespace

Legs::Legs(const Travel& travel, std::span<const int> places, int stops, std::size_t landmarks, double tick,
           const Halt& halt)
    : size_(places.size()) {
    const auto rounded = [&](const double* table, double unit) {
        std::vector<std::int32_t> cells;
        cells.reserve(size_ * size_);
        for (std::size_t from = 0; from < size_ && !halt.due(); ++from) {
            halt.spend(work::kTableCell * size_);
            const double* row = table + places[from] * travel.size;
            cells.resize(cells.size() + size_);
            std::ranges::transform(places, cells.end() - size_, [&, scale = 1 / unit](int to) {
                return to == places[from] ? 0 : static_cast<Ticks>(std::min<double>(row[to] * scale, kNever));
            });
        }
        if (travel.known_metric || halt.due()) return cells;
        if (landmarks > 0) {
            measure_from_landmarks(cells, size_, landmarks, halt);
        } else {
            take_shortcuts(cells, size_, stops, halt);
        }
        return cells;
    };
    times_ = rounded(travel.minutes, tick);
    double unit = tick;
    if (travel.costs != travel.minutes) {
        unit = dearest_leg(travel, tick * kHorizon) / kHorizon;
        costs_ = rounded(travel.costs, unit);
    }
    cost_unit = travel.cost_scale * unit;
}

}  // namespace microtransit::bounds
