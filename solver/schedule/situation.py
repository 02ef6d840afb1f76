"""A round in numbers, with each vehicle where its past has left it."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from solver.documents.events import Journey, PastStop
from solver.documents.plan import Plan
from solver.documents.request import Request, StopKind
from solver.documents.round import Round
from solver.model.problem import VehicleType, build_problem
from solver.travel.matrices import Matrices

Orders = Mapping[str, Sequence[int]]
"""By vehicle, the nodes that it has yet to visit."""
Stops = Mapping[str, Sequence[tuple[str, str]]]
"""By vehicle, the request and the kind of each stop. Unlike node numbers, they outlast new bookings."""


def planned_stops(plan: Plan | None) -> Stops:
    routes = plan.routes if plan else []
    return {route.vehicle: [(stop.request, stop.kind) for stop in route.stops] for route in routes}


class Passage(NamedTuple):
    """A vehicle at a place. `node` is None where it serves nobody there."""

    node: int | None
    place: int
    arrival: float
    time: float


@dataclass(frozen=True, slots=True)
class Vehicle:
    name: str
    type_id: str
    vehicle_type: VehicleType
    in_service: bool
    place: int
    ready: float
    """When it can set off from `place`."""
    left: float | None = None
    """When it left its depot, if it has."""
    past: Sequence[Passage] = ()
    aboard: Mapping[int, float] = field(default_factory=dict)
    """The trips on board, and when each one's ride clock started."""


class Situation:
    """The promises to the `waived` requests are left out of `problem`."""

    def __init__(self, round_: Round, matrices: Matrices, waived: Collection[str] = ()) -> None:
        self.round, self.matrices, self.clock = round_, matrices, round_.clock
        self.waived = frozenset(waived)
        in_force = _without_promises(round_, waived)
        self.problem = build_problem(in_force, matrices)
        self.promised = {trip for trip, request in enumerate(in_force.requests) if request.promised}
        self.trips, self.nodes = self.problem.trips, self.problem.stops
        self.n = len(self.trips)
        self.trip_of = {request.id: trip for trip, request in enumerate(round_.requests)}
        self.now = self.clock.minute(round_.now, -math.inf)
        self.vehicles = self._vehicles()
        self.fixed = {passage.node for vehicle in self.vehicles.values() for passage in vehicle.past}
        self.no_shows = {self.trip_of[request] for request in round_.no_shows}
        self.open_trips = [t for t in range(self.n) if t not in self.fixed and t not in self.no_shows]

    def request(self, node: int) -> Request:
        return self.round.requests[node % self.n]

    def kind(self, node: int) -> StopKind:
        return "pickup" if node < self.n else "dropoff"

    def node(self, request: str, kind: str) -> int:
        return self.trip_of[request] + (self.n if kind == "dropoff" else 0)

    def minutes(self, origin: int, destination: int) -> float:
        return self.problem.minutes.item(origin, destination)

    def departure(self, passage: Passage) -> float:
        return passage.time + (0 if passage.node is None else self.nodes[passage.node].service)

    def orders(self, stops: Stops) -> dict[str, list[int]]:
        """What is still to come of these stops, which may be those of an earlier version of the round."""
        waiting = set(self.open_trips)
        orders = {}
        for name, vehicle in self.vehicles.items():
            riding, order = set(vehicle.aboard), []
            for node in (self.node(*stop) for stop in stops.get(name, ()) if stop[0] in self.trip_of):
                if node in waiting and vehicle.in_service:
                    waiting.remove(node)
                    riding.add(node)
                    order.append(node)
                elif node - self.n in riding:
                    riding.remove(node - self.n)
                    order.append(node)
            if order or riding:
                orders[name] = order + [self.n + trip for trip in sorted(riding)]
        return orders

    def stops(self, orders: Orders) -> Stops:
        return {name: [(self.request(n).id, self.kind(n)) for n in order] for name, order in orders.items()}

    def unserved(self, orders: Orders) -> list[int]:
        planned = {node for order in orders.values() for node in order}
        return [trip for trip in self.open_trips if trip not in planned]

    def passage(self, call: PastStop) -> Passage:
        time = self.clock.minute(call.time)
        arrival = min(self.clock.minute(call.arrival, time), time)
        if call.request is None:
            assert call.place is not None
            return Passage(None, self.matrices.row(call.place), arrival, time)
        node = self.node(call.request, call.kind)
        return Passage(None if call.kind == "no_show" else node, self.nodes[node].place, arrival, time)

    def _vehicles(self) -> dict[str, Vehicle]:
        journeys = {journey.vehicle: journey for journey in self.round.under_way}
        out = set(self.round.out_of_service)
        return {
            name: self._vehicle(name, kind.id, vehicle_type, name not in out, journeys.get(name))
            for kind, vehicle_type in zip(self.round.vehicles, self.problem.vehicle_types, strict=True)
            for name in kind.names
        }

    def _vehicle(
        self, name: str, type_id: str, vehicle_type: VehicleType, in_service: bool, journey: Journey | None
    ) -> Vehicle:
        if journey is None:
            return Vehicle(
                name,
                type_id,
                vehicle_type,
                in_service,
                vehicle_type.start,
                max(vehicle_type.earliest, self.now),
            )
        past = [self.passage(call) for call in journey.calls]
        first, last = past[0], past[-1]
        left = self.clock.minute(
            journey.start_time, first.arrival - self.minutes(vehicle_type.start, first.place)
        )
        visited = {passage.node for passage in past}
        aboard = {
            passage.node: self.departure(passage)
            for passage in past
            if passage.node is not None and passage.node < self.n and passage.node + self.n not in visited
        }
        ready = max(self.departure(last), self.now)
        return Vehicle(name, type_id, vehicle_type, in_service, last.place, ready, left, past, aboard)


def earlier_than_promised(round_: Round, pickup_times: Mapping[str, datetime]) -> set[str]:
    return {
        request.id
        for request in round_.requests
        if request.promised_from
        and request.id in pickup_times
        and (request.promised_from - pickup_times[request.id]).total_seconds() > 1
    }


def _without_promises(round_: Round, waived: Collection[str]) -> Round:
    if not waived:
        return round_
    requests = [request.unpromised() if request.id in waived else request for request in round_.requests]
    return round_.model_copy(update={"requests": requests})
