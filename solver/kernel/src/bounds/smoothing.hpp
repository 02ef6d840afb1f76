// Finds duals for the pool with no LP. Each path is driven exp(−reduced cost / temperature) times, within the
// number of vehicles, and the duals are moved until every trip is served once.
#pragma once

#include <tuple>

#include "bounds/descent.hpp"
#include "bounds/graph.hpp"
#include "bounds/prices.hpp"

namespace microtransit::bounds {

struct Ascent {
    double temperature;
    Vector strides;  // how far each dual moves if nothing in the pool holds it back
    Vector ceilings;
    int evaluations;
};

// The ends of the links that are driven at these prizes, and how often.
using Flows = std::vector<std::tuple<int, int, double>>;
Flows flows(Graph& graph, const Vector& prizes, double temperature);

// Leaves the graph measured at other prices.
Vector ascend(Graph& graph, Prices prices, int trips, const Vector& duals, const Ascent& ascent,
              const Halt& halt);

}  // namespace microtransit::bounds
