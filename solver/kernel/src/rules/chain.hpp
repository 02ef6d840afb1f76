// Difference constraints along a route. Their earliest solution makes every stop as little late as it can be.
#pragma once

#include <algorithm>
#include <vector>

#include "model/instance.hpp"

namespace microtransit {

// A chain of events with windows, least gaps between neighbours, and most gaps between chosen pairs.
// Reusable, so that hot loops do not allocate.
class Chain {
  public:
    // A time is the driving so far plus the waiting so far, and waiting only grows along the chain. So an
    // event is delayed by raising `waited`, there and in the events after it.
    struct Event {
        double driven, waited, most_waited;
    };

    void clear() { events_.clear(), limits_.clear(); }
    // Adds an event at least `gap` after the last one, and returns its index.
    int add(double gap, double earliest, double deadline) {
        const double driven = events_.empty() ? 0 : events_.back().driven + gap;
        const double waited = events_.empty() ? earliest : std::max(events_.back().waited, earliest - driven);
        events_.push_back({driven, waited, deadline - driven});
        return last();
    }
    // The last event comes at most `most` after event `first`.
    void limit(int first, double most) {
        limits_.push_back({first, last(), most - (events_.back().driven - events_[first].driven)});
    }

    // Finds the earliest times, and returns the minutes by which they overrun deadlines and limits.
    double solve();
    double worst = 0;  // the most by which they overrun any one

    int last() const { return static_cast<int>(events_.size()) - 1; }
    const Event& operator[](int event) const { return events_[event]; }
    double time(int event) const { return events_[event].driven + events_[event].waited; }

  private:
    struct Limit {
        int first, last;
        double slack;
    };
    std::vector<Event> events_;
    std::vector<Limit> limits_;
};

}  // namespace microtransit
