"""Plans a large round of Chicago's trips, and says what more workers would do.

    python -m benchmarks.metropolis solve DATA --requests 20000 --time-limit 300
    python -m benchmarks.metropolis workers DATA --requests 20000 --work 120

`solve` prints the first plan, the cost over time, the memory, and the time of each step around the search.
`workers` is a simulation. It runs the real parts for each number of workers, with the same work in all, and
measures each one's processor time. From those it reckons how long that many cores would have taken, with one
more that hands the parts out and checks them. It leaves out the network and the queue.
"""

import heapq
import resource
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, TypeVar
from unittest.mock import patch

import typer

from benchmarks.days import chicago
from benchmarks.tables import Row, publish
from solver.check import check
from solver.documents.plan import Plan
from solver.documents.round import Round
from solver.engine.parts.choice import Chooser
from solver.engine.parts.excerpt import Excerpt
from solver.engine.parts.part import Part, PartResult, pack
from solver.engine.parts.plan import LargePlan
from solver.formats.rounds import parse_round, round_text
from solver.kernel import Halt
from solver.report.risk import risk_report
from solver.solve import solve

T = TypeVar("T")
_VANS_A_REQUEST = 70 / 2000
_SHARES = (0.05, 0.1, 0.2, 0.4, 0.7)
"""Of the time limit, at which the cost is shown."""

app = typer.Typer(help=__doc__, add_completion=False)
Folder = Annotated[Path | None, typer.Option(help="Save the tables here.")]


def metropolis(data: Path, requests: int) -> Round:
    return Round.from_document(chicago(data, requests, vans=int(_VANS_A_REQUEST * requests)))


@app.command("solve")
def solve_once(
    data: Path, requests: int = 20_000, time_limit: float = 60, threads: int = 2, out: Folder = None
) -> None:
    steps: list[Row] = []

    def timed(name: str, step: Callable[[], T]) -> T:
        began, used = time.monotonic(), time.process_time()
        result = step()
        seconds, processor = time.monotonic() - began, time.process_time() - used
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        steps.append(
            {
                "Step": name,
                "Seconds": f"{seconds:.1f}",
                "Processor": f"{processor:.1f}",
                "Peak MB": f"{peak:,.0f}",
            }
        )
        return result

    text, seen = round_text(metropolis(data, requests)).encode(), list[tuple[float, float]]()
    round_ = timed(f"Read {len(text) / 2**20:.0f} MB", lambda: parse_round(text))
    plan = timed(
        "Solve",
        lambda: solve(
            round_,
            time_limit=time_limit,
            threads=threads,
            on_progress=lambda progress: seen.append((progress.seconds, progress.objective)),
        ),
    )
    timed("Check", lambda: check(round_, plan))
    timed("Risk report", lambda: risk_report(round_, plan))
    shown = [
        seen[0],
        *(max(x for x in seen if x[0] <= max(share * time_limit, seen[0][0])) for share in _SHARES),
    ]
    shown.append((plan.stats.seconds, plan.objective))
    costs: list[Row] = [{"Seconds": f"{at:.1f}", "Cost": f"{cost:,.0f}"} for at, cost in dict.fromkeys(shown)]
    publish(f"metropolis-{requests}", costs, [_summary(plan)], out)
    publish(f"metropolis-{requests}-steps", steps, [], out)


def _summary(plan: Plan) -> str:
    gap = "no bound" if plan.gap is None else f"a gap of {plan.gap:.1%}"
    parts = f"{plan.stats.counts.get('parts_taken', 0)} of {plan.stats.counts.get('parts', 0)} parts taken"
    fleet = f"{len(plan.routes)} vans, {len(plan.unserved)} unserved"
    return f"The first row is the first plan. The last has {fleet} and {gap}, with {parts}."


@dataclass
class Measured:
    """One part's processor seconds, and what it saved."""

    handing_out: float
    solving: float = 0.0
    taking_back: float = 0.0
    saving: float = 0.0


@app.command()
def workers(
    data: Path,
    requests: int = 20_000,
    work: float = 120,
    counts: Annotated[list[int] | None, typer.Option("--workers")] = None,
    out: Folder = None,
) -> None:
    round_, plans, courses = metropolis(data, requests), {}, {}
    for count in counts or (1, 2, 8, 32):
        with _measuring() as parts:
            plans[count] = solve(round_, work_limit=work / count, threads=count, method="heuristic")
        courses[count] = list(replay(parts, count, plans[count].objective))
    target = max(plan.objective for plan in plans.values())
    reached = {count: next(at for at, cost in courses[count] if cost <= target + 1e-3) for count in plans}
    rows: list[Row] = [
        {
            "Workers": str(count),
            "Parts taken": f"{plan.stats.counts['parts_taken']} of {plan.stats.counts['parts']}",
            "Last cost": f"{plan.objective:,.0f}",
            "Seconds for all": f"{courses[count][-1][0]:.1f}",
            f"Seconds to {target:,.0f}": f"{reached[count]:.1f}",
            "Times as soon": f"{reached[min(reached)] / reached[count]:.1f}",
        }
        for count, plan in plans.items()
    ]
    publish(f"metropolis-{requests}-workers", rows, ["Simulated. Seconds count from the first plan."], out)


def replay(parts: list[Measured], count: int, last_cost: float) -> Iterator[tuple[float, float]]:
    """The time and the cost after each part, with `count` workers and one core that serves them."""
    now, cost, waiting = 0.0, last_cost + sum(part.saving for part in parts), parts[::-1]
    running: list[tuple[float, int, Measured]] = []
    while waiting or running:
        while waiting and len(running) < count:
            now += (part := waiting.pop()).handing_out
            heapq.heappush(running, (now + part.solving, len(waiting), part))
        done, _, part = heapq.heappop(running)
        now, cost = max(now, done) + part.taking_back, cost - part.saving
        yield now, cost


@contextmanager
def _measuring() -> Iterator[list[Measured]]:
    """The parts after the first plan, in the order in which they were handed out."""
    parts, by_problem, kept = list[Measured](), dict[int, Measured](), list[Excerpt]()
    choose, solve_part, take = Chooser.next_excerpt, Part.solve, LargePlan.take

    def choosing(chooser: Chooser, *args: Any) -> Excerpt | None:
        began = time.thread_time()
        if excerpt := choose(chooser, *args):
            pack(Part(excerpt.problem, excerpt.start, 0, 0))
            parts.append(Measured(time.thread_time() - began))
            by_problem[id(excerpt.problem)] = parts[-1]
            kept.append(excerpt)  # so that no id comes twice
        return excerpt

    def solving(part: Part, halt: Halt) -> PartResult:
        began, outcome = time.thread_time(), solve_part(part, halt)
        if measured := by_problem.get(id(part.problem)):
            measured.solving = time.thread_time() - began
        return outcome

    def taking(plan: LargePlan, excerpt: Excerpt, *args: Any) -> bool:
        before, began = plan.solution().objective, time.thread_time()
        is_taken = take(plan, excerpt, *args)
        if measured := by_problem.get(id(excerpt.problem)):
            measured.taking_back = time.thread_time() - began
            measured.saving = before - plan.solution().objective
        return is_taken

    with (
        patch.object(Chooser, "next_excerpt", choosing),
        patch.object(Part, "solve", solving),
        patch.object(LargePlan, "take", taking),
    ):
        yield parts


if __name__ == "__main__":
    app()
