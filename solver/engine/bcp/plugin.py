"""What the SCIP plugins share."""

import functools
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Protocol

from pyscipopt import SCIP_RESULT

from solver.engine.bcp.master import Master
from solver.engine.options import Switches
from solver.engine.race import Race
from solver.kernel import Halt

Outcome = dict[str, Any]


@dataclass
class Context:
    master: Master
    race: Race
    switches: Switches
    halt: Halt
    take_turn: Callable[[int], None]
    counts: Counter[str] = field(default_factory=Counter)
    cut_rounds: int = 0
    abandoned: bool = False
    """Once set, nothing that SCIP says about bounds can be trusted."""
    error: BaseException | None = None

    def between_rounds(self) -> None:
        self.take_turn(self.counts["labels"] + 20 * self.counts["lp_iterations"])

    def note_bound(self, bound: float) -> None:
        if self.master.model.getDepth() == 0:
            self.race.raise_bound(bound)

    def abandon(self) -> Outcome:
        self.abandoned = True
        self.master.model.interruptSolve()
        return {"result": SCIP_RESULT.DIDNOTRUN}


class _Plugin(Protocol):
    context: Context


def callback(method: Callable[..., Outcome]) -> Callable[..., Outcome]:
    """SCIP swallows a callback's exception, so keep it for afterwards and stop the solve."""

    @functools.wraps(method)
    def guarded(self: _Plugin, *args: object) -> Outcome:
        try:
            return self.context.abandon() if self.context.abandoned else method(self, *args)
        except Exception as error:
            self.context.error = error
            return self.context.abandon()

    return guarded
