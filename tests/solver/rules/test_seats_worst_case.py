"""Each model keeps its promise under the worst laws that its assumptions allow.

Every case is tried at the fewest seats that the model accepts, where the promise is closest to breaking.
"""

import math
import random
from itertools import combinations_with_replacement, product

import numpy as np
import pytest
from pyscipopt import Model, quicksum

from solver.documents.load import Load
from solver.documents.policy import Risk
from solver.rules.seats import seats_needed, stop_risk

SLACK = 1e-6


def cases(model, count=40):
    rng = random.Random(model)
    for _ in range(count):
        parties = []
        for _ in range(rng.randint(1, 4)):
            low = rng.randint(0, 2)
            sizes = range(low, low + rng.randint(1, 4))
            weights = {size: rng.choice([5, 20, 80]) if size == low else rng.randint(1, 3) for size in sizes}
            parties.append(Load(booked=low, histogram=weights).party)
        psi = rng.choice([0.01, 0.05, 0.1, 0.3, 0.5])
        risk = Risk(model=model, violation_probability=psi, correlation=rng.choice([0, 0.5, 1]))
        yield parties, seats_needed(parties, risk, at_most=100), risk


def worst_overflow(outcomes, moments, seats):
    """The largest P(total > seats) of any law on the outcomes with these (function, mean) pairs, by LP."""
    lp = Model()
    lp.hideOutput()
    chance = {outcome: lp.addVar(obj=float(sum(outcome) > seats)) for outcome in outcomes}
    for function, mean in [(lambda _: 1, 1), *moments]:
        lp.addCons(quicksum(function(outcome) * p for outcome, p in chance.items()) == mean)
    lp.setMaximize()
    lp.optimize()
    assert lp.getStatus() == "optimal"
    return lp.getObjVal()


def worst_under_any_dependence(parties, seats):
    outcomes = product(*(range(party.min, party.max + 1) for party in parties))
    means = [(lambda sizes, i=i: sizes[i], party.mean) for i, party in enumerate(parties)]
    return worst_overflow(outcomes, means, seats)


def overflow_when_independent(laws, seats):
    outcomes = (zip(*outcome, strict=True) for outcome in product(*laws))
    return sum(math.prod(chances) for sizes, chances in outcomes if sum(sizes) > seats)


def assert_promise_kept(overflow, parties, seats, risk):
    assert overflow - SLACK <= stop_risk(parties, seats, risk) <= risk.violation_probability + SLACK


@pytest.mark.parametrize("model", ["tight", "bounded_support"])
def test_any_dependence(model):
    for parties, seats, risk in cases(model):
        assert_promise_kept(worst_under_any_dependence(parties, seats), parties, seats, risk)


@pytest.mark.parametrize("model", ["tight", "bounded_support"])
def test_parties_that_rise_together(model):
    levels = (np.arange(100_000) + 0.5) / 100_000
    for parties, seats, risk in cases(model):
        total = sum(np.where(levels * (p.max - p.min) < p.mean - p.min, p.max, p.min) for p in parties)
        assert_promise_kept(np.mean(total > seats) - 1e-5, parties, seats, risk)


def test_tight_wastes_no_seat():
    for parties, seats, risk in cases("tight"):
        if seats:
            assert worst_under_any_dependence(parties, seats - 1) > risk.violation_probability


def test_tight_independent_under_every_independent_law():
    def two_point_laws(party):
        """Overflow is linear in each party's law, so it is largest at one of these extreme points."""
        for low, high in combinations_with_replacement(range(party.min, party.max + 1), 2):
            if low <= party.mean <= high:
                up = (party.mean - low) / (high - low) if high > low else 0
                yield [(low, 1 - up), (high, up)]

    for parties, seats, risk in cases("tight_independent"):
        worst = max(overflow_when_independent(laws, seats) for laws in product(*map(two_point_laws, parties)))
        assert_promise_kept(worst, parties, seats, risk)


def test_histogram_is_exact():
    for parties, seats, risk in cases("histogram"):
        overflow = overflow_when_independent([party.histogram for party in parties], seats)
        assert_promise_kept(overflow, parties, seats, risk)
        assert stop_risk(parties, seats, risk) == pytest.approx(overflow)


def covariance(parties, correlation):
    spread = np.sqrt([party.variance for party in parties])
    return np.outer(spread, spread) * (correlation + (1 - correlation) * np.eye(len(parties)))


def test_mean_variance_under_every_law_with_those_moments():
    for parties, seats, risk in cases("mean_variance"):
        mean, variance = sum(party.mean for party in parties), covariance(parties, risk.correlation).sum()
        totals = [(total,) for total in {*np.arange(-10, 60, 0.5), mean, seats + 1e-3}]
        moments = [(sum, mean), (lambda total, mean=mean: (total[0] - mean) ** 2, variance)]
        assert_promise_kept(worst_overflow(totals, moments, seats), parties, seats, risk)


def test_normal_under_correlated_normal_laws():
    rng, draws = np.random.default_rng(0), 100_000
    for parties, seats, risk in cases("normal", 20):
        means = [party.mean for party in parties]
        sizes = rng.multivariate_normal(means, covariance(parties, risk.correlation), draws)
        overflow = np.mean(sizes.sum(axis=1) > seats + 1e-6)
        error = 4 * math.sqrt(risk.violation_probability / draws)
        assert_promise_kept(overflow - error, parties, seats, risk)
        assert stop_risk(parties, seats, risk) == pytest.approx(overflow, abs=error)


def test_deterministic_holds_for_booked_sizes_and_reports_the_worst_case():
    for parties, seats, risk in cases("deterministic"):
        assert overflow_when_independent([[(party.booked, 1)] for party in parties], seats) == 0
        assert stop_risk(parties, seats, risk) == pytest.approx(worst_under_any_dependence(parties, seats))
