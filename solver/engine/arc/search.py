"""Runs the MIP, and believes only the plans that the kernel confirms."""

import math
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from typing import Any

from pyscipopt import SCIP_EVENTTYPE, SCIP_PARAMSETTING

from solver.documents.plan import OPTIMALITY_TOLERANCE
from solver.engine import work
from solver.engine.arc.formulation import Formulation
from solver.engine.arc.network import Network
from solver.engine.incumbent import with_bound
from solver.engine.options import Options
from solver.engine.scip import PivotMeter, limit_time
from solver.engine.search import tidied
from solver.errors import Fault, InputError, SolverError
from solver.kernel.instance import compile_problem
from solver.model.problem import Problem, Solution, Tour
from solver.rules.seats import ADDITIVE_MODELS

MAX_TRIPS = 100
MAX_TYPES = 20
MAX_VARIABLES = 100_000
_CLOSE = OPTIMALITY_TOLERANCE / 2
_POLL_SECONDS = 0.2
_BRANCHES_TRIED, _PIVOTS_A_BRANCH = 200, 500  # at most, by SCIP's defaults


def check_suitable(problem: Problem) -> None:
    """Raises InputError for a problem that the arc method cannot take."""
    if problem.risk.model not in ADDITIVE_MODELS:
        cause = (
            f"the arc method needs seats that add up party by party, and the risk model {problem.risk.model} "
            "is not additive: what it holds back depends on who rides together. "
            f"Use the method bcp, or the risk model {' or '.join(ADDITIVE_MODELS)}"
        )
        raise InputError(Fault("risk.model", cause))
    trips, types = problem.trips, problem.vehicle_types
    rules = {
        "cost_per_duty_min": any(each.duty_cost for each in types),
        "breaks": any(each.breaks for each in types),
        "max_work_min": any(each.max_work < math.inf for each in types),
        "layouts": any(each.layouts for each in types),
        "private": any(trip.private for trip in trips),
        "return_of": any(trip.return_of is not None for trip in trips),
        "max_wait_min": any(each.max_wait < math.inf for each in types),
        "extra_ride_cost_per_min": problem.extra_ride_cost > 0,
        "late_probability": problem.safe_factor is not None,
    }
    if used := ", ".join(name for name, is_used in rules.items() if is_used):
        raise InputError(Fault("method", f"the arc method does not know {used}. Use the method bcp"))
    if len(trips) > MAX_TRIPS or len(types) > MAX_TYPES:
        raise _too_large(f"it takes at most {MAX_TRIPS} requests and {MAX_TYPES} vehicle types")


def solve_arcs(
    problem: Problem,
    options: Options,
    *,
    start: Sequence[Tour] = (),
    on_progress: Callable[[Solution], None] | None = None,
    stop: threading.Event | None = None,
) -> Solution:
    """Keeps the feasible tours of `start` unless it finds a cheaper plan."""
    check_suitable(problem)
    return _Search(problem, options, on_progress, stop or threading.Event()).run(start)


def _too_large(why: str) -> InputError:
    return InputError(Fault("method", f"the arc method is for small rounds: {why}. Use the method bcp"))


