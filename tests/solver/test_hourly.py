"""Driving times that change with the hour, and a learnt correction, in solves, changes and the check."""

import copy
import json
import random

import pytest

from solver.check import check
from solver.dispatch.clock import advance
from solver.dispatch.events import record_event
from solver.documents.events import Event
from solver.documents.request import Place
from solver.documents.round import Round
from solver.errors import InputError
from solver.model.drives import Drives, Site
from solver.report.round import write_round
from solver.solve import solve
from solver.travel.sources import travel_times
from tests.oracle import RULES, SEEDS, random_round
from tests.oracle.brute_force import optimum
from tests.solver.report.test_lateness import risks
from tests.solver.street import at, minute_of, planned, ride, solved, street, times
from tests.solver.test_exactness import SETTINGS


def with_hours(round_, factors, **travel):
    """The street's day begins at 6."""
    hourly = [factors.get(hour, 1) for hour in range(24)]
    return round_.replace(travel=dict(round_.travel) | {"hourly": hourly} | travel)


def test_a_leg_takes_the_factor_of_the_hour_in_which_it_begins():
    requests = ride("rush", 5, 15, (70, 80)), ride("calm", 15, 25, (150, 160))
    round_, plan = solved(with_hours(street(*requests), {7: 2}))
    assert times(plan) == {"rush": (70, 90), "calm": (150, 160)}
    assert (plan.objective, plan.status) == (10 + 20 + 10 + 25, "optimal")
    assert check(round_, plan) == []
    assert "travel_time" in {v.rule for v in check(round_, solved(street(*requests))[1])}


def test_a_window_across_two_hours_takes_the_slower():
    _, plan = solved(with_hours(street(ride("a", 0, 10, (50, 70))), {7: 1.5}))
    assert times(plan) == {"a": (50, 65)}


def test_the_leg_from_the_depot_takes_the_hour_in_which_it_must_begin():
    _, plan = solved(with_hours(street(ride("far", 20, 21, (125, 126))), {7: 2}))
    assert minute_of(plan.routes[0].start_time) == 125 - 40


def test_hours_are_local_across_a_change_of_clocks():
    night = street(start="2027-03-14T00:30", end="2027-03-14T09:00", timezone="America/Chicago")
    round_ = with_hours(night, {2: 5, 3: 2})
    drives = Drives(round_, travel_times(round_))
    assert [drives.at(Place(index=0), Place(index=10), minute) for minute in (89, 90, 150)] == [10, 20, 10]


def test_a_pickup_that_is_reported_in_another_hour_takes_that_hour():
    day = planned(with_hours(street(ride("a", 5, 15, (30, 40))), {7: 2}))
    late = record_event(day, Event(request="a", kind="picked_up", time=at(65)))
    assert (times(day.plan), times(late.plan)) == ({"a": (30, 40)}, {"a": (65, 85)})
    assert check(write_round(late), late.plan) == []


def test_the_plan_holds_while_a_van_waits_at_its_first_stop():
    round_ = with_hours(street(ride("a", 10, 15, (70, 80)), risk={}), {7: 2}, spread={})
    day = planned(round_.replace(risk={"late_probability": 0.02}))
    for minute in range(40, 100, 3):
        day = advance(day, at(minute))
        assert check(write_round(day), day.plan) == []


def test_the_risk_of_being_late_goes_by_the_hour_that_the_van_really_meets():
    """The plan allows for 7 o'clock, but the van leaves before then and is never late."""
    request = ride("a", 0, 10, (50, 70), due=(0, 100))
    spread = {"drive": 0.1, "day": 0, "stop": 0}
    _, plan = solved(
        with_hours(street(request, policy={"service_min": 0, "ride_extra_min": 99}), {7: 5}, spread=spread)
    )
    assert times(plan) == {"a": (50, 100)}
    assert set(risks(plan).values()) == {0}


def test_a_wheelchair_has_a_time_of_its_own_at_both_stops():
    vans = [{"id": "van", "seats": 4, "wheelchairs": 1, "start": {"index": 0}}]
    policy = {"service_min": 1, "wheelchair_service_min": 5}
    requests = ride("chair", 0, 10, (0, 0), wheelchairs=1), ride("foot", 10, 20, (16, 30))
    round_, plan = solved(street(*requests, vehicles=vans, policy=policy))
    assert times(plan)["chair"][1] >= 15
    assert minute_of(plan.routes[0].end_time) >= 40 + 2 * 5 + 2 * 1
    assert check(round_, plan) == []


@pytest.mark.parametrize("hourly", [[1] * 23, [0] * 24, [True] * 24, [100] * 24])
def test_bad_factors_are_refused(hourly):
    with pytest.raises(InputError, match=r"travel\.hourly"):
        street().replace(travel={"hourly": hourly})


def as_matrix(document):
    """The same round, with a row for each stop and depot. Its legs are looked up one by one."""
    round_, document = Round.model_validate(document), copy.deepcopy(document)
    drives, sites = Drives(round_, travel_times(round_)), []
    ends = [
        (stated[kind], site)
        for stated, request in zip(document["requests"], round_.requests, strict=True)
        for kind, site in zip(("pickup", "dropoff"), drives.sites(request), strict=True)
    ]
    for stated, vehicle in zip(document["vehicles"], round_.vehicles, strict=True):
        ends += [(stated[end], Site(getattr(vehicle, end))) for end in ("start", "end") if stated.get(end)]
    for place, site in ends:
        place["index"] = len(sites)
        sites.append(site)
    minutes = [[drives.minutes(a, b) for b in sites] for a in sites]
    km = [[drives.source.km(a.place, b.place) for b in sites] for a in sites]
    return document | {"travel": {"source": "matrix", "minutes": minutes, "km": km}}


@pytest.mark.parametrize(
    "seed", [pytest.param(s, marks=[pytest.mark.slow] * (k >= 8)) for k, s in enumerate(SEEDS[::4])]
)
def test_the_optimum_is_that_of_brute_force(seed):
    rng = random.Random(seed)
    document = json.loads(
        json.dumps(
            random_round(seed, requests=4, rules=[rule for rule in RULES if rule != "returns" and seed % 8])
        )
    )
    travel = document.setdefault("travel", {})
    travel["hourly"] = [rng.uniform(0.5, 1.3) for _ in range(24)]
    travel["correction"] = {
        "of": travel.get("source", "estimate"),
        "by_length": [1.6, 1.4, 1.2, 1, 0.9, 0.8, 0.7],
    }
    if travel["correction"]["of"] == "estimate":
        pickup = document["requests"][0]["pickup"]
        travel["correction"]["areas"] = [{"lat": pickup["lat"], "lon": pickup["lon"], "factor": 1.5}]
        travel["correction"]["by_direction"] = [rng.uniform(0.8, 1.2) for _ in range(12)]
    round_ = Round.model_validate(document)
    plan = solve(round_, switches=SETTINGS[seed % len(SETTINGS)][0], threads=1, seed=seed)
    assert plan.status == "optimal"
    assert plan.objective == pytest.approx(optimum(as_matrix(document)), abs=1e-3)
    assert check(round_, plan) == []
