from datetime import timedelta

import pytest

from solver.formats.rounds import validate_round
from solver.rosters.search import RosterSearch, do_task
from solver.rosters.shifts import SizingContext
from solver.rosters.terms import Terms, settled
from solver.solve import solve
from tests.service.documents import DEPOT, at, small_round

FAR_APART = [(41.92, -87.80), (41.85, -87.80), (41.92, -87.72)]


def rush(minute, count, **fields):
    """So many trips at once, of which no two can share a van."""
    return [
        {
            "id": f"{minute}-{k}",
            "pickup": {"lat": lat, "lon": lon, "earliest": at(minute), "latest": at(minute + 2)},
            "dropoff": DEPOT,
        }
        | fields
        for k, (lat, lon) in enumerate(FAR_APART[:count])
    ]


def search(requests, vehicles=None, **terms):
    day = validate_round(
        small_round(requests=requests, end=at(840)) | ({"vehicles": vehicles} if vehicles else {})
    )
    setting = SizingContext(day.replace(requests=[]), settled(Terms(**terms), day))
    steps, answers = RosterSearch(setting, 1).steps(), None
    try:
        while True:
            answers = [
                do_task(setting, task, lambda _: day.requests, 1, None) for task in steps.send(answers).tasks
            ]
    except StopIteration as end:
        findings = end.value
    proposed = findings.options[findings.proposed]
    return findings, proposed, solve(setting.with_fleet(proposed.vehicles).replace(requests=day.requests))


def test_two_rushes_get_short_shifts_that_share_their_vans():
    findings, proposed, plan = search([*rush(90, 3), *rush(690, 2)], own_share=1)

    lengths = [shift.available_until - shift.available_from for shift in proposed.vehicles]
    assert (lengths, proposed.vans, plan.unserved) == ([timedelta(hours=4)] * 5, 3, [])
    assert proposed.figures[0].cost == pytest.approx(20 * 60 + plan.objective, abs=0.01)
    assert {shift.cost_per_shift_min for shift in proposed.vehicles} == {1}
    assert [day.trips for day in proposed.figures] == [5, 4, 6]
    assert findings.carries_the_share
    assert findings.hindsight.figures[0].cost < proposed.figures[0].cost
    assert findings.present is None


def test_with_too_few_vans_it_says_so_and_comes_nearest():
    shift = {"id": "am", "seats": 6, "start": DEPOT, "available_from": at(0), "available_until": at(300)}

    findings, proposed, plan = search(rush(90, 3), [shift], most_vans=2)

    assert (findings.carries_the_share, proposed.vans, len(plan.unserved)) == (False, 2, 1)
    assert (findings.present.paid_hours, findings.present.figures[0].taxi_share) == (5, pytest.approx(2 / 3))


def test_a_shift_drives_the_van_that_its_riders_need():
    lift = {"id": "lift", "seats": 6, "wheelchairs": 1, "start": DEPOT}
    stretcher = {"id": "flat", "seats": 2, "features": ["stretcher"], "start": DEPOT}
    trips = [*rush(90, 1, wheelchairs=1), *rush(690, 1, needs=["stretcher"])]

    _, proposed, plan = search(trips, [lift, stretcher], own_share=1)

    assert ([shift.features for shift in proposed.vehicles], plan.unserved) == ([[], ["stretcher"]], [])
