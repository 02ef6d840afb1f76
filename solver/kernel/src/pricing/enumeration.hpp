// All the tours whose reduced cost is within a margin of the best.
//
// A survey, which is an exact labeling, notes by how much each label lost. From that follows, for each label
// kept, the least that a tour through it can cost. A listing then drops the labels that those figures rule
// out, and joins only such as have just the same future. So each of its paths is a tour, or repeats a trip.
#pragma once

#include <vector>

#include "pricing/labeling.hpp"
#include "pricing/pieces.hpp"

namespace microtransit {

struct Enumeration {
    double margin;  // no tour with a smaller excess is missing
    int trips;
    std::vector<double> best;  // for each vehicle type: its least reduced cost without its own dual, or 0
    std::vector<Piece> pieces;
    long labels = 0;
};

// Lists one vehicle type's tours.
class Enumerator {
  public:
    Enumerator(const Matrix& matrix, const Duals& duals, const Prices& prices, StateGraph& graph,
               LabelStore& store, Effort effort);

    // Lowers the list's margin as far as it must to add about `most_pieces` at most: to 0 if it fails.
    // `singles` are the tours of one trip.
    void add_to(Enumeration& list, const std::vector<Column>& singles, std::size_t most_pieces,
                const Halt& halt);

  private:
    std::vector<Piece> cut_into_pieces(Labeling& listing, double margin, int first_joint) const;
    Entries coefficients(const Piece& piece, const Label* from) const;

    const Matrix& matrix_;
    const Duals& duals_;
    const Prices& prices_;
    StateGraph& graph_;
    Effort effort_;
    Labeling survey_;
    double best_ = 0;
};

}  // namespace microtransit