class _Search:
    def __init__(
        self,
        problem: Problem,
        options: Options,
        on_progress: Callable[[Solution], None] | None,
        stop: threading.Event,
    ) -> None:
        self.options, self.halt = options, options.halt()
        self.problem, self.on_progress, self.stop = problem, on_progress, stop
        self.instance = compile_problem(problem)
        self.mip = Formulation(Network(problem, self.instance))
        if self.mip.size > MAX_VARIABLES:
            raise _too_large(f"this one needs {self.mip.size:,} variables, and it allows {MAX_VARIABLES:,}")
        self.model = self.mip.model
        self.model.setParams(
            {"misc/catchctrlc": False, "randomization/randomseedshift": options.seed % 2**30}
        )
        # On these big-M rows, SCIP's cuts and long strong branching cost more time than they save.
        self.model.setSeparating(SCIP_PARAMSETTING.OFF)
        self.model.setHeuristics(SCIP_PARAMSETTING.FAST)
        self.model.setPresolve(SCIP_PARAMSETTING.FAST)
        self.model.setParam("branching/relpscost/maxreliable", 1)
        self.model.attachEventHandlerCallback(
            self._observe, [SCIP_EVENTTYPE.BESTSOLFOUND, SCIP_EVENTTYPE.NODESOLVED]
        )
        self.meter = PivotMeter(self.halt, work.ARC_PIVOT_A_VARIABLE * (1 + self.mip.size))
        self.best = Solution((), self._cost(()))
        self.bound = -math.inf
        self.nodes = 0

    @property
    def due(self) -> bool:
        return self.stop.is_set() or self.halt.due

    def run(self, start: Sequence[Tour]) -> Solution:
        self.best = self._confirmed(start)
        self._report()
        try:
            self.halt.spend(work.ARC_VARIABLE * self.mip.size)
            if not any(self.due for _ in self.mip.build()):
                while not self.due and self._solve_and_refine():
                    pass
            self.best = tidied(self.instance, self.best, start, self.options)
            return self._solution()
        finally:
            self.model.free()

    def _solve_and_refine(self) -> bool:
        """False when done. SCIP's optimum may be no plan at all, or dearer than it says, by tolerances that
        a big M magnifies. It is then forbidden, and the MIP needs solving again.
        """
        model = self.model
        limit_time(model, self.halt)
        model.setParam("limits/absgap", _CLOSE / 2)
        self.meter.restart()
        if self.options.counts_work:
            self._limit_pivots()
        # Only cheaper plans matter, so "infeasible" proves the best one.
        cutoff = self.best.objective - _CLOSE / 2
        model.setObjlimit(cutoff)
        self._optimize()
        self.nodes += model.getNNodes()
        if model.getStatus() == "infeasible":
            self._raise_bound(cutoff)
            return False
        self._raise_bound(min(model.getDualbound(), cutoff))
        proven = self.bound >= self.best.objective - _CLOSE
        if proven or model.getStatus() not in ("optimal", "gaplimit"):
            return False
        tours = self.mip.tours(model.getBestSol())
        self._offer(tours)
        model.freeTransform()
        broken = [tour for tour in tours if self.instance.tour_cost(*tour) is None]
        for tour in broken:
            self.mip.forbid_tour(tour)
        if not broken:
            self.mip.forbid_plan(tours)
        return True

    def _limit_pivots(self) -> None:
        """No event comes during an LP, nor while a node tries branches. So each must fit the work left."""
        pivots = math.ceil(self.halt.remaining / self.meter.rate)
        self.model.setParam("lp/iterlim", pivots)
        if (for_each := math.ceil(pivots / _BRANCHES_TRIED)) < _PIVOTS_A_BRANCH:
            self.model.setParam("branching/relpscost/inititer", for_each)

    def _optimize(self) -> None:
        """SCIP runs on another thread, which leaves this one to report and to pass on a stop."""
        with ThreadPoolExecutor(1) as pool:
            solving = pool.submit(self.model.optimizeNogil)
            try:
                while not wait([solving], _POLL_SECONDS).done and not self.due:
                    self._report()
            finally:
                while not solving.done():  # SCIP forgets an interrupt that comes before it starts
                    self.model.interruptSolve()
                    wait([solving], _POLL_SECONDS / 10)
        if error := solving.exception():
            raise SolverError(f"SCIP failed on the arc formulation: {error}") from error

    def _observe(self, model: Any, event: Any) -> None:
        if event.getType() == SCIP_EVENTTYPE.BESTSOLFOUND:
            self._offer(self.mip.tours(model.getBestSol()))
        else:
            self._raise_bound(min(model.getDualbound(), model.getObjlimit()))
            self.meter.interrupt_if_due(model, event)

    def _offer(self, tours: Sequence[Tour]) -> None:
        solution = self._confirmed(tours)
        if solution.objective < self.best.objective - 1e-9:
            self.best = solution

    def _raise_bound(self, bound: float) -> None:
        if not self.model.isInfinity(abs(bound)):
            self.bound = max(self.bound, bound)

    def _confirmed(self, tours: Sequence[Tour]) -> Solution:
        feasible = [tour for tour in tours if tour.nodes and self.instance.tour_cost(*tour) is not None]
        return Solution(feasible, self._cost(feasible))

    def _cost(self, tours: Sequence[Tour]) -> float:
        served = {node for tour in tours for node in tour.nodes}
        unserved = sum(trip.unserved_cost for i, trip in enumerate(self.problem.trips) if i not in served)
        return unserved + sum(self.instance.tour_cost(*tour) or 0 for tour in tours)

    def _solution(self) -> Solution:
        counts = {"nodes": self.nodes} | work.as_counts(self.options, self.halt.elapsed)
        return replace(with_bound(self.best, self.bound), counts=counts)

    def _report(self) -> None:
        if self.on_progress:
            self.on_progress(self._solution())
