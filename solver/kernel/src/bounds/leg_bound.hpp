#pragma once

#include "halt.hpp"
#include "model/instance.hpp"

namespace microtransit {

// A weak bound on every plan's cost, for rounds too large to price: a served stop has one leg in and one
// leg out. Takes time in the square of the stops, and gives −∞ if halted.
double leg_bound(const Instance& instance, const Halt& halt);

}  // namespace microtransit
