"""The kernel's simplex against SCIP's, on degenerate covers such as column generation makes."""

import math
import random

import pytest
from pyscipopt import LP

from solver.kernel import Halt
from solver.kernel._native import Simplex

NO_HALT = Halt(math.inf)


class Cover:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.rows = self.random.choice([1, 5, 16, 40])
        self.columns, self.costs = [[(row, 1)] for row in range(self.rows)], [50.0] * self.rows
        self.lp = Simplex([1] * self.rows, [row % 2 == 0 for row in range(self.rows)])
        self.lp.set_costs(0, self.costs)

    def add(self, count):
        rng, rows = self.random, range(self.rows)
        columns = [
            [(row, 1) for row in rng.sample(rows, rng.randint(1, min(8, self.rows)))] for _ in range(count)
        ]
        costs = [float(rng.randint(1, 4) + len(column)) for column in columns]
        self.lp.add_columns(columns, costs)
        self.columns, self.costs = self.columns + columns, self.costs + costs

    def true_value(self, row=None, limit=None):
        lp = LP()
        lp.addRows([[] for _ in range(self.rows)], [1] * self.rows, [1] * self.rows)
        lp.addCols(self.columns, self.costs)
        if row:
            lp.addRow(row, -lp.infinity(), limit)
        lp.solve()
        return lp.getObjVal() if lp.isOptimal() else math.inf


@pytest.mark.parametrize("seed", range(20))
def test_it_finds_the_optimum_as_columns_come_and_go_and_costs_change(seed):
    cover = Cover(seed)
    lp, rng = cover.lp, cover.random
    for _ in range(6):
        cover.add(60)
        cover.costs[: cover.rows] = [rng.uniform(1, 50) for _ in range(cover.rows)]
        lp.set_costs(0, cover.costs[: cover.rows])
        assert lp.solve(NO_HALT)
        assert lp.value == pytest.approx(cover.true_value(), abs=1e-5)
        basis = zip(lp.basis, lp.weights, strict=True)
        assert sum(cover.costs[column] * weight for column, weight in basis) == pytest.approx(lp.value)
        assert lp.reduced_costs_at(lp.duals) == pytest.approx(lp.reduced_costs, abs=1e-6)
        assert min(lp.reduced_costs) > -1e-6
        kept = sorted({*range(cover.rows), *lp.basis, *rng.sample(range(len(cover.costs)), 20)})
        lp.keep(kept)
        cover.columns, cover.costs = [cover.columns[k] for k in kept], [cover.costs[k] for k in kept]


@pytest.mark.parametrize("seed", range(20))
def test_the_estimate_with_one_more_row_rises_to_the_true_value(seed):
    cover = Cover(seed)
    cover.add(150)
    cover.lp.solve(NO_HALT)
    sign = cover.random.choice([1, -1])
    row = [(column, sign) for column in cover.random.sample(range(cover.rows, len(cover.costs)), 50)]
    limit, before = min(sign, 0) * 2, cover.lp.value
    estimates = [cover.lp.value_with(row, limit, pivots) for pivots in (0, 3, 10_000)]
    assert estimates[0] == pytest.approx(before)
    assert before - 1e-5 <= estimates[1] <= estimates[2] + 1e-5
    assert estimates[2] == pytest.approx(cover.true_value(row, limit), abs=1e-4)
    assert cover.lp.value == before


def test_it_says_when_it_was_halted():
    assert not Cover(1).lp.solve(Halt(0))


def test_what_would_break_it_is_refused():
    cover = Cover(0)
    cover.add(30)
    cover.lp.solve(NO_HALT)
    with pytest.raises(ValueError, match="keep the basis"):
        cover.lp.keep(range(cover.rows))
    with pytest.raises(IndexError):
        cover.lp.add_columns([[(cover.rows, 1)]], [1])
    with pytest.raises(ValueError, match="too many costs"):
        cover.lp.set_costs(len(cover.costs), [1])
