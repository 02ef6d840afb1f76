#include "pricing/matrix.hpp"

namespace microtransit {

int Matrix::coefficient(int row, const Tour& tour) const {
    if (const auto* subset = std::get_if<SubsetRow>(&rows_[row])) return subset->visits(tour.nodes) / 2;
    const int depot = network.depot;
    if (tour.nodes.empty()) return 0;
    return arcs_counted(row, tour.type, std::array{depot, tour.nodes.front()}) +
           arcs_counted(row, tour.type, tour.nodes) +
           arcs_counted(row, tour.type, std::array{tour.nodes.back(), depot});
}

int Matrix::arcs_counted(int row, int type, std::span<const int> path) const {
    if (!std::get<ArcRow>(rows_[row]).covers(type)) return 0;
    const std::vector<bool>& mask = arc_masks_[row];
    const int width = network.depot + 1;
    int count = 0;
    for (std::size_t k = 1; k < path.size(); ++k) count += mask[path[k - 1] * width + path[k]];
    return count;
}

Entries Matrix::whole_column(const Tour& tour, std::span<const int> rows) const {
    Entries found;
    for (int node : tour.nodes) {
        if (node < network.n) found.emplace_back(node, 1);
    }
    found.emplace_back(network.n + tour.type, 1);
    int position = network.n + static_cast<int>(network.instance.vehicle_types.size());
    for (int row : rows) {
        if (const int value = coefficient(row, tour)) found.emplace_back(position, value);
        ++position;
    }
    return found;
}

double Matrix::reduced_cost(const Tour& tour, double cost, const Duals& duals) const {
    double reduced = duals.cost_weight * cost - duals.vehicle_types[tour.type];
    for (int node : tour.nodes) reduced -= node < network.n ? duals.trips[node] : 0;
    for (int row = 0; row < std::ssize(rows_); ++row) {
        if (duals.rows[row] != 0) reduced -= duals.rows[row] * coefficient(row, tour);
    }
    return reduced;
}

void Matrix::add_arc_row(const std::vector<Arc>& arcs, int type) {
    const int width = network.depot + 1;
    std::vector<bool>& mask = arc_masks_.emplace_back(width * width);
    ArcRow row{type, {}};
    for (const auto& [tail, head] : arcs) {
        if (!network.arc(tail, head) || mask[tail * width + head]) continue;
        mask[tail * width + head] = true;
        row.arcs.emplace_back(tail, head);
    }
    rows_.emplace_back(std::move(row));
}

void Matrix::add_subset_row(std::array<int, 3> trips) {
    arc_masks_.emplace_back();
    rows_.emplace_back(SubsetRow{trips});
}

}  // namespace microtransit
