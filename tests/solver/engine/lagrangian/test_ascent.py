"""One step of the bound: a sweep, and then a move of the duals."""

import numpy as np
import pytest

from solver.engine.lagrangian.parameters import Step
from solver.kernel import Halt
from tests.oracle import problem_of, random_round
from tests.solver.engine.lagrangian.proving import ascent_of


class HaltedAfterSweep:
    def __init__(self, lagrangian):
        self.lagrangian = lagrangian

    def sweep(self, limits, pacer, halt):
        finding = self.lagrangian.sweep(limits, pacer, halt)
        halt.request()
        return finding

    def __getattr__(self, name):
        return getattr(self.lagrangian, name)


@pytest.mark.parametrize("is_halted", [False, True])
def test_a_sweep_that_ends_as_its_time_does_gives_a_bound_and_leaves_the_duals(is_halted):
    bounds = []
    ascent = ascent_of(problem_of(random_round(3, requests=12)), report=bounds.append)
    if is_halted:
        ascent.kernel = HaltedAfterSweep(ascent.kernel)
    ascent.keep(range(12), np.ones(12))
    before = ascent.duals
    assert ascent.take(Step(0, 0.01, 1), Halt(600))
    assert len(bounds) == 1
    assert np.array_equal(ascent.duals, before) == is_halted
