// Paid duty. Leaving later saves pay until the waiting is used up, but may make stops late.
#pragma once

#include <algorithm>
#include <span>

namespace microtransit {

// A stop that costs `rate` for each minute by which the vehicle leaves after `from`.
struct LateStart {
    double from, rate;

    double cost(double start) const { return start > from ? rate * (start - from) : 0.0; }
};

// The first start from which a further delay saves nothing, or else `last`. It reorders `stops`.
inline double cheapest_start(double duty_cost, double last, std::span<LateStart> stops) {
    std::ranges::sort(stops, {}, &LateStart::from);
    for (const LateStart& stop : stops) {
        if ((duty_cost -= stop.rate) <= 0) return std::min(stop.from, last);
    }
    return last;
}

}  // namespace microtransit
