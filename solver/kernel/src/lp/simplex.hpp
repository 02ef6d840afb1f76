// The LP that steers column generation: least cost over x ≥ 0 with Ax = b, by steepest-edge primal simplex.
// No proof rests on it. Bounds come from pricing, whatever the duals are.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "halt.hpp"
#include "lp/inverse.hpp"

namespace microtransit {

class Simplex {
  public:
    // It begins with one column for each row, which covers that row alone and costs nothing.
    // Against stalling, each side is moved a little: down in the rows that are `at_least`, and else up.
    Simplex(std::vector<double> sides, const std::vector<bool>& at_least);

    int rows() const { return static_cast<int>(sides_.size()); }
    int columns() const { return static_cast<int>(costs.size()); }
    void add(std::span<const Coefficient> coefficients, double cost);
    // Drops the other columns. These are in rising order, and hold the first ones and the basis.
    void keep(std::span<const int> kept);

    // False if it was halted, or lost its way.
    bool solve(const Halt& halt);
    double value() const;
    std::vector<double> weights() const { return basic_weights(sides_); }  // of the basis
    const std::vector<int>& basis() const { return basis_; }
    double reduced_cost(int column, std::span<const double> at_duals) const;
    bool is_basic(int column) const { return position_[column] >= 0; }
    // The value after a few dual pivots, with one more row: the sum over (column, coefficient) ≤ `limit`.
    double value_with(std::span<const std::pair<int, int>> row, double limit, int most_pivots) const;

    std::vector<double> costs;
    std::vector<double> duals, reduced_costs;
    long pivots = 0;

  private:
    std::span<const Coefficient> coefficients(int column) const {
        return std::span(coefficients_).subspan(starts_[column], starts_[column + 1] - starts_[column]);
    }
    std::vector<double> basic_weights(const std::vector<double>& sides) const;
    bool refresh();
    void invert();
    int choose_entering() const;
    int choose_leaving() const;
    void pivot(int column, int position, double length);
    bool pivot_dually();

    std::vector<double> sides_, moved_sides_;
    std::vector<Coefficient> coefficients_;
    std::vector<std::size_t> starts_{0};
    std::vector<double> lengths_;  // of each column's edge, squared
    std::vector<int> position_;    // in the basis, or −1
    std::vector<int> basis_;
    Inverse inverse_;
    std::vector<double> x_, entering_;  // by position
};

}  // namespace microtransit
