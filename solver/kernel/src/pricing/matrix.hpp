// The master's cuts and branching rows, and their coefficients in tours.
#pragma once

#include <array>
#include <utility>
#include <variant>
#include <vector>

#include "pricing/network.hpp"

namespace microtransit {

using Arc = std::pair<int, int>;

// Counts the arcs of a set that a tour of the given vehicle type, or of any, drives.
struct ArcRow {
    int type;
    std::vector<Arc> arcs;

    bool covers(int tour_type) const { return type == kAnyType || type == tour_type; }
};

// Counts a tour once if it carries at least two of three trips.
struct SubsetRow {
    std::array<int, 3> trips;

    int visits(std::span<const int> nodes) const {
        int count = 0;
        for (int node : nodes) count += node == trips[0] || node == trips[1] || node == trips[2];
        return count;
    }
};

using Row = std::variant<ArcRow, SubsetRow>;
using Entries = std::vector<std::pair<int, int>>;  // (row or column, coefficient)

struct Duals {
    std::vector<double> trips, vehicle_types, rows;  // a trip whose dual is −∞ is left out
    double cost_weight;                              // 1, or 0 for the Farkas duals of an infeasible master
};

struct Column {
    Tour tour;
    double cost;
    double reduced_cost;
};

// No more may have a dual at one time, since every label keeps a bit for each.
inline constexpr int kMostSubsetRows = 256;

class Matrix {
  public:
    explicit Matrix(const Network& network_) : network(network_) {}

    void add_arc_row(const std::vector<Arc>& arcs, int type);
    void add_subset_row(std::array<int, 3> trips);

    int coefficient(int row, const Tour& tour) const;
    // Its coefficients in an LP whose rows are the trips, the vehicle types, then these of the rows here.
    Entries whole_column(const Tour& tour, std::span<const int> rows) const;
    double reduced_cost(const Tour& tour, double cost, const Duals& duals) const;
    // How many of the arcs along a path an arc row counts.
    int arcs_counted(int row, int type, std::span<const int> path) const;
    const std::vector<Row>& rows() const { return rows_; }

    const Network& network;

  private:
    std::vector<Row> rows_;
    std::vector<std::vector<bool>> arc_masks_;  // for each row, by tail and head
};

}  // namespace microtransit
