"""A lower bound for a large problem, from as many of its trips as a table can hold.

Where no detour is a shortcut, a plan without some of its trips is a plan for the others, and costs no more.
Elsewhere all the trips must be in the table.
"""

import math
from dataclasses import replace

from solver.engine.incumbent import Incumbent
from solver.engine.lagrangian.goals import prove_bound
from solver.engine.options import Options
from solver.engine.parts.parameters import PARTS
from solver.kernel import Halt
from solver.model.problem import Problem


def is_worth_bounding(problem: Problem, options: Options) -> bool:
    is_asked = options.method == "bcp" and options.switches.lagrangian_bound
    most = PARTS.most_trips_to_bound if problem.metric else PARTS.most_trips_to_bound_whole
    return is_asked and len(problem.trips) <= most


class SampleBound:
    """`run` is for one thread, and the rest for any."""

    def __init__(self, problem: Problem, options: Options) -> None:
        self._problem, self._options = problem, options
        self.halt: Halt = options.halt()
        self._incumbent: Incumbent | None = None

    @property
    def value(self) -> float | None:
        if self._incumbent is None or self._incumbent.bound < -1e19:
            return None
        # A tour that loses all its trips no longer earns the refund of a vehicle under way.
        refunds = sum(kind.count * min(kind.fixed_cost, 0) for kind in self._problem.vehicle_types)
        return self._incumbent.bound + refunds

    def run(self) -> None:
        problem = _sample(self._problem) if self._problem.metric else self._problem
        incumbent = Incumbent(problem.with_tables(), self._options)
        self._incumbent, incumbent.halt = incumbent, self.halt
        incumbent.make_first_plan([])
        incumbent.raise_bound(incumbent.instance.leg_bound(self.halt))
        prove_bound(incumbent, incumbent.search.best(), self.halt.remaining)


def _sample(problem: Problem) -> Problem:
    """The longest trips, without the rules that a tour may need its other stops to keep."""
    assert problem.tabulator
    points, n = problem.tabulator.points([stop.place for stop in problem.stops]), len(problem.trips)
    longest = ((points[:n] - points[n:]) ** 2).sum(axis=1).argsort(kind="stable")[-PARTS.trips_for_bound :]
    trips = [replace(problem.trips[trip], return_of=None) for trip in sorted(longest.tolist())]
    kinds = [replace(x, breaks=(), max_work=math.inf, max_wait=math.inf) for x in problem.vehicle_types]
    return replace(problem.part(trips, kinds), safe_factor=None)
