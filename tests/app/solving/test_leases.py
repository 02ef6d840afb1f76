"""The test plays the worker, one step at a time, so that every interleaving is exact."""

from concurrent.futures import ThreadPoolExecutor
from functools import cache

import pytest
from sqlalchemy import text
from sqlalchemy.exc import DBAPIError

from app.booking.commands import Book
from app.log.changes import Author
from app.solving import leases, sweep
from app.solving.leases import LeaseLostError, Standing
from app.solving.service import take_plan
from solver.documents.round import Round
from solver.report.risk import risk_report
from solver.solve import solve
from tests.service.clients import wait_for
from tests.service.documents import small_round


@cache
def outcome(size, vans=2):
    document = small_round(size)
    document["vehicles"][0]["count"] = vans
    round_ = Round.model_validate(document)
    plan = solve(round_, work_limit=2, threads=1)
    return {"plan": plan, "report": risk_report(round_, plan)}


GOOD, POOR = (lambda: outcome(3)), (lambda: outcome(3, vans=0))


def step(api, function, **arguments):
    with api.database.write() as session:
        changes_the_round = function in (
            leases.save_checkpoint,
            leases.finish,
            leases.hand_back,
            sweep.take_back,
        )
        return function(session, *[api.rounds] * changes_the_round, **arguments)


def claim(api, lease_s=60):
    [run_id] = api.queued()
    return step(api, leases.claim, run_id=run_id, lease_s=lease_s)


def take_back(api, lease):
    return step(api, sweep.take_back, run_id=lease.run_id, round_id=lease.round_id, max_attempts=2)


def edit(api, path, size, *, with_plan=False):
    with api.database.write() as session:
        context = api.rounds.lock(session, path.rpartition("/")[2], Author("a dispatcher"))
        requests = Round.model_validate(small_round(size)).requests
        context.do(Book([request for request in requests if request.id not in context.day.requests]))
        if with_plan:
            take_plan(context, **outcome(size))


def pickup_state(api, path, request="r1"):
    return api.rider_app.get(f"{path}/requests/{request}/pickup").json()["state"]


def test_of_many_racing_workers_one_gets_the_run(api):
    api.post(small_round())
    [run_id] = api.queued()

    with ThreadPoolExecutor(6) as pool:
        claims = list(pool.map(lambda _: step(api, leases.claim, run_id=run_id, lease_s=60), range(6)))

    assert sum(lease is not None for lease in claims) == 1


def test_a_live_lease_is_left_alone(api):
    api.post(small_round())
    lease = claim(api, lease_s=-1)
    step(api, leases.renew, lease=lease, lease_s=60, point=None)

    assert not take_back(api, lease)


@pytest.mark.parametrize("locking", ["run", "round"])
def test_a_worker_frozen_in_a_transaction_holds_up_no_sweep_and_loses_its_locks(make_api, locking):
    api = make_api("postgres")
    api.post(small_round())
    lease = claim(api, lease_s=-1)

    with pytest.raises(DBAPIError), api.database.write() as frozen:
        if locking == "run":
            leases.renew(frozen, lease=lease, lease_s=60, point=None)
        else:
            leases.hold(frozen, api.rounds, lease=lease)
        assert not take_back(api, lease)
        assert frozen.scalar(text("SHOW idle_in_transaction_session_timeout")) == "30s"
        frozen.execute(text("SET LOCAL idle_in_transaction_session_timeout = 50"))
        wait_for(lambda: take_back(api, lease))

    assert api.queued() == [lease.run_id]


def test_a_worker_that_lost_its_lease_can_save_nothing(api):
    path = api.post(small_round())
    lapsed = claim(api, lease_s=-1)
    assert take_back(api, lapsed)
    claim(api)

    for save in (leases.save_checkpoint, leases.finish):
        with pytest.raises(LeaseLostError):
            step(api, save, lease=lapsed, **GOOD())
    with pytest.raises(LeaseLostError):
        step(api, leases.renew, lease=lapsed, lease_s=60, point=None)
    assert not api.status(path)["has_plan"]


def test_a_run_that_loses_every_worker_fails_and_keeps_its_checkpoint(api):
    path = api.post(small_round())
    for _ in range(2):
        lease = claim(api, lease_s=-1)
        step(api, leases.save_checkpoint, lease=lease, **GOOD())
        take_back(api, lease)

    status = api.status(path)
    assert (status["state"], status["served"]) == ("failed", 3)
    assert "worker" in status["error"]
    assert not api.viewer.get(f"{path}/schedule").json()["provisional"]


