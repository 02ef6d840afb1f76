"""Holds SCIP to a halt."""

from typing import Any

from solver.kernel import Halt


def limit_time(model: Any, halt: Halt) -> None:
    model.setParam("limits/time", min(halt.seconds_left, model.infinity()))


class PivotMeter:
    """Counts the pivots of an integer program as work, at a `rate` for each."""

    def __init__(self, halt: Halt, rate: float) -> None:
        self.halt, self.rate = halt, rate
        self._pivots = 0

    def restart(self) -> None:
        """SCIP counts from nothing in each solve."""
        self._pivots = 0

    def interrupt_if_due(self, model: Any, event: Any) -> None:
        """A callback for SCIP's events. An LP that takes no pivot counts as one."""
        pivots = model.getNLPIterations() + model.getNStrongbranchLPIterations()
        self.halt.spend(self.rate * max(pivots - self._pivots, 1))
        self._pivots = pivots
        if self.halt.due:
            model.interruptSolve()
