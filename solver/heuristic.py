"""Good plans at any time, by ruin and recreate; and the insertion of one trip into a plan."""

from collections.abc import Iterable, Sequence

from solver.kernel import Halt, Instance, _native
from solver.problem import Solution, Tour


class Search:
    """One annealing walk. One thread runs it; any thread may ask, offer and take meanwhile.

    `construct`, `improve` and `improve_for` release the GIL, and return soon after their halt is due.
    """

    def __init__(self, instance: Instance, *, seed: int) -> None:
        self._native = _native.Search(instance, seed % 2**64)

    def construct(self, start: Sequence[Tour], halt: Halt) -> None:
        """Keep what is feasible of `start`, and insert the other trips greedily."""
        self._native.construct(start, halt)

    def improve(self, iterations: int, halt: Halt) -> None:
        """Cool once from the best plan. For a seed this repeats exactly, unless it is halted."""
        self._native.improve(iterations, halt)

    def improve_for(self, seconds: float, halt: Halt) -> None:
        """Search from the best plan, cooling by the clock."""
        self._native.improve_for(seconds, halt)

    def best(self) -> Solution:
        """The cheapest plan so far. Only a strictly cheaper one replaces it."""
        tours, objective = self._native.best()
        return Solution(_as_tours(tours), objective)

    @property
    def best_objective(self) -> float:
        return self._native.best_objective

    @property
    def iterations(self) -> int:
        return self._native.iterations

    def offer(self, tours: Sequence[Tour]) -> None:
        """A plan from elsewhere, which becomes the best if it is cheaper."""
        self._native.offer(tours)

    def take_tours(self, most: int) -> list[Tour]:
        """Tours met in good plans and not taken before, those of the cheapest plans first."""
        return _as_tours(self._native.take_tours(most))


def cheapest_insertion(instance: Instance, tours: Sequence[Tour], trip: int) -> list[Tour] | None:
    """The tours with `trip` where it adds least, whatever its unserved cost; None if it fits nowhere.

    The tours keep their order, and a new one comes last. A tour that breaks a rule is left as it is.
    """
    longer = _native.cheapest_insertion(instance, tours, trip)
    return None if longer is None else _as_tours(longer)


def _as_tours(pairs: Iterable[tuple[int, Sequence[int]]]) -> list[Tour]:
    return [Tour(fleet, tuple(nodes)) for fleet, nodes in pairs]
