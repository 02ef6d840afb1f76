#include "rules/timing.hpp"

#include <algorithm>

namespace microtransit {

void Chain::clear() {
    events_.clear();
    limits_.clear();
}

int Chain::visit(double gap, double earliest, double deadline) {
    const double driven = events_.empty() ? 0 : events_.back().driven + gap;
    const double waited = events_.empty() ? earliest : std::max(events_.back().waited, earliest - driven);
    events_.push_back({driven, waited, deadline - driven + kTimeTolerance});
    return static_cast<int>(events_.size()) - 1;
}

void Chain::limit(int position, double most) {
    const double slack = most - (events_.back().driven - events_[position].driven);
    limits_.push_back({position, static_cast<int>(events_.size()) - 1, slack});
}

bool Chain::solve() {
    for (Limit& limit : limits_) {
        if (limit.slack < -kTimeTolerance) return false;
        limit.slack = std::max(limit.slack, 0.0);
    }
    // Delaying a limit's first visit moves no visit from its last one on, so one backward pass settles all.
    for (auto limit = limits_.rbegin(); limit != limits_.rend(); ++limit) {
        const double waited = events_[limit->last].waited - limit->slack;
        for (int k = limit->first; events_[k].waited < waited; ++k) events_[k].waited = waited;
    }
    return std::ranges::all_of(events_, [](const Event& visit) { return visit.waited <= visit.most_waited; });
}

bool Timer::solve(const VehicleType& type, std::span<const int> nodes) {
    chain_.clear();
    chain_.visit(0, type.earliest, type.latest);
    int place = type.start;
    double service = 0;
    for (int node : nodes) {
        const Stop& stop = instance_.stops[node];
        const int trip = instance_.trip_of(node);
        const int position =
            chain_.visit(service + instance_.minutes(place, stop.place), stop.earliest, stop.deadline);
        if (instance_.is_pickup(node)) {
            boarded_at_[trip] = position;
        } else {
            chain_.limit(boarded_at_[trip], instance_.trips[trip].ride);
        }
        place = stop.place;
        service = stop.service;
    }
    chain_.visit(service + instance_.minutes(place, type.end), type.earliest, type.latest);
    chain_.limit(0, type.max_duration);
    return chain_.solve();
}

}  // namespace microtransit
