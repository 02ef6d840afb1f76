"""How hard to solve, and with which parts of the method."""

import math
from concurrent.futures import Future
from dataclasses import dataclass, fields, replace
from typing import Literal, Protocol

from solver.kernel import Halt

Method = Literal["bcp", "heuristic", "arc"]


@dataclass(frozen=True, kw_only=True)
class Switches:
    """The parts of branch-cut-and-price. Turning one off changes the time taken, never the optimum."""

    capacity_cuts: bool = True
    infeasible_path_cuts: bool = True
    two_path_cuts: bool = True
    subset_row_cuts: bool = True
    vehicle_branching: bool = True
    outflow_branching: bool = True
    probabilistic_dominance: bool = True
    dual_smoothing: bool = True
    diving: bool = True
    shortlist: bool = True
    lagrangian_bound: bool = True
    heuristic: bool = True
    """Off, the tree starts from plain insertion and finds every better plan itself."""
    label_memory_mb: float = 600
    """Pricing that needs more gives up, which weakens the bound."""


PARTS = [field.name for field in fields(Switches) if field.default is True]
"""Each has a count of the same name in a plan's `stats`."""


class PartRunner(Protocol):
    """Solves the parts of a large round elsewhere, beside the solve's own threads."""

    @property
    def slots(self) -> int:
        """How many parts it can work on at once. It is asked often, and the answer may change."""

    def submit(self, part: bytes, seconds: float) -> Future[bytes]:
        """Has `solve_part(part)` called, which takes about so many seconds, and returns at once.

        A future may fail or never finish, which costs only its part. One that is given up is cancelled.
        """


@dataclass(frozen=True, kw_only=True)
class Options:
    time_limit: float = 60
    work_limit: float = math.inf
    """If there is one, all is paced by work, and the time limit only cuts it off."""
    threads: int = 2
    seed: int = 0
    method: Method = "bcp"
    switches: Switches = Switches()
    runner: PartRunner | None = None

    @property
    def counts_work(self) -> bool:
        return self.work_limit < math.inf

    def halt(self) -> Halt:
        """Its time starts now."""
        return Halt(self.time_limit, self.work_limit)

    def halt_after(self, amount: float) -> Halt:
        """For a small job that is done whatever the limits: so much work, or else so many seconds."""
        return Halt(math.inf, amount) if self.counts_work else Halt(amount)

    def until(self, halt: Halt) -> "Options":
        """With what the halt has left for limits."""
        work_limit = halt.remaining if self.counts_work else math.inf
        return replace(self, time_limit=halt.seconds_left, work_limit=work_limit)
