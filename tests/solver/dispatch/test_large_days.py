"""The shortcuts that a large Day takes, on small ones."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.synthetic import synthetic_round
from solver.dispatch import on_demand as asking
from solver.dispatch.bookings import cancel_request
from solver.dispatch.on_demand import on_demand
from solver.dispatch.publish import as_published
from solver.documents.round import Round
from solver.model import problem
from solver.travel import osrm
from solver.travel.estimate import Estimate
from tests.osrm import corner
from tests.service.documents import small_round
from tests.solver.street import planned


@pytest.fixture(scope="module")
def day():
    document = synthetic_round(40, seed=0, hours=3)
    document["vehicles"][0]["count"] = 4
    return planned(Round.model_validate(document), work_limit=0.05, method="heuristic")


def test_a_stored_plan_is_written_again_only_where_travel_times_have_changed(day):
    read, rider = replace(day, published={}), next(iter(day.carriers))

    assert as_published(read).touched == []
    assert cancel_request(as_published(read), rider).plan == cancel_request(read, rider).plan
    slower = Estimate(day.travel.detour, day.travel.km_per_min * 0.99)
    assert as_published(replace(read, travel=slower)).touched == list(day.timetables)


def test_a_refusal_offers_the_same_times(day, monkeypatch):
    caller = day.requests[day.unserved[0]].model_copy(update={"id": "caller"})
    whole = on_demand(day, caller, now=day.settings.start)

    monkeypatch.setattr(problem, "MOST_TRIPS_WITH_TABLES", 20)
    monkeypatch.setattr(asking, "_AT_ONCE", 8)

    assert on_demand(day, caller, now=day.settings.start) == whole
    assert whole.nearest_pickup_time


@pytest.mark.slow
def test_roads_without_a_table_give_the_same_drives(town_roads, monkeypatch):
    trips = [{"id": f"r{k}", "pickup": corner(k, 1), "dropoff": corner(9, k)} for k in range(4)]
    van = {"id": "van", "seats": 4, "start": corner(0, 0)}
    round_ = Round.model_validate(small_round(requests=trips, vehicles=[van]))
    table = osrm.Osrm(town_roads).matrices(round_)
    monkeypatch.setattr(osrm, "MOST_PLACES_IN_A_TABLE", 2)
    legs, points = osrm.Osrm(town_roads).matrices(round_), np.array([*table.rows] * 2)

    for ends in (points, points[::-1]), (points[:1], points), (points, points[3:4]):
        assert np.array(legs.between(*ends)) == pytest.approx(np.array(table.between(*ends)), abs=1e-3)
