"""The last step of every change: write the plan again where it was touched, and check it."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from itertools import pairwise
from weakref import WeakKeyDictionary

from solver.check import find_violations
from solver.dispatch.legs import holding_returns
from solver.dispatch.openings import Openings
from solver.dispatch.reasons import THIRD_PARTY, Reasons
from solver.documents.plan import Breach, Plan, Unserved
from solver.documents.round import Round
from solver.errors import ConflictError, Fault, SolverError
from solver.model.day import Day, Published
from solver.model.timetable import NOISE_MIN, SAME_TIME_MIN, Timetable
from solver.report.limits import route_breaches
from solver.report.moves import moves
from solver.report.notices import plan_notices
from solver.report.plan import PENDING, pending, write_plan, write_route
from solver.report.round import write_part
from solver.rules.cost import route_costs
from solver.rules.legs import links, out_of_order, overlap
from solver.rules.promises import waiving_early_pickups
from solver.rules.timing import timed
from solver.travel.sources import TravelTimes

MayCause = Callable[[Day, Breach], bool]
"""Says whether a change may have caused a new breach. Any other is a fault."""
_same_cost: WeakKeyDictionary[Timetable, tuple[float, float]] = WeakKeyDictionary()
"""From when and until when time is known not to change its cost."""


def no_breach(day: Day, breach: Breach) -> bool:
    return False


def publish(
    before: Day,
    day: Day,
    may_cause: MayCause = no_breach,
    unplanned: Collection[str] = (),
    *,
    solved: bool = False,
    restored: bool = False,
) -> Day:
    """`day` with its plan brought up to date. `before` is the Day at the same time, without the change.

    Requests that no solve has seen as they are now, the `unplanned` among them, are pending,
    unless the Day has just been `solved`. Timetables that are `restored` as they once were keep their times.
    """
    if (old := day.plan) is None:
        return day
    day, held = (day, set()) if restored else holding_returns(before, day)
    day = _repriced(day) if day.drives.hours else day
    touched = day.touched
    held |= {day.carriers[link.back] for link in links(day, touched) if overlap(day, link) > -SAME_TIME_MIN}
    day = waiving_early_pickups(day, touched)
    written = {name: write_route(day, day.timetables[name]) for name in touched if name in day.timetables}
    published = {n: written.get(n) or day.published[n] for n in day.vehicles if n in day.timetables}
    rethink = day.out_of_service != before.out_of_service
    if solved:
        unserved = list(map(Reasons(day, day.unserved).explain, day.unserved))
    else:
        unserved = _unserved(day, old, touched, unplanned, rethink)
    plan = write_plan(day, published.values(), unserved)
    riders = [rider for entry in written.values() for rider in entry.timetable.riders]
    noticed = (name for notice in old.notices for name in notice.requests if name in day.requests)
    plan.notices = plan_notices(day, [*riders, *noticed, *(entry.request for entry in unserved)])
    plan.stats, plan.moves = old.stats, moves(old, plan)
    listed = {breach.key for breach in old.breaches}
    new = [breach for breach in plan.breaches if breach.key not in listed]
    for breach in new:
        if breach.request and not breach.vehicle and day.served_leg(breach.request):
            continue  # Part of a round trip, which time alone can turn into a promise.
        if breach.rule == "order" and (day.now or out_of_order(before)):
            continue  # A report can force it, and a plan of an earlier release can have it.
        # Until a round has begun, it may break nothing but promises.
        allowed = day.now is not None or breach.rule == "promise"
        if allowed and (breach.vehicle in held or may_cause(day, breach)):
            continue
        if not _is_inherited(before, breach):
            raise fault_in_plan([breach.rule])
        if not allowed:
            cause = "travel times have changed, and the plan no longer holds; solve the round again"
            raise ConflictError(Fault("", cause))
    part = write_plan(day, written.values(), [])
    require_valid(write_part(day, riders, written), part, day.travel, excused=part.breaches, risks=False)
    return replace(day, plan=plan, published=published)


def as_published(day: Day) -> Day:
    """For a Day that was stored with its plan: the next change need not write and check every route anew.

    It must, where the routes no longer cost what they did, since travel times have changed.
    """
    if (plan := day.plan) is None:
        return day
    if len(out_of_order(day)) > sum(breach.rule == "order" for breach in plan.breaches):
        return day  # An earlier release did not list them.
    breaches, published = defaultdict(list), {}
    for breach in plan.breaches:
        if breach.rule != "order":
            breaches[breach.vehicle].append(breach)
    for route in plan.routes:
        timetable, known = day.timetables[route.vehicle], day.published.get(route.vehicle)
        costs = known.costs if known and known.timetable is timetable else route_costs(day, timetable)
        published[route.vehicle] = Published(timetable, route, costs, breaches[route.vehicle])
    travel = sum(entry.costs.travel for entry in published.values())
    return replace(day, published=published) if math.isclose(travel, plan.costs.travel, rel_tol=1e-7) else day


def _repriced(day: Day) -> Day:
    """A leg from the depot takes the hours of its stop, but not while the vehicle waits there.

    So time alone can change a route's cost.
    """

    def without_hours(timetable: Timetable) -> list[int]:
        ends = [None, *(activity.request for activity in timetable.activities if activity.kind != "break")]
        return [k for k, leg in enumerate(pairwise(ends)) if leg == (None, None)]

    changed, now = [], day.minute
    for name, stored in day.timetables.items():
        since, until = _same_cost.get(stored, (now, now))
        if since <= now < until:
            continue
        if without_hours(stored) != without_hours(day.timetable(name)):
            changed.append(day.timetable(name))
        else:
            times = (time for a in stored.activities for time in (a.sets_off, a.arrival, a.time, a.departure))
            _same_cost[stored] = (
                now,
                min((time for time in times if time >= now - NOISE_MIN), default=math.inf),
            )
    return day.with_timetables(changed)


def require_valid(
    round_: Round, plan: Plan, travel: TravelTimes, excused: Sequence[Breach] = (), *, risks: bool = True
) -> None:
    """The check excuses legs that are out of order only in a round in progress, unless they are `excused`.

    Without `risks`, a stop may be over the limit on lateness: a change is flagged for that, never refused.
    """
    keys = {breach.key for breach in excused if breach.rule == "order"}
    found = [each for each in find_violations(round_, plan, travel) if risks or each.rule != "late_risk"]
    if rules := [each.rule for each in found if (each.rule, each.request, each.vehicle) not in keys]:
        raise fault_in_plan(rules)


def fault_in_plan(rules: Sequence[str]) -> SolverError:
    """It gives no details, since they name riders and this message reaches logs."""
    named = ", ".join(sorted(set(rules)))
    return SolverError(f"The plan failed its check ({named}). This is a fault in microtransit.")


def _is_inherited(before: Day, breach: Breach) -> bool:
    """Would the vehicle have had it without the change, because travel times are not what they were?"""
    if breach.vehicle is None:
        return False
    timetable = before.timetable(breach.vehicle)
    return breach.key in {b.key for b in route_breaches(before, timed(before, timetable, timetable.order))}


def _unserved(
    day: Day, old: Plan, touched: Sequence[str], unplanned: Collection[str], rethink: bool
) -> list[Unserved]:
    """A reason that lies in the fleet is looked at again only where the change may have overturned it."""
    known = {entry.request: entry for entry in old.unserved}
    entries = {
        request: known[request] if request in known and request not in unplanned else pending(request)
        for request in day.unserved
    }
    turned_down = [request for request, entry in entries.items() if entry.reason != PENDING]
    if not turned_down:
        return list(entries.values())
    reasons, open_cases = Reasons(day, turned_down), []
    for request in turned_down:
        if own := reasons.of_its_own(request):
            entries[request] = reasons.entry(request, *own)
        else:
            open_cases.append(request)
    if open_cases and day.published and not rethink:
        room = Openings(day, open_cases, vehicles=touched)
        open_cases = [r for r in open_cases if entries[r].reason == THIRD_PARTY or room.cost(r) is not None]
    reasons = Reasons(day, open_cases)
    return list((entries | {request: reasons.explain(request) for request in open_cases}).values())
