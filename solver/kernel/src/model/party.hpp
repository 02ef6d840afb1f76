// A party's uncertain size, and the rule by which parties share seats. `solver.kernel.seats` states each of
// the risk models in these terms.
#pragma once

#include <utility>
#include <vector>

namespace microtransit {

// How the chance of an overflow follows from the parties' laws: bounded whatever their dependence, bounded
// for independent parties, or exactly. With kMoments, the laws are not looked at.
enum class Overflow { kMoments, kAnyDependence, kIndependent, kExact };

struct RiskRule {
    Overflow overflow;
    double psi;
    double correlation;
    double factor;  // seats held back for each unit of deviation
};

struct Party {
    double taken;  // seats, before any are held back
    double mean;
    double variance;
    int min;
    int max;
    std::vector<std::pair<int, double>> law;  // (size, probability), the largest size last
};

}  // namespace microtransit
