"""Times the kernel's simplex beside SoPlex and HiGHS, on the very LPs that a solve gives it.

Each library keeps its basis from one LP to the next, and has its primal and its dual simplex tried. Only the
CPU time of its solves counts, and not that of changing the LP.
"""

import argparse
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any
from unittest.mock import patch

import highspy
import numpy as np
import pyscipopt

from benchmarks.days import chattanooga_day
from benchmarks.suites import paper_case
from benchmarks.tables import Row, publish
from solver.documents.round import Round
from solver.kernel import Halt
from solver.kernel._native import Matrix, Simplex
from solver.solve import solve

Column = Sequence[tuple[int, int]]


class SoPlex:
    def __init__(self, sides: Sequence[float], *, dual: bool) -> None:
        self.lp, self.dual = pyscipopt.LP(), dual
        self.lp.addRows([[] for _ in sides], sides, sides)

    def add(self, columns: Sequence[Column], costs: Sequence[float]) -> None:
        self.lp.addCols(columns, costs)

    def drop(self, columns: Sequence[int]) -> None:
        for column in reversed(columns):
            self.lp.delCols(column, column)

    def set_cost(self, column: int, cost: float) -> None:
        self.lp.chgObj(column, cost)

    def solve(self) -> float:
        return float(self.lp.solve(dual=self.dual))


class Highs:
    def __init__(self, sides: Sequence[float], *, dual: bool) -> None:
        self.lp: Any = highspy.Highs()
        self.lp.silent()
        self.lp.setOptionValue("presolve", "off")
        self.lp.setOptionValue("simplex_strategy", 1 if dual else 4)
        for side in sides:
            self.lp.addRow(side, side, 0, [], [])

    def add(self, columns: Sequence[Column], costs: Sequence[float]) -> None:
        for column, cost in zip(columns, costs, strict=True):
            self.lp.addCol(cost, 0, np.inf, len(column), [row for row, _ in column], [x for _, x in column])

    def drop(self, columns: Sequence[int]) -> None:
        self.lp.deleteCols(len(columns), columns)

    def set_cost(self, column: int, cost: float) -> None:
        self.lp.changeColCost(column, cost)

    def solve(self) -> float:
        self.lp.run()
        return float(self.lp.getObjectiveValue())


_PEERS: dict[str, Callable[[Sequence[float]], SoPlex | Highs]] = {
    f"{library.__name__} {method}": partial(library, dual=method == "dual")
    for library in (SoPlex, Highs)
    for method in ("primal", "dual")
}


class Shadowed(Simplex):
    """Passes each change on to the peers, and adds the time of each solve to `seconds`."""

    def __init__(self, seconds: dict[str, float], sides: Sequence[float], at_least: Sequence[bool]) -> None:
        super().__init__(sides, at_least)
        self.seconds, self.peers = seconds, {name: make(sides) for name, make in _PEERS.items()}
        for peer in self.peers.values():
            peer.add([[(row, 1)] for row in range(len(sides))], [0] * len(sides))

    def add_columns(self, columns: Sequence[Column], costs: Sequence[float], /) -> None:
        super().add_columns(columns, costs)
        for peer in self.peers.values():
            peer.add(columns, costs)

    def add_tours(
        self,
        matrix: Matrix,
        rows: Sequence[int],
        tours: Sequence[tuple[int, Sequence[int]]],
        costs: Sequence[float],
        /,
    ) -> None:
        self.add_columns([matrix.column(*tour, rows) for tour in tours], costs)

    def keep(self, columns: Sequence[int], /) -> None:
        dropped = sorted({*range(len(self.reduced_costs))} - {*columns})
        super().keep(columns)
        for peer in self.peers.values():
            peer.drop(dropped)

    def set_costs(self, first_column: int, costs: Sequence[float], /) -> None:
        super().set_costs(first_column, costs)
        for peer in self.peers.values():
            for column, cost in enumerate(costs, first_column):
                peer.set_cost(column, cost)

    def solve(self, halt: Halt, /) -> bool:
        began = time.thread_time()
        if not super().solve(halt):
            return False
        self.seconds["ours"] += time.thread_time() - began
        for name, peer in self.peers.items():
            began, value = time.thread_time(), peer.solve()
            self.seconds[name] += time.thread_time() - began
            if not np.isclose(value, self.value):
                raise ArithmeticError(f"{name} finds {value}, and our simplex {self.value}")
        return True


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.simplex", description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    data = parser.parse_args().data
    rounds = [(name, paper_case(data, name, "C").document, 0.3) for name in ("b5-40", "b8-96")]
    rows: list[Row] = []
    for name, document, work in [*rounds, ("chattanooga-day-0", chattanooga_day(data, 0, "day"), 1.5)]:
        seconds = dict.fromkeys(["ours", *_PEERS], 0.0)
        with patch("solver.engine.bcp.box.Simplex", partial(Shadowed, seconds)):
            solve(Round.model_validate(document), threads=1, work_limit=work)
        rows.append({"round": name} | {solver: f"{1000 * each:.1f}" for solver, each in seconds.items()})
    publish("simplex", rows, ["Milliseconds."], None)


if __name__ == "__main__":
    main()
