"""A plan as tables: the schedule has a row a request, and a driver's manifest a row a stop."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from datetime import date, datetime, timedelta
from typing import NamedTuple

from solver.documents.events import Event, EventKind
from solver.documents.plan import Plan, PlannedBreak, PlannedStop, Route
from solver.documents.request import Place, Request
from solver.documents.round import Round

Cell = str | int | float | date | datetime | None


class Worksheet(NamedTuple):
    title: str
    header: tuple[str, ...]
    rows: list[tuple[Cell, ...]]


class RiderDetails(NamedTuple):
    """What a dispatcher's export says of a request's rider."""

    name: str | None = None
    phone: str | None = None
    rider_notes: str | None = None
    trip_notes: str | None = None
    fare: float | None = None


Contacts = Mapping[str, RiderDetails]
Row = dict[str, Cell]
_SCHEDULE = (
    *("request", "rider_id", "vehicle", "pickup_time", "dropoff_time"),
    *("late_min", "passengers", "wheelchairs"),
    *("pickup_label", "pickup_lat", "pickup_lon", "dropoff_label", "dropoff_lat", "dropoff_lon"),
    *("unserved_reason", "unserved_detail", "pickup_state", "dropoff_state"),
    *("pickup_planned_time", "pickup_actual_arrival", "pickup_actual_time"),
    *("dropoff_planned_time", "dropoff_actual_time", "no_show_time"),
)
_MANIFEST = (
    *("vehicle", "stop", "kind", "arrival", "time", "request", "rider_id", "label", "lat", "lon"),
    *("passengers", "wheelchairs", "seats_taken", "late_min", "idle_min", "until", "needs", "state"),
    *("planned_time", "actual_arrival", "actual_time"),
)


class Reports:
    """Tells the times that drivers reported from those that were only planned."""

    def __init__(self, round_: Round) -> None:
        self._events = {event.key: event for event in round_.events}

    def time(self, request: str, kind: EventKind) -> datetime | None:
        event = self._events.get((request, kind))
        return event.time if event else None

    def times(self, visit: PlannedStop, vehicle: str) -> dict[str, datetime | None]:
        """A reported stop's planned time is the one that the plan had when its first report came."""
        made = self._events.get((visit.request, "picked_up" if visit.kind == "pickup" else "dropped_off"))
        came = self._events.get((visit.request, "arrived")) if visit.kind == "pickup" else None
        came = came if came and came.vehicle == vehicle else None
        planned = first.planned if (first := came or made) else visit.time
        return {
            "planned_time": planned and (planned + timedelta(seconds=0.5)).replace(microsecond=0),
            "actual_arrival": came.time if came else None,
            "actual_time": made.time if made else None,
        }


class People:
    """The last columns: the van and driver if the round has runs, and the rider if there are contacts."""

    def __init__(self, round_: Round, contacts: Contacts | None) -> None:
        self._runs, self._contacts = {kind.id: kind for kind in round_.vehicles if kind.crew}, contacts or {}
        self.header = (
            *(("van", "driver") if self._runs else ()),
            *(() if contacts is None else ("rider_name", "phone", "notes")),
        )

    def crew(self, vehicle: str | None, time: datetime) -> Row:
        crew = self._runs[vehicle].crew_at(time) if vehicle in self._runs else None
        return {"van": crew.name_of("vehicle"), "driver": crew.name_of("driver")} if crew else {}

    def rider(self, request: str) -> Row:
        name, phone, *notes, _ = self._contacts.get(request, RiderDetails())
        return {"rider_name": name, "phone": phone, "notes": "; ".join(filter(None, notes)) or None}


def schedule_sheet(round_: Round, plan: Plan, contacts: Contacts | None = None) -> Worksheet:
    """Served requests in order of pickup, then the unserved, the will-calls and the no-shows."""
    requests, reports = {request.id: request for request in round_.requests}, Reports(round_)
    rides, people = dict[str, Row](), People(round_, contacts)
    visits = ((visit, route.vehicle) for route in plan.routes for visit in route.stops)
    late_min = defaultdict[str, float](float)
    for visit, vehicle in sorted(visits, key=lambda pair: (pair[0].kind == "dropoff", pair[0].time)):
        late_min[visit.request] += visit.late_min
        stop: Row = {"time": visit.time, "state": visit.state, **reports.times(visit, vehicle)}
        ride = rides.setdefault(visit.request, {"vehicle": vehicle, **people.crew(vehicle, visit.time)})
        ride |= _prefixed(visit.kind, stop) | {"late_min": round(late_min[visit.request], 1)}
    rides |= {u.request: {"unserved_reason": u.reason, "unserved_detail": u.detail} for u in plan.unserved}
    rides |= {name: {"unserved_reason": "will_call"} for name in plan.will_call}
    for name in plan.no_shows:
        times = {"pickup_actual_arrival": reports.time(name, "arrived")}
        rides[name] = {"unserved_reason": "no_show", "no_show_time": reports.time(name, "no_show"), **times}
    for event in (event for event in round_.events if event.kind == "no_show" and event.request in rides):
        rides[event.request] |= people.crew(event.vehicle, event.time)
    rows = (_booking(requests[name]) | ride | people.rider(name) for name, ride in rides.items())
    return _sheet("Schedule", (*_SCHEDULE, *people.header), rows)


