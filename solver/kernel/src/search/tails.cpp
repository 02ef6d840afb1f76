#include "search/tails.hpp"

#include <algorithm>

namespace microtransit::search {
namespace {

constexpr double kChanceAmongRuined = 0.3, kChanceOfCrossExchange = 0.5;
constexpr double kMostCostInNoises = 3;

}  // namespace

bool Tails::trade(int vehicle, double time, double noise) {
    const Route& route = plan_.route(vehicle);
    Cut own{vehicle, route.position_at(time)};
    const int direction = random_.chance(0.5) ? 1 : -1;
    while (route.stops[own.position].riders > 0) own.position += direction;
    const double from = route.stops[own.position].time, until = route.stops[own.position + 1].last;

    const bool among_ruined = random_.chance(kChanceAmongRuined);
    const bool goes_back = random_.chance(kChanceOfCrossExchange);
    const auto added = [&](Cut head, Cut tail) {
        return goes_back ? crossing_cost(head, tail) : joining_cost(head, tail) - parting_saves(head);
    };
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
            const double cost = added(own, {other, k}) + added({other, k}, own) + noise * random_.unit();
            if (cost < least) least = cost, best = {other, k};
        }
    }
    if (best.vehicle == kNoVehicle || least > kMostCostInNoises * noise) return false;
    const auto ends = goes_back ? way_back(own, best, kMostCostInNoises * noise - least, noise)
                                : std::pair(last(own), last(best));
    if (!ends) return false;
    replace(own, ends->first, best, ends->second, nodes_[0]);
    replace(best, ends->second, own, ends->first, nodes_[1]);
    return plan_.set(vehicle, nodes_[0], best.vehicle, nodes_[1]);
}

// The cheapest later cuts at which each vehicle can take up its own route again, if they add less than
// `most`.
std::optional<std::pair<Tails::Cut, Tails::Cut>> Tails::way_back(Cut own, Cut other, double most,
                                                                 double noise) {
    const Route &route = plan_.route(own.vehicle), &partner = plan_.route(other.vehicle);
    std::optional<std::pair<Cut, Cut>> best;
    while (++own.position < route.end()) {
        const RouteStop& at = route.stops[own.position];
        if (at.riders > 0) continue;
        Cut back{other.vehicle, partner.position_at(route.stops[own.position + 1].last)};
        for (; back.position > other.position && partner.stops[back.position + 1].last >= at.time;
             --back.position) {
            if (partner.stops[back.position].riders > 0) continue;
            const double cost = crossing_cost(own, back) + crossing_cost(back, own) + noise * random_.unit();
            if (cost < most) most = cost, best = {own, back};
        }
    }
    return best;
}

// What the leg from one route's head to another's tail adds; infinity where it plainly cannot be timed.
double Tails::crossing_cost(Cut head, Cut tail) const {
    const RouteStop& from = plan_.route(head.vehicle).stops[head.position];
    const RouteStop& to = plan_.route(tail.vehicle).stops[tail.position + 1];
    const double arrival = from.time + from.service + instance_.minutes(from.place, to.place);
    return arrival > to.last + kTimeTolerance ? kInfinity
                                              : instance_.cost(from.place, to.place) - from.leg_cost;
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

// Writes one route with the stops between two of its cuts replaced by those between two of another's.
void Tails::replace(Cut from, Cut to, Cut new_from, Cut new_to, std::vector<int>& nodes) const {
    const std::vector<int>&own = plan_.route(from.vehicle).nodes,
          &other = plan_.route(new_from.vehicle).nodes;
    nodes.assign(own.begin(), own.begin() + from.position);
    nodes.insert(nodes.end(), other.begin() + new_from.position, other.begin() + new_to.position);
    nodes.insert(nodes.end(), own.begin() + to.position, own.end());
}

}  // namespace microtransit::search
