"""VROOM's input document. Whatever in it a round cannot keep is refused by name."""

from collections import Counter
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from typing import Annotated, Any

import numpy as np
from pydantic import AfterValidator, Field

from solver import limits
from solver.documents.fields import Document, invalid
from solver.documents.policy import Matrix
from solver.documents.round import Round
from solver.errors import Fault, InputError, validated
from solver.formats.numeric import EPOCH, dearer_than_any_route

Json = dict[str, Any]
_DAY_S = 24 * 3600
_FIRST_TIMESTAMP = 366 * _DAY_S
"""Smaller times count from the start of the plan, and larger ones from 1970."""
_Seconds = Annotated[int, Field(ge=0, lt=2**32)]
_Window = tuple[_Seconds, _Seconds]


def _only(kept: object, why: str) -> AfterValidator:
    def check(value: object) -> object:
        if value and value != kept:
            raise invalid(f"cannot be kept: {why}")
        return value

    return AfterValidator(check)


def _at_most(count: int, why: str) -> AfterValidator:
    def check(values: list[Any]) -> list[Any]:
        if len(values) > count:
            raise invalid(f"cannot be kept: {why}")
        return values

    return AfterValidator(check)


_NoRule = Annotated[Any, _only(None, "a round has no such rule")]
_Amounts = Annotated[list[int], _at_most(2, "a round counts two things, as seats and wheelchair places")]


class _Step(Document):
    id: int | None = None
    description: str | None = None
    location: tuple[float, float] | None = None
    location_index: int | None = None
    service: _Seconds = 0
    time_windows: Annotated[list[_Window], _at_most(1, "a stop has one window")] = Field(default=[])
    setup: Annotated[Any, _only(None, "add it to service, which is spent at every stop")] = None
    setup_per_type: _NoRule = None
    service_per_type: _NoRule = None


class _Shipment(Document):
    pickup: _Step
    delivery: _Step
    amount: _Amounts = Field(default=[])
    skills: list[int] = Field(default=[])
    priority: Annotated[Any, _only(None, "a round document gives each request an unserved_cost")] = None


class _Costs(Document):
    fixed: float = 0
    per_hour: float = 3600
    per_km: float = 0
    per_task_hour: _NoRule = None


class _Vehicle(Document):
    id: int
    description: str | None = None
    type: str | None = None
    profile: str = "car"
    start: tuple[float, float] | None = None
    start_index: int | None = None
    end: tuple[float, float] | None = None
    end_index: int | None = None
    capacity: _Amounts = Field(default=[])
    skills: list[int] = Field(default=[])
    time_window: _Window | None = None
    costs: _Costs = Field(default_factory=_Costs)
    breaks: Annotated[
        Any, _only(None, "a round's breaks are taken empty, and only if the route spans them")
    ] = None
    speed_factor: Annotated[Any, _only(1, "all vehicles drive at one speed")] = None
    max_tasks: _NoRule = None
    max_travel_time: _NoRule = None
    max_distance: _NoRule = None
    steps: _NoRule = None


class _Matrices(Document):
    durations: Matrix
    distances: Matrix | None = None
    costs: Annotated[Any, _only(None, "costs follow from times and distances")] = None


class _Input(Document):
    vehicles: Annotated[list[_Vehicle], Field(min_length=1, max_length=limits.MAX_VEHICLES)]
    shipments: Annotated[list[_Shipment], Field(max_length=limits.MAX_REQUESTS)] = Field(default=[])
    jobs: Annotated[Any, _only(None, "a request has a pickup and a drop-off, so give shipments")] = None
    matrices: dict[str, _Matrices] = Field(default={})
    matrix: Matrix | None = None
    options: Any = None
    """They only shape VROOM's reply."""


def is_vroom(document: object) -> bool:
    return isinstance(document, dict) and bool(document.keys() & {"shipments", "jobs"})


def vroom_round(document: object) -> Round:
    """Costs are in VROOM's units. Requests are named by their pickups, and alike vehicles by the first."""
    given = validated(_Input.model_validate, document)
    tables = given.matrices.get(given.vehicles[0].profile)
    if tables is None and given.matrix:
        tables = _Matrices(durations=given.matrix)
    if faults := list(_faults(given, tables)):
        raise InputError(*faults)
    start, end = _span(given)
    nowhere = len(tables.durations) if tables else None
    rates, fixed = given.vehicles[0].costs, max(vehicle.costs.fixed for vehicle in given.vehicles)
    policy = {
        "cost_per_min": rates.per_hour / 60,
        "cost_per_km": rates.per_km,
        "ride_extra_min": (end - start) / 60,
        "unserved_cost": dearer_than_any_route(
            fixed + (rates.per_hour + 100 * rates.per_km) * (end - start) / 3600
        ),
    }
    round_ = {"start": _moment(start), "end": _moment(end), "policy": policy, "travel": _travel(tables)}
    requests = [_request(shipment, number, start, end) for number, shipment in enumerate(given.shipments, 1)]
    try:
        parts = {"vehicles": _fleet(given, nowhere), "requests": requests, "risk": {"model": "deterministic"}}
        return Round.from_document(round_ | parts)
    except InputError as error:
        raise InputError(*map(_in_its_words, error.faults)) from error


