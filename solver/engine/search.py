"""Good plans at any time, by ruin and recreate; and the insertion of one trip into a plan."""

from collections.abc import Iterable, Sequence

from solver.engine.options import Options
from solver.engine.parameters import SCHEDULE
from solver.kernel import Instance, _native
from solver.model.problem import Solution, Tour


class Search(_native.Search):
    def __init__(self, instance: Instance, *, seed: int) -> None:
        super().__init__(instance, seed % 2**64)

    def best(self) -> Solution:
        """The cheapest plan so far. Only a strictly cheaper one replaces it."""
        tours, objective = self._best()
        return Solution(_as_tours(tours), objective)

    def take_tours(self, most: int) -> list[Tour]:
        """Tours met in good plans and not taken before, those of the cheapest plans first."""
        return _as_tours(self._take_tours(most))


class Inserter(_native.Inserter):
    @property
    def tours(self) -> list[Tour]:
        """In the order given, and then the new ones."""
        return _as_tours(self._tours)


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
