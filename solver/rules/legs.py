"""The order of a rider's legs: none is picked up before the drop-off of the one before it has ended.

That ties two vehicles together. A *handover* unties them: a time by which the one leg ends, and from which
the next may begin. Each vehicle can then be planned and timed alone.
"""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from solver.model.day import Day
from solver.model.problem import Trip
from solver.model.timetable import SAME_TIME_MIN, Activity, Order

Handovers = Mapping[str, float]
"""By the later leg."""
_TIE_MIN = 1e-3
"""Where stops take no time, this keeps a drop-off ahead of a pickup at the same door."""


class LegPair(NamedTuple):
    out: str
    back: str


def planned_stop(day: Day, request: str, kind: str) -> Activity | None:
    timetable = day.timetables.get(day.carriers.get(request, ""))
    return timetable.stops.get((request, kind)) if timetable else None


def delivered_at(day: Day, request: str | None) -> float:
    """When its drop-off ends, or −∞ if it has none."""
    dropoff = planned_stop(day, request, "dropoff") if request else None
    return dropoff.departure if dropoff else -math.inf


def picked_up_at(day: Day, request: str) -> float:
    """When its pickup starts, or ∞ if it has none."""
    pickup = planned_stop(day, request, "pickup")
    return pickup.time if pickup else math.inf


def links(day: Day, vehicles: Iterable[str] | None = None) -> list[LegPair]:
    """Each leg with the next: all of them, or those with a stop on one of these vehicles."""
    if vehicles is None or not day.returns:
        return [LegPair(out, back) for out in day.returns if (back := day.leg_after(out))]
    riders = (rider for name in vehicles if name in day.timetables for rider in day.timetables[name].riders)
    pairs = (pair for r in riders for pair in ((day.leg_before(r), r), (r, day.leg_after(r))))
    return [LegPair(out, back) for out, back in dict.fromkeys(pairs) if out and back]


def overlap(day: Day, link: LegPair) -> float:
    """The minutes by which the later leg begins too soon."""
    return delivered_at(day, link.out) - picked_up_at(day, link.back)


def out_of_order(day: Day) -> list[LegPair]:
    """The earliest first. Those that the plan has in order are so still, unless they have been touched."""
    suspects = None
    if day.returns and day.plan and day.published:
        listed = (breach.vehicle for breach in day.plan.breaches if breach.rule == "order")
        # A leg without a vehicle may have come to be passed over, which links those around it.
        around = (day.returns[name] for name in day.uncarried if name in day.returns)
        after = (day.carriers.get(back) for back in around)
        suspects = filter(None, dict.fromkeys([*day.touched, *listed, *after]))
    broken = (link for link in links(day, suspects) if overlap(day, link) > SAME_TIME_MIN)
    return sorted(broken, key=lambda link: (picked_up_at(day, link.back), link))


def leg_limits(day: Day, vehicle: str, order: Order, handovers: Handovers) -> tuple[Handovers, Handovers]:
    """By request, when the order's pickups may begin and its drop-offs must end, for other vehicles' sake.

    Where there is no handover, the other vehicle's timetable says.
    """
    own = {request for request, _ in order}
    opens, closes = {}, {}
    for request, kind in order if day.returns else ():
        other = day.leg_before(request) if kind == "pickup" else day.leg_after(request)
        if other is None or other in own:
            continue
        elsewhere = day.carriers.get(other) != vehicle
        if kind == "pickup":
            opens[request] = handovers.get(request, delivered_at(day, other) if elsewhere else -math.inf)
        else:
            closes[request] = handovers.get(other, picked_up_at(day, other) if elsewhere else math.inf)
    return {r: time for r, time in opens.items() if time > day.trips[r].pickup.earliest}, closes


def reversed_links(day: Day, order: Order) -> list[LegPair]:
    """The legs that the order picks up before it drops off the one before."""
    turns = {stop: k for k, stop in enumerate(order)} if day.returns else {}
    pickups = (
        (day.leg_before(request), request, k) for (request, kind), k in turns.items() if kind == "pickup"
    )
    return [LegPair(out, back) for out, back, k in pickups if out and turns.get((out, "dropoff"), k) > k]


def early_handover(day: Day, link: LegPair) -> float:
    """The first that the planned trip out allows, which leaves the later leg free to move."""
    out, back = link
    if (arrives := delivered_at(day, out)) > -math.inf:
        return max(arrives, day.trips[back].pickup.earliest - _TIE_MIN)
    if (boards := picked_up_at(day, back)) < math.inf:
        return boards
    before, booked = day.leg_before(out), day.requests[out]
    opens = max(day.minute, early_handover(day, LegPair(before, out)) if before else -math.inf)
    direct = day.drives.direct(booked)
    return sum(room_between(day.trips[out].within(opens=opens), day.trips[back], direct)) / 2


def late_handover(day: Day, link: LegPair) -> float:
    """The last that the planned later leg allows, which leaves the trip out room for detours."""
    boards = picked_up_at(day, link.back)
    return max(early_handover(day, link), boards if boards < math.inf else -math.inf)


def room_between(out: Trip, back: Trip, direct: float) -> tuple[float, float]:
    """The first and the last handover worth trying for two legs that have no vehicle yet."""
    first = max(out.first_arrival(direct), back.pickup.earliest)
    on_time = min(out.dropoff.latest, out.pickup.latest + out.pickup.service + out.max_ride)
    return first, max(first, min(on_time + out.dropoff.service, back.pickup.latest, back.pickup.deadline))
