"""What the SCIP plugins share."""

import functools
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Protocol

from pyscipopt import SCIP_RESULT

from solver.engine.bcp.master import Master, fractionality
from solver.engine.bcp.parameters import BRANCHING, TREE
from solver.engine.incumbent import Incumbent
from solver.engine.options import Switches
from solver.engine.unserved_bound import UnservedBound
from solver.kernel import Halt
from solver.model.problem import Tour

Outcome = dict[str, Any]


@dataclass
class Context:
    master: Master
    incumbent: Incumbent | UnservedBound
    switches: Switches
    halt: Halt
    take_turn: Callable[[int], None]
    counts: Counter[str] = field(default_factory=Counter)
    cut_rounds: int = 0
    abandoned: bool = False
    """Once set, nothing that SCIP says about bounds can be trusted."""
    error: BaseException | None = None

    @property
    def only_counts(self) -> bool:
        return isinstance(self.incumbent, UnservedBound)

    @property
    def is_at_root(self) -> bool:
        return self.master.depth == 0

    @property
    def work(self) -> int:
        """So far, in labels. A pivot takes as long as several."""
        return self.counts["labels"] + TREE.labels_per_pivot * self.counts["lp_iterations"]

    def between_rounds(self) -> None:
        self.take_turn(self.work)

    def note_bound(self, bound: float) -> None:
        if self.is_at_root:
            self.incumbent.raise_bound(bound)

    def cost_of_a_trip(self) -> float:
        """On average, without the vehicles, with twins as one. Within that gap, nearly any tour will do."""
        master, tours = self.master, self.incumbent.take_tours(0)
        fixed = sum(master.problem.vehicle_types[tour.vehicle_type].fixed_cost for tour in tours)
        return (sum(tours.values()) - fixed) / (master.trips - sum(len(twins) - 1 for twins in master.twins))

    def stake(self, weights: dict[Tour, float]) -> float:
        """What rounding the number of vehicles, or of unserved trips, would cost at least. 0 if little."""
        if self.only_counts:
            return 0
        master = self.master
        served = sum(weight * len(tour.nodes) / 2 for tour, weight in weights.items())
        van = min(kind.fixed_cost for kind in master.problem.vehicle_types) * self.switches.vehicle_branching
        counts = (sum(weights.values()), van), (served, float(master.unserved_costs.min()))
        stake = max(price * fractionality(count) * (fractionality(count) > 0.05) for count, price in counts)
        return stake if stake > BRANCHING.large_stake * self.incumbent.cutoff else 0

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
