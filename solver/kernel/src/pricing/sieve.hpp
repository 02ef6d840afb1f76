// Takes the place of dominance where all good tours are wanted, and not only the best.
#pragma once

#include <unordered_map>
#include <vector>

#include "pricing/front.hpp"

namespace microtransit {

class Sieve {
  public:
    // A label that loses to one of the `guide` begins no good tour.
    explicit Sieve(Front& guide) : guide_(guide) {}

    bool rules_out(const Label& label) { return static_cast<bool>(guide_.better_than(label)); }
    // A label that is no dearer, and has just the same future. Labels come in order of time.
    Better equal_to(const Label& label) const;
    void add(const Label& label);

  private:
    Front& guide_;
    std::unordered_map<const State*, std::vector<const Label*>> latest_;  // all at one time
};

}  // namespace microtransit
