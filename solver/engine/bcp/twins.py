"""Pricing offers one of the many tours that differ only in which twins they carry. The LP needs more."""

from solver.engine.bcp.master import Vector
from solver.engine.bcp.parameters import PRICING
from solver.engine.bcp.scope import Costs, Scope
from solver.kernel import Instance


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