def manifest_sheets(round_: Round, plan: Plan, contacts: Contacts | None = None) -> list[Worksheet]:
    """A sheet for each vehicle; one empty sheet where none drives. With contacts, it has the no-shows too."""
    requests, reports = {request.id: request for request in round_.requests}, Reports(round_)
    people, sheets = People(round_, contacts), []
    header = (*_MANIFEST, *people.header)
    no_shows = [event for event in round_.events if event.kind == "no_show" and contacts is not None]
    for route in plan.routes:
        start, end = depots(round_, route)
        rows = [_depot_row("start", route.start_time, start)]
        for number, (visit, breaks) in enumerate(stops_with_breaks(route), 1):
            request = requests[visit.request]
            stop = {"stop": number, **_stop_row(visit, request), **reports.times(visit, route.vehicle)}
            rows.append(stop | people.rider(request.id))
            rows += [_break_row(taken, request.stop(visit.kind)) for taken in breaks]
        for event in (event for event in no_shows if event.vehicle == route.vehicle):
            place = next((k for k, row in enumerate(rows) if k and _time(row) > event.time), len(rows))
            rows.insert(
                place, _no_show_row(event, requests[event.request], reports) | people.rider(event.request)
            )
        rows.append(_depot_row("end", route.end_time, end))
        crewed = (row | {"vehicle": route.vehicle} | people.crew(route.vehicle, _time(row)) for row in rows)
        sheets.append(_sheet(route.vehicle, header, crewed))
    return sheets or [Worksheet("Manifests", header, [])]


def stops_with_breaks(route: Route) -> Iterator[tuple[PlannedStop, list[PlannedBreak]]]:
    """Each stop, and the breaks that are taken after it."""
    for stop, following in zip(route.stops, [*route.stops[1:], None], strict=False):
        until = following.time if following else route.end_time
        yield stop, [taken for taken in route.breaks if stop.time <= taken.start_time < until]


def depots(round_: Round, route: Route) -> tuple[Place, Place]:
    vehicle = next(vehicle for vehicle in round_.vehicles if vehicle.id == route.vehicle_type)
    return vehicle.start, vehicle.end or vehicle.start


def _sheet(title: str, header: tuple[str, ...], rows: Iterable[Row]) -> Worksheet:
    return Worksheet(title, header, [tuple(map(row.get, header)) for row in rows])


def _depot_row(kind: str, time: datetime, depot: Place) -> Row:
    return {"kind": kind, "time": time, "planned_time": time, **_place(depot)}


def _break_row(taken: PlannedBreak, place: Place) -> Row:
    row: Row = {"kind": "break", "time": taken.start_time, "until": taken.end_time, **_place(place)}
    return row | {"actual_time" if taken.reported else "planned_time": taken.start_time}


def _no_show_row(event: Event, request: Request, reports: Reports) -> Row:
    times = {
        "time": event.time,
        "actual_time": event.time,
        "actual_arrival": reports.time(request.id, "arrived"),
    }
    return {"kind": "no_show", "state": "reported", **times, **_party(request), **_place(request.pickup)}


def _time(row: Row) -> datetime:
    time = row["time"]
    assert isinstance(time, datetime)
    return time


def _stop_row(visit: PlannedStop, request: Request) -> Row:
    return {
        **visit.model_dump(include={"kind", "arrival", "time", "state"}),
        **_party(request),
        **_place(request.stop(visit.kind)),
        "seats_taken": visit.on_board,
        "late_min": round(visit.late_min, 1),
        "idle_min": round(visit.idle_min) or None,
        "needs": ", ".join([*request.needs, *["rides alone"] * request.private]) or None,
    }


def _booking(request: Request) -> Row:
    places = _prefixed("pickup", _place(request.pickup)) | _prefixed("dropoff", _place(request.dropoff))
    return _party(request) | places


def _party(request: Request) -> Row:
    """`passengers` are people, as in a booking file."""
    people = {"passengers": request.load.booked + request.wheelchairs, "wheelchairs": request.wheelchairs}
    return {"request": request.id, "rider_id": request.rider_id, **people}


def _place(place: Place) -> Row:
    return {"label": place.label, "lat": place.lat, "lon": place.lon}


def _prefixed(kind: str, row: Row) -> Row:
    return {f"{kind}_{name}": value for name, value in row.items()}
