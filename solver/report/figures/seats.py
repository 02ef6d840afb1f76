"""The seat risk that the plan stated for each reported pickup, and whether the seats ran out."""

from collections.abc import Iterator, Sequence

from solver.documents.load import Load, Party
from solver.model.cabin import seats_beside
from solver.model.day import Day
from solver.report.figures.trips import Counts, was_reported
from solver.rules.seats import fits, stop_risk


def seat_checks(day: Day) -> Iterator[tuple[str, float, Counts]]:
    for timetable in day.timetables.values():
        aboard: list[str] = []
        for activity in timetable.activities:
            if activity.request and activity.kind == "dropoff":
                aboard.remove(activity.request)
            elif activity.request and activity.kind == "pickup":
                aboard.append(activity.request)
                if was_reported(day, activity):
                    wheelchairs = sum(day.trips[name].wheelchairs for name in aboard)
                    yield (
                        activity.request,
                        activity.time,
                        _check(day, aboard, seats_beside(wheelchairs, timetable.vehicle.type)),
                    )


def _check(day: Day, aboard: Sequence[str], seats: int) -> Counts:
    came = [day.trips[name].party for name in aboard]
    booked = [_as_booked(day, name) for name in aboard]
    # Parties that did not fit as booked were put together once those on board had been counted.
    # If they did not fit then either, no plan chose it, and only the limit was promised.
    risk = day.settings.risk
    planned = next((each for each in (booked, [*came[:-1], booked[-1]]) if fits(each, seats, risk)), None)
    return {
        "seat_checks": 1,
        "overflows": sum(party.booked for party in came) > seats,
        "promised_overflows": stop_risk(planned, seats, risk) if planned else risk.violation_probability,
    }


def _as_booked(day: Day, request: str) -> Party:
    for event in day.reports(request):
        if event.booked is not None:
            return (event.booked_load or Load(booked=event.booked)).party
    return day.trips[request].party
