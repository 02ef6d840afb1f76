import json
import threading
from datetime import timedelta

import pytest
import time_machine

from app.platform.columns import now
from app.studies import trials
from app.studies.method import StudyStep
from tests.service.clients import wait_for
from tests.service.documents import at, small_round
from worker import trial

STUDIES, DATE = "/v1/studies/rosters", at(0)[:10]


def start(api, name="sized", **asked):
    api.dispatcher.put(f"/v1/templates/{name}", json=small_round(0, end=at(600))).raise_for_status()
    api.post(small_round(4), solve=False)
    started = api.dispatcher.post(STUDIES, json={"template": name, "dates": [DATE, "2001-01-01"]} | asked)
    assert started.status_code == 202, started.text
    return started.headers["Location"]


def claim(api, trial_id=None):
    trial_id = trial_id or api.waiting_trials()[0]
    with api.database.write() as session:
        return trials.claim(session, trial_id=trial_id, lease_s=30, max_attempts=2)


def keeps_going(api, claimed):
    with api.database.write() as session:
        return trials.keep_going(session, claimed, lease_s=30, stopping=False)


def finish(api, claimed, result):
    with api.database.write() as session:
        trials.finish(session, claimed, result)


@pytest.mark.slow
def test_a_study_proposes_a_roster_that_can_be_saved(sqlite_api):
    api = sqlite_api
    path, shares = start(api), []

    while api.waiting_trials():
        claimed = claim(api)
        finish(api, claimed, trial.run_trial(api.settings, claimed, print, threading.Event()))
        shares.append(api.dispatcher.get(path).json()["progress"])

    study = api.dispatcher.get(path).json()
    assert (study["state"], study["question"]["dates"]) == ("done", [DATE])
    assert (shares == sorted(shares), len(set(shares)) > 10, shares[-1]) == (True, True, 1)
    proposed = study["findings"]["options"][study["findings"]["proposed"]]
    assert (proposed["paid_hours"], proposed["figures"][0]["trips"]) == (4, 4)
    assert "rider-1" not in str(study)
    template = study["question"]["round"] | {"vehicles": proposed["vehicles"]}
    assert api.dispatcher.put("/v1/templates/new", json=template).status_code == 201
    assert api.dispatcher.get(STUDIES).json()["items"] == [study]


def test_a_trial_gives_way_to_a_round_and_loses_no_attempt(api):
    start(api)
    for _ in range(3):
        claimed = claim(api)
        assert keeps_going(api, claimed)
        path = api.post(small_round())

        assert (keeps_going(api, claimed), claim(api)) == (False, None)
        api.dispatcher.post(f"{path}/cancel").raise_for_status()


def test_a_lost_worker_costs_only_its_trial(api):
    path = start(api)
    finish(api, claim(api), StudyStep([{"n": 1}, {"n": 2}], 0.5))
    finish(api, claim(api), {"done": 1})
    lost = claim(api)
    assert claim(api, lost.trial_id) is None

    with time_machine.travel(now() + timedelta(seconds=31)), api.database.write() as session:
        assert trials.send_due(session, resend_s=30) == [lost.trial_id]
    again = claim(api)
    finish(api, lost, {"done": "stale"})
    finish(api, again, {"done": 2})

    assert claim(api).tried == [({"n": 1}, {"done": 1}), ({"n": 2}, {"done": 2})]
    assert api.dispatcher.get(path).json()["progress"] == 0.5


def test_a_trial_that_kills_every_worker_fails_its_study(api):
    path = start(api)
    for turn in (1, 2):
        assert claim(api)
        with time_machine.travel(now() + timedelta(minutes=turn)), api.database.write() as session:
            trials.send_due(session, resend_s=30)

    assert claim(api) is None
    study = api.dispatcher.get(path).json()
    assert (study["state"], "enough memory" in study["error"], api.waiting_trials()) == ("failed", True, [])


def test_cancelling_frees_the_workers(api):
    path = start(api)
    claimed = claim(api)

    assert api.dispatcher.post(f"{path}/cancel").json()["state"] == "cancelled"
    assert (keeps_going(api, claimed), api.waiting_trials()) == (False, [])
    finish(api, claimed, StudyStep(findings={}))
    assert api.dispatcher.get(path).json()["state"] == "cancelled"


def test_a_study_prices_taxis_by_the_tariff_and_leaves_that_price_out_of_the_template(sqlite_api):
    def question(**asked):
        return sqlite_api.dispatcher.get(start(sqlite_api, **asked)).json()["question"]

    assert question()["terms"]["taxi_cost"] == 45
    providers = [{"name": "Dear", "base_fare": 30}, {"name": "Cheap", "base_fare": 12}]
    providers.append({"name": "Too small", "base_fare": 1, "seats": 0})
    sqlite_api.dispatcher.put("/v1/providers", json={"providers": providers}).raise_for_status()
    assert question()["terms"]["taxi_cost"] == 12
    own, kind = question(taxi_cost=7), sqlite_api.dispatcher.get("/v1/templates/sized").json()
    assert own["terms"]["taxi_cost"] == 7
    assert own["round"]["policy"]["unserved_cost"] == kind["policy"]["unserved_cost"]


def test_what_cannot_be_studied_is_refused(sqlite_api):
    def refused(**asked):
        reply = sqlite_api.dispatcher.post(STUDIES, json={"template": "sized", "dates": [DATE]} | asked)
        return reply.status_code, [fault["place"] for fault in reply.json()["errors"]]

    start(sqlite_api)
    assert refused(template="none") == (422, ["template"])
    assert refused(dates=["2001-01-01"]) == (422, ["dates"])
    start(sqlite_api)
    start(sqlite_api)
    assert refused()[0] == 409


@pytest.mark.slow
def test_real_workers_run_a_study_beside_a_round(production):
    day = "2026-05-05"
    production.post(json.loads(json.dumps(small_round(2)).replace(DATE, day)), solve=False)
    path = start(production, dates=[day])

    production.solved(small_round())
    wait_for(lambda: production.dispatcher.get(path).json()["state"] != "running", 200)

    assert production.dispatcher.get(path).json()["findings"]["carries_the_share"]
    production.dispatcher.delete("/v1/templates/sized").raise_for_status()
