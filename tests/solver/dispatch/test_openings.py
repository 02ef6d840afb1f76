from datetime import datetime, timedelta

import numpy as np
import pytest

from benchmarks.synthetic import synthetic_round
from solver.dispatch import openings
from solver.dispatch.bookings import with_new_requests
from solver.dispatch.clock import advance
from solver.dispatch.detours import least_detours
from solver.dispatch.openings import Openings
from solver.documents.policy import CORRECTED_MINUTES, DIRECTIONS
from solver.documents.round import Round
from tests.solver.street import planned

HOURLY = {"hourly": [1] * 7 + [2] + [0.8] * 16}
CORRECTED = {
    "correction": {
        "of": "estimate",
        "by_length": [0.5 + k / 3 for k in range(len(CORRECTED_MINUTES))],
        "by_direction": [1 + k % 3 / 4 for k in range(DIRECTIONS)],
        "areas": [{"lat": 41.88, "lon": -87.72, "factor": 2}],
    }
}


@pytest.mark.parametrize(
    ("seed", "travel"), [*enumerate([{}, {}, HOURLY, HOURLY]), (1, CORRECTED), (2, HOURLY | CORRECTED)]
)
def test_passing_over_vehicles_loses_no_place(seed, travel, monkeypatch):
    document = synthetic_round(100, seed=seed, hours=3) | {"travel": travel}
    document["policy"] = {"extra_ride_cost_per_min": seed % 2 / 2, "cost_per_km": seed // 2}
    start = datetime.fromisoformat(document["start"])
    lunch = {"earliest": start + timedelta(hours=1), "latest": start + timedelta(hours=2), "duration_min": 10}
    document["vehicles"][0] |= {"count": 12, "breaks": [lunch] * (seed % 2), "cost_per_duty_min": seed // 2}
    for request in document["requests"][::3]:  # An appointment in place of a pickup time.
        opens = datetime.fromisoformat(request["pickup"].pop("earliest"))
        request["dropoff"] |= {"earliest": opens, "latest": opens + timedelta(minutes=30)}
        del request["pickup"]["latest"]
    round_ = Round.model_validate(document)
    day = planned(round_.replace(requests=round_.requests[:60]), work_limit=0.1, method="heuristic")
    day = with_new_requests(
        advance(day, round_.start + timedelta(minutes=25 * (seed % 3))), round_.requests[60:], None
    )

    def costs():
        return [Openings(day, [caller.id]).cost(caller.id) for caller in round_.requests[60:]]

    vans = list(day.timetables)
    least = np.array([least_detours(day, vans, caller.id) for caller in round_.requests[60:]])
    callers = [caller.id for caller in round_.requests[60:]]
    exact = np.array([list(map(Openings(day, callers, vehicles=[van]).cost, callers)) for van in vans], float)
    assert not (least > exact.T + 1e-6).any()
    assert np.isposinf(least).sum() > np.isnan(exact).sum() / 2
    monkeypatch.setattr(openings, "_LEAST_STOPS_A_GROUP", 1)
    passing_over = costs()
    monkeypatch.setattr(openings, "_FEW_REQUESTS", 0)
    assert passing_over == pytest.approx(costs())
    assert any(cost is not None for cost in passing_over)
