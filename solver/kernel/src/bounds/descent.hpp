// Minimises a smooth convex function within limits, by L-BFGS on the variables that no limit holds.
#pragma once

#include <functional>
#include <vector>

#include "halt.hpp"

namespace microtransit::bounds {

using Vector = std::vector<double>;
// Gives its value at the first argument, and fills the second with its gradient.
using Smooth = std::function<double(const Vector&, Vector&)>;

// Each variable stays between 0 and its ceiling. A step of about 1 should change the gradient by about 1.
Vector descend(const Smooth& function, Vector start, const Vector& ceilings, int evaluations,
               const Halt& halt);

}  // namespace microtransit::bounds
