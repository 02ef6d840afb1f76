"""The fewest vehicles and seats, against brute force."""

import pytest

from solver.documents.round import Round
from solver.studies.lab import Lab
from solver.studies.settings import StudySettings
from solver.studies.sizing import fewest_seats, fewest_vehicles
from tests.oracle import all_plans, random_round

REQUESTS = 3


def plans_with(document, **changes):
    """For every plan of the round with such vehicles, how many requests it leaves out and its vehicles."""
    vehicles = [vehicle | changes for vehicle in document["vehicles"] if vehicle["count"]]
    plans = all_plans(document | {"vehicles": vehicles})
    return [(REQUESTS - sum(len(r.nodes) for r in plan) // 2, len(plan)) for plan, _ in plans]


@pytest.mark.parametrize("seed", range(20))
def test_the_counts_are_the_least(seed):
    document = random_round(seed, requests=REQUESTS)
    lab = Lab.for_round(Round.model_validate(document), StudySettings())
    fleet = fewest_vehicles(lab, lab.round)
    assert (len(fleet.unserved), sum(fleet.counts.values())) == min(plans_with(document, count=REQUESTS))
    assert fleet.proven

    def serve_all(seats):
        return min(plans_with(document, seats=seats))[0] == 0

    if not fleet.unserved:
        seats, proven = fewest_seats(lab, lab.round, {v.id: v.count for v in lab.round.vehicles}, fleet)
        assert proven
        assert not serve_all(100) if seats is None else serve_all(seats) and not serve_all(seats - 1)
