// What one more row would add to the LP's value, for the choice of a branch.
#include <algorithm>
#include <cmath>
#include <limits>

#include "lp/simplex.hpp"

namespace microtransit {

double Simplex::value_with(std::span<const std::pair<int, int>> row, double limit, int most_pivots) const {
    const int last = rows();
    std::vector<float> in_row(columns());
    for (const auto& [column, value] : row) in_row[column] = static_cast<float>(value);

    // The new row's slack joins the first columns, so those after it move up by one.
    Simplex wider(std::vector<double>(last + 1), std::vector<bool>(last + 1));
    for (int column = last; column < columns(); ++column) {
        const auto own = coefficients(column);
        wider.coefficients_.insert(wider.coefficients_.end(), own.begin(), own.end());
        if (in_row[column] != 0) wider.coefficients_.push_back({last, in_row[column]});
        wider.starts_.push_back(wider.coefficients_.size());
    }
    wider.costs = costs;
    wider.costs.insert(wider.costs.begin() + last, 0);
    wider.position_ = position_;
    wider.position_.insert(wider.position_.begin() + last, last);
    wider.reduced_costs.resize(wider.columns());
    wider.lengths_.resize(wider.columns());
    std::vector<double> of_basis(inverse_.stride());
    for (int position = 0; position < last; ++position) {
        wider.basis_[position] = basis_[position] + (basis_[position] >= last);
        of_basis[position] = in_row[basis_[position]];
    }
    for (int old = 0; old < last; ++old) {
        wider.sides_[old] = sides_[old], wider.moved_sides_[old] = moved_sides_[old];
        std::copy_n(inverse_.column(old), last, wider.inverse_.column(old));
        wider.inverse_.column(old)[last] = -inverse_.dot(old, of_basis.data());
    }
    wider.sides_[last] = wider.moved_sides_[last] = limit;

    wider.refresh();
    while (wider.pivots < most_pivots && std::ranges::min(wider.x_) < -1e-6) {
        if (!wider.pivot_dually()) return std::numeric_limits<double>::infinity();
    }
    wider.refresh();
    return wider.value();
}

// False where no weights meet the rows.
bool Simplex::pivot_dually() {
    std::vector<double> norms(rows());
    for (int row = 0; row < rows(); ++row) {
        const double* cells = inverse_.column(row);
        for (std::size_t k = 0; k < norms.size(); ++k) norms[k] += cells[k] * cells[k];
    }
    for (int k = 0; k < rows(); ++k) norms[k] = x_[k] / std::sqrt(norms[k]);
    const auto position = static_cast<int>(std::ranges::min_element(norms) - norms.begin());

    std::vector<double> by_row(rows());
    for (int row = 0; row < rows(); ++row) by_row[row] = inverse_.column(row)[position];
    int best = -1;
    double least = std::numeric_limits<double>::infinity();
    for (int column = 0; column < columns(); ++column) {
        if (is_basic(column)) continue;
        double rate = 0;
        for (const auto [row, value] : coefficients(column)) rate -= value * by_row[row];
        const double room = std::max(reduced_costs[column], 0.0) + 1e-7;
        if (rate > 1e-6 && room < least * rate) best = column, least = room / rate;
    }
    if (best < 0) return false;
    pivot(best, position, 1 + inverse_.express(coefficients(best), entering_.data()));
    return true;
}

}  // namespace microtransit
