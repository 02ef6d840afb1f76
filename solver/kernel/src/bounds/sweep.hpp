// Looks for the tours of least reduced cost, by extending labels in the order of time.
#pragma once

#include <vector>

#include "bounds/pacer.hpp"
#include "bounds/pool.hpp"

namespace microtransit::bounds {

struct SweepLimits {
    int beam_width;             // 0 for an exact sweep
    std::size_t tours_at_stop;  // for the pool
    // Lower the dual of a trip wherever a tour that has just delivered it is known to end up negative. The
    // sweep then finds good tours all through the day, and not only those that go on from the best so far.
    bool discounts;
    std::size_t most_labels, most_bytes;
    double seconds;  // see `Pacer`
};

struct Swept {
    bool is_finished = false;
    // After a finished exact sweep, no tour has a lower reduced cost, with the pool's rents and these
    // discounts on the trips' duals.
    double least = kInfinity;
    std::vector<double> discounts;
    std::vector<State> states;  // for the pool
    std::size_t labels = 0;
};

Swept sweep(Moves& moves, const Prices& prices, Pool& pool, Pacer& pacer, const SweepLimits& limits,
            const Halt& halt);

}  // namespace microtransit::bounds
