"""Where twins are many, one tour stands for all that differ from it only in which twins they carry."""

from collections import defaultdict, deque
from collections.abc import Container, Iterable

from solver.engine.bcp.master import Master, Vector
from solver.engine.bcp.parameters import PRICING
from solver.engine.bcp.rows import Flow
from solver.engine.bcp.scope import Costs, Scope
from solver.kernel import Instance
from solver.model.problem import Tour


def tells_twins_apart(scope: Scope) -> bool:
    """By the cost of moving them, or by a branch on a single arc. All other rows treat them alike."""
    master, problem = scope.master, scope.master.problem
    if not master.twins:
        return False
    if problem.move_cost and any(
        len({problem.trips[trip].current_type for trip in twins}) > 1 for twins in master.twins
    ):
        return True
    measures = (master.rows[row].inequality.measure for row in scope.rows)
    arcs = (each.arcs[0] for each in measures if isinstance(each, Flow) and len(each.arcs) == 1)
    return any(node < len(master.alike) and len(master.alike[node]) > 1 for arc in arcs for node in arc)


def evened(scope: Scope, duals: Vector) -> Vector:
    """Twins share their duals. Unless a row tells them apart, that gives a bound at least as high."""
    duals = duals.copy()
    for twins in scope.master.twins:
        if wanted := [trip for trip in twins if scope.wanted[trip]]:
            duals[wanted] = duals[wanted].mean()
    return duals


def with_turns(scope: Scope, instance: Instance, tours: Costs) -> Costs:
    """Adds the tours in which each twin has passed its place on to the next, once and more often."""
    n, following = scope.master.trips, dict[int, int]()
    circles = [[trip for trip in twins if scope.wanted[trip]] for twins in scope.master.twins]
    for circle in circles:
        for trip, other in zip(circle, circle[1:] + circle[:1], strict=True):
            following |= {trip: other, n + trip: n + other}
    turned = dict(tours)
    for tour in tours:
        for _ in range(min(max(map(len, circles), default=0), PRICING.most_twin_turns) - 1):
            tour = tour._replace(nodes=tuple(following.get(node, node) for node in tour.nodes))
            if (cost := instance.tour_cost(*tour)) is not None:
                turned[tour] = cost
    return turned


def dealt_out(master: Master, tours: Iterable[Tour], unserved: Container[int]) -> list[Tour]:
    """Tours that serve the right number of each set of twins, as a plan. Twins leave in boarding order."""
    n, waiting, riding = (
        master.trips,
        defaultdict[int, deque[int]](deque),
        defaultdict[int, deque[int]](deque),
    )
    for trip in range(n):
        if trip not in unserved:
            waiting[master.alike[trip][0]].append(trip)

    def dealt(node: int) -> int:
        first = master.alike[node][0]
        if node >= n:
            return n + riding[first - n].popleft()
        riding[first].append(trip := waiting[first].popleft())
        return trip

    return [tour._replace(nodes=tuple(map(dealt, tour.nodes))) for tour in tours]
