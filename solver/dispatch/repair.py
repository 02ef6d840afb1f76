"""Keeps a plan valid after a dispatcher's change, until the next solve."""

import math
from collections.abc import Collection, Iterator, Sequence
from functools import partial, reduce
from operator import itemgetter
from typing import get_args

from solver.dispatch.late_insertion import MOST_OVERRUN_MIN, LateInsertion, Rank, must_carry
from solver.dispatch.openings import Openings, grouped
from solver.dispatch.publish import publish
from solver.documents.plan import Breach
from solver.documents.request import StopKind
from solver.model.caution import caution_of
from solver.model.day import Day
from solver.model.timetable import SAME_TIME_MIN, Timetable
from solver.rules.cost import plan_costs, route_costs, total
from solver.rules.legs import LegPair, out_of_order
from solver.rules.limits import broken_ahead, overrun, total_overrun
from solver.rules.safe_clock import overdue
from solver.rules.timing import timed, with_legs_in_order, with_orders


def repair(before: Day, day: Day, changed: Collection[str] = (), upset: Collection[str] = ()) -> Day:
    """The Day, mended and published. The change may have broken any limit of the `upset` vehicles."""
    if day.plan is None:
        return day
    mended, late = mend(before, day, changed)
    return publish_mended(before, mended, changed, {*upset, *late})


def publish_mended(before: Day, day: Day, changed: Collection[str], upset: Collection[str]) -> Day:
    edited = {before.carriers.get(request) for request in changed}
    return publish(before, day, partial(_may_cause, edited, upset), changed)


def mend(before: Day, day: Day, changed: Collection[str] = ()) -> tuple[Day, set[str]]:
    """Takes riders off each route until it breaks nothing new, and finds the displaced a place if it can.

    Riders whose bookings were `changed` are the first to go. Those without a promise give way to one with.
    In a round in progress, one with a promise is carried late rather than not at all, by the vehicles that
    this returns too.
    """
    mended = _in_time(before, day, changed)
    if stranded(mended):
        others_give_way = _in_time(before, _promised_only(day), changed)
        mended = min(mended, others_give_way, key=lambda day: len(stranded(day)))
    return carrying_late(before, _within_risk(before, mended, changed))


def carrying_late(before: Day, day: Day) -> tuple[Day, set[str]]:
    """Gives each promised rider without a vehicle the one that is least late, and names those changed.

    The legs of a chain get one together, or not at all.
    """
    in_time = day.timetables
    for request in stranded(day) if day.now else ():
        whole = [leg for leg in day.legs(request) if leg not in day.carriers]
        if {*whole} <= (carrying := reduce(_carrying_late, whole, day)).carriers.keys():
            day = carrying
        elif len(day.legs(request)) > 1:
            day = _carrying_last(day, whole)
    late = {name for name, timetable in day.timetables.items() if timetable is not in_time.get(name)}
    return refilled(before, day) if late else day, late


def refilled(before: Day, day: Day) -> Day:
    """Finds those who have lost their place another. A round trip that cannot be made whole is left out."""
    day = _in_order(before, day)
    day = day.waiving(request for request in day.waived if request in day.carriers)
    displaced = [
        r for r in day.unserved if r in before.carriers or day.promised(r) or _sent_for(before, day, r)
    ]
    if not displaced:
        return day
    day = Openings(day, displaced).fill()
    # Until a solve, a chain that was never whole is only listed.
    lost = (r for r in displaced if r not in day.carriers and (r in before.carriers or not day.plan))
    lone = {leg for r in lost if not day.owed_a_return(r) for leg in day.legs(r) if leg in day.carriers}
    return refilled(before, _without(day, lone)) if lone else day


def stranded(day: Day) -> list[str]:
    return [request for request in day.unserved if day.promised(request)]


def rank(day: Day) -> Rank:
    timetables = [day.timetable(name) for name in day.timetables]
    cost = total(plan_costs(day, (route_costs(day, timetable) for timetable in timetables), day.unserved))
    return Rank.of(len(stranded(day)), total_overrun(day, timetables), cost)


def _may_cause(edited: Collection[str | None], upset: Collection[str], day: Day, breach: Breach) -> bool:
    """A promise without a vehicle, a limit that those on board alone break, or one in an edited past."""
    if breach.vehicle is None or breach.vehicle in upset:
        return True

    def breaks_it(timetable: Timetable) -> bool:
        return any((m.rule, m.request) == (breach.rule, breach.request) for m in broken_ahead(day, timetable))

    if breaks_it(timetable := day.timetable(breach.vehicle)):
        return breaks_it(
            timed(day, timetable, [stop for stop in timetable.order if stop[0] in timetable.aboard])
        )
    return breach.vehicle in edited


def _in_time(before: Day, day: Day, changed: Collection[str]) -> Day:
    excused = {breach.key for breach in day.plan.breaches} if day.plan else set()
    while True:
        day = with_legs_in_order(before, day, day.touched)
        trimmed = (_trimmed(day, day.timetable(name), excused, changed) for name in day.touched)
        kept = day.with_timetables([timetable for timetable in trimmed if timetable])
        kept = _in_order(before, with_legs_in_order(day, kept, kept.touched), changed)
        day = refilled(before, kept)
        # Where half a round trip was taken off, its stops may have been a shortcut for the rest.
        if kept.carriers.keys() <= day.carriers.keys():
            return day


