from datetime import datetime, timedelta

import pytest

from benchmarks.synthetic import synthetic_round
from solver.dispatch import openings
from solver.dispatch.bookings import with_new_requests
from solver.dispatch.clock import advance
from solver.dispatch.openings import Openings
from solver.documents.round import Round
from tests.solver.street import planned


@pytest.mark.parametrize("seed", range(4))
def test_passing_over_vehicles_loses_no_place(seed, monkeypatch):
    document = synthetic_round(100, seed=seed, hours=3)
    start = datetime.fromisoformat(document["start"])
    lunch = {"earliest": start + timedelta(hours=1), "latest": start + timedelta(hours=2), "duration_min": 10}
    document["vehicles"][0] |= {"count": 12, "breaks": [lunch] * (seed % 2)}
    for request in document["requests"][::3]:  # An appointment in place of a pickup time.
        opens = datetime.fromisoformat(request["pickup"].pop("earliest"))
        request["dropoff"] |= {"earliest": opens, "latest": opens + timedelta(minutes=30)}
        del request["pickup"]["latest"]
    round_ = Round.model_validate(document)
    day = planned(round_.replace(requests=round_.requests[:60]), work_limit=0.1, method="heuristic")
    day = with_new_requests(
        advance(day, round_.start + timedelta(minutes=25 * seed)), round_.requests[60:], None
    )

    def costs():
        return [Openings(day, [caller.id]).cost(caller.id) for caller in round_.requests[60:]]

    monkeypatch.setattr(openings, "_LEAST_STOPS_A_GROUP", 1)
    passing_over = costs()
    monkeypatch.setattr(openings, "_FEW_REQUESTS", 0)
    assert passing_over == pytest.approx(costs())
    assert any(cost is not None for cost in passing_over)
