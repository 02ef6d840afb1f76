// Prices every vehicle type, and picks a few unlike tours from all that labeling finds.
#pragma once

#include <map>
#include <vector>

#include "pricing/enumeration.hpp"
#include "rules/cost.hpp"

namespace microtransit {

struct Priced {
    std::vector<Column> columns;  // their reduced costs are negative
    // For each vehicle type, the least reduced cost met. It is the least of all if the exact stage was
    // complete.
    std::vector<double> least;
    bool complete = true;
    long labels = 0;
    long hoeffding_rejections = 0;
};

class Pricer {
  public:
    Pricer(const Matrix& matrix, Twins twins);

    Priced price(const Duals& duals, Effort effort, int most_columns, const Halt& halt);
    // Its margin is less than asked for where that would take far more pieces, and 0 where it failed.
    Enumeration enumerate(const Duals& duals, const Twins& twins, double margin, std::size_t most_pieces,
                          Effort effort, const Halt& halt);
    // Makes a new pricer keep to the moves of the tours that `wider` finds within the margin. It lists no
    // pieces.
    Enumeration narrow(Pricer& wider, const Duals& duals, double margin, Effort effort, const Halt& halt);

    const Matrix& matrix;

  private:
    void price_type(int type, const Duals& duals, Effort effort, int most_columns, const Halt& halt,
                    Priced& priced);
    template <class Use>
    Enumeration survey(const Duals& duals, const Twins& twins, double margin, Effort effort, const Halt& halt,
                       Use use);
    void consider(Tour tour, const Duals& duals, Priced& priced);
    std::vector<Column> single_trips(int type, const Duals& duals);
    Prices& prices_of(int type);
    StateGraph& graph_of(int type, std::size_t most_bytes);

    const Network& network_;
    Twins twins_;
    Appraiser appraiser_;
    std::map<int, Prices> prices_;
    std::map<std::vector<int>, StateGraph> graphs_;
    std::map<int, StateGraph> narrowed_;  // by vehicle type, in place of those
    LabelStore store_;
};

}  // namespace microtransit
