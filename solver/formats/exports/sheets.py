"""A plan as tables: the schedule has a row a request, and a driver's manifest a row a stop."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from solver.documents.plan import Plan, PlannedBreak, PlannedStop, Route
from solver.documents.request import Place, Request
from solver.documents.round import Round

Cell = str | int | float | datetime | None


class Sheet(NamedTuple):
    title: str
    header: tuple[str, ...]
    rows: list[tuple[Cell, ...]]


_SCHEDULE = (
    *(
        "request",
        "rider_id",
        "vehicle",
        "pickup_time",
        "dropoff_time",
        "late_min",
        "passengers",
        "wheelchairs",
    ),
    *("pickup_label", "pickup_lat", "pickup_lon", "dropoff_label", "dropoff_lat", "dropoff_lon"),
    *("unserved_reason", "unserved_detail", "pickup_state", "dropoff_state"),
)
_MANIFEST = (
    *("vehicle", "stop", "kind", "arrival", "time", "request", "rider_id", "label", "lat", "lon"),
    *("passengers", "wheelchairs", "seats_taken", "late_min", "idle_min", "until", "needs", "state"),
)


def schedule_sheet(round_: Round, plan: Plan) -> Sheet:
    """Served requests in order of pickup, then the unserved, the will-calls and the no-shows."""
    requests = {request.id: request for request in round_.requests}
    visits = {(visit.request, visit.kind): visit for route in plan.routes for visit in route.stops}
    vehicles = {visit.request: route.vehicle for route in plan.routes for visit in route.stops}
    rows: list[tuple[Cell, ...]] = []
    for pickup in sorted(
        (visit for visit in visits.values() if visit.kind == "pickup"), key=lambda v: v.time
    ):
        request, dropoff = requests[pickup.request], visits.get((pickup.request, "dropoff"))
        late_min = round(pickup.late_min + (dropoff.late_min if dropoff else 0), 1)
        ride = (vehicles[request.id], pickup.time, dropoff.time if dropoff else None, late_min)
        states = (pickup.state, dropoff.state if dropoff else None)
        rows.append((request.id, request.rider_id, *ride, *_booking(request), None, None, *states))
    for unserved in plan.unserved:
        request = requests[unserved.request]
        rows.append(
            (
                request.id,
                request.rider_id,
                *[None] * 4,
                *_booking(request),
                unserved.reason,
                unserved.detail,
                None,
                None,
            )
        )
    for reason, names in (("will_call", plan.will_call), ("no_show", plan.no_shows)):
        for request in (requests[name] for name in names):
            rows.append((request.id, request.rider_id, *[None] * 4, *_booking(request), reason, *[None] * 3))
    return Sheet("Schedule", _SCHEDULE, rows)


def manifest_sheets(round_: Round, plan: Plan) -> list[Sheet]:
    """A sheet for each vehicle; one empty sheet where none drives."""
    requests = {request.id: request for request in round_.requests}
    sheets = []
    for route in plan.routes:
        start, end = depots(round_, route)
        rows = [_depot_row(route, "start", route.start_time, start)]
        for number, (visit, breaks) in enumerate(stops_with_breaks(route), 1):
            request = requests[visit.request]
            rows.append(_stop_row(route, number, visit, request))
            rows += [_break_row(route, taken, request.stop(visit.kind)) for taken in breaks]
        rows.append(_depot_row(route, "end", route.end_time, end))
        sheets.append(Sheet(route.vehicle, _MANIFEST, rows))
    return sheets or [Sheet("Manifests", _MANIFEST, [])]


def stops_with_breaks(route: Route) -> Iterator[tuple[PlannedStop, list[PlannedBreak]]]:
    """Each stop, and the breaks that are taken after it."""
    for stop, following in zip(route.stops, [*route.stops[1:], None], strict=False):
        until = following.time if following else route.end_time
        yield stop, [taken for taken in route.breaks if stop.time <= taken.start_time < until]


def depots(round_: Round, route: Route) -> tuple[Place, Place]:
    vehicle = next(vehicle for vehicle in round_.vehicles if vehicle.id == route.vehicle_type)
    return vehicle.start, vehicle.end or vehicle.start


def _depot_row(route: Route, kind: str, time: datetime, depot: Place) -> tuple[Cell, ...]:
    return (route.vehicle, None, kind, None, time, None, None, *_place(depot), *[None] * 8)


def _break_row(route: Route, taken: PlannedBreak, place: Place) -> tuple[Cell, ...]:
    when = (route.vehicle, None, "break", None, taken.start_time)
    return (*when, None, None, *_place(place), *[None] * 5, taken.end_time, None, None)


def _stop_row(route: Route, number: int, visit: PlannedStop, request: Request) -> tuple[Cell, ...]:
    when = (route.vehicle, number, visit.kind, visit.arrival, visit.time)
    who = (request.id, request.rider_id, *_place(request.stop(visit.kind)), *_party(request))
    needs = ", ".join([*request.needs, *["rides alone"] * request.private]) or None
    return (
        *when,
        *who,
        visit.on_board,
        round(visit.late_min, 1),
        round(visit.idle_min) or None,
        None,
        needs,
        visit.state,
    )


def _booking(request: Request) -> tuple[Cell, ...]:
    return (*_party(request), *_place(request.pickup), *_place(request.dropoff))


def _party(request: Request) -> tuple[Cell, ...]:
    """People, as in a booking file."""
    return request.load.booked + request.wheelchairs, request.wheelchairs


def _place(place: Place) -> tuple[Cell, ...]:
    return place.label, place.lat, place.lon
