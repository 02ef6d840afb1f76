"""The room that a plan has for one more trip."""

from collections.abc import Callable, Iterable

from solver.engine.search import Inserter
from solver.kernel.instance import compile_problem
from solver.model.problem import Problem
from solver.planning.remaining import Remaining
from solver.schedule.situation import Orders, Situation


class Openings:
    """An insertion breaks no limit, and makes none that is already broken worse.

    `suppose` changes the problem first, to ask what would fit if things were different.
    """

    def __init__(
        self, situation: Situation, orders: Orders, suppose: Callable[[Problem], Problem] | None = None
    ) -> None:
        set_aside: set[str] = set()
        while True:
            self._remaining = Remaining(situation, orders, set_aside)
            problem = self._remaining.problem
            self._instance = compile_problem(suppose(problem) if suppose else problem)
            tours = self._remaining.tours(orders)
            overfull = {name for name, tour in tours.items() if self._instance.tour_cost(*tour) is None}
            if not overfull:
                break
            set_aside |= overfull
        self._names = list(tours)
        self._inserter = Inserter(self._instance, list(tours.values()))
        self._costs: dict[int, float | None] = {}

    @property
    def orders(self) -> dict[str, list[int]]:
        return self._remaining.orders(self._inserter.tours, self._names)

    def cost(self, trip: int) -> float | None:
        """What the cheapest place for the trip adds, or None where there is none."""
        if trip not in self._costs:
            self._costs[trip] = self._inserter.cost(self._remaining.inner[trip])
        return self._costs[trip]

    def insert(self, trip: int) -> None:
        self._inserter.insert(self._remaining.inner[trip])
        self._costs.clear()

    def worthwhile(self, trip: int) -> bool:
        """Is there a place for the trip, and has it a promise or is it cheaper carried than not?"""
        situation, cost = self._remaining.situation, self.cost(trip)
        return cost is not None and (trip in situation.promised or cost < situation.trips[trip].unserved_cost)

    def fill(self, trips: Iterable[int]) -> set[int]:
        """Inserts trips, promised ones first, until none that is left is worthwhile."""
        waiting = sorted(trips, key=lambda trip: trip not in self._remaining.situation.promised)
        inserted: set[int] = set()
        while True:
            before = len(inserted)
            for trip in waiting:
                if trip not in inserted and self.worthwhile(trip):
                    self.insert(trip)
                    inserted.add(trip)
            if len(inserted) == before:
                return inserted

    def reachable(self, trip: int) -> bool:
        """Could a vehicle in service carry the trip, if it had nothing else to do?"""
        problem, pickup = self._remaining.problem, self._remaining.inner[trip]
        alone = [pickup, len(problem.trips) + pickup]
        return any(
            self._instance.tour_cost(vehicle_type, alone) is not None
            for vehicle_type in range(len(problem.vehicle_types))
        )
