"""Round in, checked plan out."""

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import get_args

from solver import limits
from solver.dispatch.reading import planned_orders, read_day
from solver.dispatch.replan.attempt import Draft
from solver.dispatch.replan.finish import finish
from solver.dispatch.replan.late import plan_in_progress
from solver.dispatch.replan.promises import Planner
from solver.documents.plan import Plan, Stats
from solver.documents.policy import RiskModel
from solver.documents.round import Round
from solver.engine.arc import check_suitable
from solver.engine.options import Method, Options, PartRunner, Switches
from solver.errors import Fault, InputError, LimitError
from solver.report.moves import rides
from solver.report.plan import gap
from solver.rules.cost import least_cost
from solver.travel.sources import Roads, travel_times

_PUBLISHING_SECONDS_A_REQUEST = 2.5e-4
_MAIN_COUNTS = ("labels", "columns", "cuts", "nodes")


class _Unstated(int):
    """A default, as against the same number given by the caller."""


UNSTATED_TIME_LIMIT = _Unstated(60)


@dataclass(frozen=True, kw_only=True)
class Progress:
    """The state of a solve that is still running."""

    seconds: float
    objective: float
    bound: float | None
    gap: float | None
    served: int
    plan: Callable[[], Plan] = field(repr=False)
    """Builds and checks the best plan so far."""


def solve(
    round_: Round,
    *,
    time_limit: float = UNSTATED_TIME_LIMIT,
    work_limit: float | None = None,
    threads: int = 2,
    seed: int = 0,
    method: Method = "bcp",
    risk_model: RiskModel | None = None,
    switches: Switches | None = None,
    previous: Plan | None = None,
    roads: Roads | None = None,
    runner: PartRunner | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Plan:
    """The best plan found in `time_limit` seconds, or before `stop` is set or Ctrl-C is pressed.

    `work_limit` ends the solve by work done, so that it repeats exactly. One unit is about a second of one
    core, and each thread does that much. The clock then ends it only if `time_limit` is given too.
    `previous` is kept unless a cheaper plan is found, and `plan.moves` says how the two differ.
    A `runner` solves further parts of a large round elsewhere, unless there is a `work_limit`.
    Raises InputError for a bad argument, TravelError where the road server fails, and SolverError rather
    than return a plan that fails the check.
    """
    started = time.monotonic()
    _validate_limit("time_limit", time_limit, "seconds")
    if work_limit is not None:
        _validate_limit("work_limit", work_limit, "units of work")
    options = Options(
        time_limit=math.inf if work_limit and time_limit is UNSTATED_TIME_LIMIT else time_limit,
        work_limit=work_limit or math.inf,
        threads=threads,
        seed=seed,
        method=method,
        switches=switches or Switches(),
        runner=runner,
    )
    _validate(options)
    if risk_model is not None:
        round_ = round_.with_risk_model(risk_model)
    travel = travel_times(round_, roads)
    run = _Run(round_, started + travel.road_seconds, previous, on_progress)
    with _stopping_on_interrupt(stop or threading.Event()) as stopping:
        former = {request: ride.vehicle for request, ride in rides(previous).items()} if previous else {}
        day = read_day(round_, travel).with_former_vehicles(former).keeping(former)
        if method == "arc":
            types = {vehicle.type_id: vehicle.type for vehicle in day.vehicles.values()}
            check_suitable(day.problem(list(day.trips.values()), list(types.values())))
        left = options.time_limit - run.seconds - _PUBLISHING_SECONDS_A_REQUEST * len(day.requests)
        planner = Planner(replace(options, time_limit=max(left, 0.0)), run.report, stopping)
        current = planned_orders(day, previous)
        return run.plan(plan_in_progress(planner, day, current) if day.now else planner.plan(day, current))


@dataclass
class _Run:
    round: Round
    started: float
    previous: Plan | None
    on_progress: Callable[[Progress], None] | None
    first_plan_seconds: float | None = None

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.started

    def report(self, draft: Draft) -> None:
        if self.first_plan_seconds is None:
            self.first_plan_seconds = self.seconds
        if self.on_progress is None:
            return
        bound = None if draft.bound is None else max(least_cost(draft.day), min(draft.bound, draft.cost))
        progress = Progress(
            seconds=self.seconds,
            objective=draft.cost,
            bound=bound,
            gap=gap(draft.cost, bound),
            served=draft.served,
            plan=lambda: self.plan(draft),
        )
        self.on_progress(progress)

    def plan(self, draft: Draft) -> Plan:
        plan, counts, seconds = finish(self.round, draft, self.previous), dict(draft.counts), self.seconds
        plan.stats = Stats(
            seconds=seconds,
            road_seconds=draft.day.travel.road_seconds,
            first_plan_seconds=self.first_plan_seconds or seconds,
            **{name: counts.pop(name, 0) for name in _MAIN_COUNTS},
            counts=counts,
        )
        return plan


def _validate_limit(name: str, limit: float, unit: str) -> None:
    if not isinstance(limit, int | float) or not limit > 0:
        raise InputError(Fault(name, f"must be a number of {unit} above 0"))
    if limit > limits.MAX_TIME_LIMIT_S:
        raise LimitError(Fault(name, f"is at most {limits.MAX_TIME_LIMIT_S:,} {unit}"))


def _validate(options: Options) -> None:
    if not isinstance(options.threads, int) or options.threads < 1:
        raise InputError(Fault("threads", "must be a whole number, at least 1"))
    if not isinstance(options.seed, int) or not 0 <= options.seed < 2**63:
        raise InputError(Fault("seed", "must be a whole number from 0 to 2^63 − 1"))
    if options.method not in get_args(Method):
        raise InputError(Fault("method", f"must be one of {', '.join(get_args(Method))}"))


@contextmanager
def _stopping_on_interrupt(stop: threading.Event) -> Iterator[threading.Event]:
    """Ctrl-C sets `stop`, unless the program has its own use for it."""
    on_main_thread = threading.current_thread() is threading.main_thread()
    if not on_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield stop
        return
    signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
