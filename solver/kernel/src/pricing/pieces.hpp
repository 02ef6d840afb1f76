// Tours as the paths of a graph without cycles. Its vertices are joints, and its edges are pieces.
#pragma once

#include <vector>

#include "pricing/matrix.hpp"

namespace microtransit {

// Every tour begins and ends here.
inline constexpr int kDepotJoint = 0;

// A tour's excess is its reduced cost above the best of its vehicle type. It is the sum of its pieces'.
struct Piece {
    int type, tail, head;
    std::vector<int> nodes;
    Entries rows;  // its coefficients in the rows that have a dual, by row
    double excess;
    double onward;  // the least excess from its head to the depot

    double best_excess() const { return excess + onward; }
};

// Fewer pieces, which still make each tour with an excess up to `margin`, or another as good that has the
// same coefficients and trips. Twins count as one trip, which `kin` gives for each.
std::vector<Piece> condense(const std::vector<Piece>& pieces, const std::vector<int>& kin, double margin);

}  // namespace microtransit
