"""Plans a round in progress: late, never stranded.

Where the current plan overruns a limit or lacks a promised rider, the overruns are first made as small as
they can be. The limits are then widened by that much and no more, and the cost is minimised within them.
"""

import math
from dataclasses import replace

from solver.dispatch.late_insertion import MOST_OVERRUN_MIN, LateInsertion, must_carry
from solver.dispatch.repair import rank, refilled
from solver.dispatch.replan.attempt import Draft, Orders, Replan
from solver.dispatch.replan.deliveries import delivery
from solver.dispatch.replan.easing import eased, riders_of
from solver.dispatch.replan.promises import Planner
from solver.model.day import Day
from solver.model.problem import is_large
from solver.model.timetable import Order, Timetable
from solver.rules.limits import broken_ahead, total_overrun
from solver.rules.timing import with_orders

_MENDING_SHARE, _STRICT_SHARE = 0.3, 0.3
_TRIPS_A_GROUP = 500


def plan_in_progress(planner: Planner, day: Day, current: Orders) -> Draft:
    day = eased(day, current, riders_of(current))
    strict = Replan(day, current)
    forced = round(total_overrun(day, strict.held.values()), 4)
    if strict.keeps_promises and not forced:
        return planner.run(strict, 1)
    mended = _mended(planner, day, current)
    if rank(mended)[:2] > (0, forced) and not planner.is_over:
        # The exact search may keep every promise in a way that the mending missed.
        planner.tell(_holding(day, mended).first_draft)
        if not (draft := planner.run(strict, _STRICT_SHARE, quietly=True)).dropped:
            mended = min(mended, _mended(planner, day, draft.orders), key=rank)
    last = _holding(day, mended)
    draft = planner.run(last, 1)
    return replace(draft, bound=None) if draft.dropped else draft


def _mended(planner: Planner, day: Day, orders: Orders) -> Day:
    finishing = {
        name: delivery(day, day.timetable(name), orders.get(name, ())) for name in day.out_of_service
    }
    orders = dict.fromkeys(day.timetables, ()) | dict(orders)
    start = with_orders(day, orders).with_timetables(list(finishing.values()))
    timetables = [start.timetable(name) for name in day.vehicles if name not in finishing]
    halt = planner.halt.within(_MENDING_SHARE * planner.halt.remaining)
    stranded = [request for request in start.unserved if must_carry(day, request)]
    groups, changes = _groups(start, timetables, stranded), dict[str, Order]()
    for done, (some, riders) in enumerate(groups):
        late, own = (
            LateInsertion(start, some, riders, settled=False),
            halt.within(halt.remaining / (len(groups) - done)),
        )
        changes |= late.improved(planner.options.seed, own, planner.stop)
    mended = refilled(start, with_orders(start, changes))
    if any(margin.slack < -MOST_OVERRUN_MIN for t in timetables for margin in broken_ahead(start, t)):
        return mended
    # The mending's own measure is only near the true one, so it can come back with worse.
    return min(mended, refilled(start, start), key=lambda each: rank(each)[:2])


def _groups(
    day: Day, timetables: list[Timetable], stranded: list[str]
) -> list[tuple[list[Timetable], list[str]]]:
    """The vehicles that are mended together, and their stranded riders. A large day has several groups."""
    if not timetables or not is_large(trips := len(day.waiting)):
        return [(timetables, stranded)]
    count = min(len(timetables), math.ceil(trips / _TRIPS_A_GROUP))
    group_of = {timetable.vehicle.name: k % count for k, timetable in enumerate(timetables)}
    groups = [(timetables[k::count], list[str]()) for k in range(count)]
    turns: dict[str, int] = {}
    for request in stranded:
        turn = turns.setdefault(day.legs(request)[0], len(turns))
        groups[group_of.get(day.requests[request].vehicle or "", turn % count)][1].append(request)
    return groups


def _holding(day: Day, mended: Day) -> Replan:
    held = {name: mended.timetable(name) for name in day.vehicles}
    attempt = Replan(day, {name: timetable.order for name, timetable in held.items()}, held)
    # Nothing proves that no plan strands fewer riders.
    attempt.exact &= attempt.keeps_promises
    return attempt
