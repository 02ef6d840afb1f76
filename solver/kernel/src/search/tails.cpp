#include "search/tails.hpp"

#include <algorithm>

namespace microtransit::search {
namespace {

constexpr double kChanceAmongRuined = 0.3;
constexpr double kMostCostInNoises = 3;

}  // namespace

bool Tails::trade(int vehicle, double time, double noise) {
    const Route& route = plan_.route(vehicle);
    Cut own{vehicle, route.position_at(time)};
    const int direction = random_.chance(0.5) ? 1 : -1;
    while (route.stops[own.position].riders > 0) own.position += direction;
    const double from = route.stops[own.position].time, until = route.stops[own.position + 1].last;

    const bool among_ruined = random_.chance(kChanceAmongRuined);
    Cut best{kNoVehicle, 0};
    double least = kInfinity;
    for (int other : plan_.choices()) {
        if (other == vehicle || (among_ruined && !plan_.is_changed(other))) continue;
        const Route& partner = plan_.route(other);
        const bool is_alike = partner.type == route.type;
        for (int k = partner.position_at(until); k >= 0 && partner.stops[k + 1].last >= from; --k) {
            if (partner.stops[k].riders > 0) continue;
            if (k + 1 == partner.end() && own.position + 1 == route.end()) continue;
            if (is_alike && k == 0 && own.position == 0) continue;
            const double cost = joining_cost(own, {other, k}) + joining_cost({other, k}, own) -
                                parting_saves(own) - parting_saves({other, k}) + noise * random_.unit();
            if (cost < least) least = cost, best = {other, k};
        }
    }
    if (best.vehicle == kNoVehicle || least > kMostCostInNoises * noise) return false;
    join(own, best, nodes_[0]);
    join(best, own, nodes_[1]);
    return plan_.set(vehicle, nodes_[0], best.vehicle, nodes_[1]);
}

double Tails::parting_saves(Cut cut) const {
    const Route& route = plan_.route(cut.vehicle);
    return route.stops[cut.position].leg_cost +
           instance_.vehicle_types[route.type].duty_cost * route.least_duty();
}

// The leg from one route's head to another's tail, and their duty; infinity where that plainly cannot be
// timed.
double Tails::joining_cost(Cut head, Cut tail) const {
    const Route &first = plan_.route(head.vehicle), &second = plan_.route(tail.vehicle);
    const VehicleType& type = instance_.vehicle_types[first.type];
    const bool has_tail = tail.position + 1 < second.end();
    if (head.position == 0 && !has_tail) return -type.fixed_cost;
    const RouteStop& from = first.stops[head.position];
    const RouteStop& to = has_tail ? second.stops[tail.position + 1] : first.stops.back();
    const double gap = from.service + instance_.minutes(from.place, to.place);
    const double driven = from.driven + gap + (has_tail ? second.stops.back().driven - to.driven : 0);
    if (head.position > 0 && has_tail && from.time + gap > to.last + kTimeTolerance) return kInfinity;
    if (driven > type.max_duration + kTimeTolerance) return kInfinity;
    double cost = instance_.cost(from.place, to.place);
    if (has_tail) cost += instance_.stops[to.node].lateness_cost(from.time + gap);
    if (type.duty_cost == 0) return cost;

    // A head or a tail is taken to start and end as it does now.
    const double end =
        has_tail ? std::max(second.stops.back().time, from.time + driven - from.driven) : from.time + gap;
    const double last_start = std::min(head.position > 0 ? first.stops.front().last : type.latest_start(),
                                       to.last - gap - from.driven);
    if (end - last_start > type.max_duration + kTimeTolerance) return kInfinity;
    return cost + type.duty_cost * std::max(driven, end - last_start);
}

void Tails::join(Cut head, Cut tail, std::vector<int>& nodes) const {
    const std::vector<int>&first = plan_.route(head.vehicle).nodes, &second = plan_.route(tail.vehicle).nodes;
    nodes.assign(first.begin(), first.begin() + head.position);
    nodes.insert(nodes.end(), second.begin() + tail.position, second.end());
}

}  // namespace microtransit::search
