"""Good plans at any time, by ruin and recreate; and the insertion of one trip into a plan."""

import math
from collections.abc import Iterable, Sequence

from solver.engine.options import Options
from solver.engine.parameters import SCHEDULE
from solver.kernel import Halt, Instance, _native
from solver.model.problem import Solution, Tour


class Search(_native.Search):
    def __init__(self, instance: Instance, *, seed: int) -> None:
        super().__init__(instance, seed % 2**64)

    def best(self) -> Solution:
        """The cheapest plan so far. Only a strictly cheaper one replaces it."""
        tours, objective = self._best()
        return Solution(_as_tours(tours), objective)

    def wander(self, hot: float, cold: float, seconds: float, halt: Halt) -> list[Tour]:
        """Where a stretch of a longer cooling ends, which may be dearer. Temperatures are in legs' costs."""
        return _as_tours(self._wander(hot, cold, seconds, halt))

    def take_tours(self, most: int) -> list[Tour]:
        """Tours met in good plans and not taken before, those of the cheapest plans first."""
        return _as_tours(self._take_tours(most))


class Inserter:
    """Fits single trips into tours that are otherwise left as they are, exactly and at any cost.

    A tour with no stops is an unused vehicle. A tour that breaks a rule takes no trip. Serving linked trips
    together is left to the caller.
    """

    def __init__(self, instance: Instance, tours: Sequence[Tour]) -> None:
        self._instance, self._kernel = instance, _native.Insertions(instance)
        self._tours, self._routes, self._open = (
            list(tours),
            list[_native.Route](),
            list[tuple[int, int | None]](),
        )
        self._idle, self._served = instance.counts, {node for tour in tours for node in tour.nodes}
        for position, tour in enumerate(tours):
            self._idle[tour.vehicle_type] -= 1
            self._add(tour, position)
        for vehicle_type in range(len(self._idle)):
            self._add_idle(vehicle_type)

    @property
    def tours(self) -> list[Tour]:
        """In the order given, and then the new ones."""
        return list(self._tours)

    def cost(self, trip: int) -> float | None:
        """What the cheapest insertion adds, on an idle vehicle if need be; None if the trip fits nowhere."""
        found = self._cheapest(trip)
        return found[0] if found else None

    def insert(self, trip: int) -> bool:
        """Makes that insertion, if there is one."""
        if not (found := self._cheapest(trip)):
            return False
        _, k, nodes = found
        vehicle_type, position = self._open[k]
        tour = Tour(vehicle_type, tuple(self._instance.tidy(vehicle_type, nodes, Halt(math.inf), trip)))
        if not (route := self._kernel.route(*tour)):
            return False
        self._routes[k] = route
        self._served.add(trip)
        if position is None:
            self._open[k] = vehicle_type, len(self._tours)
            self._tours.append(tour)
            self._add_idle(vehicle_type)
        else:
            self._tours[position] = tour
        return True

    def _cheapest(self, trip: int) -> tuple[float, int, list[int]] | None:
        if trip in self._served:
            raise ValueError("the trip is on a tour already")
        return self._kernel.cheapest(self._routes, trip)

    def _add(self, tour: Tour, position: int | None) -> None:
        """An idle vehicle has no `position` among the tours."""
        if route := self._kernel.route(*tour):
            self._routes.append(route)
            self._open.append((tour.vehicle_type, position))

    def _add_idle(self, vehicle_type: int) -> None:
        if self._idle[vehicle_type] > 0:
            self._idle[vehicle_type] -= 1
            self._add(Tour(vehicle_type, ()), None)


def tidied(instance: Instance, solution: Solution, kept: Sequence[Tour], options: Options) -> Solution:
    """The plan with the shortest rides that cost no more. Tours in `kept` stay as their drivers know them."""
    halt, known = options.halt_after(SCHEDULE.most_for_tidying), set(kept)
    tours, objective = list(solution.tours), solution.objective
    for k, tour in enumerate(tours):
        if tour not in known:
            tours[k] = tour._replace(nodes=tuple(instance.tidy(*tour, halt)))
        if tours[k] != tour:
            objective += (instance.tour_cost(*tours[k]) or 0) - (instance.tour_cost(*tour) or 0)
    return Solution(tours, objective)


def _as_tours(pairs: Iterable[tuple[int, Sequence[int]]]) -> list[Tour]:
    return [Tour(vehicle_type, tuple(nodes)) for vehicle_type, nodes in pairs]
