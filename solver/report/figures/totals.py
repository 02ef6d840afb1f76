"""Adds rounds up: in all, by date, and by the hour of the day."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from statistics import fmean
from typing import Any, NamedTuple, get_args

from solver.report.figures.duties import Duty, Purpose
from solver.report.figures.odometers import Distance, OdometerPoint, common_source, measure, total_source
from solver.report.figures.record import Record
from solver.report.figures.report import DayFigures, HourFigures, Service, ServiceReport
from solver.report.figures.tallies import FIGURES_OF_TALLY, Tally

_DIGITS = 6
_NAMES = frozenset(Service.model_fields)


class RoundRecord(NamedTuple):
    """All that a report knows of one round."""

    date: date
    booked: int
    record: Record
    tallies: Mapping[Tally, int]
    odometers: Mapping[str, Sequence[OdometerPoint]]
    referred_costs: Mapping[int, float] = {}
    """By hour."""
    forecast: float | None = None
    """The share of pickups that was expected to be on time, before the round began."""


class Cell(NamedTuple):
    """One hour of one round."""

    hour: int
    sums: Mapping[str, float]
    peak: int


class Counted(NamedTuple):
    """One round, or a group's part of it, ready to be added up."""

    entry: RoundRecord
    cells: list[Cell]
    distances: list[Distance]
    doubtful_odometers: int


def add_up(entries: Sequence[RoundRecord]) -> ServiceReport:
    fleet = FleetSpans(duty for entry in entries for duty in entry.record.duties)
    rounds = [_round(entry, fleet) for entry in entries]
    days, hours = defaultdict(list), defaultdict(list)
    for each in rounds:
        days[each.entry.date].append(each)
        for cell in each.cells:
            hours[cell.hour].append(cell)
    return ServiceReport(
        **figures_of(rounds),
        by_day=[DayFigures(date=day, **figures_of(days[day])) for day in sorted(days)],
        by_hour=[HourFigures(hour=hour, **_service(hours[hour])) for hour in sorted(hours)],
    )


class FleetSpans:
    """The vehicles of all the rounds, since rounds may run side by side."""

    def __init__(self, duties: Iterable[Duty]) -> None:
        spans = [span for duty in duties for span in duty.spans]
        self._starts, self._ends = sorted(span[0] for span in spans), sorted(span[1] for span in spans)

    def in_service(self, time: int) -> int:
        return bisect_right(self._starts, time) - bisect_right(self._ends, time)


def _cells(entry: RoundRecord, fleet: FleetSpans) -> list[Cell]:
    recorded = [
        Cell(hour, counted.sums, max(map(fleet.in_service, counted.probes), default=0))
        for hour, counted in entry.record.hours.items()
        if counted.sums
    ]
    recorded += (Cell(hour, {"referred_cost": cost}, 0) for hour, cost in entry.referred_costs.items())
    return recorded + [
        Cell(tally.hour, dict.fromkeys(FIGURES_OF_TALLY[tally.kind], count), 0)
        for tally, count in entry.tallies.items()
    ]


def _round(entry: RoundRecord, fleet: FleetSpans) -> Counted:
    duties = entry.record.duties
    measured = [measure(duty.stretches, entry.odometers.get(duty.vehicle, ())) for duty in duties]
    distances = [distance for found, _ in measured for distance in found]
    return Counted(entry, _cells(entry, fleet), distances, sum(bool(doubts) for _, doubts in measured))


def figures_of(rounds: Sequence[Counted]) -> dict[str, Any]:
    records = [each.entry.record for each in rounds]
    duties = [duty for record in records for duty in record.duties]
    return {
        **_service([cell for each in rounds for cell in each.cells]),
        **_costs(rounds),
        **_distances([distance for each in rounds for distance in each.distances]),
        "passenger_km": round(sum(duty.passenger_km for duty in duties), 3),
        "deadhead_hours": round(sum(duty.deadhead_min for duty in duties) / 60, _DIGITS),
        "doubtful_odometers": sum(each.doubtful_odometers for each in rounds),
        "risk_limit": _highest(record.risk_limit for record in records),
        "longest_ride_min": _highest(record.longest_ride_min for record in records),
        "expected_on_time": _forecast(rounds),
        "booked": sum(each.entry.booked for each in rounds),
        "rounds": len(rounds),
    }


def _costs(rounds: Sequence[Counted]) -> dict[str, float | None]:
    """A round without prices adds neither costs nor trips."""
    priced = [each for each in rounds if any(duty.cost is not None for duty in each.entry.record.duties)]
    cost = sum(duty.cost or 0 for each in priced for duty in each.entry.record.duties)
    trips = sum(cell.sums.get("completed", 0) for each in priced for cell in each.cells)
    return {
        "van_cost": round(cost, 2) if priced else None,
        "cost_per_trip": round(cost / trips, 2) if trips else None,
    }


def _forecast(rounds: Sequence[Counted]) -> float | None:
    """Each round weighs as it does in `on_time_share`. Until a pickup is reported, its bookings do."""
    known = [(each.entry.forecast, each) for each in rounds if each.entry.forecast is not None]
    names = ("pickups_on_time", "pickups_late")
    weights = [sum(cell.sums.get(name, 0) for cell in each.cells for name in names) for _, each in known]
    weights = weights if any(weights) else [each.entry.booked for _, each in known]
    return round(fmean([share for share, _ in known], weights), 4) if any(weights) else None


def _distances(distances: Sequence[Distance]) -> dict[str, Any]:
    figures: dict[str, Any] = {
        "vehicle_km": round(sum(each.km for each in distances), 3),
        "vehicle_km_source": total_source(distances),
    }
    for purpose in get_args(Purpose):
        alike = [each for each in distances if each.purpose == purpose]
        figures[f"{purpose}_km"] = round(sum(each.km for each in alike), 3)
        figures[f"{purpose}_km_source"] = common_source(each.source for each in alike)
    return figures


def _service(cells: Sequence[Cell]) -> dict[str, Any]:
    sums = _summed(cell.sums for cell in cells)

    def ratio(part: str, *whole: str) -> float | None:
        return sums[part] / total if (total := sum(sums[name] for name in whole)) else None

    return {name: round(value, _DIGITS) for name, value in sums.items() if name in _NAMES} | {
        "on_time_share": ratio("pickups_on_time", "pickups_on_time", "pickups_late"),
        "appointment_on_time_share": ratio(
            "appointments_on_time", "appointments_on_time", "appointments_late"
        ),
        "mean_ride_min": ratio("ride_min", "timed_rides"),
        "peak_vehicles": max((cell.peak for cell in cells), default=0),
        "trips_per_revenue_hour": ratio("completed", "revenue_hours"),
        "boardings_per_revenue_hour": ratio("boardings", "revenue_hours"),
        "overflow_share": ratio("overflows", "seat_checks"),
        "promised_risk": ratio("promised_overflows", "seat_checks"),
    }


def _summed(parts: Iterable[Mapping[str, float]]) -> defaultdict[str, float]:
    sums = defaultdict[str, float](float)
    for part in parts:
        for name, value in part.items():
            sums[name] += value
    return sums


def _highest(values: Iterable[float | None]) -> float | None:
    return max((round(value, _DIGITS) for value in values if value is not None), default=None)
