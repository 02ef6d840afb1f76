"""Puts times to a stop order. The kernel holds the rule itself."""

import math
from collections import Counter, deque
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial

from solver.kernel import _native
from solver.kernel.instance import compile_problem
from solver.model.day import Day
from solver.model.drives import Site
from solver.model.problem import Trip, VehicleType
from solver.model.timetable import NOISE_MIN, Activity, Order, Timetable, Vehicle, break_at
from solver.rules.breaks import due_breaks, rested_at_home, sent_home, stretches, taken_at
from solver.rules.carriers import barriers
from solver.rules.legs import (
    Handovers,
    delivered_at,
    leg_limits,
    links,
    overlap,
    picked_up_at,
    reversed_links,
)
from solver.rules.limits import margins, overrun
from solver.rules.seats import overloads

_SPARE_TURNS = 3


def with_orders(day: Day, orders: Mapping[str, Order], handovers: Handovers | None = None) -> Day:
    """Give the `handovers` that the orders were planned for, if any: others may not be found."""
    timetables = [timed(day, day.timetable(name), order, handovers) for name, order in orders.items()]
    return with_legs_in_order(day, day.with_timetables(timetables), orders, handovers)


def with_legs_in_order(
    before: Day, day: Day, changed: Collection[str], handovers: Handovers | None = None
) -> Day:
    """Times the vehicles again whose pickups must wait for one of the `changed`, or need no longer.

    Legs that no waiting puts in order, as where two vehicles wait for each other, are left as they are.
    """
    given, turns = day, Counter[str]()
    due = deque(_to_time_again(before, day, changed, handovers or {}))
    while due:
        old = day.timetable(name := due.popleft())
        if not old.order or (new := timed(day, old, old.order)).activities == old.activities:
            continue
        turns[name] += 1
        if turns[name] > len(day.returns) + _SPARE_TURNS:
            return given
        before, day = day, day.with_timetables([new])
        due += [other for other in _to_time_again(before, day, [name], {}) if other not in due]
    return day


def _to_time_again(before: Day, day: Day, changed: Collection[str], handovers: Handovers) -> list[str]:
    too_soon = (link for link in links(day, changed) if overlap(day, link) > NOISE_MIN)
    legs = [leg for link in too_soon for leg in link]  # The trip out first, since it may have time to spare.
    waited = {back: delivered_at(before, out) for out, back in links(before, changed)} | dict(handovers)
    for back in filter(day.carriers.__contains__, waited):
        needed = max(delivered_at(day, day.leg_before(back)), day.trips[back].pickup.earliest)
        if needed + NOISE_MIN < waited[back] <= picked_up_at(day, back) + NOISE_MIN:
            legs.append(back)
    return list(dict.fromkeys(day.carriers[leg] for leg in legs))


def timed(day: Day, timetable: Timetable, order: Order, handovers: Handovers | None = None) -> Timetable:
    """The timetable's past, followed by these stops and the breaks that they need.

    An order that breaks limits is timed too. A pickup waits for its rider's leg before, though until the
    round has begun only where that breaks no limit. A drop-off is hurried for the leg after it.
    """
    opens, closes = leg_limits(day, timetable.vehicle.name, order, handovers or {})
    timing = partial(_timed, day, timetable, order)
    found = timing(opens, {})
    for out, back in reversed_links(day, order):
        # Only stops that take no time, at one door, can come in this order and still be in time.
        time = (handovers or {}).get(back, found.stops[out, "dropoff"].departure)
        if (tied := timing({**opens, back: time}, {out: time})).stops[
            out, "dropoff"
        ].departure <= time + NOISE_MIN:
            found, opens, closes = tied, {**opens, back: time}, {**closes, out: time}
    if opens and day.now is None and _breaks_a_limit(day, found):
        wanted, opens = opens, dict[str, float]()
        for request, time in wanted.items():
            if not _breaks_a_limit(day, timing(longer := opens | {request: time}, {})):
                opens = longer
        found = timing(opens, {})

    def delay(each: Timetable) -> float:
        return sum(max(0.0, each.stops[r, "dropoff"].departure - time) for r, time in closes.items())

    if delay(found) <= NOISE_MIN:
        return found
    return min(found, timing(opens, closes), key=lambda each: (round(overrun(day, each), 4), delay(each)))


def _breaks_a_limit(day: Day, timetable: Timetable) -> bool:
    return any(margin.rule != "promise" for margin in margins(day, timetable))


