// Takes the place of dominance where all good tours are wanted, and not only the best.
#pragma once

#include <random>
#include <unordered_map>
#include <vector>

#include "pricing/front.hpp"

namespace microtransit {

// A label's *past* is a hash of what the master sees of its paths: the trips, with twins as one, and the
// coefficients. Labels come in order of time.
class Sieve {
  public:
    Sieve(const Matrix& matrix, const Duals& duals, const Twins& twins, int type);

    // By a label with the same past. No plan then needs its paths.
    bool is_dominated(const Label& label, const LabelRules& rules);
    // Hands its paths to a label that is no dearer and has just the same future, if there is one.
    Better merge(const Label& label);
    void add(const Label& label);

  private:
    struct Past {
        std::uint64_t hash = 0;
        bool is_passed_on = false;  // so it can take no more paths
    };

    std::uint64_t past_of(const Label& label);

    std::mt19937_64 random_;
    Square<std::uint64_t> legs_;  // what each adds to a past
    std::vector<Past> pasts_;     // by a label's number
    std::unordered_map<std::uint64_t, std::vector<const Label*>> by_past_;
    std::unordered_map<const State*, std::vector<const Label*>> latest_;  // all at one time
};

}  // namespace microtransit
