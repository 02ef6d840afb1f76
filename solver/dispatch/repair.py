"""Keeps a plan valid after a dispatcher's change, until the next solve."""

from collections.abc import Collection
from functools import partial

from solver.dispatch.openings import Openings
from solver.dispatch.publish import publish
from solver.documents.plan import Breach
from solver.model.day import Day
from solver.model.timetable import Timetable
from solver.rules.limits import broken_ahead
from solver.rules.timing import timed, with_orders


def repair(before: Day, day: Day, changed: Collection[str] = ()) -> Day:
    """Takes riders off each route until it breaks nothing new, and finds the displaced a place if it can.

    Riders whose bookings were `changed` are the first to go. Those without a promise give way to one with.
    """
    if day.plan is None:
        return day
    mended = _mended(before, day, changed)
    if _lost_promises(mended):
        mended = min(mended, _mended(before, _promised_only(day), changed), key=_lost_promises)
    return publish(before, mended, partial(_may_cause, changed), changed)


def _mended(before: Day, day: Day, changed: Collection[str]) -> Day:
    excused = {breach.key for breach in day.plan.breaches} if day.plan else set()
    trimmed = (_trimmed(day, day.timetable(name), excused, changed) for name in day.touched)
    day = day.with_timetables([timetable for timetable in trimmed if timetable])
    displaced = [
        r for r in day.unserved if r in before.carriers or day.promised(r) or _sent_for(before, day, r)
    ]
    if not displaced:
        return day
    day = Openings(day, displaced).fill()
    halves = (day.other_half(r) for r in displaced if r in before.carriers and r not in day.carriers)
    lone = {other for other in halves if other and other in day.carriers and not day.boarded(other)}
    return _mended(before, _without(day, lone), changed) if lone else day


def _sent_for(before: Day, day: Day, request: str) -> bool:
    """Has the change called for an unserved request, moved its pin, or linked it to a served one?"""
    old, new = before.requests.get(request), day.requests[request]
    if old is None or old is new:
        return False
    return old.will_call or new.vehicle != old.vehicle or day.other_half(request) in day.carriers


def _trimmed(
    day: Day, timetable: Timetable, excused: Collection[object], changed: Collection[str]
) -> Timetable | None:
    """None where nobody has to leave."""
    trimmed, name = None, timetable.vehicle.name
    while waiting := [request for request, kind in reversed(timetable.order) if kind == "pickup"]:
        broken = [m for m in broken_ahead(day, timetable) if (m.rule, m.request, name) not in excused]
        if not broken:
            break
        harmed = {margin.request or _last_to_board(timetable, margin.position) for margin in broken}
        leaving = max(waiting, key=lambda request: (request in changed, request in harmed))
        trimmed = timetable = timed(day, timetable, [stop for stop in timetable.order if stop[0] != leaving])
    return trimmed


def _last_to_board(timetable: Timetable, position: int) -> str | None:
    return next((a.request for a in timetable.activities[position::-1] if a.kind == "pickup"), None)


def _lost_promises(day: Day) -> int:
    return sum(map(day.promised, day.unserved))


def _promised_only(day: Day) -> Day:
    """Riders on board stay too, and so does the other half of a promised trip."""
    unpromised = {request for request in day.waiting if not day.promised(request)}
    return _without(day, {r for r in unpromised if day.other_half(r) in unpromised or not day.other_half(r)})


def _without(day: Day, leaving: Collection[str]) -> Day:
    orders = {name: day.timetable(name).order for name in day.timetables}
    kept = {name: [stop for stop in order if stop[0] not in leaving] for name, order in orders.items()}
    return with_orders(day, {name: order for name, order in kept.items() if order != orders[name]})


def _may_cause(changed: Collection[str], day: Day, breach: Breach) -> bool:
    """A promise without a vehicle, a limit that those on board alone break, or one in a changed past."""
    if breach.vehicle is None:
        return True
    timetable = day.timetable(breach.vehicle)

    def breaks_it(timetable: Timetable) -> bool:
        return any((m.rule, m.request) == (breach.rule, breach.request) for m in broken_ahead(day, timetable))

    if breaks_it(timetable):
        return breaks_it(
            timed(day, timetable, [stop for stop in timetable.order if stop[0] in timetable.aboard])
        )
    return any(day.carriers.get(request) == breach.vehicle for request in changed)
