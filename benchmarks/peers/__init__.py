"""The solvers that the product is measured against. They need the dependency group `peers`."""

import math
from dataclasses import dataclass

from benchmarks.referee.verdict import Routes

SCALE = 1000
"""Whole units to a minute. Times are rounded against a peer, so that its plans are valid."""


@dataclass(frozen=True)
class PeerPlan:
    routes: Routes
    seconds: float
    """The search alone: building the model in Python is not held against a peer."""
    proven: bool = False


def up(value: float) -> int:
    return math.ceil(value * SCALE - 1e-6)


def down(value: float) -> int:
    return math.floor(value * SCALE + 1e-6)
