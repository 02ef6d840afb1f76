"""What a Day contributes to a report. It names no rider and no place."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from pydantic import Field

from solver.documents.crew import Crew
from solver.documents.plan import Result
from solver.model.day import Day
from solver.report.figures.duties import Duty, Span, vehicle_duties
from solver.report.figures.seats import seat_checks
from solver.report.figures.trips import Counts, people, trip_counts


class Hour(Result):
    sums: dict[str, float] = Field(default_factory=dict)
    probes: list[int] = Field(default_factory=list)
    """The instants at which the number of vehicles in revenue service may peak, as Unix times."""


class Label(NamedTuple):
    key: str | None = None
    name: str | None = None


class CrewUntil(NamedTuple):
    """Who had a run until a Unix time, or to its end. A vehicle that is no run is its own van."""

    vehicle: Label
    driver: Label
    until: int | None = None


class TripRecord(NamedTuple):
    sums: dict[str, float]
    run: str | None = None
    """What the round calls the vehicle that called for it, or was to."""
    vehicle: Label = Label()
    driver: Label = Label()


class Record(Result):
    hours: dict[int, Hour] = Field(default_factory=dict)
    """By the hour on the round's clock."""
    duties: list[Duty] = Field(default_factory=list)
    longest_ride_min: float | None = None
    risk_limit: float | None = None
    stints: dict[str, list[CrewUntil]] = Field(default_factory=dict)
    """Of each duty's vehicle."""
    trips: dict[str, TripRecord] = Field(default_factory=dict, exclude=True)
    """By request. They are stored apart, since few reports need them."""


def record_day(day: Day, now: datetime | None = None, *, over: bool = False) -> Record:
    """As things stand at the Day's time, at a later `now`, or once everything that was planned is `over`."""
    minute = math.inf if over else max(day.minute, day.clock.minute(now, -math.inf))
    hours, trips = defaultdict[int, Hour](Hour), list(trip_counts(day, minute))
    counted = [(name, *each) for name, each in zip(day.requests, trips, strict=True)] + list(seat_checks(day))
    for _, time, counts in counted:
        sums = hours[day.clock.moment(time).hour].sums
        sums |= {name: sums.get(name, 0) + value for name, value in counts.items() if value}
    duties = list(vehicle_duties(day, minute))
    for hour, (start, end) in (part for duty in duties for span in duty.spans for part in _hourly(day, span)):
        hours[hour].sums["revenue_hours"] = hours[hour].sums.get("revenue_hours", 0) + (end - start) / 3600
        if start not in hours[hour].probes:
            hours[hour].probes.append(start)
    return Record(
        hours=hours,
        duties=duties,
        longest_ride_min=max((each["ride_min"] for _, each in trips if "ride_min" in each), default=None),
        risk_limit=day.settings.risk.violation_probability,
        stints={duty.vehicle: _stints(day, duty.vehicle) for duty in duties},
        trips=_trip_records(day, counted, duties),
    )


def _stints(day: Day, vehicle: str) -> list[CrewUntil]:
    def stint(crew: Crew, until: int | None = None) -> CrewUntil:
        van, driver = Label(crew.vehicle, crew.name_of("vehicle")), Label(crew.driver, crew.name_of("driver"))
        return CrewUntil(van, driver, until)

    run = next((kind for kind in day.settings.vehicles if kind.id == vehicle), None)
    if run is None or run.crew is None:
        return [CrewUntil(Label(vehicle), Label())]
    return [*(stint(crew, int(crew.until.timestamp())) for crew in run.earlier_crews), stint(run.crew)]


def _trip_records(
    day: Day, counted: Iterable[tuple[str, float, Counts]], duties: Iterable[Duty]
) -> dict[str, TripRecord]:
    """A trip belongs to the crew that had its run at the pickup."""
    stints, records = {name: _stints(day, name) for name in day.timetables}, dict[str, TripRecord]()
    for name, minute, counts in counted:
        if name not in records:
            request, time = day.requests[name], day.clock.moment(minute).timestamp()
            km = day.travel.km((request.first_leg or request).pickup, request.dropoff)
            records[name] = TripRecord({"direct_km": round(km, 3)})
            if run := day.carriers.get(name):
                crew = next(stint for stint in stints[run] if stint.until is None or time < stint.until)
                records[name] = TripRecord(records[name].sums, run, crew.vehicle, crew.driver)
        records[name].sums.update({figure: float(value) for figure, value in counts.items() if value})
    for name, km in (ride for duty in duties for ride in duty.rides_km.items()):
        sums = records[name].sums
        sums["ridden_km"] = sums.get("ridden_km", 0) + km
        sums["passenger_km"] = sums["ridden_km"] * people(day.requests[name])
    return records


def _hourly(day: Day, span: Span) -> Iterator[tuple[int, Span]]:
    start, end = span
    while start < end:
        local = datetime.fromtimestamp(start, day.clock.zone)
        left = timedelta(hours=1) - timedelta(minutes=local.minute, seconds=local.second)
        yield local.hour, (start, start := min(end, start + left.seconds))
