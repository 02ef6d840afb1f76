"""Checks who a plan serves, its seats, its times, its objective and its bound."""

import math
from collections import Counter
from collections.abc import Iterator

from benchmarks.referee.rules import Rules, Stop, Vehicle, earliest_times, lateness_cost
from benchmarks.referee.seats import Json

Routes = list[tuple[str, list[Stop]]]
"""Each route's vehicle type and stops."""
CLOCK_SLACK = 2 / 60  # published times are whole seconds
PUBLISHED_SLACK = 0.011  # published optima have two decimals


def plan_faults(rules: Rules, plan: Json, optimum: float | None = None) -> list[str]:
    """Everything wrong with a plan document. A known optimum also tests its bound and its claim."""
    routes = [
        (route["vehicle_type"], [getattr(rules.requests[s["request"]], s["kind"]) for s in route["stops"]])
        for route in plan["routes"]
    ]
    total, faults = judge_routes(rules, routes)
    if sorted(entry["request"] for entry in plan["unserved"]) != sorted(unserved(rules, routes)):
        faults.append("the list of unserved requests is not those on no route")
    if faults:
        return faults
    for route, (name, stops) in zip(plan["routes"], routes, strict=True):
        faults += [
            f"{route['vehicle']}: {x}" for x in _time_faults(rules, rules.vehicles[name], stops, route)
        ]
    return [*faults, *_claim_faults(plan, total, optimum)]


def judge_routes(rules: Rules, routes: Routes) -> tuple[float, list[str]]:
    """The objective of these stop orders, and the rules that they break."""
    boarded = Counter(stop.request for _, stops in routes for stop in stops if stop.kind == "pickup")
    faults = [f"{name} is served {count} times" for name, count in boarded.items() if count > 1]
    used = Counter(name for name, _ in routes)
    faults += [
        f"{count} routes use {name}" for name, count in used.items() if count > rules.vehicles[name].count
    ]
    total = sum(rules.requests[name].unserved_cost for name in unserved(rules, routes))
    for name, stops in routes:
        if fault := _load_fault(rules, rules.vehicles[name], stops):
            faults.append(fault)
        elif (cost := rules.route_cost(rules.vehicles[name], stops)) is None:
            faults.append(f"no timing satisfies the route that starts with {stops[0].request}")
        else:
            total += cost
    return total, faults


def unserved(rules: Rules, routes: Routes) -> set[str]:
    return rules.requests.keys() - {stop.request for _, stops in routes for stop in stops}


def _claim_faults(plan: Json, total: float, optimum: float | None) -> Iterator[str]:
    bound, proven = plan.get("bound"), plan["status"] == "optimal"
    if abs(plan["objective"] - total) > 0.005:
        yield f"objective {plan['objective']} differs from the recomputed {total:.4f}"
    if bound is not None and bound > min(total, math.inf if optimum is None else optimum) + PUBLISHED_SLACK:
        yield f"bound {bound} lies above a feasible plan"
    if proven and (bound is None or bound < plan["objective"] - 0.0011):
        yield f"called optimal with bound {bound}"
    if proven and optimum is not None and abs(total - optimum) > PUBLISHED_SLACK:
        yield f"called optimal at {total:.4f}, but the optimum is {optimum}"


def _load_fault(rules: Rules, vehicle: Vehicle, stops: list[Stop]) -> str | None:
    on_board: list[str] = []
    for stop in stops:
        if stop.kind == "pickup":
            on_board.append(stop.request)
            if not rules.fits(on_board, vehicle):
                return f"{on_board} do not fit together"
        elif stop.request in on_board:
            on_board.remove(stop.request)
        else:
            return f"{stop.request} is dropped off while not on board"
    return f"{on_board} are never dropped off" if on_board else None


def _time_faults(rules: Rules, vehicle: Vehicle, stops: list[Stop], route: Json) -> list[str]:
    windows, gaps = rules.timing_rules(vehicle, stops)
    earliest = earliest_times(windows, gaps)
    assert earliest is not None
    clocks = [route["start_time"], *(stop["time"] for stop in route["stops"]), route["end_time"]]
    times = [rules.minute(clock) for clock in clocks]
    faults = [
        f"time {clock} is outside its window"
        for clock, time, (low, high) in zip(clocks, times, windows, strict=True)
        if not low - CLOCK_SLACK <= time <= high + CLOCK_SLACK
    ]
    faults += [
        f"{clocks[i]} and {clocks[j]} break a travel, ride or duration limit"
        for i, j, gap in gaps
        if times[j] < times[i] + gap - CLOCK_SLACK
    ]
    published = lateness_cost(stops, [time - CLOCK_SLACK for time in times[1:-1]])
    if published > lateness_cost(stops, earliest[1:-1]) + 1e-6:
        faults.append("the published times are later than the cost admits")
    return faults
