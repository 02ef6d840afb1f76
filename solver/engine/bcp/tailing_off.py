"""When to stop cutting and branch. Each round of cuts costs a run of column generation."""

import math

from solver.engine.bcp.master import fractionality
from solver.engine.bcp.parameters import CUTTING
from solver.engine.bcp.plugin import Context


class TailingOff:
    def __init__(self, context: Context) -> None:
        self.context, self.master = context, context.master
        self._node = 0
        self._values: dict[int, float] = {}
        """The LP's value before each of the node's rounds."""

    def worth_cutting(self) -> bool:
        model = self.master.model
        if self._node != model.getNNodes():
            self._node, self._values = model.getNNodes(), {}
        self._values[model.getNSepaRounds()] = model.getLPObjVal()
        *earlier, now = self._values.values()
        if not earlier:
            return not self.context.stake(self.master.support())
        if self.context.only_counts and math.ceil(now) - now > CUTTING.far_from_a_count:
            return False
        gap = model.getObjlimit() - now
        if (
            gap > CUTTING.wide_gap * abs(now)
            and not self.context.only_counts
            and self._splits_a_vehicle_or_a_trip()
        ):
            return False
        # The gap overstates what is at stake while the best plan is poor.
        at_stake = max(min(now - earlier[0], gap), gap / 5)
        return bool(now - earlier[-1] > max(CUTTING.least_gain * abs(now), CUTTING.least_share * at_stake))

    def _splits_a_vehicle_or_a_trip(self) -> bool:
        """One branch then closes more of the gap than many cuts."""
        vehicles = sum(self.master.support().values())
        unserved = sum(skip.getLPSol() for skip in self.master.unserved)
        return any(fractionality(total) > 0.05 for total in (vehicles, unserved))
