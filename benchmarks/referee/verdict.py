"""Checks who a plan serves, its seats, its times, its objective and its bound."""

import math
from collections import Counter
from collections.abc import Iterator

from benchmarks.referee.rules import Rules, earliest_times, lateness_cost
from benchmarks.referee.seats import Json

CLOCK_SLACK = 2 / 60  # published times are whole seconds
PUBLISHED_SLACK = 0.011  # published optima have two decimals


def plan_faults(rules: Rules, plan: Json, optimum: float | None = None) -> list[str]:
    """Everything wrong with a plan document. A known optimum also tests its bound and its claim."""
    unserved = [entry["request"] for entry in plan["unserved"]]
    boarded = [s["request"] for route in plan["routes"] for s in route["stops"] if s["kind"] == "pickup"]
    if Counter(boarded + unserved) != Counter(rules.requests.keys()):
        return ["not every request is served or listed as unserved exactly once"]
    used = Counter(route["vehicle_type"] for route in plan["routes"])
    faults = [
        f"{count} routes use {name}" for name, count in used.items() if count > rules.vehicles[name].count
    ]
    total = sum(rules.requests[name].unserved_cost for name in unserved)
    for route in plan["routes"]:
        cost, route_faults = _judge_route(rules, route)
        total += cost
        faults += [f"{route['vehicle']}: {fault}" for fault in route_faults]
    return faults or list(_claim_faults(plan, total, optimum))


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


def _judge_route(rules: Rules, route: Json) -> tuple[float, list[str]]:
    vehicle = rules.vehicles[route["vehicle_type"]]
    stops = [getattr(rules.requests[stop["request"]], stop["kind"]) for stop in route["stops"]]
    on_board: list[str] = []
    for stop in stops:
        if stop.kind == "pickup":
            on_board.append(stop.request)
            if not rules.fits(on_board, vehicle):
                return 0.0, [f"{on_board} do not fit together"]
        elif stop.request in on_board:
            on_board.remove(stop.request)
        else:
            return 0.0, [f"{stop.request} is dropped off while not on board"]
    if on_board:
        return 0.0, [f"{on_board} are never dropped off"]
    windows, gaps = rules.timing_rules(vehicle, stops)
    earliest, cost = earliest_times(windows, gaps), rules.route_cost(vehicle, stops)
    if earliest is None or cost is None:
        return 0.0, ["no timing satisfies this stop order"]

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
    return cost, faults
