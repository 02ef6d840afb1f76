// Finds inequalities that every plan obeys and a fractional solution of the master does not.
#pragma once

#include <array>
#include <vector>

#include "pricing/network.hpp"

namespace microtransit {

// A fractional solution: tours with weights.
class Support {
  public:
    Support(const Network& network, std::vector<Tour> tours, std::vector<double> weights);

    const Network& network;
    std::vector<Tour> tours;
    std::vector<double> weights;
    Square<double> flow;
    std::vector<std::vector<int>> heads, neighbours;  // over arcs that carry flow, the depot left out
    std::vector<double> served;                       // for each trip
    // For each stop, those that a cut holds all or none of.
    std::vector<std::vector<int>> alike;
};

// Each returns at most `most` cuts, the most violated first.

// Sets of stops, of two trips or more, that no vehicle can serve in one go:
//     flow out of the set + its unserved trips ≥ 2.
// For `capacity_sets`, those who ride into the set, or out of it, fit no vehicle together.
std::vector<std::vector<int>> capacity_sets(const Support& support, int most);
// For `two_path_sets`, no order of the stops can be timed.
std::vector<std::vector<int>> two_path_sets(const Support& support, int most);
// Sets with a fractional outflow, those nearest to 1.5 first.
std::vector<std::vector<int>> branching_sets(const Support& support, int most);

// Paths from a trip's pickup to its drop-off that no tour can hold, even with other stops between.
// A plan uses at most all but two of the arcs: with one gap, the trip would still tie both parts to one tour.
std::vector<std::vector<int>> infeasible_paths(const Support& support, int most);

// Three trips, of which at most one tour can carry two or more.
std::vector<std::array<int, 3>> subset_rows(const Support& support, int most);

}  // namespace microtransit
