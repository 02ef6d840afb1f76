// Finds the cheapest place for a trip in a route.
#pragma once

#include <vector>

#include "halt.hpp"
#include "rules/cost.hpp"
#include "search/random.hpp"
#include "search/retimer.hpp"

namespace microtransit::search {

struct Insertion {
    double cost = kInfinity;  // what it adds
    Placement placement{};
};

// Writes the route's nodes with the trip's among them.
void splice(const Instance& instance, const Route& route, int trip, Placement placement,
            std::vector<int>& nodes);

class Inserter {
  public:
    Inserter(const Instance& instance, Random& random)
        : instance_(instance), random_(random), retimer_(instance), appraiser_(instance) {}

    // Replaces `best` by the cheapest insertion into this route, if that is cheaper, and says so.
    bool improve(const Route& route, int trip, Insertion& best, const Halt& halt);

    // After `improve`: no insertion into that route adds less than this.
    double floor() const { return floor_; }

    // The filters assume that a new stop never makes a leg quicker or cheaper. With this set, that is
    // checked, and where it fails every placement is appraised in full.
    bool seeks_shortcuts = true;
    // The chance of overlooking a placement, which varies a greedy repair.
    double blink = 0;

  private:
    template <bool kIsPlain>
    void try_pickup_after(const Route& route, int trip, int position, Insertion& best);
    double appraise(const Route& route, int trip, Placement placement, double cutoff);
    void spend_on_appraisals(const Route& route, const Halt& halt);
    // One past the last position that the trip's pickup may follow.
    int pickups_end(const Route& route, int trip) const {
        return instance_.is_past(trip) ? route.aboard + 1 : route.end();
    }
    bool fits(const Route& route, int trip, int position);
    bool is_shortcut(const Route& route, int trip) const;
    void try_all(const Route& route, int trip, Insertion& best, const Halt& halt);

    const Instance& instance_;
    Random& random_;
    Retimer retimer_;
    Appraiser appraiser_;
    std::vector<int> scratch_;
    double floor_ = 0;
    int appraisals_ = 0;  // that the halt has yet to be told of
};

}  // namespace microtransit::search
