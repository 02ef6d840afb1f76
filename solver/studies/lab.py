"""What all the solves of a study share: the round, the scenarios and the time."""

import math
import threading
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

from solver import limits
from solver.documents.plan import Plan
from solver.documents.policy import Risk
from solver.documents.request import Place
from solver.documents.round import Round
from solver.errors import Fault, InputError, LimitError
from solver.report.risk import SCENARIOS
from solver.report.simulation import STRESS_SCENARIOS, Demand, StatedDemand, StressDemand
from solver.solve import Progress, solve
from solver.studies.pool import OnProgress, worker_pool
from solver.studies.settings import StudySettings
from solver.studies.variants import from_scratch, with_spread
from solver.travel.matrices import Matrices
from solver.travel.road_legs import RoadLegs
from solver.travel.sources import Roads, travel_matrices

T = TypeVar("T")
SHARED_SECONDS, LEAST_SECONDS, MOST_SECONDS = 150, 2, 60
"""Without a time limit: what the solves share, and the range of what one gets."""
_OVERDRAFT = 3  # most solves end long before their limit, so each may take several even shares


@dataclass(frozen=True)
class _KnownRoads:
    """Every variant has the round's own places, so the road server is asked once."""

    known: Matrices

    def matrices(self, round_: Round, known: Matrices | RoadLegs | None = None) -> Matrices:
        return self.known

    def geometry(self, places: Sequence[Place]) -> list[tuple[float, float]]:
        raise TypeError("a study keeps the road server's times, not its shapes")


@dataclass(frozen=True)
class Lab:
    round: Round
    settings: StudySettings
    roads: Roads | None = None
    deadline: float = math.inf
    """On the system's clock, which all processes share."""

    @classmethod
    def for_round(cls, round_: Round, settings: StudySettings, roads: Roads | None = None) -> "Lab":
        round_ = with_spread(from_scratch(round_), settings.spread)
        if not round_.requests or not any(vehicle.count for vehicle in round_.vehicles):
            raise InputError(Fault("", "a study needs a round with at least one request and one vehicle"))
        if len(round_.requests) > limits.MAX_REQUESTS_IN_A_STUDY:
            raise LimitError(Fault("requests", f"a study takes at most {limits.MAX_REQUESTS_IN_A_STUDY:,}"))
        matrices = travel_matrices(round_, roads)
        known = _KnownRoads(replace(matrices, road_seconds=0)) if matrices.source == "osrm" else None
        return cls(round_, settings, known, time.time() + SHARED_SECONDS)

    @property
    def robust(self) -> Risk:
        own = self.round.risk
        model = self.settings.risk_model or ("bounded_support" if own.model == "deterministic" else own.model)
        return own.model_copy(update={"model": model})

    @property
    def demand(self) -> Demand:
        scenarios, seed = self.settings.scenarios, self.settings.seed
        if self.settings.stress:
            return StressDemand(scenarios or STRESS_SCENARIOS, seed)
        return StatedDemand.under(self.round.risk, scenarios=scenarios or SCENARIOS, seed=seed)

    @property
    def time_limit(self) -> float:
        """For a solve that starts now."""
        return self.settings.time_limit or min(max(self.deadline - time.time(), LEAST_SECONDS), MOST_SECONDS)

    def solve(self, variant: Round, until: Callable[[Progress], bool] = lambda _: False) -> Plan:
        """On one thread, so that a solve that finishes repeats exactly."""
        stop = threading.Event()

        def watch(progress: Progress) -> None:
            if until(progress):
                stop.set()

        seed, limit = self.settings.seed, self.time_limit
        return solve(
            variant, time_limit=limit, threads=1, seed=seed, roads=self.roads, on_progress=watch, stop=stop
        )

    def map(
        self, job: Callable[..., T], arguments: Iterable[tuple[Any, ...]], on_progress: OnProgress
    ) -> list[T]:
        """`job(lab, *args)` for each tuple, in worker processes."""
        calls = list(arguments)
        jobs = [partial(self._run, job, args, len(calls) - number) for number, args in enumerate(calls)]
        with worker_pool(self.settings.workers) as run_jobs:
            return run_jobs(jobs, on_progress)

    def _run(self, job: Callable[..., T], args: tuple[Any, ...], jobs_left: int) -> T:
        now, share = time.time(), min(1, _OVERDRAFT * self.settings.workers / jobs_left)
        return job(replace(self, deadline=now + share * (self.deadline - now)), *args)