def _timed(day: Day, timetable: Timetable, order: Order, opens: Handovers, closes: Handovers) -> Timetable:
    timetable = rested_at_home(timetable) if order else timetable
    vehicle, past = timetable.vehicle, timetable.past
    if not past and not order:
        return Timetable(vehicle, now=day.minute)
    if order or _may_rest_before_going_home(timetable):
        trips = {r: day.trips[r].within(opens.get(r, -math.inf), closes.get(r, math.inf)) for r, _ in order}
        ahead = list(_ahead(day, timetable, order, trips))
    else:
        leaves = past[-1].departure
        end = leaves + day.drives.minutes(day.site_after(vehicle, past), Site(vehicle.home))
        ahead = [Activity("return", None, vehicle.home, leaves, end, end)]
    activities = with_boarding(day, vehicle, [*past, *ahead])
    return Timetable(vehicle, activities[: len(past)], activities[len(past) :], day.minute)


def onward(day: Day, timetable: Timetable) -> VehicleType:
    """The vehicle as a type of its own, which starts where and when its future does."""
    timetable = rested_at_home(timetable)
    kind = replace(timetable.vehicle.type, count=1, earliest=timetable.ready)
    if not timetable.past:
        return kind
    *_, (stretch_began, _) = stretches(timetable, timetable.past)
    return replace(
        kind,
        start=day.drives.key(day.site_after(timetable.vehicle, timetable.past)),
        latest=min(kind.latest, timetable.start + kind.max_duration),
        max_duration=math.inf,
        breaks=tuple(due for due in due_breaks(timetable) if taken_at(due, timetable.past) is None),
        under_way=True,
        worked=max(0.0, timetable.ready - stretch_began - NOISE_MIN),
    )


def with_boarding(day: Day, vehicle: Vehicle, activities: Iterable[Activity]) -> tuple[Activity, ...]:
    """Says of each pickup whether its rider may board."""
    in_service = vehicle.name not in day.out_of_service
    aboard: dict[str, Trip] = {}
    marked = []
    for activity in activities:
        if activity.request and activity.kind == "pickup":
            aboard[activity.request] = day.trips[activity.request]
            allowed = in_service and not barriers(day.requests[activity.request], vehicle)
            may_board = allowed and not overloads(list(aboard.values()), vehicle.type, day.settings.risk)
            may_board = may_board or vehicle.came_after(activity)
            if may_board != activity.may_board:
                activity = activity._replace(may_board=may_board)
        elif activity.request and activity.kind == "dropoff":
            del aboard[activity.request]
        marked.append(activity)
    return tuple(marked)


def _may_rest_before_going_home(timetable: Timetable) -> bool:
    kind = timetable.vehicle.type
    return bool(kind.breaks or kind.max_work < math.inf) and not (timetable.aboard or sent_home(timetable))


def _ahead(day: Day, timetable: Timetable, order: Order, trips: Mapping[str, Trip]) -> Iterator[Activity]:
    timing = _timing(day, timetable, order, trips)
    times, breaks = timing.times, timing.breaks
    place, sets_off = timetable.place, times[0][1]
    waiting = timetable.past[-1] if timetable.past and timetable.past[-1].kind == "waypoint" else None
    for k, (arrival, time) in enumerate(times[1:]):
        for after, start, end in breaks:
            if after == k:
                yield break_at(place, start, end)
                sets_off, waiting = end, None
        if k == len(order):
            yield Activity("return", None, timetable.vehicle.home, sets_off, arrival, time)
            return
        request, kind = order[k]
        place = day.requests[request].stop(kind)
        if waiting and not day.travel.minutes(waiting.place, place):
            sets_off = arrival = waiting.arrival  # It is waiting there already.
        service = day.trips[request].stop(kind).service
        yield Activity(kind, request, place, sets_off, arrival, time, service)
        sets_off, waiting = time + service, None


def _timing(day: Day, timetable: Timetable, order: Order, trips: Mapping[str, Trip]) -> _native.Timetable:
    # A vehicle with nothing left to do has not waited for the present to go home.
    kind = onward(day, timetable if order else replace(timetable, now=-math.inf))
    numbers = {request: i for i, request in enumerate(trips)}
    nodes = [numbers[request] + len(numbers) * (kind == "dropoff") for request, kind in order]
    problem = day.problem(list(trips.values()), [kind], along=nodes)
    # Timing reads the stated windows, so the kernel need not look for shortcuts.
    return compile_problem(replace(problem, metric=True)).timetable(0, nodes)
