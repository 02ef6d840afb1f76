"""What a Day contributes to a report. It names no rider and no place."""

import math
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta

from pydantic import Field

from solver.documents.plan import Result
from solver.model.day import Day
from solver.report.figures.duties import Duty, Span, vehicle_duties
from solver.report.figures.seats import seat_checks
from solver.report.figures.trips import trip_counts


class Hour(Result):
    sums: dict[str, float] = Field(default_factory=dict)
    probes: list[int] = Field(default_factory=list)
    """The instants at which the number of vehicles in revenue service may peak, as Unix times."""


class Record(Result):
    hours: dict[int, Hour] = Field(default_factory=dict)
    """By the hour on the round's clock."""
    duties: list[Duty] = Field(default_factory=list)
    longest_ride_min: float | None = None
    risk_limit: float | None = None


def record_day(day: Day, now: datetime | None = None, *, over: bool = False) -> Record:
    """As things stand at the Day's time, at a later `now`, or once everything that was planned is `over`."""
    minute = math.inf if over else max(day.minute, day.clock.minute(now, -math.inf))
    hours, trips = defaultdict[int, Hour](Hour), list(trip_counts(day, minute))
    for time, counts in (*trips, *seat_checks(day)):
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
    )


def _hourly(day: Day, span: Span) -> Iterator[tuple[int, Span]]:
    start, end = span
    while start < end:
        local = datetime.fromtimestamp(start, day.clock.zone)
        left = timedelta(hours=1) - timedelta(minutes=local.minute, seconds=local.second)
        yield local.hour, (start, start := min(end, start + left.seconds))
