"""The plain pickup-and-delivery problem, which is all that PyVRP and VROOM can be asked, in whole numbers."""

import math
from copy import deepcopy
from typing import NamedTuple

import numpy as np

from benchmarks.peers import down, up
from benchmarks.referee.rules import Rules, Stop
from benchmarks.referee.seats import Json
from benchmarks.referee.verdict import Routes, judge_routes

Orders = list[list[int]]
"""Each route's places. 0 is the depot, and request k is picked up at 2k + 1 and dropped off at 2k + 2."""


class Visit(NamedTuple):
    earliest: int
    latest: int
    service: int


def plain_round(document: Json) -> Json:
    """The round with hard windows, loads as booked, and no limit on a ride but its windows."""
    document = deepcopy(document)
    for request in document["requests"]:
        for kind in ("pickup", "dropoff"):
            request[kind].pop("window", None)
            request[kind].pop("max_late_min", None)
    policy = document.get("policy", {}) | {"ride_extra_min": 24 * 60}
    return document | {"policy": policy, "risk": {"model": "deterministic"}}


class PlainProblem:
    def __init__(self, rules: Rules) -> None:
        if unknown := [name for name, used in _further_rules(rules).items() if used]:
            raise ValueError(f"this peer cannot express {', '.join(unknown)}")
        self.rules, requests = rules, rules.requests.values()
        ((self.vehicle_name, self.vehicle),) = rules.vehicles.items()
        self.stops = [stop for request in requests for stop in (request.pickup, request.dropoff)]
        self.loads = [[request.load.booked, request.wheelchairs] for request in requests]
        self.room = [self.vehicle.seats, self.vehicle.wheelchairs]
        self.shift = up(self.vehicle.earliest), down(self.vehicle.latest)
        self.cost_per_min: float = rules.policy.get("cost_per_min", 1.0)
        places = [self.vehicle.start, *(stop.place for stop in self.stops)]
        self.drives = np.array([[up(rules.minutes(a, b)) for b in places] for a in places])

    def visit(self, place: int) -> Visit:
        stop = self._stop(place)
        return Visit(up(stop.earliest), down(stop.deadline), up(stop.service))

    def cheapest(self, plans: list[Orders]) -> Routes:
        """The referee chooses among a peer's plans."""
        routes = ([(self.vehicle_name, [*map(self._stop, order)]) for order in plan] for plan in plans)
        return min(routes, key=lambda plan: judge_routes(self.rules, plan)[0])

    def _stop(self, place: int) -> Stop:
        return self.stops[place - 1]


def _further_rules(rules: Rules) -> dict[str, bool]:
    """Those that change the cost or would plainly be broken. The referee reports any other."""
    vehicles, requests = rules.vehicles.values(), rules.requests.values()
    return {
        "several vehicle types": len(vehicles) > 1,
        "a second depot": any(x.start != x.end for x in vehicles),
        "breaks": any(x.breaks or x.max_work < math.inf for x in vehicles),
        "uncertain loads": rules.risk.get("model") != "deterministic",
        "soft windows": any(stop.deadline > stop.latest for stop in rules.stops),
        "ride limits": any(x.max_ride < x.dropoff.deadline - x.pickup.earliest for x in requests),
        "costs by the kilometre or the rider": bool(rules.policy.get("cost_per_km") or rules.extra_ride_cost),
    }