def _within_risk(before: Day, day: Day, changed: Collection[str]) -> Day:
    """Moves the riders for whom a route is over the limit on lateness, but strands nobody who is owed a ride.

    Once the round has begun, only those move whose own change has made a route worse.
    """
    if caution_of(day.settings) is None:
        return day

    def leaving(name: str, movable: Collection[str]) -> Iterator[str]:
        timetable = day.timetable(name)
        allowed = (
            sum(overdue(before, before.timetable(name)).values())
            if day.now and name in before.vehicles
            else 0
        )
        while sum((late := overdue(day, timetable)).values()) > allowed + SAME_TIME_MIN:
            order, (harmed, _) = timetable.order, (first := next(iter(late)))
            until = order[: order.index(first) + 1]
            waiting = [r for r, kind in reversed(order) if kind == "pickup" and r in movable]
            if not (causes := [r for r in waiting if r in changed or (r, "pickup") in until]):
                return
            yield (rider := max(causes, key=lambda r: (r in changed, r == harmed)))
            timetable = timed(day, timetable, [stop for stop in order if stop[0] != rider])

    def moved(movable: Collection[str]) -> Day:
        riders = {rider for name in day.touched for rider in leaving(name, movable)}
        return _in_time(day, _without(day, riders), ()) if riders else day

    safer = moved(changed if day.now else day.requests)
    lost = day.carriers.keys() - safer.carriers.keys()
    if day.now:
        return day if lost else safer
    if any(must_carry(day, request) for request in lost):
        return moved({request for request in day.carriers if not must_carry(day, request)})
    return safer


def _in_order(before: Day, day: Day, changed: Collection[str] = ()) -> Day:
    """Takes off each leg that cannot wait for the one before it, or else a changed rider who delays that."""
    while broken := _newly_out_of_order(before, day):
        out, back = broken[0]
        delaying = [
            r for r, kind in day.timetable(day.carriers[out]).order if kind == "pickup" and r in changed
        ]
        day = _without(day, delaying or [back])
    return day


def _newly_out_of_order(before: Day, day: Day) -> list[LegPair]:
    """A pickup that a vehicle has set off for stands."""
    broken = [link for link in out_of_order(day) if not day.boarded(link.back)]
    excused = set(out_of_order(before)) if broken and not day.now else ()
    return [link for link in broken if link not in excused]


def _carrying_late(day: Day, request: str) -> Day:
    """The least late place may put some rider's legs out of order. Then it is the least late that cannot."""
    timetables = [day.timetable(name) for name in day.vehicles if name not in day.out_of_service]
    broken = {*_newly_out_of_order(day, day)}
    for firm_legs in (False, True):
        groups = (
            LateInsertion(day, group, [request], settled=True, firm_legs=firm_legs)
            for group in grouped(timetables)
        )
        if not (places := [place for group in groups if (place := group.place(request))]):
            break
        for _, orders in sorted(places, key=itemgetter(0)):
            if {*_newly_out_of_order(day, carrying := with_orders(day, orders))} <= broken:
                return carrying
    return day


def _carrying_last(day: Day, legs: Sequence[str]) -> Day:
    """After all that some vehicle has to do. The least late place for one leg may leave none for the next."""
    stops = [(leg, kind) for leg in legs for kind in get_args(StopKind)]
    broken, best = {*_newly_out_of_order(day, day)}, (math.inf, day)
    for name in (name for name in day.vehicles if name not in day.out_of_service):
        carrying = with_orders(day, {name: [*day.timetable(name).order, *stops]})
        longer = carrying.timetable(name)
        added = overrun(carrying, longer) - overrun(day, day.timetable(name))
        bearable = all(margin.slack >= -MOST_OVERRUN_MIN for margin in broken_ahead(carrying, longer))
        if bearable and added < best[0] and {*_newly_out_of_order(day, carrying)} <= broken:
            best = added, carrying
    return best[1]


def _sent_for(before: Day, day: Day, request: str) -> bool:
    """Has the change called for an unserved request, moved its pin, or linked it to a served one?"""
    old, new = before.requests.get(request), day.requests[request]
    if day.plan is None:
        return bool(day.served_leg(request))
    if old is None or old is new:
        return False
    return old.will_call or new.vehicle != old.vehicle or bool(day.served_leg(request))


def _trimmed(
    day: Day, timetable: Timetable, excused: Collection[object], changed: Collection[str]
) -> Timetable | None:
    """None where nobody has to leave."""
    trimmed, name = None, timetable.vehicle.name
    while waiting := [request for request, kind in reversed(timetable.order) if kind == "pickup"]:
        broken = [
            margin
            for margin in broken_ahead(day, timetable)
            # An overload is forced only while one of its riders is on board.
            if (margin.rule, margin.request, name) not in excused
            or (margin.aboard and set(margin.aboard).isdisjoint(timetable.aboard))
        ]
        if not broken:
            break
        harmed = {margin.request or _last_to_board(timetable, margin.position) for margin in broken}
        leaving = max(waiting, key=lambda request: (request in changed, request in harmed))
        trimmed = timetable = timed(day, timetable, [stop for stop in timetable.order if stop[0] != leaving])
    return trimmed


def _last_to_board(timetable: Timetable, position: int) -> str | None:
    return next((a.request for a in timetable.activities[position::-1] if a.kind == "pickup"), None)


def _promised_only(day: Day) -> Day:
    """Riders on board stay too, and so does every other leg of a promised trip."""
    return _without(day, {request for request in day.waiting if not must_carry(day, request)})


def _without(day: Day, leaving: Collection[str]) -> Day:
    orders = {name: day.timetable(name).order for name in day.timetables}
    kept = {name: [stop for stop in order if stop[0] not in leaving] for name, order in orders.items()}
    return with_orders(day, {name: order for name, order in kept.items() if order != orders[name]})
