"""One solve by the product or by a peer, in a process of its own, with its plan refereed.

A fresh process gives a true peak of memory, and keeps apart the copies of HiGHS and SCIP that the libraries
bundle. For that reason too, each solver is imported only where it runs.
"""

import hashlib
import json
import multiprocessing
import resource
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict, dataclass, field
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Any, Literal, ParamSpec

from benchmarks.instances import read_by_product
from benchmarks.referee.rules import Rules
from benchmarks.referee.seats import Json
from benchmarks.referee.verdict import judge_routes, plan_faults, unserved

Peer = Literal["milp", "ortools", "pyvrp", "vroom"]
PACKAGES: dict[Peer, str] = {"milp": "highspy", "ortools": "ortools", "pyvrp": "pyvrp", "vroom": "pyvroom"}
P = ParamSpec("P")


@dataclass(frozen=True)
class Case:
    name: str
    source: Json | Path
    """The round, or a file that the product reads when it is needed."""
    optimum: float | None = None
    best_known: float | None = None
    serve_all: bool = False
    """The classic problem has no third party, and the MILP is faster for being told so."""
    fewest_vehicles: int | None = None
    """Those of the best known plan, where plans are ranked by their vehicles first."""
    seed: int = 0
    """Added to the run's own."""

    @property
    def document(self) -> Json:
        return read_by_product(self.source) if isinstance(self.source, Path) else self.source


@dataclass(frozen=True)
class Run:
    objective: float
    proven: bool
    seconds: float
    unserved: int
    vehicles: int
    faults: list[str]
    gap: float | None = None
    first_plan_seconds: float = 0
    peak_mb: float = 0
    duty_hours: float = 0
    counts: dict[str, int] = field(default_factory=dict)


def run_product(case: Case, **options: Any) -> Run:
    return _apart(_product, case, options)


def run_peer(case: Case, peer: Peer, time_limit: float, saved: Path | None = None) -> Run:
    """A result in the folder `saved` is used again for the same round, limit and version of the peer."""
    if saved is None:
        return _apart(_peer, case, peer, time_limit)
    digest = hashlib.sha256(json.dumps(case.document, sort_keys=True).encode()).hexdigest()[:12]
    path = saved / f"{case.name}-{digest}-{peer}-{version(PACKAGES[peer])}-{time_limit:g}s.json"
    if not path.exists():
        saved.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(asdict(run_peer(case, peer, time_limit))))
    return Run(**json.loads(path.read_text()))


def _apart(function: Callable[P, Run], *args: P.args, **kwargs: P.kwargs) -> Run:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *args, **kwargs).result()


def _product(case: Case, options: dict[str, Any]) -> Run:
    from solver.documents.round import Round
    from solver.solve import solve

    plan = solve(Round.model_validate(case.document), **options)
    peak_mb = _peak_mb()
    faults = plan_faults(Rules(case.document), plan.model_dump(mode="json"), case.optimum)
    if case.best_known is not None and (plan.bound or 0) > case.best_known + 0.011:
        faults.append(f"bound {plan.bound} lies above the best known plan")
    return Run(
        objective=plan.objective,
        proven=plan.status == "optimal",
        seconds=plan.stats.seconds,
        unserved=len(plan.unserved),
        vehicles=len(plan.routes),
        faults=faults,
        gap=plan.gap,
        first_plan_seconds=plan.stats.first_plan_seconds,
        peak_mb=peak_mb,
        duty_hours=sum((route.end_time - route.start_time).total_seconds() for route in plan.routes) / 3600,
        counts=plan.stats.model_dump(include={"labels", "columns", "cuts", "nodes"}),
    )


def _peer(case: Case, peer: Peer, time_limit: float) -> Run:
    module = import_module(f"benchmarks.peers.{peer}")
    rules = Rules(module.eased(case.document) if peer == "ortools" else case.document)
    plan = module.solve(rules, time_limit, **({"serve_all": case.serve_all} if peer == "milp" else {}))
    objective, faults = judge_routes(rules, plan.routes)
    left = len(unserved(rules, plan.routes))
    return Run(objective, plan.proven, plan.seconds, left, len(plan.routes), faults)


def _peak_mb() -> float:
    if sys.platform == "linux":  # there, getrusage would include the peak of the parent process
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 2**10
    else:  # noqa: RET505
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
