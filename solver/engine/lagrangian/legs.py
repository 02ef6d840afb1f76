"""The time and the cost of driving between sites, made to obey the triangle inequality."""

import numpy as np
from numpy.typing import NDArray

from solver.engine import work
from solver.engine.lagrangian.ticks import NEVER
from solver.kernel import Halt
from solver.kernel._native import HORIZON, measure_from_landmarks, take_shortcuts
from solver.model.problem import Problem
from solver.travel.matrices import Table

_ROWS_AT_ONCE = 64


class LegTables:
    """The first `stops` of the sites can be passed through. Unfinished, and of no use, if halted."""

    def __init__(
        self, problem: Problem, rows: NDArray[np.int64], stops: int, tick: float, landmarks: int, halt: Halt
    ) -> None:
        def lowered(table: Table, unit: float) -> NDArray[np.int32]:
            cells = _rounded(table, rows, unit, halt)
            if problem.metric or halt.due:
                return cells
            if landmarks:
                measure_from_landmarks(cells, landmarks, halt)
            else:
                take_shortcuts(cells, stops, halt)
            return cells

        self.times = self.costs = lowered(problem.minutes, unit := tick)
        if problem.cost_table is not problem.minutes:
            unit = problem.cost_table.max(where=problem.minutes <= tick * HORIZON, initial=1e-9) / HORIZON
            self.costs = lowered(problem.cost_table, unit)
        self.cost_unit = problem.cost_scale * unit


def _rounded(table: Table, rows: NDArray[np.int64], unit: float, halt: Halt) -> NDArray[np.int32]:
    cells = np.empty((len(rows), len(rows)), np.int32)
    for first in range(0, len(rows), _ROWS_AT_ONCE):
        if halt.due:
            break
        some = rows[first : first + _ROWS_AT_ONCE]
        halt.spend(work.TABLE_CELL * len(some) * len(rows))
        block = table[some]
        block[np.arange(len(some)), some] = 0
        block = block.take(rows, axis=1)
        block /= unit
        np.minimum(block, NEVER, out=cells[first : first + _ROWS_AT_ONCE], casting="unsafe")
    return cells
