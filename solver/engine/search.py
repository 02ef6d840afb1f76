"""Good plans at any time, by ruin and recreate; and the insertion of one trip into a plan."""

from collections.abc import Iterable, Sequence

from solver.kernel import Halt, Instance, _native
from solver.model.problem import Solution, Tour

_MOST_SECONDS_TO_TIDY = 0.5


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
        """A plan from elsewhere. The best becomes the cheaper of the two, with the other's better parts."""
        self._native.offer(tours)

    def take_tours(self, most: int) -> list[Tour]:
        """Tours met in good plans and not taken before, those of the cheapest plans first."""
        return _as_tours(self._native.take_tours(most))


class Inserter:
    """Tours made ready for many exact insertions, each of one trip and whatever its unserved cost.

    A tour with no stops is an unused vehicle. A tour that breaks a rule takes no trip. Serving linked trips
    together is left to the caller.
    """

    def __init__(self, instance: Instance, tours: Sequence[Tour]) -> None:
        self._native = _native.Dispatcher(instance, tours)

    def cost(self, trip: int) -> float | None:
        """What the cheapest insertion adds, on an idle vehicle if need be; None if the trip fits nowhere."""
        return self._native.cost(trip)

    def insert(self, trip: int) -> bool:
        """Make that insertion, if there is one."""
        return self._native.insert(trip)

    @property
    def tours(self) -> list[Tour]:
        """In the order given, and then the new ones."""
        return _as_tours(self._native.tours)


def cheapest_insertion(instance: Instance, tours: Sequence[Tour], trip: int) -> list[Tour] | None:
    """The tours after one insertion by an `Inserter`; None if the trip fits nowhere."""
    inserter = Inserter(instance, tours)
    return inserter.tours if inserter.insert(trip) else None


def tidied(instance: Instance, solution: Solution, kept: Sequence[Tour]) -> Solution:
    """The plan with the shortest rides that cost no more. Tours in `kept` stay as their drivers know them."""
    halt, known = Halt(_MOST_SECONDS_TO_TIDY), set(kept)
    tours, objective = list(solution.tours), solution.objective
    for k, tour in enumerate(tours):
        if tour not in known:
            tours[k] = tour._replace(nodes=tuple(instance.tidy(*tour, halt)))
        if tours[k] != tour:
            objective += (instance.tour_cost(*tours[k]) or 0) - (instance.tour_cost(*tour) or 0)
    return Solution(tours, objective)


def _as_tours(pairs: Iterable[tuple[int, Sequence[int]]]) -> list[Tour]:
    return [Tour(vehicle_type, tuple(nodes)) for vehicle_type, nodes in pairs]
