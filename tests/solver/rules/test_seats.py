import math

import pytest

from benchmarks.referee.rules import Rules
from solver.check import seats as checked
from solver.documents.load import Load
from solver.documents.policy import Risk
from solver.kernel.instance import compile_problem
from solver.rules.seats import fits, hoeffding_bound, seats_needed, stop_risk, tight_bound
from tests.oracle import problem_of, random_round
from tests.oracle.rounds import RISK_MODELS

USUALLY_ALONE = Load(booked=1, min=1, max=3, mean=1.2).party
PAIR = Load(booked=2).party


@pytest.mark.parametrize(
    ("model", "parties"),
    [
        *[("deterministic", 10), ("bounded_support", 2), ("normal", 6), ("mean_variance", 3)],
        *[("tight", 3), ("tight_independent", 6)],
    ],
)
def test_how_many_parties_share_ten_seats(model, parties):
    assert fits([USUALLY_ALONE] * parties, 10, Risk(model=model))
    assert not fits([USUALLY_ALONE] * (parties + 1), 10, Risk(model=model))


@pytest.mark.parametrize("model", RISK_MODELS)
def test_a_certain_load_has_no_risk_until_it_overflows(model):
    assert [stop_risk([PAIR] * count, 4, Risk(model=model)) for count in range(4)] == [0, 0, 0, 1]


def test_the_bounds_by_hand():
    assert hoeffding_bound([USUALLY_ALONE] * 2, 6) == pytest.approx(math.exp(-2 * (3.6 / 4) ** 2))
    assert hoeffding_bound([USUALLY_ALONE] * 2, 2) == 1
    assert tight_bound([USUALLY_ALONE] * 2, 6) == 0
    assert tight_bound([USUALLY_ALONE] * 2, 5) == pytest.approx(0.1)
    assert stop_risk([USUALLY_ALONE] * 2, 5, Risk(model="deterministic")) == pytest.approx(0.1)
    assert stop_risk([USUALLY_ALONE] * 2, 5, Risk(model="tight_independent")) == pytest.approx(0.01)


def test_seats_needed_is_the_fewest_that_fit():
    assert seats_needed([USUALLY_ALONE] * 2, Risk(), at_most=10) == 6
    assert seats_needed([USUALLY_ALONE] * 2, Risk(), at_most=5) is None
    assert seats_needed([], Risk(), at_most=0) == 0


@pytest.mark.parametrize("model", RISK_MODELS)
def test_the_kernel_the_check_and_the_referee_agree_on_every_set(model):
    verdicts = set()
    for seed in range(6):
        document = random_round(seed, requests=8, model=model)
        problem, rules = problem_of(document), Rules(document)
        instance, names, psi = (
            compile_problem(problem),
            list(rules.requests),
            problem.risk.violation_probability,
        )
        for index, (vehicle_type, vehicle) in enumerate(
            zip(problem.vehicle_types, rules.vehicles.values(), strict=True)
        ):
            for members in range(2**8):
                trips = [trip for trip in range(8) if members >> trip & 1]
                parties = [problem.trips[trip].party for trip in trips]
                seated = fits(parties, vehicle_type.seats, problem.risk)
                verdict = (
                    seated
                    and sum(problem.trips[trip].wheelchairs for trip in trips) <= vehicle_type.wheelchairs
                )
                assert instance.fits(index, trips) == verdict
                assert rules.fits([names[trip] for trip in trips], vehicle) == verdict
                risk = stop_risk(parties, vehicle_type.seats, problem.risk)
                assert checked.fits(parties, vehicle_type.seats, problem.risk) == seated
                assert checked.stop_risk(parties, vehicle_type.seats, problem.risk) == pytest.approx(
                    risk, abs=1e-9
                )
                if model != "deterministic" and abs(risk - psi) > 1e-6:
                    assert seated == (risk < psi)
                verdicts.add(verdict)
    assert verdicts == {True, False}
