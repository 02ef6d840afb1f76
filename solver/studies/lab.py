"""What all the solves of a study share, and the processes that run them."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass, replace
from multiprocessing.synchronize import Event
from typing import Any, TypeVar

from solver.errors import Fault, InputError, SolverError
from solver.parts import Risk
from solver.plan import Plan
from solver.risk.report import SCENARIOS
from solver.risk.simulation import STRESS_SCENARIOS, Demand, StatedDemand, StressDemand
from solver.round import Round
from solver.solve import Progress, solve
from solver.studies.settings import Settings
from solver.studies.variants import from_scratch, with_spread
from solver.travel.matrices import Matrices
from solver.travel.sources import Roads, travel_matrices

T = TypeVar("T")
OnProgress = Callable[[int, int], None]
"""Takes how many jobs are done, and how many there are."""
_BUDGET_SECONDS = 400  # of processor time, so a little over three minutes on two cores


@dataclass(frozen=True)
class _KnownRoads:
    """Every variant has the round's own places, so the road server is asked once."""

    known: Matrices

    def matrices(self, round_: Round) -> Matrices:
        return self.known


@dataclass(frozen=True)
class Lab:
    round: Round
    settings: Settings
    time_limit: float
    roads: Roads | None

    @classmethod
    def for_round(cls, round_: Round, settings: Settings, roads: Roads | None, *, solves: int) -> "Lab":
        if not round_.requests or not any(vehicle.count for vehicle in round_.vehicles):
            raise InputError(Fault("", "a study needs a round with at least one request and one vehicle"))
        round_ = with_spread(from_scratch(round_), settings.spread)
        time_limit = settings.time_limit or min(60, max(3, _BUDGET_SECONDS // solves))
        matrices = travel_matrices(round_, roads)
        known = _KnownRoads(replace(matrices, road_seconds=0)) if matrices.source == "osrm" else None
        return cls(round_, settings, time_limit, known)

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

    def solve(self, variant: Round, until: Callable[[Progress], bool] = lambda _: False) -> Plan:
        """On one thread, so that a solve that finishes repeats exactly."""
        stop = threading.Event()

        def watch(progress: Progress) -> None:
            if until(progress) or (_abandoned is not None and _abandoned.is_set()):
                stop.set()

        seed, limit = self.settings.seed, self.time_limit
        return solve(
            variant, time_limit=limit, threads=1, seed=seed, roads=self.roads, on_progress=watch, stop=stop
        )

    def map(
        self, job: Callable[..., T], arguments: Iterable[tuple[Any, ...]], on_progress: OnProgress
    ) -> list[T]:
        """`job(lab, *args)` for each tuple, in order. Processes, because the tree search holds the GIL."""
        context = multiprocessing.get_context("spawn")
        abandoned = context.Event()
        with ProcessPoolExecutor(self.settings.workers, context, _start_worker, (abandoned,)) as pool:
            try:
                futures = [pool.submit(job, self, *args) for args in arguments]
                on_progress(0, len(futures))
                for done, future in enumerate(as_completed(futures), 1):
                    future.result()
                    on_progress(done, len(futures))
            except BrokenProcessPool as error:
                raise SolverError(
                    "a solver process died; try fewer --workers, which need less memory"
                ) from error
            finally:
                abandoned.set()
                pool.shutdown(cancel_futures=True)
        return [future.result() for future in futures]


_abandoned: Event | None = None
"""In a worker: set once the study has failed or been interrupted."""


def _start_worker(abandoned: Event) -> None:
    global _abandoned
    _abandoned = abandoned
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
