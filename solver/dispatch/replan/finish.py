"""From the search's draft to a checked plan."""

from solver.dispatch.openings import Openings
from solver.dispatch.publish import fault_in_plan, require_valid
from solver.dispatch.reasons import Reasons
from solver.dispatch.repair import rank, stranded
from solver.dispatch.replan.attempt import Draft
from solver.dispatch.replan.naming import name_vehicles
from solver.documents.plan import Plan
from solver.documents.round import Round
from solver.model.day import Day
from solver.model.timetable import Timetable
from solver.report.limits import unserved_breaches
from solver.report.moves import moves
from solver.report.notices import plan_notices
from solver.report.plan import write_plan, write_route
from solver.report.progress import mark_progress
from solver.rules.legs import out_of_order
from solver.rules.limits import broken_ahead, total_overrun
from solver.rules.promises import waiving_early_pickups
from solver.rules.timing import with_orders


def finish(round_: Round, draft: Draft, previous: Plan | None) -> Plan:
    day = with_orders(
        draft.day, dict.fromkeys(draft.day.timetables, ()) | dict(draft.orders), draft.handovers
    )
    bound, unserved = draft.bound, []
    if (allowed := total_overrun(draft.day, draft.held) if day.now else 0.0) > 0:
        # The widened limits describe the overruns only nearly, so the search can come back with worse.
        held = draft.day.with_timetables(draft.held)
        if rank(day)[:2] > (len(stranded(held)), allowed + 1e-3):
            day, bound = held, None
    if left_out := day.unserved:
        # A search that was cut short can leave out a trip that has room.
        day = (openings := Openings(day, left_out)).fill()
        if any(day.promised(request) and request in day.carriers for request in left_out):
            bound = None
        unserved = list(map(Reasons(day, day.unserved, openings).explain, day.unserved))
    if waived := day.waived:
        # A late pickup stays as near its promise as it can. Only an early one must be timed without it.
        day = waiving_early_pickups(day, day.vehicles)
        vehicles = {day.carriers[request] for request in waived & day.carriers.keys()}
        day = with_orders(day, {name: day.timetable(name).order for name in vehicles})
    _refuse_needless_breaches(day, draft, allowed)
    day = _named(day, previous)
    routes = [write_route(day, day.timetables[name]) for name in day.vehicles if name in day.timetables]
    plan = write_plan(day, routes, unserved, bound)
    plan.most_served = None if bound is None or plan.breaches else draft.most_served
    plan.moves = moves(previous, plan) if previous else []
    plan.notices = plan_notices(day, day.requests)
    mark_progress(plan, day.events, day.now)
    require_valid(round_, plan, day.travel)
    return plan


def _refuse_needless_breaches(day: Day, draft: Draft, allowed: float) -> None:
    """A solve may break the promises that it has waived, and overrun as much as it found to be needed."""
    in_use = [timetable for timetable in day.timetables.values() if timetable.order]
    broken = [margin for timetable in in_use for margin in broken_ahead(day, timetable)]
    needless = [m.rule for m in broken if m.rule != "promise" or m.request not in draft.day.waived]
    if needless and day.now and total_overrun(day, day.timetables.values()) <= allowed + 1e-3:
        needless = []
    needless += [breach.rule for breach in unserved_breaches(day, day.unserved) if breach.rule == "return"]
    needless += ["order" for link in out_of_order(day) if not day.boarded(link.back)]
    if needless:
        raise fault_in_plan(needless)


def _named(day: Day, previous: Plan | None) -> Day:
    taken = {
        *day.out_of_service,
        *day.former_vehicles.values(),
        *(request.vehicle for request in day.requests.values()),
    }
    at_depots = [name for name in day.vehicles if name not in taken and not day.timetable(name).past]
    idle = [day.vehicles[name] for name in at_depots]
    named = name_vehicles(
        (day.timetables[name] for name in at_depots if name in day.timetables), idle, previous
    )
    renamed = {timetable.vehicle.name: timetable for timetable in named}
    return day.with_timetables([renamed.get(vehicle.name) or Timetable(vehicle) for vehicle in idle])
