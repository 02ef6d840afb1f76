// All the tours whose reduced cost is within a margin of the best.
//
// A survey, which is an exact labeling, notes by how much each label lost. From that follows, for each label
// kept, the least that a tour through it can cost. A listing then drops the labels that those figures rule
// out, and joins only such as have just the same future. So each of its paths is a tour.
// With dominance in place of that, far fewer labels show which moves those tours make.
#pragma once

#include <vector>

#include "pricing/labeling.hpp"
#include "pricing/pieces.hpp"

namespace microtransit {

struct Enumeration {
    double margin;             // no tour with a smaller excess is missing
    std::vector<double> best;  // for each vehicle type: its least reduced cost without its own dual, or 0
    std::vector<Piece> pieces;
    long labels = 0;
};

// Lists one vehicle type's tours.
class Enumerator {
  public:
    Enumerator(const Matrix& matrix, const Duals& duals, const Prices& prices, StateGraph& graph,
               LabelStore& store, Effort effort);

    // Comes first. It sets the type's best, or else the list's margin to 0. `singles` are the tours of one
    // trip.
    bool survey(Enumeration& list, std::vector<Column> singles, const Halt& halt);
    // Lowers the list's margin as far as it must to add about `most_pieces` at most: to 0 if it fails.
    void add_pieces(Enumeration& list, const Twins& twins, std::size_t most_pieces, const Halt& halt);
    // Confines a new graph to the moves of the tours within the list's margin, or sets that to 0.
    void confine(Enumeration& list, StateGraph& graph, const Halt& halt);

  private:
    Front& guide_for(double margin);
    std::vector<Piece> cut_into_pieces(Labeling& listing, double margin, int first_joint) const;
    Entries coefficients(const Piece& piece, const Label* from) const;

    const Matrix& matrix_;
    const Duals& duals_;
    const Prices& prices_;
    StateGraph& graph_;
    Effort effort_;
    Labeling survey_;
    std::vector<Column> singles_;
    double best_ = 0;
    std::vector<double> least_;  // for each label of the survey
};

}  // namespace microtransit
