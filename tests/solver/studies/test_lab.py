from dataclasses import replace
from types import SimpleNamespace

from solver.formats.rounds import read_round
from solver.studies import lab as labs
from solver.studies.lab import LEAST_SECONDS, MOST_SECONDS, SHARED_SECONDS, Lab
from solver.studies.settings import StudySettings
from solver.studies.study import run_study
from solver.studies.variants import draw_stops
from solver.travel.sources import travel_matrices
from tests.needs import ROOT
from tests.solver.street import ride, street

ROUND = street(*(ride(f"r{i}", i, i + 1) for i in range(30)))


def limits(monkeypatch, settings, *, used):
    """The time limits of 100 jobs in a row, each of which uses this share of its own."""
    clock = SimpleNamespace(now=0.0, time=lambda: clock.now)
    monkeypatch.setattr(labs, "time", clock)

    def job(lab):
        limit = lab.time_limit
        clock.now += used * limit / settings.workers
        return limit

    return Lab.for_round(ROUND, settings).map(job, [()] * 100, None), clock.now


def test_time_that_easy_solves_leave_goes_to_later_ones(monkeypatch):
    given, _ = limits(monkeypatch, StudySettings(), used=0.01)
    assert given == sorted(given)
    assert given[-1] == MOST_SECONDS


def test_hard_solves_together_end_in_a_few_minutes(monkeypatch):
    given, seconds = limits(monkeypatch, StudySettings(), used=1)
    assert min(given) == LEAST_SECONDS
    assert SHARED_SECONDS <= seconds < 240


def test_a_given_limit_holds_for_every_solve(monkeypatch):
    assert set(limits(monkeypatch, StudySettings(time_limit=90), used=1)[0]) == {90}


def test_the_seed_and_the_draw_settle_who_is_flexible():
    half = draw_stops(ROUND, 0.5, seed=0)
    assert len(half) == 30
    assert draw_stops(ROUND, 0.2, seed=0) < half == draw_stops(ROUND, 0.5, seed=0)
    assert draw_stops(ROUND, 0.5, seed=1) != half != draw_stops(ROUND, 0.5, seed=0, draw=1)


def test_the_road_server_is_asked_once():
    example = read_round(ROOT / "examples/morning.json")
    round_, asked = example.replace(requests=example.requests[:2], travel={"source": "osrm"}), []
    slow = travel_matrices(round_.replace(travel={"source": "estimate", "speed_kmh": 25}))
    roads = SimpleNamespace(matrices=lambda round_: asked.append(round_) or replace(slow, source="osrm"))
    report = run_study("services", round_, StudySettings(), roads=roads)
    assert len(asked) == 1
    assert report.rows[0]["travel_min"] == sum(slow.minutes(r.pickup, r.dropoff) for r in round_.requests)
