"""Limits in words: those that a plan breaks, and those that it nearly does."""

import math
from collections.abc import Iterable, Iterator, Sequence
from weakref import WeakKeyDictionary

from pydantic import AwareDatetime

from solver.documents.plan import Breach, Result
from solver.model.cabin import seats_beside, wheelchair_places
from solver.model.day import Day
from solver.model.timetable import SAME_TIME_MIN, Timetable
from solver.rules.legs import out_of_order, overlap, picked_up_at
from solver.rules.limits import Margin, margins
from solver.wording import clock_time, counted, duration

USUAL_MARGIN_MIN = 5.0
_LIMITS = {
    "early": "its window",
    "late": "its window",
    "promise": "the promise",
    "ride_time": "its limit",
    "shift": "its shift",
    "duration": "its duration limit",
    "wait": "its limit",
    "break": "the window for a break",
    "work": "the limit on work without a break",
}


class AtRisk(Result):
    request: str | None
    vehicle: str
    rule: str
    slack_min: float | None
    """The delay that the limit can still take: negative where it is broken, and null if not a time."""
    detail: str
    stop: str
    """The kind of stop that it concerns."""
    time: AwareDatetime


# Every report is answered with the whole day's list, of which it changes only one vehicle's part.
_within_usual_margin: WeakKeyDictionary[Timetable, list[tuple[Margin, AtRisk]]] = WeakKeyDictionary()


def route_breaches(day: Day, timetable: Timetable) -> list[Breach]:
    return [Breach(**dict(_entry(day, timetable, margin))) for margin in margins(day, timetable)]


def unserved_breaches(day: Day, unserved: Sequence[str]) -> Iterator[Breach]:
    for request in unserved:
        boarded = next(filter(day.boarded, day.other_legs(request)), None)
        if day.requests[request].promised:
            yield Breach(request=request, rule="promise", detail=f"{request} has a promise, but no vehicle.")
        elif boarded:
            detail = f"{request} has no vehicle, but its rider has been picked up for {boarded}."
            yield Breach(request=request, rule="promise", detail=detail)
        if not boarded and (other := day.served_leg(request)):
            detail = f"{other} has a vehicle, but {request}, another leg of the round trip, has none."
            yield Breach(request=request, rule="return", detail=detail)


def order_breaches(day: Day) -> Iterator[Breach]:
    for link in out_of_order(day):
        time, minutes = day.clock.moment(picked_up_at(day, link.back)), overlap(day, link)
        yield Breach(
            request=link.back,
            vehicle=day.carriers[link.back],
            rule="order",
            detail=f"The pickup of {link.back} at {clock_time(time)} is {duration(minutes)} before the "
            f"drop-off of {link.out} has ended.",
            stop="pickup",
            time=time,
            slack_min=-round(minutes, 2),
        )


def limits_at_risk(
    day: Day, *, margin_min: float = USUAL_MARGIN_MIN, vehicles: Iterable[str] | None = None
) -> list[AtRisk]:
    """The limits ahead with less than `margin_min` to spare, the worst first."""
    found, now = [], day.minute
    for name in day.vehicles if vehicles is None else vehicles:
        if (timetable := day.timetables.get(name)) is None or timetable.end < now:
            continue
        if margin_min != USUAL_MARGIN_MIN:
            limits = _at_risk(day, timetable, margin_min)
        elif timetable in _within_usual_margin:
            limits = _within_usual_margin[timetable]
        else:
            limits = _within_usual_margin[timetable] = _at_risk(day, timetable, margin_min)
        if limits:
            over = (k for k, a in enumerate(timetable.activities, 1) if a.time < now or a.reported)
            behind = max(over, default=0)
            found += [limit for limit in limits if limit[0].position >= behind]
    return [entry for _, entry in sorted(found, key=lambda limit: limit[0].slack)]


def _at_risk(day: Day, timetable: Timetable, margin_min: float) -> list[tuple[Margin, AtRisk]]:
    return [(margin, _entry(day, timetable, margin)) for margin in margins(day, timetable, below=margin_min)]


def _entry(day: Day, timetable: Timetable, margin: Margin) -> AtRisk:
    activity = timetable.activities[margin.position]
    return AtRisk(
        request=margin.request,
        vehicle=timetable.vehicle.name,
        rule=margin.rule,
        slack_min=round(margin.slack, 2) + 0.0 if math.isfinite(margin.slack) else None,
        detail=_detail(day, timetable, margin),
        stop=activity.kind,
        time=day.clock.moment(activity.time),
    )


def _detail(day: Day, timetable: Timetable, margin: Margin) -> str:
    if margin.aboard:
        return f"With {margin.request} on board, {timetable.vehicle.name} {_excess(day, timetable, margin)}."
    if margin.request and margin.rule in ("needs", "pin"):
        request = day.requests[margin.request]
        wish = (
            f"is pinned to {request.vehicle}" if margin.rule == "pin" else f"needs {', '.join(request.needs)}"
        )
        return f"{request.id} {wish}, but rides {timetable.vehicle.name}."
    subject, limit = _subject(day, timetable, margin), _LIMITS[margin.rule]
    if abs(margin.slack) <= SAME_TIME_MIN:
        return f"{subject} is only just inside {limit}."
    return f"{subject} is {duration(abs(margin.slack))} {'outside' if margin.broken else 'inside'} {limit}."


def _subject(day: Day, timetable: Timetable, margin: Margin) -> str:
    activity, name = timetable.activities[margin.position], timetable.vehicle.name
    at = clock_time(day.clock.moment(activity.time))
    match margin.rule:
        case "ride_time":
            return f"The ride of {margin.request}"
        case "shift":
            return f"The {'return' if activity.kind == 'return' else 'start'} of {name}"
        case "duration":
            return f"The route of {name}"
        case "wait":
            return f"The wait of {name} until {at}, with riders on board,"
        case "break" | "work":
            return f"The {'break' if activity.kind == 'break' else 'return'} of {name} at {at}"
    kind = "pickup" if activity.kind == "pickup" else "drop-off"
    return f"The {kind} of {margin.request} at {at}"


def _excess(day: Day, timetable: Timetable, margin: Margin) -> str:
    vehicle, trips = timetable.vehicle.type, [day.trips[rider] for rider in margin.aboard]
    chairs = sum(trip.wheelchairs for trip in trips)
    match margin.rule:
        case "private":
            return "shares a private ride"
        case "wheelchairs":
            return f"has {counted(chairs, 'wheelchair')} for {counted(wheelchair_places(vehicle), 'place')}"
        case "seats":
            riders = sum(trip.party.booked for trip in trips)
            return f"has {counted(riders, 'rider')} for {counted(seats_beside(chairs, vehicle), 'seat')}"
    return f"is over the {day.settings.risk.violation_probability * 100:g}% limit on overflow risk"
