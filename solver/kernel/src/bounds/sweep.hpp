// Looks for the tours of least reduced cost, by extending labels in the order of time.
#pragma once

#include <functional>
#include <vector>

#include "bounds/pool.hpp"

namespace microtransit::bounds {

struct SweepLimits {
    int beam_width;             // 0 for an exact sweep
    std::size_t tours_at_stop;  // for the pool
    // Lower the dual of a trip wherever a tour that has just delivered it is known to end up negative. The
    // sweep then finds good tours all through the day, and not only those that go on from the best so far.
    bool discounts;
    std::size_t most_labels, most_bytes, labels_between_paces;
};

// Is told the time that a sweep has reached, and gives trips to leave out from then on. What the sweep
// proves holds for the other trips, whatever became of the labels with these.
using Pacer = std::function<std::vector<int>(Ticks)>;

struct Swept {
    bool is_finished = false;
    // After a finished exact sweep, no tour has a lower reduced cost, with the pool's rents and these
    // discounts on the trips' duals.
    double least = kInfinity;
    std::vector<double> discounts;
    std::size_t labels = 0;
};

// Offers the states of the best tours to the pool.
Swept sweep(Moves& moves, const Prices& prices, Pool& pool, const Pacer& pacer, const SweepLimits& limits,
            const Halt& halt);

}  // namespace microtransit::bounds
