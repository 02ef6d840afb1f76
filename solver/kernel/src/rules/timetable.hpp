// The times that are published for a stop order.
#pragma once

#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "model/instance.hpp"

namespace microtransit {

struct Timetable {
    std::vector<std::pair<double, double>> times;         // the arrival and the start of service, by position
    std::vector<std::tuple<int, double, double>> breaks;  // the position before each, its start and its end
    double worst_overrun;                                 // of any one limit
};

// The cheapest timing, with the waiting done at the depot or with nobody on board where that is free. An
// order that cannot keep its limits is timed too, and overruns them. Each pickup must be followed by its
// drop-off; a drop-off without a pickup is a rider on board from the start.
Timetable timetable(const Instance& instance, int type, std::span<const int> nodes);

}  // namespace microtransit
