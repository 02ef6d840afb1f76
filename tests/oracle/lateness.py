"""Brute force under the limit on lateness: each route, each way to take its breaks, its last safe start."""

import copy
import math
import random

from benchmarks.referee.costs import cost_of_order, ways_to_time
from benchmarks.referee.rules import Rules
from benchmarks.referee.timing import cheapest_times, cost_of_times
from solver.dispatch.reading import resume_day
from solver.documents.round import Round
from solver.model.caution import caution_of
from tests.oracle.brute_force import all_routes, optimum, vehicle_types_of


def with_limit(seed, document):
    rng, document = random.Random(seed), copy.deepcopy(document)
    document.setdefault("risk", {})["late_probability"] = rng.choice([0.05, 0.1, 0.3])
    spreads = [{}, {"drive": 0.1, "day": 0.1, "stop": 0.1}, {"drive": 0, "day": 0.2, "stop": 0}]
    document.setdefault("travel", {})["spread"] = rng.choice(spreads)
    return document


def safe_optimum(document):
    """It takes the factor and the times at which stops are due from the product, and nothing else."""
    round_, rules = Round.model_validate(document), Rules(document)
    factor, trips = caution_of(round_).factor, resume_day(round_, None).trips
    vehicles, best = [vehicle for vehicle, _ in vehicle_types_of(rules)], {}
    # The limit makes no route cheaper, so most need no second look.
    for route in sorted(all_routes(document), key=lambda route: route.cost):
        vehicle, stops = vehicles[route.vehicle_type], [rules.stops[node] for node in route.nodes]
        dues = [trips[stop.request].stop(stop.kind).safe.due for stop in stops]
        riders = route.vehicle_type, frozenset(route.nodes)
        if _last_safe_start(rules, vehicle, stops, dues, factor, ()) < vehicle.earliest - 1e-7:
            continue
        for windows, gaps in ways_to_time(rules, vehicle, stops):
            least = best[riders].cost if riders in best else math.inf
            if least <= route.cost + 1e-7:
                break
            last = _last_safe_start(rules, vehicle, stops, dues, factor, _pauses(stops, windows, gaps))
            windows[0] = windows[0][0], min(windows[0][1], last)
            if last >= windows[0][0] - 1e-7 and (times := cheapest_times(vehicle, stops, windows, gaps)):
                cost = cost_of_order(rules, vehicle, stops) + cost_of_times(vehicle, stops, times)
                best[riders] = route._replace(cost=min(least, cost))
    return optimum(document, list(best.values()))


def _pauses(stops, windows, gaps):
    """Each as the point that follows it, its first start and its length."""
    for begin in range(len(stops) + 2, len(windows), 2):
        length = next(gap for i, j, gap in gaps if (i, j) == (begin, begin + 1))
        yield next(j for i, j, _ in gaps if i == begin + 1), windows[begin][0], length


def _last_safe_start(rules, vehicle, stops, dues, factor, pauses):
    """From the last stop back: when the vehicle must set off for each."""
    by, pauses = math.inf, list(pauses)
    for k in reversed(range(len(stops))):
        by -= factor * stops[k].service
        if stops[k].earliest > by + 1e-7:
            return -math.inf
        by = min(by, dues[k]) - factor * rules.minutes(
            stops[k - 1].place if k else vehicle.start, stops[k].place
        )
        for _, opens, length in (pause for pause in reversed(pauses) if pause[0] == k + 1):
            if opens > (by := by - length) + 1e-7:
                return -math.inf
    return by
