#include "lp/simplex.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace microtransit {
namespace {

constexpr double kNudge = 1e-7, kPrimalTolerance = 1e-10, kDualTolerance = 1e-7, kLeastPivot = 1e-7;
constexpr double kEndless = std::numeric_limits<double>::infinity();

}  // namespace

Simplex::Simplex(std::vector<double> sides, const std::vector<bool>& at_least)
    : duals(sides.size()),
      sides_(std::move(sides)),
      moved_sides_(sides_),
      inverse_(rows()),
      entering_(inverse_.stride()) {
    for (int row = 0; row < rows(); ++row) {
        moved_sides_[row] +=
            (at_least[row] ? -kNudge : kNudge) * (1 + std::fmod(row * 0.6180339887 * row, 1));
        add(std::array{Coefficient{row, 1}}, 0);
        position_[row] = row;
        basis_.push_back(row);
    }
}

void Simplex::add(std::span<const Coefficient> column, double cost) {
    coefficients_.insert(coefficients_.end(), column.begin(), column.end());
    starts_.push_back(coefficients_.size());
    costs.push_back(cost);
    reduced_costs.push_back(0);
    position_.push_back(-1);
    lengths_.push_back(1 + inverse_.express(column, entering_.data()));
}

void Simplex::keep(std::span<const int> kept) {
    int next = 0;
    for (int column : kept) {
        const std::size_t from = starts_[column], to = starts_[column + 1];
        for (std::size_t k = from; k < to; ++k) coefficients_[starts_[next] + k - from] = coefficients_[k];
        starts_[next + 1] = starts_[next] + to - from;
        for (auto* values : {&costs, &reduced_costs, &lengths_}) (*values)[next] = (*values)[column];
        if ((position_[next] = position_[column]) >= 0) basis_[position_[next]] = next;
        ++next;
    }
    for (auto* values : {&costs, &reduced_costs, &lengths_}) values->resize(next);
    position_.resize(next);
    starts_.resize(next + 1);
    coefficients_.resize(starts_.back());
}

bool Simplex::solve(const Halt& halt) {
    constexpr int kMostRuns = 200, kPivotsInRun = 250;
    for (int run = 0; run < kMostRuns && !halt.due(); ++run) {
        if (!refresh()) invert(), refresh();
        if (choose_entering() < 0) return true;
        for (int count = 0, column; count < kPivotsInRun && (column = choose_entering()) >= 0; ++count) {
            const double length = 1 + inverse_.express(coefficients(column), entering_.data());
            const int position = choose_leaving();
            if (position < 0) return false;
            x_[position] = std::max(x_[position], 0.0);
            pivot(column, position, length);
            halt.spend(work::kPivotCoefficient * coefficients_.size());
        }
    }
    return false;
}

double Simplex::value() const {
    double total = 0;
    for (int row = 0; row < rows(); ++row) total += duals[row] * sides_[row];
    return total;
}

double Simplex::reduced_cost(int column, std::span<const double> at_duals) const {
    double reduced = costs[column];
    for (const auto [row, value] : coefficients(column)) reduced -= value * at_duals[row];
    return reduced;
}

std::vector<double> Simplex::basic_weights(const std::vector<double>& sides) const {
    std::vector<double> x(rows());
    for (int row = 0; row < rows(); ++row) {
        const double *cells = inverse_.column(row), side = sides[row];
        for (std::size_t position = 0; position < x.size(); ++position) x[position] += side * cells[position];
    }
    return x;
}

// Works out weights, duals and reduced costs anew. False if they show that the inverse has drifted.
bool Simplex::refresh() {
    x_ = basic_weights(moved_sides_);
    std::vector<double> uncovered = moved_sides_;
    for (int position = 0; position < rows(); ++position) {
        entering_[position] = costs[basis_[position]];
        for (const auto [row, value] : coefficients(basis_[position])) uncovered[row] -= value * x_[position];
    }
    for (int row = 0; row < rows(); ++row) duals[row] = inverse_.dot(row, entering_.data());
    for (int column = 0; column < columns(); ++column)
        reduced_costs[column] = is_basic(column) ? 0 : reduced_cost(column, duals);
    return std::ranges::all_of(uncovered, [](double error) { return std::abs(error) < kPrimalTolerance; });
}

void Simplex::invert() {
    std::vector<int> columns = basis_;
    inverse_ = Inverse(rows());
    for (int column : columns) position_[column] = -1;
    std::ranges::sort(columns);
    std::ranges::fill(basis_, -1);
    for (int column : columns) {
        inverse_.express(coefficients(column), entering_.data());
        int best = -1;
        for (int position = 0; position < rows(); ++position) {
            if (basis_[position] >= 0) continue;
            if (best < 0 || std::abs(entering_[position]) > std::abs(entering_[best])) best = position;
        }
        if (std::abs(entering_[best]) < kLeastPivot) continue;
        inverse_.replace(best, entering_.data());
        basis_[best] = column, position_[column] = best;
    }
    for (int row = 0; row < rows(); ++row) {
        if (basis_[row] < 0) basis_[row] = position_[row] = row;
    }
}

int Simplex::choose_entering() const {
    double largest = 0, steepest = 0;
    for (double dual : duals) largest = std::max(largest, std::abs(dual));
    const double worth = -kDualTolerance - 1e-11 * largest;
    int best = -1;
    for (int column = 0; column < columns(); ++column) {
        const double reduced = std::min(reduced_costs[column] - worth, 0.0);
        if (reduced * reduced > steepest * lengths_[column])
            best = column, steepest = reduced * reduced / lengths_[column];
    }
    return best;
}

// Harris's rule: of the weights that reach zero at about the same step, the one that falls fastest.
int Simplex::choose_leaving() const {
    double step = kEndless, fastest = kLeastPivot;
    for (int position = 0; position < rows(); ++position) {
        const double room = std::max(x_[position], 0.0) + kPrimalTolerance, rate = entering_[position];
        if (rate > kLeastPivot && room < step * rate) step = room / rate;
    }
    int best = -1;
    for (int position = 0; position < rows(); ++position) {
        const double rate = entering_[position];
        if (rate > fastest && x_[position] <= step * rate) best = position, fastest = rate;
    }
    return best;
}

// The edges' lengths are updated as Goldfarb and Reid do.
void Simplex::pivot(int column, int position, double length) {
    const double element = entering_[position], reduced = reduced_costs[column];
    std::vector<std::array<double, 2>> by_row(rows());
    for (int row = 0; row < rows(); ++row) {
        const double overlap =
            is_basic(row) ? entering_[position_[row]] : inverse_.dot(row, entering_.data());
        by_row[row] = {inverse_.column(row)[position] / element, overlap};
    }
    const int leaving = std::exchange(basis_[position], column);
    position_[column] = position;
    for (int other = 0; other < columns(); ++other) {
        if (is_basic(other)) continue;
        double share = 0, overlap = 0;
        for (const auto [row, value] : coefficients(other))
            share += value * by_row[row][0], overlap += value * by_row[row][1];
        reduced_costs[other] -= reduced * share;
        lengths_[other] =
            std::max(lengths_[other] + share * (share * length - 2 * overlap), 1 + share * share);
    }
    position_[leaving] = -1;
    reduced_costs[column] = 0, reduced_costs[leaving] = -reduced / element;
    lengths_[leaving] = length / (element * element);

    const double step = x_[position] / element;
    for (int other = 0; other < rows(); ++other) x_[other] -= step * entering_[other];
    x_[position] = step;
    inverse_.replace(position, entering_.data());
    ++pivots;
}

}  // namespace microtransit
