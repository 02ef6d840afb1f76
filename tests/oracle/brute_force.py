"""Every route and every plan of a small round, found with none of the product's code.

Of n requests, request i boards at node i and leaves at node n + i. A type is an index into
`vehicle_types_of`. A route's cost is the least over its timings and the places for its breaks.
"""

import json
import math
from dataclasses import replace
from functools import cache, lru_cache
from typing import NamedTuple

from benchmarks.referee.costs import route_cost
from benchmarks.referee.rules import Rules
from benchmarks.referee.timing import earliest_times

QUICK_STEPS = 10_000


class FeasibleRoute(NamedTuple):
    vehicle_type: int
    nodes: tuple[int, ...]
    cost: float


def vehicle_types_of(rules):
    """Vehicles that are alike, as (vehicle, the requests that they may carry).

    The vehicle types come first, less the vehicles that someone is pinned to. Each of those follows alone.
    """
    requests = list(rules.requests.values())
    pins = sorted({request.pin for request in requests} - {None})
    types = [pin.rpartition("-")[0] for pin in pins]
    vehicle_types = [
        (replace(v, count=v.count - types.count(name)), None) for name, v in rules.vehicles.items()
    ]
    vehicle_types += [
        (replace(rules.vehicles[name], count=1), pin) for name, pin in zip(types, pins, strict=True)
    ]
    return [
        (vehicle, {i for i, r in enumerate(requests) if r.pin in (None, pin) and r.needs <= vehicle.features})
        for vehicle, pin in vehicle_types
    ]


def all_routes(document):
    return list(_listed(json.dumps(document)) or _search(document))


def is_listable(document):
    """Does listing its routes take no more than a moment?"""
    return _listed(json.dumps(document)) is not None


def optimum(document, routes=None):
    """The least cost of any plan. `routes` saves listing them again, or restricts the choice."""
    rules = Rules(document)
    vehicle_types = vehicle_types_of(rules)
    cheapest = [{} for _ in vehicle_types]
    for vehicle_type, nodes, cost in all_routes(document) if routes is None else routes:
        served = _served(nodes, len(rules.requests))
        cheapest[vehicle_type][served] = min(cost, cheapest[vehicle_type].get(served, math.inf))
    best = {frozenset(): 0.0}
    for (vehicle, _), choices in zip(vehicle_types, cheapest, strict=True):
        for _ in range(vehicle.count):
            for before, paid in list(best.items()):
                for served, cost in choices.items():
                    if before.isdisjoint(served):
                        best[before | served] = min(paid + cost, best.get(before | served, math.inf))
    return min(paid + unserved_cost(rules, served) for served, paid in best.items())


def all_plans(document, routes=None):
    """Yields each feasible plan once, as (routes, cost), the empty plan included. For tiny rounds."""
    rules = Rules(document)
    n = len(rules.requests)
    by_first_request = [[] for _ in range(n)]
    for route in all_routes(document) if routes is None else routes:
        by_first_request[min(route.nodes)].append((route, _served(route.nodes, n)))

    def complete(request, chosen, served, idle):
        if request == n:
            if (unserved := unserved_cost(rules, served)) < math.inf:
                yield chosen, sum(route.cost for route in chosen) + unserved
            return
        yield from complete(request + 1, chosen, served, idle)
        for route, riders in by_first_request[request]:
            if idle[route.vehicle_type] and served.isdisjoint(riders):
                left = [
                    spare - (vehicle_type == route.vehicle_type) for vehicle_type, spare in enumerate(idle)
                ]
                yield from complete(request + 1, (*chosen, route), served | riders, left)

    return complete(0, (), frozenset(), [vehicle.count for vehicle, _ in vehicle_types_of(rules)])


def _served(nodes, n):
    return frozenset(node for node in nodes if node < n)


def unserved_cost(rules, served):
    """Infinite where someone is taken one way only."""
    names = {name for i, name in enumerate(rules.requests) if i in served}
    if any((out in names) != (back in names) for out, back in rules.round_trips):
        return math.inf
    return sum(request.unserved_cost for i, request in enumerate(rules.requests.values()) if i not in served)


@lru_cache(maxsize=16)
def _listed(text):
    try:
        return list(_search(json.loads(text), QUICK_STEPS))
    except OverflowError:
        return None


def _search(document, max_steps=math.inf):
    rules, steps = Rules(document), 0

    def take_step(size=1):
        nonlocal steps
        steps += size
        if steps > max_steps:
            raise OverflowError

    for vehicle_type, (vehicle, allowed) in enumerate(vehicle_types_of(rules)):
        if vehicle.count:
            for nodes, cost in _routes_of(rules, vehicle, allowed, take_step):
                yield FeasibleRoute(vehicle_type, nodes, cost)


def _routes_of(rules, vehicle, allowed, take_step):
    """Extends every start of a route that can itself be timed, which assumes nothing of the matrix."""
    stops, n = rules.stops, len(rules.requests)
    ride = [request.pickup.service + request.max_ride for request in rules.requests.values()]
    step = {
        a: [stop.service + rules.minutes(stop.place, b.place) for b in stops] for a, stop in enumerate(stops)
    }
    step[None] = [rules.minutes(vehicle.start, stop.place) for stop in stops]
    fits = cache(lambda aboard: rules.fits([stops[trip].request for trip in aboard], vehicle))
    timing_steps = 5 * len(vehicle.breaks) + 5 * (vehicle.max_work < math.inf)

    def extend(nodes, aboard, times, deadlines, gaps):
        take_step()
        if nodes and not aboard:
            take_step(timing_steps)
            cost = route_cost(rules, vehicle, [stops[node] for node in nodes])
            if cost is not None:
                yield nodes, cost
        here = len(times)
        # Whoever is aboard has ridden until the next stop at least, and so has the driver.
        limits = [(here, nodes.index(trip) + 1, -ride[trip]) for trip in aboard]
        limits.append((here, 0, -vehicle.max_duration))
        pickups = [trip for trip in sorted(allowed) if trip not in nodes and fits(aboard | {trip})]
        for node in pickups + [n + trip for trip in aboard]:
            leg = step[nodes[-1] if nodes else None][node]
            pushed = [*times, max(stops[node].earliest, times[-1] + leg)]
            closing = [*deadlines, min(stops[node].deadline, vehicle.latest)]
            rules_so_far = [*gaps, (here - 1, here, leg), *limits]
            if pushed[-1] > closing[-1] + 1e-6:
                continue
            if any(pushed[-1] + gap > pushed[back] for _, back, gap in limits):
                pushed = earliest_times(list(zip(pushed, closing, strict=True)), rules_so_far)
            if pushed is not None:
                yield from extend((*nodes, node), aboard ^ {node % n}, pushed, closing, rules_so_far)

    return extend((), frozenset(), [vehicle.earliest], [vehicle.latest], [])
