#include "rules/timing.hpp"

#include <algorithm>
#include <utility>

namespace microtransit {

template <bool kAllRules>
void Timer::lay_out(const VehicleType& type, std::span<const int> nodes, const BreakPlan* breaks) {
    chain.clear();
    chain.add(0, kAllRules ? std::max(type.earliest, breaks->leaves_from) : type.earliest,
              type.latest_start());
    int place = type.start, riders = 0;
    double service = 0;
    std::size_t paused = 0;
    const auto leave = [&] {
        const int event = chain.last(), position = static_cast<int>(positions.size());
        for (; paused < breaks->pauses.size() && breaks->pauses[paused].after == position; ++paused) {
            add_pause(type, *breaks->pauses[paused].pause, std::exchange(service, 0));
        }
        positions.push_back({event, chain.last(), riders});
    };
    if constexpr (kAllRules) {
        positions.clear();
        stretch_start = 0;
        for (int node : nodes) riders += instance_.is_pickup(node) ? -1 : 1;
    }

    for (int node : nodes) {
        if constexpr (kAllRules) leave();
        const Stop& stop = stops_[node];
        const int trip = instance_.trip_of(node);
        const double gap = service + instance_.minutes(place, stop.place);
        const int event = chain.add(gap, stop.earliest, stop.deadline);
        if (kAllRules && riders > 0 && event > 1 && type.max_wait < kInfinity) {
            chain.limit(event - 1, gap + type.max_wait);
        }
        if (instance_.is_pickup(node)) {
            boarded_at_[trip] = event, ++riders;
        } else {
            if (boarded_at_[trip] != kAboard) chain.limit(boarded_at_[trip], instance_.trips[trip].ride);
            --riders;
        }
        place = stop.place, service = stop.service;
    }

    if constexpr (kAllRules) leave();
    const double home = service + instance_.minutes(place, type.end);
    if (kAllRules && breaks->is_whole) {
        end_stretch(type, home, type.earliest, std::min(type.latest, breaks->return_by));
    } else {
        chain.add(home, type.earliest, type.latest);
    }
    chain.limit(0, type.max_duration);
    if constexpr (kAllRules) positions.push_back({chain.last(), chain.last(), 0});
}

void Timer::add_pause(const VehicleType& type, const Pause& pause, double service) {
    if (pause.ends_stretch) {
        end_stretch(type, service, pause.earliest, pause.latest);
    } else {
        chain.add(service, pause.earliest, pause.latest);
    }
    chain.add(pause.length, -kInfinity, kInfinity);
    if (pause.ends_stretch) stretch_start = chain.last();
}

// Adds the event at which a stretch of work ends.
void Timer::end_stretch(const VehicleType& type, double gap, double earliest, double deadline) {
    if (type.under_way && stretch_start == 0) {  // it cannot begin later
        chain.add(gap, earliest, std::min(deadline, type.earliest + type.max_work - type.worked));
    } else {
        chain.add(gap, earliest, deadline);
        chain.limit(stretch_start, type.max_work);
    }
}

bool Timer::solve(const VehicleType& type, std::span<const int> nodes) {
    lay_out<false>(type, nodes, nullptr);
    return chain.solve() == 0;
}

double Timer::cheapest(const VehicleType& type, std::span<const int> nodes, const BreakPlan& breaks) {
    lay_out<true>(type, nodes, &breaks);
    overrun = chain.solve();
    double cost = overrun > 0 ? overrun * overrun_cost : 0;
    if (cost < kInfinity && instance_.is_cautious()) {
        if (const double overdue = run_safe_clock(type, nodes, breaks)) cost += overdue * overdue_cost;
    }
    if (cost == kInfinity) return cost;

    start = chain[0].waited;
    const double last = type.duty_cost > 0 ? std::min(latest_start(), chain[chain.last()].waited) : start;
    late_starts_.clear();
    cost += list_late_starts(nodes, static_cast<int>(nodes.size()), last, late_starts_);
    start = cheapest_start(type.duty_cost, last, late_starts_);
    for (const LateStart& stop : late_starts_) cost += stop.cost(start);
    return cost + type.duty_cost * (time(chain.last()) - start);
}

// Returns the minutes by which the stops are overdue.
double Timer::run_safe_clock(const VehicleType& type, std::span<const int> nodes, const BreakPlan& breaks) {
    SafeClock clock{chain[0].waited, 0, kInfinity};
    double overdue = 0;
    auto placed = breaks.pauses.begin();
    safe.clear();
    for (int position = 0, place = type.start;; ++position) {
        for (; placed != breaks.pauses.end() && placed->after == position; ++placed)
            clock.pause(placed->pause->earliest, placed->pause->length);
        safe.push_back({clock, overdue});
        if (position == std::ssize(nodes)) return overdue;
        overdue +=
            clock.serve(instance_, std::exchange(place, stops_[nodes[position]].place), nodes[position]);
    }
}

double Timer::latest_start() const {
    double last = last_safe_start();
    for (int k = 0; k <= chain.last(); ++k)
        last = std::min(last, std::max(chain[k].waited, chain[k].most_waited));
    return last;
}

double Timer::list_late_starts(std::span<const int> nodes, int count, double last,
                               std::vector<LateStart>& list) const {
    double lateness = 0;
    for (int k = 0; k < count; ++k) {
        const Stop& stop = stops_[nodes[k]];
        const Chain::Event& event = chain[positions[k + 1].event];
        lateness += stop.lateness_cost(event.driven + event.waited);
        const double from = std::max(event.waited, stop.latest - event.driven);
        if (from < last && stop.late_cost > 0) list.push_back({from, stop.late_cost});
    }
    return lateness;
}

}  // namespace microtransit
