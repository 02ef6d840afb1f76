// A party's uncertain size, and the rule by which parties share seats.
#pragma once

#include <utility>
#include <vector>

namespace microtransit {

enum class RiskModel {
    kDeterministic,
    kBoundedSupport,
    kNormal,
    kMeanVariance,
    kTight,
    kTightIndependent,
    kHistogram
};

struct RiskRule {
    RiskModel model;
    double psi;
    double correlation;
    double factor;  // seats held back for each unit of range (bounded support) or of deviation
};

struct Party {
    int booked;
    double mean;
    int min;
    int max;
    double variance;
    std::vector<std::pair<int, double>> histogram;  // (size, probability)
};

}  // namespace microtransit
