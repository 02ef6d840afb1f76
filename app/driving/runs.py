"""A vehicle's run: its part of the plan, with what its driver needs to know and has reported."""

from collections.abc import Mapping
from datetime import datetime
from typing import Literal, Self

from pydantic import AwareDatetime

from app.platform.callers import Caller
from app.reports.odometers import Reading, read_readings
from app.rounds import timetables
from app.rounds.clock import present
from app.rounds.context import RoundContext
from app.trips.contacts import read_contacts
from solver.documents.crew import Crew
from solver.documents.plan import PlannedBreak, Result
from solver.documents.request import Place, StopKind
from solver.formats.exports.sheets import RiderDetails
from solver.model.day import Day
from solver.report.progress import mark_route

StopState = Literal["planned", "assumed", "reported"]


class RunRider(Result):
    name: str
    phone: str | None
    notes: str | None


class RunStop(Result):
    request: str
    kind: StopKind
    time: AwareDatetime
    """When service is planned to start, or did."""
    state: StopState
    arrived_at: AwareDatetime | None
    place: Place
    earliest: AwareDatetime | None
    latest: AwareDatetime | None
    """What the rider was promised, or else has asked for."""
    promised: bool = False
    rider_id: str | None
    rider: RunRider | None
    """From the rider's record, or else from a booking file. A viewer is not shown it."""
    notes: str | None = None
    """The trip's own. A viewer is not shown them."""
    fare: float | None = None
    """What to collect, at a pickup."""
    seats: int
    wheelchairs: int
    needs: list[str]
    private: bool


class RunBreak(PlannedBreak):
    after: int
    """How many of the stops come before it."""


class MovedAway(Result):
    request: str
    rider_id: str | None


class VehicleRun(Result):
    round: str
    name: str
    timezone: str
    start: AwareDatetime
    end: AwareDatetime
    vehicle: str
    crew: Crew | None = None
    """The real van and driver, where the vehicle is a run of a roster."""
    version: int | None = None
    """It changes with whatever the driver must know. Null while the database cannot store a new one."""
    out_of_service: bool
    start_time: AwareDatetime | None
    end_time: AwareDatetime | None
    """When it leaves its depot, and is at `home`. Null where it has no route."""
    km: float = 0
    depot: Place | None = None
    home: Place
    stops: list[RunStop]
    breaks: list[RunBreak]
    no_shows: list[RunStop]
    """The pickups that it called for in vain."""
    moved_away: list[MovedAway]
    """Requests that were on this run and are still booked. Of any other that left it, keep no details."""
    no_show_wait_min: float
    odometer: list[Reading]

    def shown_to(self, caller: Caller) -> Self:
        if caller.role == "viewer":
            for stop in (*self.stops, *self.no_shows):
                stop.rider = stop.notes = None
        return self


def read_run(context: RoundContext, vehicle: str) -> VehicleRun:
    """Without its version."""
    day, van = context.day, context.day.vehicle(vehicle)
    routes = day.plan.routes if day.plan else []
    route = next((route.model_copy(deep=True) for route in routes if route.vehicle == vehicle), None)
    if route and (now := present(context.row)):
        mark_route(route, day.events, now)
    stops, breaks = (route.stops, route.breaks) if route else ([], [])
    called_for = day.timetable(vehicle).riders
    contacts = read_contacts(context.session, context.row.id, called_for)
    missed = filter(None, (day.events.get((name, "no_show")) for name in called_for))
    return VehicleRun(
        round=context.row.id,
        **day.settings.model_dump(include={"name", "timezone", "start", "end"}),
        vehicle=vehicle,
        crew=day.settings.crew_of(vehicle),
        out_of_service=vehicle in day.out_of_service,
        start_time=route and route.start_time,
        end_time=route and route.end_time,
        km=route.km if route else 0,
        depot=van.depot,
        home=van.home,
        stops=[_stop(day, contacts, stop.request, stop.kind, stop.time, stop.state) for stop in stops],
        breaks=[
            RunBreak(**dict(pause), after=sum(stop.time <= pause.start_time for stop in stops))
            for pause in breaks
        ],
        no_shows=[_stop(day, contacts, event.request, "pickup", event.time, "reported") for event in missed],
        moved_away=[
            MovedAway(request=name, rider_id=day.requests[name].rider_id)
            for name in timetables.former_requests(context.session, row=context.row, vehicle=vehicle)
            if name in day.requests and name not in called_for
        ],
        no_show_wait_min=day.settings.policy.no_show_wait_min,
        odometer=read_readings(context, vehicle),
    )


def _stop(
    day: Day,
    contacts: Mapping[str, RiderDetails],
    name: str,
    kind: StopKind,
    time: datetime,
    state: StopState,
) -> RunStop:
    request, pickup = day.requests[name], kind == "pickup"
    booked, contact = request.stop(kind), contacts.get(name, RiderDetails())
    rider = RunRider(
        name=contact.name or request.rider_id or name, phone=contact.phone, notes=contact.rider_notes
    )
    arrival = day.arrival(name) if pickup else None
    return RunStop(
        request=name,
        kind=kind,
        time=time,
        state=state,
        arrived_at=arrival and arrival.time,
        place=Place(lat=booked.lat, lon=booked.lon, label=booked.label, index=booked.index),
        earliest=(request.promised_from if pickup else None) or booked.earliest,
        latest=(request.promised_until if pickup else None) or booked.latest,
        promised=pickup and bool(request.promised_from or request.promised_until),
        rider=rider if contact.name or contact.phone else None,
        notes=contact.trip_notes,
        fare=contact.fare if pickup and not request.first_leg else None,
        seats=request.load.booked,
        **request.model_dump(include={"rider_id", "wheelchairs", "needs", "private"}),
    )
