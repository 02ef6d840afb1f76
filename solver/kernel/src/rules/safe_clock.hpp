// The limit on the chance of being late. A second clock runs beside a tour's times, on which all driving and
// service take longer by a factor. By it, each stop must be reached when it is due.
#pragma once

#include <algorithm>

#include "model/instance.hpp"

namespace microtransit {

// For a vehicle that leaves its depot at s, it shows the later of `time` and s + `busy`.
struct SafeClock {
    double time;        // if the vehicle leaves as soon as it can
    double busy;        // all that has passed but waiting
    double last_start;  // leaving by then makes no stop so far overdue, or more so

    double leaving_at(double start) const { return std::max(time, start + busy); }
    void spend(double minutes) { time += minutes, busy += minutes; }
    void pause(double earliest, double length) { time = std::max(time, earliest), spend(length); }

    // Drives to a stop and serves it. Returns the minutes by which it is overdue there.
    double serve(const Instance& instance, int from_place, int node) {
        const Stop& stop = instance.stops[node];
        const SafeWindow& window = instance.caution.windows[node];
        spend(instance.caution.factor * instance.minutes(from_place, stop.place));
        const double overdue = time > window.due + kTimeTolerance ? time - window.due : 0;
        last_start = std::min(last_start, std::max(window.due, time) - busy);
        pause(window.opens, instance.caution.factor * stop.service);
        return overdue;
    }
};

}  // namespace microtransit