def test_progress_reaches_the_status_and_the_curve(api):
    path = api.post(small_round())
    lease = claim(api)

    reports = [(0.1, 90, None), (0.5, 90, None), (1, 80, 60), (1, 80, 60), (2, 80, 60)]
    for seconds, objective, bound in reports:
        step(api, leases.renew, lease=lease, lease_s=60, point=Standing(seconds, objective, bound, 0.25, 3))

    status = api.status(path)
    assert [status[field] for field in ("state", "objective", "bound", "gap")] == ["solving", 80, 60, 0.25]
    curve = [tuple(point.values()) for point in api.viewer.get(f"{path}/progress").json()["items"]]
    assert curve == [(0.1, 90, None), (1, 80, 60), (2, 80, 60)]


def test_the_first_solve_shows_its_best_plan_so_far(api):
    path = api.post(small_round())

    step(api, leases.save_checkpoint, lease=claim(api), **GOOD())

    assert api.viewer.get(f"{path}/schedule").json()["provisional"]
    assert pickup_state(api, path) == "assigned"


@pytest.mark.parametrize("ending", ["finish", "cancel"])
def test_riders_see_the_old_plan_until_the_new_solve_ends(api, ending):
    path = api.post(small_round())
    step(api, leases.finish, lease=claim(api), **POOR())
    api.dispatcher.post(f"{path}/solve")
    lease = claim(api)

    step(api, leases.save_checkpoint, lease=lease, **GOOD())
    assert pickup_state(api, path) == "unserved"

    if ending == "finish":
        step(api, leases.finish, lease=lease, **GOOD())
    else:
        step(api, leases.hand_back, lease=lease)
        api.dispatcher.post(f"{path}/cancel")
    assert pickup_state(api, path) == "assigned"


def test_a_plan_that_fails_halfway_through_its_save_changes_nothing(api, monkeypatch):
    path = api.post(small_round())
    step(api, leases.finish, lease=claim(api), **POOR())
    before = api.viewer.get(f"{path}/schedule").json()
    api.dispatcher.post(f"{path}/solve")

    def fail(*_, **__):
        raise OverflowError

    monkeypatch.setattr("app.rounds.plans.save_plan", fail)  # The trips and the routes are written by then.
    with pytest.raises(OverflowError):
        step(api, leases.finish, lease=claim(api), **GOOD())

    assert api.viewer.get(f"{path}/schedule").json() == before
    assert pickup_state(api, path) == "unserved"


def test_an_edit_makes_the_plan_stale_wherever_it_shows(api):
    path = api.post(small_round())
    step(api, leases.finish, lease=claim(api), **GOOD())

    edit(api, path, 4)

    parts = ("status", "schedule", "risk", "requests/r1/pickup")
    assert [api.dispatcher.get(f"{path}/{part}").json()["stale"] for part in parts] == [True] * 4
    assert pickup_state(api, path, "r4") == "pending"


def test_a_solve_for_an_outdated_round_never_loses_a_rider_accepted_since(api):
    path = api.post(small_round())
    lease = claim(api)
    step(api, leases.save_checkpoint, lease=lease, **GOOD())
    edit(api, path, 4, with_plan=True)

    assert step(api, leases.renew, lease=lease, lease_s=60, point=None).outdated
    step(api, leases.save_checkpoint, lease=lease, **GOOD())
    step(api, leases.finish, lease=lease, **GOOD())

    assert (api.status(path)["state"], pickup_state(api, path, "r4")) == ("queued", "assigned")
    again = claim(api)
    assert step(api, leases.last_checkpoint, lease=again) is None
    assert step(api, leases.current_plan, lease=again) == outcome(4)["plan"]
    assert api.status(path)["attempts"] == 1


def test_cancelling_never_publishes_an_outdated_checkpoint(api):
    path = api.post(small_round())
    step(api, leases.finish, lease=claim(api), **POOR())
    api.dispatcher.post(f"{path}/solve")
    lease = claim(api)
    step(api, leases.save_checkpoint, lease=lease, **GOOD())
    edit(api, path, 2)

    api.dispatcher.post(f"{path}/cancel")
    step(api, leases.finish, lease=lease, **GOOD())

    status = api.status(path)
    assert (status["state"], status["stale"], status["served"]) == ("cancelled", True, 0)


def test_a_cancel_takes_effect_without_the_worker(api, monkeypatch):
    path = api.post(small_round())
    lease = claim(api)
    step(api, leases.save_checkpoint, lease=lease, **GOOD())
    api.dispatcher.post(f"{path}/cancel")
    monkeypatch.setattr(sweep, "CANCEL_GRACE_S", 0)

    api.app.state.sweeper.sweep()

    assert (api.status(path)["state"], api.status(path)["served"]) == ("cancelled", 3)


def test_restarts_shorten_the_time_limit_so_that_a_busy_round_gets_a_plan(api):
    path = api.post(small_round(), time_limit_s=20)

    limits = []
    for seconds_used in (1, 18, 9, 4, 2):
        step(api, leases.hand_back, lease=claim(api), seconds_used=seconds_used)
        limits.append(api.status(path)["time_limit_s"])

    assert limits == [19, 9.5, 4.75, 2.375, 2]
