#include "search/retimer.hpp"

#include <algorithm>

namespace microtransit::search {

double Retimer::added_lateness(const Route& route, int trip, Placement placement) {
    route_ = &route, trip_ = trip;
    pickup_ = placement.pickup_after + 1, dropoff_ = placement.dropoff_after + 2;
    if (shifted_.size() < route.stops.size() + 2) shifted_.resize(2 * route.stops.size());
    if (!push_forward() || !pull_pickups()) return kInfinity;
    double added = 0;
    for (int k = first_; k <= last_; ++k) {
        const ShiftedStop& shifted = shifted_[k];
        if (shifted.node == kDepot) continue;
        const Stop& stop = instance_.stops[shifted.node];
        if (shifted.time > stop.latest)
            added += stop.lateness_cost(shifted.time) - stop.lateness_cost(shifted.old_time);
    }
    return added;
}

inline void Retimer::load(int position) {
    if (position == pickup_ || position == dropoff_) {
        const int node = position == pickup_ ? trip_ : instance_.n + trip_;
        const Stop& stop = instance_.stops[node];
        shifted_[position] = {stop.earliest, stop.deadline, stop.service, instance_.trips[trip_].ride,
                              -kInfinity,    node,          stop.place,   position == pickup_ ? -1 : pickup_};
        return;
    }
    const int old_position = position - (position > pickup_) - (position > dropoff_);
    const RouteStop& at = route_->stops[old_position];
    const int partner = at.partner + (at.partner >= pickup_) + (at.partner >= dropoff_ - 1);
    const bool has_new_leg = position + 1 == pickup_ || position + 1 == dropoff_;
    shifted_[position] = {at.time, at.last,  has_new_leg ? at.service : at.gap, at.limit, at.time,
                          at.node, at.place, partner < position ? partner : -1};
}

// Carries the delay along the route until waiting absorbs it.
bool Retimer::push_forward() {
    load(first_ = last_ = pickup_ - 1);
    for (int k = pickup_; k <= route_->end() + 2; ++k) {
        load(k);
        ShiftedStop &from = shifted_[k - 1], &to = shifted_[k];
        if (k <= pickup_ + 1 || k == dropoff_ || k == dropoff_ + 1) {
            from.gap += instance_.minutes(from.place, to.place);
        }
        const double arrival = from.time + from.gap;
        if (k > dropoff_ && arrival <= to.time) break;
        to.time = std::max(to.time, arrival);
        if (to.time > to.last + kFilterTolerance) return false;
        last_ = k;
    }
    return true;
}

// Delays each pickup whose ride has grown too long. Should that delay reach its own drop-off, the
// driving alone is too long.
bool Retimer::pull_pickups() {
    for (int dropoff = last_; dropoff > first_; --dropoff) {
        const ShiftedStop& end = shifted_[dropoff];
        if (end.pickup < 0 || end.time <= end.old_time) continue;
        double time = end.time - end.limit;
        if (end.pickup < first_ && time <= route_->stops[end.pickup].time) continue;
        while (first_ > end.pickup) load(--first_);
        for (int k = end.pickup; time > shifted_[k].time; time += shifted_[k++].gap) {
            if (k == dropoff) {
                if (time > end.time + kFilterTolerance) return false;
                break;
            }
            if (time > shifted_[k].last + kFilterTolerance) return false;
            shifted_[k].time = time;
        }
    }
    return true;
}

}  // namespace microtransit::search