def _faults(given: _Input, tables: _Matrices | None) -> Iterator[Fault]:
    first = given.vehicles[0]
    for number, vehicle in enumerate(given.vehicles):
        place, rates = f"vehicles[{number}]", vehicle.costs
        if vehicle.profile != first.profile:
            yield Fault(f"{place}.profile", "cannot be kept: all vehicles drive by one table of times")
        if (rates.per_hour, rates.per_km) != (first.costs.per_hour, first.costs.per_km):
            yield Fault(f"{place}.costs", "cannot be kept: all vehicles have the same per_hour and per_km")
        if tables is None and not (vehicle.start and vehicle.end):
            yield Fault(place, "cannot be kept: without a matrix, a vehicle needs both start and end")
    if tables and first.costs.per_km and not tables.distances:
        yield Fault("vehicles[0].costs.per_km", "needs a matrix of distances")
    for name, table in tables or ():
        if table and any(len(row) != len(table) for row in table):
            yield Fault("matrices", f"its {name} must have as many columns as rows")


def _span(given: _Input) -> tuple[int, int]:
    """A vehicle without hours may work from a day before the first window until a week after the last."""
    shifts = [vehicle.time_window for vehicle in given.vehicles if vehicle.time_window]
    if len(shifts) == len(given.vehicles):
        return min(shift[0] for shift in shifts), max(shift[1] for shift in shifts)
    steps = (step for shipment in given.shipments for step in (shipment.pickup, shipment.delivery))
    windows = [*shifts, *(window for step in steps for window in step.time_windows)] or [(0, 0)]
    return max(min(w[0] for w in windows) - _DAY_S, 0), max(w[1] for w in windows) + 7 * _DAY_S


def _travel(tables: _Matrices | None) -> Json:
    """With one more place, which is no time from anywhere, for a route that has no start or no end."""
    if tables is None:
        return {}
    minutes = np.pad(np.array(tables.durations) / 60, (0, 1))
    km = np.pad(np.array(tables.distances) / 1000, (0, 1)) if tables.distances else None
    return {"source": "matrix", "minutes": minutes, "km": km}


def _fleet(given: _Input, nowhere: int | None) -> list[Json]:
    likenesses = [vehicle.model_dump_json(exclude={"id", "description"}) for vehicle in given.vehicles]
    counts, fleet = Counter(likenesses), []
    for vehicle, likeness in zip(given.vehicles, likenesses, strict=True):
        if count := counts.pop(likeness, 0):
            seats, wheelchairs = (*vehicle.capacity, 0, 0)[:2]
            hours = map(_moment, vehicle.time_window) if vehicle.time_window else (None, None)
            fleet.append(
                dict(zip(("available_from", "available_until"), hours, strict=True))
                | {"id": str(vehicle.id), "count": count, "seats": seats, "wheelchairs": wheelchairs}
                | {"features": list(map(str, vehicle.skills)), "fixed_cost": vehicle.costs.fixed}
                | {
                    "start": _place(
                        vehicle.start, nowhere if vehicle.start_index is None else vehicle.start_index
                    )
                }
                | {"end": _place(vehicle.end, nowhere if vehicle.end_index is None else vehicle.end_index)}
            )
    return fleet


def _request(shipment: _Shipment, number: int, start: int, end: int) -> Json:
    def stop(step: _Step) -> Json:
        opens, closes = step.time_windows[0] if step.time_windows else (start, end)
        window = {"earliest": _moment(opens) if opens > start else None}
        window |= {"latest": _moment(closes) if closes < end else None}
        label = step.description and step.description[: limits.MAX_NAME_LENGTH]
        return (
            _place(step.location, step.location_index)
            | window
            | {"service_min": step.service / 60, "label": label}
        )

    load, wheelchairs = (*shipment.amount, 0, 0)[:2]
    return {
        "id": str(number if shipment.pickup.id is None else shipment.pickup.id),
        "pickup": stop(shipment.pickup),
        "dropoff": stop(shipment.delivery),
        "load": load,
        "wheelchairs": wheelchairs,
        "needs": list(map(str, shipment.skills)),
    }


def _place(location: tuple[float, float] | None, index: int | None) -> Json:
    return {"index": index} | ({"lon": location[0], "lat": location[1]} if location else {})


def _moment(seconds: int) -> datetime:
    return (
        datetime.fromtimestamp(seconds, UTC)
        if seconds >= _FIRST_TIMESTAMP
        else EPOCH + timedelta(seconds=seconds)
    )


def _in_its_words(fault: Fault) -> Fault:
    place = fault.place.replace("requests[", "shipments[").replace(".dropoff", ".delivery")
    return Fault(place.replace(".load.booked", ".amount").replace(".seats", ".capacity"), fault.cause)
