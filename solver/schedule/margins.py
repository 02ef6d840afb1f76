"""How far a timetable stays inside each of its limits, and the breaches where it does not."""

import math
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from solver.documents.plan import Breach
from solver.documents.request import Request
from solver.rules.seats import fits
from solver.schedule.situation import Situation, Vehicle
from solver.schedule.timetable import Timetable, timetable
from solver.wording import clock_time, counted, duration

# Less than this is lost in rounding to whole seconds.
_ROUNDING_MIN = 0.75 / 60


class Margin(NamedTuple):
    """`slack` is in minutes, and negative where the limit is broken. A load that does not fit has −∞."""

    rule: str
    request: str | None
    slack: float
    subject: str
    limit: str

    @property
    def broken(self) -> bool:
        return self.slack < -_ROUNDING_MIN

    @property
    def detail(self) -> str:
        if math.isinf(self.slack):
            return f"{self.subject} {self.limit}."
        if abs(self.slack) <= _ROUNDING_MIN:
            return f"{self.subject} is only just inside {self.limit}."
        side = "outside" if self.broken else "inside"
        return f"{self.subject} is {duration(abs(self.slack))} {side} {self.limit}."


def breaches(situation: Situation, table: Timetable) -> list[Breach]:
    return [
        Breach(request=margin.request, vehicle=table.vehicle.name, rule=margin.rule, detail=margin.detail)
        for margin in margins(situation, table, below=-_ROUNDING_MIN)
    ]


def broken_ahead(situation: Situation, vehicle: Vehicle, order: Sequence[int]) -> list[Margin]:
    """The limits that the vehicle would break from here on."""
    table = timetable(situation, vehicle, order)
    return list(margins(situation, table, below=-_ROUNDING_MIN, skip=len(vehicle.past)))


def margins(situation: Situation, table: Timetable, *, below: float, skip: int = 0) -> Iterator[Margin]:
    """The limits with less slack than `below`, leaving out the first `skip` passages.

    Being early matters only where it has happened.
    """
    riding: dict[int, float] = {}
    for k, passage in enumerate(table.passages):
        if (node := passage.node) is None:
            continue
        if node < situation.n:
            riding[node] = situation.departure(passage)
        if k >= skip:
            yield from _stop_margins(situation, node, passage.time, below)
            if node < situation.n:
                yield from _overloads(situation, table.vehicle, riding, situation.request(node).id)
        if (trip := node - situation.n) >= 0:
            slack = situation.trips[trip].max_ride - (passage.time - riding.pop(trip))
            if k >= skip and slack < below:
                request = situation.request(trip).id
                yield Margin("ride_time", request, slack, f"The ride of {request}", "its limit")
    vehicle_type, name = table.vehicle.vehicle_type, table.vehicle.name
    if not skip and (slack := table.start - vehicle_type.earliest) < -_ROUNDING_MIN:
        yield Margin("shift", None, slack, f"The start of {name}", "its shift")
    if (slack := vehicle_type.latest - table.end) < below:
        yield Margin("shift", None, slack, f"The return of {name}", "its shift")
    if (slack := vehicle_type.max_duration - (table.end - table.start)) < below:
        yield Margin("duration", None, slack, f"The route of {name}", "its duration limit")


def room_outside_promise(situation: Situation, trip: int) -> float:
    """The minutes of a pickup's own window that its promise takes away."""
    (opens, closes), pickup = _own_window(situation, trip), situation.nodes[trip]
    return (pickup.earliest - opens) + (closes - pickup.deadline)


def _own_window(situation: Situation, node: int) -> tuple[float, float]:
    """When service may start at a stop, leaving any promise aside."""
    stop, minute = situation.request(node).stop(situation.kind(node)), situation.clock.minute
    horizon = minute(situation.round.end)
    allowance = 0.0 if stop.window == "hard" else math.inf if stop.max_late_min is None else stop.max_late_min
    return minute(stop.earliest), min(minute(stop.latest, horizon) + allowance, horizon)


def _stop_margins(situation: Situation, node: int, time: float, below: float) -> Iterator[Margin]:
    request, limits = situation.request(node), situation.nodes[node]
    promised = request.promised and node < situation.n
    opens, closes = _own_window(situation, node) if promised else (limits.earliest, limits.deadline)
    slacks = [("early", time - opens, "its window")] if time - opens < -_ROUNDING_MIN else []
    slacks.append(("late", closes - time, "its window"))
    if promised:
        slacks.append(("promise", _promise_slack(situation, request, time), "the promise"))
    for rule, slack, limit in slacks:
        if slack < below:
            kind = "pickup" if node < situation.n else "drop-off"
            subject = f"The {kind} of {request.id} at {clock_time(situation.clock.moment(time))}"
            yield Margin(rule, request.id, slack, subject, limit)


def _promise_slack(situation: Situation, request: Request, time: float) -> float:
    minute = situation.clock.minute
    early = time - minute(request.promised_from, -math.inf)
    return early if early < -_ROUNDING_MIN else minute(request.promised_until, math.inf) - time


def _overloads(
    situation: Situation, vehicle: Vehicle, riding: Collection[int], request: str
) -> Iterator[Margin]:
    vehicle_type, risk = vehicle.vehicle_type, situation.round.risk
    parties = [situation.trips[trip].party for trip in riding]
    over = {}
    if (wheelchairs := sum(situation.trips[trip].wheelchairs for trip in riding)) > vehicle_type.wheelchairs:
        over["wheelchairs"] = (
            f"has {counted(wheelchairs, 'wheelchair')} for {counted(vehicle_type.wheelchairs, 'place')}"
        )
    if not fits(parties, vehicle_type.seats, risk):
        if (booked := sum(party.booked for party in parties)) > vehicle_type.seats:
            over["seats"] = f"has {counted(booked, 'rider')} for {counted(vehicle_type.seats, 'seat')}"
        else:
            over["risk"] = f"is over the {risk.violation_probability * 100:g}% limit on overflow risk"
    for rule, excess in over.items():
        yield Margin(rule, request, -math.inf, f"With {request} on board, {vehicle.name}", excess)
