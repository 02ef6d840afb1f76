"""Whether one vehicle can serve a set of stops in one go, in any order."""

from collections.abc import Iterator
from functools import cache
from itertools import islice

from solver.engine.bcp.master import Master
from solver.engine.bcp.parameters import CUTTING


class OrderSearch:
    def __init__(self, master: Master) -> None:
        self.n, self.orderable = master.trips, master.network.orderable
        self.successors = cache(lambda node: set(master.network.successors(node)))
        trips = master.problem.trips
        self.opens = [max(trip.pickup.earliest, trip.dropoff.earliest - trip.max_ride) for trip in trips]
        self.opens += [
            max(opens, trip.dropoff.earliest) for opens, trip in zip(self.opens, trips, strict=True)
        ]

    def finds_none(self, nodes: list[int]) -> bool:
        """False too where the search grows long."""
        orders, steps = self._orders([], sorted(nodes, key=self.opens.__getitem__)), CUTTING.most_orders_tried
        return (
            not any(len(order) == len(nodes) for order in islice(orders, steps))
            and next(orders, None) is None
        )

    def _orders(self, order: list[int], left: list[int]) -> Iterator[list[int]]:
        """Depth first, all that begin so and can be timed."""
        yield order
        for node in left:
            if node - self.n in left or (order and node not in self.successors(order[-1])):
                continue
            longer, rest = [*order, node], [other for other in left if other != node]
            if self._can_be_timed(longer, rest):
                yield from self._orders(longer, rest)

    def _can_be_timed(self, order: list[int], left: list[int]) -> bool:
        """With each stop that must come after it or before it."""
        n, nodes = self.n, {*order, *left}
        for node in (*reversed(order), *left):
            longer = [*order, node] if node in left else order
            if (node + n) % (2 * n) not in nodes:
                longer = [*longer, node + n] if node < n else [node - n, *longer]
            if not self.orderable(longer):
                return False
        return True
