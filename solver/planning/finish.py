"""From the search's draft to a checked plan."""

from solver.documents.plan import Plan
from solver.planning.attempt import Draft
from solver.planning.moves import moves
from solver.planning.naming import name_vehicles
from solver.planning.openings import Openings
from solver.planning.reasons import Reasons
from solver.schedule.publish import publish, timetables
from solver.schedule.situation import Orders, Situation, earlier_than_promised


def finish(draft: Draft, previous: Plan | None) -> Plan:
    situation, orders, bound, unserved = draft.situation, draft.orders, draft.bound, []
    if left_out := situation.unserved(orders):
        openings = Openings(situation, orders)
        # A search that was cut short can leave out a trip that has room.
        if situation.promised & openings.fill(left_out):
            bound = None
        orders = openings.orders
        unserved = list(map(Reasons(situation, orders, openings).explain, situation.unserved(orders)))
    if situation.waived:
        situation = _waiving_early_pickups(situation, orders)
    plan = publish(situation, name_vehicles(situation, orders, previous), unserved, bound)
    if previous is not None:
        plan.moves = moves(previous, plan)
    return plan


def _waiving_early_pickups(situation: Situation, orders: Orders) -> Situation:
    """A late pickup stays as near its promise as it can. Only an early one must be timed without it."""
    stops = [stop for table in timetables(situation, orders) for stop in table.stops]
    pickups = {situation.request(node).id: passage.time for node, passage in stops if node < situation.n}
    times = {request: situation.clock.moment(time) for request, time in pickups.items()}
    return Situation(situation.round, situation.matrices, earlier_than_promised(situation.round, times))
