"""Checks who a plan serves, its seats, its times, its breaks, its objective and its bound."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from benchmarks.referee.costs import cost_of_order, route_cost
from benchmarks.referee.rules import Rules, Stop, Vehicle
from benchmarks.referee.seats import Json
from benchmarks.referee.timing import (
    Pause,
    cost_of_times,
    earliest_times,
    empty_points,
    joined,
    timing_rules,
    work_limits,
)

Routes = list[tuple[str, list[Stop]]]
"""Each route's vehicle type and stops."""
Times = dict[tuple[str, str], float]
"""By request and kind of stop."""
CLOCK_SLACK = 2 / 60  # published times are whole seconds
_ROUNDING = 0.6 / 60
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
    times = {(s["request"], s["kind"]): rules.minute(s["time"]) for x in plan["routes"] for s in x["stops"]}
    if faults := list(_order_faults(rules, times)):
        return faults
    alone, routes = total, [(name, [_in_turn(rules, x, times) for x in stops]) for name, stops in routes]
    total, faults = judge_routes(rules, routes)
    if faults:
        return faults
    rates = (rules.vehicles[name].duty_cost + sum(x.late_cost for x in stops) for name, stops in routes)
    rounding = 0.0 if abs(plan["objective"] - alone) <= 0.005 else 2 * CLOCK_SLACK * sum(rates)
    total = min(max(plan["objective"], total), total + rounding)
    for route, (name, stops) in zip(plan["routes"], routes, strict=True):
        pinned = [x.request for x in stops if rules.requests[x.request].pin not in (None, route["vehicle"])]
        faults += [f"{request} is pinned to another vehicle" for request in dict.fromkeys(pinned)]
        faults += [
            f"{route['vehicle']}: {x}" for x in _time_faults(rules, rules.vehicles[name], stops, route)
        ]
    return [*faults, *_claim_faults(plan, total, optimum)]


def judge_routes(rules: Rules, routes: Routes) -> tuple[float, list[str]]:
    """The objective of these stop orders, each at its own best times, and the rules that they break.

    It leaves out what waiting for another vehicle costs, which `plan_faults` reads from a plan's times.
    """
    boarded = Counter(stop.request for _, stops in routes for stop in stops if stop.kind == "pickup")
    faults = [f"{name} is served {count} times" for name, count in boarded.items() if count > 1]
    faults += [
        f"only one of {out} and its return is served"
        for out, back in rules.round_trips
        if (out in boarded) != (back in boarded)
    ]
    used = Counter(name for name, _ in routes)
    faults += [
        f"{count} routes use {name}" for name, count in used.items() if count > rules.vehicles[name].count
    ]
    total = sum(rules.requests[name].unserved_cost for name in unserved(rules, routes))
    for name, stops in routes:
        if fault := _load_fault(rules, rules.vehicles[name], stops):
            faults.append(fault)
        elif (cost := route_cost(rules, rules.vehicles[name], stops)) is None:
            faults.append(f"no timing satisfies the route that starts with {stops[0].request}")
        else:
            total += cost
    if rules.round_trips and not faults:
        timings = [timing_rules(rules, rules.vehicles[name], stops) for name, stops in routes]
        if earliest_times(*joined(rules, [stops for _, stops in routes], timings)) is None:
            faults.append("no timing keeps every rider's legs in order")
    return total, faults


def unserved(rules: Rules, routes: Routes) -> set[str]:
    return rules.requests.keys() - {stop.request for _, stops in routes for stop in stops}


def _order_faults(rules: Rules, times: Times) -> Iterator[str]:
    for out, back in rules.round_trips:
        arrives = times.get((out, "dropoff"), -math.inf) + rules.requests[out].dropoff.service
        if times.get((back, "pickup"), math.inf) < arrives - CLOCK_SLACK:
            yield f"{back} is picked up before {out} has been dropped off"


def _in_turn(rules: Rules, stop: Stop, times: Times) -> Stop:
    """Its window, cut to what the published time of the rider's other leg leaves."""
    for out, back in rules.round_trips:
        service = rules.requests[out].dropoff.service
        if (stop.request, stop.kind) == (back, "pickup"):
            return replace(stop, earliest=max(stop.earliest, times[out, "dropoff"] + service - _ROUNDING))
        if (stop.request, stop.kind) == (out, "dropoff"):
            return replace(stop, deadline=min(stop.deadline, times[back, "pickup"] - service + _ROUNDING))
    return stop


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
                return f"{on_board} do not fit this vehicle together"
        elif stop.request in on_board:
            on_board.remove(stop.request)
        else:
            return f"{stop.request} is dropped off while not on board"
    return f"{on_board} are never dropped off" if on_board else None


def _time_faults(rules: Rules, vehicle: Vehicle, stops: list[Stop], route: Json) -> Iterator[str]:
    clocks = [route["start_time"], *(stop["time"] for stop in route["stops"]), route["end_time"]]
    times, pauses = [rules.minute(clock) for clock in clocks], []
    for taken in route.get("breaks", ()):
        clocks += [taken["start_time"], taken["end_time"]]
        begin, end = map(rules.minute, clocks[-2:])
        after = sum(time <= begin + CLOCK_SLACK for time in times[1 : len(stops) + 1])
        if after not in empty_points(stops):
            yield f"the break at {clocks[-2]} does not follow a drop-off that empties the vehicle"
            return
        times += [begin, end]
        pauses.append(Pause(after, ends_stretch=end - begin >= vehicle.break_min - CLOCK_SLACK))
    windows, gaps = timing_rules(rules, vehicle, stops, pauses)
    for clock, time, (low, high) in zip(clocks, times, windows, strict=True):
        if not low - CLOCK_SLACK <= time <= high + CLOCK_SLACK:
            yield f"time {clock} is outside its window"
    for i, j, gap in gaps + work_limits(vehicle, stops, pauses):
        if times[j] < times[i] + gap - CLOCK_SLACK:
            yield f"{clocks[i]} and {clocks[j]} break a travel, ride, wait, work or duration limit"
    yield from _missed_breaks(vehicle, times[0], times[len(stops) + 1], times[len(stops) + 2 :])
    least = route_cost(rules, vehicle, stops)
    sooner = [times[0], *(time - CLOCK_SLACK for time in times[1:])]
    assert least is not None
    if cost_of_order(rules, vehicle, stops) + cost_of_times(vehicle, stops, sooner) > least + 1e-6:
        yield "the published times cost more than the objective admits"


def _missed_breaks(vehicle: Vehicle, left: float, home: float, pauses: list[float]) -> Iterator[str]:
    for due in vehicle.breaks:
        excused = home <= due.latest + CLOCK_SLACK or left >= due.earliest + due.duration - CLOCK_SLACK
        if not excused and not any(
            due.earliest - CLOCK_SLACK <= begin <= due.latest + CLOCK_SLACK
            and end - begin >= due.duration - CLOCK_SLACK
            for begin, end in zip(pauses[::2], pauses[1::2], strict=True)
        ):
            yield f"the break that is due from minute {due.earliest:.0f} is not taken"
