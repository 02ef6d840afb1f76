// Twins are trips that a tour can exchange at no cost but that of their duals. Of all tours that differ only
// in which twins they carry and in what order, labeling builds one: the twin with the larger prize boards
// first, and leaves first. Eight twins then make 8 loads, and not 109,600.
#pragma once

#include <vector>

#include "pricing/network.hpp"

namespace microtransit {

// Sets of two or more trips that are alike in all that a tour's rules and costs depend on.
std::vector<std::vector<int>> find_twins(const Instance& instance);

// For each stop, those that cuts and branching should treat as one with it, itself among them. A row that
// tells twins apart multiplies the labels, so where twins are many, this gives the same stop of each twin.
std::vector<std::vector<int>> stops_kept_alike(const Instance& instance);

// Whether these legs cost the same when two twins trade both their stops, or their drop-offs alone.
bool legs_treat_alike(const Network& network, const Square<double>& leg, int one, int other);

}  // namespace microtransit
