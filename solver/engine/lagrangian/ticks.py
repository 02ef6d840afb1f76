"""Time in whole ticks, so that rounding always errs on the side of a lower bound."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.kernel._native import HORIZON

NEVER = 2 * HORIZON
Ticks = NDArray[np.int64]


@dataclass(frozen=True)
class TickScale:
    origin: float
    tick: float
    """In minutes."""

    def at_most(self, minutes: ArrayLike) -> Ticks:
        return np.minimum(np.maximum(np.floor(np.divide(minutes, self.tick)), 0), NEVER).astype(int)

    def at_least(self, minutes: ArrayLike) -> Ticks:
        """With a tick to spare, for the tolerance on times."""
        ticks = np.ceil(np.divide(minutes, self.tick)) + 1
        return np.asarray(np.minimum(np.maximum(ticks, -1), HORIZON + 1), int)
