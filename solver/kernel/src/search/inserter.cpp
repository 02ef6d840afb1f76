#include "search/inserter.hpp"

#include <algorithm>
#include <utility>

namespace microtransit::search {
namespace {

// Only on a very long route does one scan last long enough to matter to the halt.
constexpr int kPositionsPerHaltCheck = 64;

// The least that a route's duty grows by, as new stops are added to it in order. Breaks are left aside.
struct DutyBound {
    const Route& route;
    double driven = route.stops.back().driven, end = route.stops.back().time,
           last_start = route.stops.front().last;

    // The stop is served by `last`, after so much driving. The vehicle reaches `next` at `arrival`.
    DutyBound with_stop(double last, double driven_to_it, double detour, const RouteStop& next,
                        double arrival) const {
        return {route, driven + detour, std::max(end, arrival + route.stops.back().driven - next.driven),
                std::min(last_start, last - driven_to_it)};
    }
    double minutes() const { return std::max(driven, end - last_start) - route.least_duty(); }
};

// False only if the placement makes some stop overdue on the safe clock.
bool may_be_safe(const Instance& instance, const Route& route, int trip, Placement placement) {
    SafeClock clock{route.safe[placement.pickup_after].leaves, 0, kInfinity};
    int place = route.stops[placement.pickup_after].place;
    const auto is_in_time = [&](int node) {
        return clock.serve(instance, std::exchange(place, instance.stops[node].place), node) == 0;
    };
    if (!is_in_time(trip)) return false;
    for (int k = placement.pickup_after; k < placement.dropoff_after; ++k) {
        if (!is_in_time(route.nodes[k])) return false;
    }
    if (!is_in_time(instance.n + trip)) return false;
    const int next = placement.dropoff_after + 1;
    clock.spend(instance.caution.factor * instance.minutes(place, route.stops[next].place));
    return clock.time <= route.safe[next].due + kFilterTolerance;
}

}  // namespace

void splice(const Instance& instance, const Route& route, int trip, Placement placement,
            std::vector<int>& nodes) {
    nodes = route.nodes;
    nodes.insert(nodes.begin() + placement.dropoff_after, instance.n + trip);
    nodes.insert(nodes.begin() + placement.pickup_after, trip);
}

bool Inserter::improve(const Route& route, int trip, Insertion& best, const Halt& halt) {
    floor_ = kInfinity;
    if (!instance_.trips[trip].allows(route.type)) return false;
    const double to_beat = best.cost;
    if (seeks_shortcuts && is_shortcut(route, trip)) {
        floor_ = -kInfinity;
        try_all(route, trip, best, halt);
        return best.cost < to_beat;
    }
    const Stop& pickup = instance_.stops[trip];
    const auto next = route.stops.begin() + 1;
    const double ready = pickup.earliest + pickup.service - kFilterTolerance;
    const auto in_time = std::ranges::lower_bound(next, route.stops.end(), ready, {}, &RouteStop::last);
    const int first = std::max(route.aboard, static_cast<int>(in_time - next)),
              end = pickups_end(route, trip);
    const bool is_plain = instance_.is_plain(instance_.vehicle_types[route.type]);
    int k = first;
    for (; k < end && route.stops[k].time <= pickup.deadline + kFilterTolerance; ++k) {
        is_plain ? try_pickup_after<true>(route, trip, k, best)
                 : try_pickup_after<false>(route, trip, k, best);
        if ((k - first + 1) % kPositionsPerHaltCheck == 0 && halt.due()) break;
    }
    halt.spend(work::kPlacement * (1 + k - first));
    spend_on_appraisals(route, halt);
    return best.cost < to_beat;
}

inline bool Inserter::fits(const Route& route, int trip, int position) {
    Seats& seats = appraiser_.seats;
    return seats.fits(instance_.vehicle_types[route.type], route.stops[position].load + seats.load(trip),
                      [&] {
                          scratch_.assign(1, trip);
                          route.list_riders(position, scratch_);
                          return std::span<const int>(scratch_);
                      });
}

// Rides along from the pickup, with lower bounds on the time and the added cost, and tries the drop-off
// after each stop. Only a placement that passes every bound is timed exactly.
template <bool kIsPlain>
inline void Inserter::try_pickup_after(const Route& route, int trip, int position, Insertion& best) {
    const Stop &pickup = instance_.stops[trip], &dropoff = instance_.stops[instance_.n + trip];
    const RouteStop &before = route.stops[position], &after = route.stops[position + 1];
    const double from_pickup = pickup.service + instance_.minutes(pickup.place, after.place);
    const double last_pickup = std::min(pickup.deadline, after.last - from_pickup) + kFilterTolerance;
    if (std::max(pickup.earliest, before.time + before.service) > last_pickup) return;
    const double to_pickup = before.service + instance_.minutes(before.place, pickup.place);
    double time = std::max(pickup.earliest, before.time + to_pickup);
    if (time > last_pickup) return;
    const double pickup_detour = to_pickup + from_pickup - before.gap;
    if (pickup_detour > before.stretch + kFilterTolerance) return;

    double leg_cost = instance_.cost(pickup.place, after.place);
    double driving = instance_.cost(before.place, pickup.place) + leg_cost - before.leg_cost +
                     instance_.move_cost(trip, route.type);
    double lateness = pickup.lateness_cost(time);
    const double ride = instance_.trips[trip].ride + kFilterTolerance;
    const double last_dropoff = std::min(dropoff.deadline + kFilterTolerance, last_pickup + ride);
    const auto delay_cost = [&](const RouteStop& at, double delayed) {
        if (delayed <= at.time || at.node == kDepot) return 0.0;
        const Stop& stop = instance_.stops[at.node];
        return stop.lateness_cost(delayed) - stop.lateness_cost(at.time);
    };

    // Bounds on what duty and extra riding add, which a plain vehicle type does not have.
    const double duty_cost = instance_.vehicle_types[route.type].duty_cost;
    const double ride_cost = instance_.policy.extra_ride_cost, boarded = before.driven + to_pickup;
    const DutyBound duty =
        DutyBound{route}.with_stop(last_pickup, boarded, pickup_detour, after, time + from_pickup);
    double direct = 0, for_pickup = 0, at_least = 0;
    if constexpr (!kIsPlain) {
        direct = instance_.step(trip, instance_.n + trip);
        for_pickup = ride_cost * before.riders * pickup_detour - route.surplus;
        at_least = for_pickup + duty_cost * duty.minutes() - (instance_.metric ? 0 : ride_cost * direct);
    }

    int place = pickup.place;
    double service = pickup.service, gap = from_pickup, ridden = 0;
    for (int k = position; fits(route, trip, k);) {
        if (const double least = driving + lateness + at_least; least >= best.cost) {
            floor_ = std::min(floor_, least);
            return;
        }
        const RouteStop& next = route.stops[k + 1];
        const double from_dropoff = dropoff.service + instance_.minutes(dropoff.place, next.place);
        const double last = std::min(last_dropoff, next.last - from_dropoff + kFilterTolerance);
        if (std::max(dropoff.earliest, time + service) <= last) {
            const double to_dropoff = service + instance_.minutes(place, dropoff.place);
            const double arrival = std::max(dropoff.earliest, time + to_dropoff);
            const double detour =
                (k == position ? to_pickup : 0) + to_dropoff + from_dropoff - route.stops[k].gap;
            if (arrival <= last && ridden + to_dropoff <= ride &&
                detour <= route.stops[k].stretch + kFilterTolerance) {
                const double all_driving = driving + instance_.cost(place, dropoff.place) +
                                           instance_.cost(dropoff.place, next.place) - leg_cost;
                double cost = all_driving + lateness + dropoff.lateness_cost(arrival) +
                              delay_cost(next, arrival + from_dropoff);
                if constexpr (!kIsPlain) {
                    const double on_board = ridden + to_dropoff, further = to_dropoff + from_dropoff - gap;
                    cost += for_pickup + ride_cost * (route.stops[k].riders * further + on_board - direct) +
                            duty_cost * duty.with_stop(last, boarded + on_board, further, next,
                                                       arrival + from_dropoff)
                                            .minutes();
                }
                if (cost < best.cost && !random_.chance(blink)) {
                    cost = kIsPlain ? all_driving + retimer_.added_lateness(route, trip, {position, k})
                                    : appraise(route, trip, {position, k}, best.cost);
                    if (cost < best.cost) best = {cost, {position, k}};
                }
                floor_ = std::min(floor_, cost);
            }
        }
        if (++k == route.end()) return;
        time = std::max(next.time, time + gap);
        ridden += gap;
        if (time + next.service > last_dropoff || ridden + next.service > ride) return;
        lateness += delay_cost(next, time);
        place = next.place, service = next.service, gap = next.gap, leg_cost = next.leg_cost;
    }
}

// What a placement that has room adds, or `cutoff` if that is less.
double Inserter::appraise(const Route& route, int trip, Placement placement, double cutoff) {
    if (instance_.is_cautious() && !may_be_safe(instance_, route, trip, placement)) return cutoff;
    ++appraisals_;
    splice(instance_, route, trip, placement, scratch_);
    const double of_order = appraiser_.cost_of_order(route.type, scratch_) - route.cost;
    return std::min(cutoff, of_order + appraiser_.cost_of_timing(route.type, scratch_, cutoff - of_order));
}

inline void Inserter::spend_on_appraisals(const Route& route, const Halt& halt) {
    if (appraisals_ == 0) return;
    const bool has_breaks = instance_.vehicle_types[route.type].takes_breaks();
    halt.spend((has_breaks ? work::kAppraisedStopWithBreaks : work::kAppraisedStop) *
               std::exchange(appraisals_, 0) * (route.end() + 2));
}

bool Inserter::is_shortcut(const Route& route, int trip) const {
    constexpr double kRounding = kTimeTolerance / 100;
    const Stop &pickup = instance_.stops[trip], &dropoff = instance_.stops[instance_.n + trip];
    const auto shortens = [&](int from, const Stop& via, int to) {
        const double minutes =
            instance_.minutes(from, via.place) + via.service + instance_.minutes(via.place, to);
        const double cost = instance_.cost(from, via.place) + instance_.cost(via.place, to);
        return minutes + kRounding < instance_.minutes(from, to) ||
               cost + kRounding < instance_.cost(from, to);
    };
    for (int k = 0; k < route.end(); ++k) {
        const int from = route.stops[k].place, to = route.stops[k + 1].place;
        if (shortens(from, pickup, to) || shortens(from, dropoff, to)) return true;
        if (shortens(pickup.place, dropoff, to)) return true;
    }
    return false;
}

// Relies on nothing but the stops' own windows, and on lateness never falling below zero.
void Inserter::try_all(const Route& route, int trip, Insertion& best, const Halt& halt) {
    const Stop &pickup = instance_.stops[trip], &dropoff = instance_.stops[instance_.n + trip];
    const auto may_follow = [&](const Stop& stop, int position) {
        const int before = route.stops[position].node, after = route.stops[position + 1].node;
        return (before == kDepot || instance_.stops[before].earliest <= stop.deadline + kFilterTolerance) &&
               (after == kDepot || stop.earliest <= instance_.stops[after].deadline + kFilterTolerance);
    };
    const auto detour = [&](int position, const Stop& first, const Stop& last) {
        const RouteStop &from = route.stops[position], &to = route.stops[position + 1];
        return instance_.cost(from.place, first.place) + instance_.cost(last.place, to.place) - from.leg_cost;
    };
    const double most_saved =
        instance_.is_plain(instance_.vehicle_types[route.type]) ? route.lateness : kInfinity;
    for (int i = route.aboard; i < pickups_end(route, trip); ++i) {
        if (!may_follow(pickup, i)) continue;
        for (int j = i; j < route.end() && fits(route, trip, j); ++j) {
            if (!may_follow(dropoff, j)) continue;
            const double driving =
                i == j ? detour(i, pickup, dropoff) + instance_.cost(pickup.place, dropoff.place)
                       : detour(i, pickup, pickup) + detour(j, dropoff, dropoff);
            if (driving - most_saved >= best.cost || random_.chance(blink)) continue;
            if (halt.due()) return;
            if (const double cost = appraise(route, trip, {i, j}, best.cost); cost < best.cost)
                best = {cost, {i, j}};
            spend_on_appraisals(route, halt);
        }
    }
}

}  // namespace microtransit::search
