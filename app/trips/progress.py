"""How far each trip has got, going by a Day's plan and reports."""

from collections.abc import Collection
from datetime import datetime
from typing import NamedTuple

from app.trips.tables import TripState
from solver.documents.events import EventKind
from solver.documents.plan import PlannedStop
from solver.model.day import Day
from solver.report.figures.trips import time_wanted
from solver.report.plan import PENDING

_BY_REPORT: dict[EventKind, TripState] = {
    "dropped_off": "done",
    "picked_up": "on_board",
    "no_show": "no_show",
}
"""Reports may come in any order, so the furthest one decides."""


class TripProgress(NamedTuple):
    state: TripState
    unserved: bool = False
    vehicle: str | None = None
    pickup_time: datetime | None = None
    dropoff_time: datetime | None = None
    arrived_at: datetime | None = None


class Progresses:
    """Looks into a route only when it is asked about one of its trips."""

    def __init__(self, day: Day) -> None:
        self._day, plan = day, day.plan
        self.routes = {route.vehicle: route for route in plan.routes} if plan else {}
        self.unserved = (
            {entry.request for entry in plan.unserved if entry.reason != PENDING} if plan else set()
        )
        self._stops: dict[str, dict[tuple[str, str], PlannedStop]] = {}

    def of(self, request: str) -> TripProgress:
        day = self._day
        reported = next((state for kind, state in _BY_REPORT.items() if (request, kind) in day.events), None)
        vehicle = day.carriers.get(request, "")
        if (request, "pickup") not in (stops := self._stops_of(vehicle)):
            waiting: TripState = "will_call" if day.requests[request].will_call else "booked"
            return TripProgress(reported or waiting, request in self.unserved)
        pickup, dropoff = stops[request, "pickup"].time, stops[request, "dropoff"].time
        arrival = day.events.get((request, "arrived"))
        arrived_at = arrival.time if arrival and arrival.vehicle == vehicle else None
        return TripProgress(reported or "assigned", False, vehicle, pickup, dropoff, arrived_at)

    def differing_from(self, other: "Progresses") -> Collection[str]:
        """The requests of which the two plans may say different things."""
        pairs = ((self.routes.get(name), other.routes.get(name)) for name in self.routes | other.routes)
        routes = (
            route for one, two in pairs if one is not two and one != two for route in (one, two) if route
        )
        return {stop.request for route in routes for stop in route.stops} | (self.unserved ^ other.unserved)

    def _stops_of(self, vehicle: str) -> dict[tuple[str, str], PlannedStop]:
        if vehicle not in self._stops:
            stops = self.routes[vehicle].stops if vehicle in self.routes else ()
            self._stops[vehicle] = {(stop.request, stop.kind): stop for stop in stops}
        return self._stops[vehicle]


def wanted_at(day: Day, request: str) -> datetime:
    """A will-call comes just after the leg before it."""
    booked = day.requests[request]
    if time := time_wanted(booked):
        return time
    if booked.return_of:
        before = day.requests[booked.return_of].dropoff.latest or wanted_at(day, booked.return_of)
        return before.replace(microsecond=before.microsecond + 1)
    return day.settings.start
