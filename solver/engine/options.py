"""How hard to solve, and with which parts of the method."""

from dataclasses import dataclass, fields
from typing import Literal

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


@dataclass(frozen=True, kw_only=True)
class Options:
    time_limit: float = 60
    threads: int = 2
    seed: int = 0
    method: Method = "bcp"
    switches: Switches = Switches()
