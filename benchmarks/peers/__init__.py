"""The solvers that the product is measured against. They need the dependency group `peers`."""

from dataclasses import dataclass

from benchmarks.referee.verdict import Routes


@dataclass(frozen=True)
class PeerPlan:
    routes: Routes
    seconds: float
    """The search alone: building the model in Python is not held against a peer."""
    proven: bool = False
