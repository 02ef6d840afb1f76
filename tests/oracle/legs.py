"""Small rounds whose windows let a rider's legs overlap, and their best plans that keep the legs in order.

The order ties the vehicles' times together, so each plan is timed as a whole, by a linear program.
"""

import heapq
import math
import random
from datetime import datetime, timedelta
from functools import cache
from itertools import accumulate, count, pairwise, product

from pyscipopt import Model, quicksum

from benchmarks.referee.costs import cost_of_order, ways_to_time
from benchmarks.referee.rules import Rules
from benchmarks.referee.timing import cost_of_times, earliest_times, joined
from tests.oracle.added_rules import RULES
from tests.oracle.brute_force import all_routes, is_listable, optimum, unserved_cost, vehicle_types_of
from tests.oracle.rounds import random_round


def round_with_legs(seed):
    """Three to five requests in chains of two or three legs. Half have drivers' and riders' rules too."""
    rng = random.Random(seed)
    while True:
        rules = sorted({*RULES} - {"returns"}) if seed % 2 else ()
        document = random_round(rng.randrange(10**9), requests=rng.choice([3, 4, 4, 5]), rules=rules)
        document["vehicles"][0]["count"] += 1
        free = rng.sample(document["requests"], len(document["requests"]))
        while len(free) > 1 and (len(free) > 2 or rng.random() < 0.6):
            size = rng.choice([2, 2, 3])
            chain, free = sorted(free[:size], key=lambda leg: leg["pickup"]["earliest"]), free[size:]
            for out, back in pairwise(chain):
                _link(rng, out, back)
        if is_listable(document):
            return document


def _link(rng, out, back):
    back["return_of"] = out["id"]
    if out["dropoff"].get("latest", "") > back["pickup"]["earliest"]:
        del out["dropoff"]["latest"]
    if rng.random() < 0.3:  # due as the return opens, and free to be late
        due = max(back["pickup"]["earliest"], out["dropoff"].get("earliest", ""))
        out["dropoff"] |= {"latest": due, "window": "soft"} if due == back["pickup"]["earliest"] else {}
    if rng.random() < 0.4:
        back["pickup"]["window"] = "soft"
    elif rng.random() < 0.7:
        closes = datetime.fromisoformat(back["pickup"]["latest"]) + timedelta(minutes=rng.choice([10, 20]))
        back["pickup"]["latest"] = closes.isoformat()
    if rng.random() < 0.7:
        back["dropoff"].pop("latest", None)


def optimum_in_order(document):
    """Tries plans by their cost without the rule, until that is no less than the best with it."""
    rules, routes = Rules(document), all_routes(document)
    if not rules.round_trips:
        return optimum(document, routes)
    n, stops, vehicles = len(rules.requests), rules.stops, [v for v, _ in vehicle_types_of(rules)]
    by_riders = [{} for _ in range(n)]
    for route in routes:
        riders = frozenset(node for node in route.nodes if node < n)
        by_riders[min(riders)].setdefault((route.vehicle_type, riders), []).append(route)

    def steps(request, served, idle):
        """The routes that could begin with this request, or none, each with the state that follows."""
        yield [None], (request + 1, served, idle)
        for (kind, riders), alike in by_riders[request].items():
            if idle[kind] and served.isdisjoint(riders):
                left = tuple(spare - (other == kind) for other, spare in enumerate(idle))
                yield alike, (request + 1, served | riders, left)

    @cache
    def least_to_come(*state):
        if state[0] == n:
            return unserved_cost(rules, state[1])
        return min(min(map(_cost, alike)) + least_to_come(*after) for alike, after in steps(*state))

    @cache
    def timings(route):
        return list(ways_to_time(rules, vehicles[route.vehicle_type], [stops[node] for node in route.nodes]))

    @cache
    def true_cost(chosen):
        plan = [(vehicles[route.vehicle_type], [stops[node] for node in route.nodes]) for route in chosen]
        alone, order = sum(map(_cost, chosen)), sum(cost_of_order(rules, *route) for route in plan)
        least = math.inf
        for each in product(*map(timings, chosen)):
            if (least := min(least, order + _cost_of_times(rules, plan, each))) <= alone + 1e-7:
                break
        return least

    best, tickets = math.inf, count()
    waiting = [(-math.inf, next(tickets), (), (0, frozenset(), tuple(v.count for v in vehicles)))]
    while waiting and waiting[0][0] < best - 1e-7:
        *_, chosen, state = heapq.heappop(waiting)
        paid = true_cost(chosen) if chosen else 0.0
        if state[0] == n:
            best = min(best, paid + least_to_come(*state))
            continue
        for alike, after in steps(*state) if paid < math.inf else ():
            for route in alike:
                longer = (*chosen, route) if route else chosen
                heapq.heappush(
                    waiting, (paid + _cost(route) + least_to_come(*after), next(tickets), longer, after)
                )
    return best


def _cost(route):
    return route.cost if route else 0.0


def _cost_of_times(rules, plan, timings):
    """The least lateness and duty."""
    windows, gaps = joined(rules, [stops for _, stops in plan], timings)
    if (earliest := earliest_times(windows, gaps)) is None:
        return math.inf
    firsts = accumulate((len(own_windows) for own_windows, _ in timings), initial=0)
    routes = list(zip(plan, firsts, strict=False))
    if not any(vehicle.duty_cost for vehicle, _ in plan):
        return sum(cost_of_times(*route, earliest[first:]) for route, first in routes)
    model = Model()
    model.hideOutput()
    times = [model.addVar(lb=opens, ub=min(closes, 1e6)) for opens, closes in windows]
    for i, j, gap in gaps:
        if gap > -math.inf:
            model.addCons(times[j] >= times[i] + gap)
    costs = []
    for (vehicle, stops), first in routes:
        costs.append(vehicle.duty_cost * (times[first + len(stops) + 1] - times[first]))
        for point, stop in enumerate(stops, first + 1):
            model.addCons((late := model.addVar()) >= times[point] - stop.latest)
            costs.append(stop.late_cost * late)
    model.setObjective(quicksum(costs))
    model.optimize()
    return model.getObjVal()
