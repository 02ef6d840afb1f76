"""Cuts and branching decisions, as inequalities over tours and unserved trips."""

from dataclasses import dataclass
from typing import Literal

from solver.kernel._native import Network
from solver.kernel.instance import ANY_TYPE

Arc = tuple[int, int]


@dataclass(frozen=True)
class Flow:
    """How often the tours of a vehicle type, or of any, drive these arcs."""

    arcs: tuple[Arc, ...]
    vehicle_type: int = ANY_TYPE


@dataclass(frozen=True)
class Overlap:
    """How many tours carry at least two of three trips."""

    trips: tuple[int, ...]


@dataclass(frozen=True)
class Inequality:
    """`measure`, plus one for each of the `unserved` trips that is left unserved, against `limit`."""

    measure: Flow | Overlap
    sense: Literal["<=", ">="]
    limit: int
    unserved: tuple[int, ...] = ()


def outflow(network: Network, nodes: list[int]) -> Flow:
    inside = set(nodes)
    return Flow(tuple((a, b) for a in nodes for b in network.successors(a) if b not in inside))
