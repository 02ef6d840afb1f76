// "Can this stop order be timed?" The rules are difference constraints, whose earliest solution makes
// every stop as little late as it can be.
#pragma once

#include <span>
#include <vector>

#include "model/instance.hpp"

namespace microtransit {

// A chain of visits with windows, least gaps between neighbours, and most gaps between chosen pairs.
// Reusable, so that hot loops do not allocate.
class Chain {
  public:
    void clear();
    // Adds a visit at least `gap` after the last one, and returns its position.
    int visit(double gap, double earliest, double deadline);
    // The last visit comes at most `most` after the one at `position`.
    void limit(int position, double most);

    // Finds the earliest times, or that there are none.
    bool solve();
    double time(int position) const { return events_[position].driven + events_[position].waited; }

  private:
    // A time is the driving so far plus the waiting so far, and waiting only grows along the chain.
    struct Event {
        double driven, waited, most_waited;
    };
    struct Limit {
        int first, last;
        double slack;
    };
    std::vector<Event> events_;
    std::vector<Limit> limits_;
};

// Times whole tours. Holds scratch space, so each thread needs its own.
class Timer {
  public:
    explicit Timer(const Instance& instance) : instance_(instance), boarded_at_(instance.n) {}

    // Every pickup in `nodes` must be followed by its drop-off.
    bool solve(const VehicleType& type, std::span<const int> nodes);
    // After a successful solve. The start depot is position 0, and the end depot follows the last stop.
    double time(int position) const { return chain_.time(position); }

  private:
    const Instance& instance_;
    std::vector<int> boarded_at_;
    Chain chain_;
};

}  // namespace microtransit
