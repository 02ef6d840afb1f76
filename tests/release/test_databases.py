"""Databases that a release wrote, opened by today's code and used over HTTP alone."""

from datetime import datetime, timedelta

import pytest

from tests.release.opened import call, checked_plan, dumps, lost_from_reads, opened, solve, stops
from tests.release.recorded import losses

NOW = "2026-03-03T07:13:00-06:00"


@pytest.fixture(params=dumps("sqlite", "postgres"))
def old(request, tmp_path):
    with opened(request.param, tmp_path) as api:
        yield api


def solve_again(api, path, **query):
    call(api, "POST", f"{api.rounds['interrupted']}/cancel")
    return solve(api, path, **query)


def test_every_read_agrees_with_what_the_release_answered(old):
    assert old.dispatcher.delete(old.rounds["interrupted"]).status_code == 204

    assert list(lost_from_reads(old)) == []


def test_a_post_that_the_release_answered_is_replayed(old):
    path, hailed = old.rounds["in progress"], old.answers["hailed"]

    reply = old.dispatcher.post(
        f"{path}/on-demand", content=hailed["order"], headers={"Idempotency-Key": "hailed"}
    )

    assert (reply.json(), reply.headers["Idempotent-Replayed"]) == (hailed["answer"], "true")


def test_a_draft_and_a_solved_round_reach_the_optimum_that_the_release_proved(old):
    optimum = old.answers[f"{old.rounds['solved']}/schedule"][1]["objective"]

    for name in ("draft", "solved"):
        assert solve_again(old, old.rounds[name], time_limit_s=60)["objective"] == pytest.approx(optimum)


@pytest.mark.slow
def test_a_solve_that_the_upgrade_interrupted_resumes(old):
    path = old.rounds["interrupted"]
    before = call(old, "GET", f"{path}/schedule")

    old.work()

    after = checked_plan(old, path)
    assert (before["provisional"], after["provisional"], old.status(path)["state"]) == (True, False, "solved")
    assert after["objective"] <= before["objective"] + 1e-6


def test_the_day_goes_on_to_its_end(old):
    path = old.rounds["in progress"]
    before = call(old, "GET", f"{path}/document")
    past = {key: stop for key, stop in stops(checked_plan(old, path)).items() if stop[1] < NOW}
    ride = {"id": "late", "pickup": {"lat": 41.89, "lon": -87.77}, "dropoff": {"lat": 41.88, "lon": -87.76}}

    assert call(old, "POST", f"{path}/on-demand", {"request": ride, "now": NOW})["accepted"]
    assert call(old, "POST", f"{path}/requests/hailed/join", {"extra": 1, "now": NOW})["accepted"]
    call(old, "DELETE", f"{path}/requests/r10", now=NOW)
    plan = solve_again(old, path, now=NOW)

    ahead = {key: stop for key, stop in stops(plan).items() if key not in past}
    released = stops(old.answers[f"{path}/schedule"][1])
    aboard = [(trip, "dropoff") for (trip, _), (van, _) in past.items() if van in before["out_of_service"]]
    assert (plan["no_shows"], plan["unserved"], plan["breaches"]) == (["r4"], [], [])
    assert past == {key: stop for key, stop in released.items() if stop[1] < NOW} != {}
    assert past.items() <= stops(plan).items()
    on_the_broken_van = {key for key, (van, _) in ahead.items() if van in before["out_of_service"]}
    assert on_the_broken_van == set(aboard) - past.keys()

    for (request, kind), (_, time) in sorted(ahead.items(), key=lambda item: item[1][1]):
        late = datetime.fromisoformat(time) + timedelta(seconds=20)
        report = {"kind": "picked_up" if kind == "pickup" else "dropped_off", "time": late.isoformat()}
        call(old, "POST", f"{path}/requests/{request}/events", report)

    checked_plan(old, path)
    after = call(old, "GET", f"{path}/document")
    states = {
        trip["id"]: call(old, "GET", f"{path}/requests/{trip['id']}/pickup") for trip in after["requests"]
    }
    assert {name: pickup["state"] for name, pickup in states.items()} == dict.fromkeys(states, "done") | {
        "r4": "no_show"
    }
    assert list(losses(before["events"], after["events"][: len(before["events"])])) == []


def test_its_rounds_are_reported(old):
    path = old.rounds["in progress"]
    kinds = [event["kind"] for event in call(old, "GET", f"{path}/document")["events"]]

    report = call(old, "GET", f"{path}/report")
    everything = call(old, "GET", "/v1/report", **{"from": "2020-01-01", "until": "2040-01-01"})

    assert (report["completed"], report["no_shows"]) == (kinds.count("dropped_off"), 1)
    assert report["pickups_on_time"] + report["pickups_late"] == kinds.count("picked_up") > 0
    assert (report["revenue_hours"] > 0, report["unreported"] > 0) == (True, True)
    assert (everything["rounds"], everything["no_shows"]) == (len(old.rounds), 1)
