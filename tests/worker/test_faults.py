"""A round that got its 201 is solved, or fails with a reason, whatever dies. Every part is a real process."""

import sqlite3
import time
from contextlib import ExitStack, closing, suppress
from pathlib import Path

import psutil
import pytest

from app.platform import queue
from solver.check import check
from solver.documents.plan import Plan
from solver.documents.round import Round
from tests.service.clients import wait_for
from tests.service.documents import hard_round, small_round
from tests.service.running import kill_tree, running
from tests.service.servers import own_postgres, own_redis

pytestmark = pytest.mark.slow

LEASE_S = 3


@pytest.fixture(scope="module", params=["embedded", "production"])
def service(request, tmp_path_factory):
    """Each test leaves it whole, with one worker."""
    with ExitStack() as stack:
        settings, postgres, redis = {"lease_s": LEASE_S, "sweep_s": 0.2}, None, None
        if request.param == "production":
            postgres, redis = stack.enter_context(own_postgres()), stack.enter_context(own_redis())
            settings |= {"database_url": postgres.url, "broker_url": redis.url}
        service = stack.enter_context(running(tmp_path_factory.mktemp("faults"), **settings))
        service.postgres, service.redis = postgres, redis
        yield service


only_production = pytest.mark.parametrize("service", ["production"], indirect=True)
only_embedded = pytest.mark.parametrize("service", ["embedded"], indirect=True)


def worker_of(service):
    if service.workers:
        return psutil.Process(service.workers[-1].pid)
    return wait_for(psutil.Process(service.server.pid).children)[0]


def solves_of(worker):
    """The worker's grandchildren: its fork server starts them."""
    return [solve for child in worker.children() for solve in child.children()]


def gone(processes):
    def alive(process):
        with suppress(psutil.NoSuchProcess):
            return process.status() != psutil.STATUS_ZOMBIE
        return False

    return wait_for(lambda: not any(map(alive, processes)))


def mid_solve(service):
    """A long solve that has saved a plan."""
    path = service.post(hard_round(), time_limit_s=600)
    status = service.wait(path, lambda status: status["has_plan"])
    assert status["state"] == "solving"
    return path, service.viewer.get(f"{path}/schedule").json()["objective"]


def assert_resumes(service, path, objective, *, attempts):
    """It is being solved again, from no worse a plan. Cancelling it spares the test the ten minutes."""
    resumed = service.wait(
        path, lambda now: (now["state"], now["attempts"]) == ("solving", attempts) and now["seconds"]
    )
    assert resumed["objective"] <= objective + 1e-3
    service.dispatcher.post(f"{path}/cancel")
    assert service.ended(path)["state"] == "cancelled"
    plan = Plan.model_validate(service.viewer.get(f"{path}/schedule").json())
    assert plan.objective <= objective + 1e-3
    assert check(Round.model_validate(hard_round()), plan) == []


def test_kill_9_of_the_worker_in_mid_solve(service):
    path, objective = mid_solve(service)
    worker = worker_of(service)
    orphans = worker.children(recursive=True)

    worker.kill()

    assert gone(orphans)
    if service.workers:
        service.start_worker()
    assert_resumes(service, path, objective, attempts=2)


def test_kill_9_of_the_whole_service(service):
    path, objective = mid_solve(service)
    waiting = service.post(small_round())

    for process in [service.server, *service.workers[-1:]]:
        kill_tree(process.pid)

    if service.workers:
        service.start_worker()
    service.start_server()
    assert_resumes(service, path, objective, attempts=2)
    assert service.ended(waiting)["state"] == "solved"


def test_a_graceful_stop_hands_the_run_back_at_no_cost(service):
    path, objective = mid_solve(service)
    roots = [service.server, *service.workers[-1:]]
    children = [child for root in roots for child in psutil.Process(root.pid).children(recursive=True)]

    for root in roots:
        root.terminate()

    assert [root.wait(timeout=60) for root in roots] == [0] * len(roots)
    assert gone(children)
    if service.workers:
        service.start_worker()
    service.start_server()
    assert_resumes(service, path, objective, attempts=1)


def test_a_job_delivered_twice_is_solved_once(service):
    path = service.post(hard_round(), time_limit_s=1)
    run, celery = service.status(path)["run"], queue.celery_app(service.settings)

    queue.send_tasks(celery, queue.SOLVE_TASK, [run, run])
    status = service.ended(path)
    queue.send_tasks(celery, queue.SOLVE_TASK, [run])
    service.solved(small_round())

    assert (status["state"], service.claims(path)) == ("solved", 1)
    assert service.status(path) == status


def test_a_solver_that_crashes_on_every_attempt_fails_its_round_and_blocks_no_other(service):
    worker = worker_of(service)
    doomed = service.post(hard_round(), time_limit_s=600)

    def crash_until_it_ends():
        status = service.status(doomed)
        if status["state"] == "solving":
            for solve in solves_of(worker):
                with suppress(psutil.NoSuchProcess):
                    solve.kill()
        return status["state"] == "failed" and status

    other = service.post(small_round())
    status = wait_for(crash_until_it_ends)

    assert status["attempts"] == 3
    assert "crashed" in status["error"] and "solve again" in status["error"]
    assert service.ended(other)["state"] == "solved"
    service.dispatcher.post(f"{doomed}/solve", params={"time_limit_s": 0.3})
    assert (service.ended(doomed)["state"], service.status(doomed)["error"]) == ("solved", None)


def test_deleting_a_round_ends_its_solve(service):
    path, _ = mid_solve(service)
    solves = solves_of(worker_of(service))

    assert service.dispatcher.delete(path).status_code == 204

    assert solves and gone(solves)
    service.solved(small_round())


@only_production
def test_redis_down_at_the_post(service):
    service.redis.crash()

    path = service.post(small_round())

    assert (service.anonymous.get("/readyz").status_code, service.status(path)["state"]) == (503, "queued")
    service.redis.start()
    assert service.ended(path)["state"] == "solved"
    assert service.anonymous.get("/readyz").status_code == 200


@only_production
def test_redis_down_when_a_solve_ends(service):
    path = service.post(hard_round(), time_limit_s=600)
    service.wait(path, lambda status: status["seconds"])
    logged = len(service.workers[-1].log.read_text())

    service.redis.crash()

    service.dispatcher.post(f"{path}/cancel")
    assert service.ended(path)["state"] == "cancelled"
    wait_for(lambda: '"celery.' in service.workers[-1].log.read_text()[logged:])
    service.redis.start()
    service.solved(small_round())


@only_production
def test_redis_turns_read_only_in_a_failover(service):
    service.solved(small_round())
    log, redis = service.workers[-1].log, service.redis.client
    logged = len(log.read_text())

    with own_redis() as primary:
        redis.replicaof("127.0.0.1", primary.port)
        path = service.post(small_round())
        wait_for(lambda: '"celery.' in log.read_text()[logged:])
        redis.replicaof("no", "one")

    assert service.wait(path, lambda status: status["has_plan"] or service.workers[-1].poll())["has_plan"]


@only_embedded
def test_no_process_of_the_embedded_worker_has_the_servers_pipe_as_its_input(service):
    service.solved(small_round())
    worker = worker_of(service)

    inputs = {str(Path(f"/proc/{process.pid}/fd/0").readlink()) for process in [worker, *worker.children()]}

    assert inputs == {"/dev/null"}


def test_the_broker_emptied_while_a_run_waits(service):
    busy = service.post(hard_round(), time_limit_s=600)
    service.wait(busy, lambda status: status["seconds"])
    path = service.post(small_round())

    wait_for(queue.celery_app(service.settings).control.purge)
    if service.redis:
        service.redis.client.flushall()

    service.dispatcher.post(f"{busy}/cancel")
    assert service.ended(path)["state"] == "solved"


@only_production
@pytest.mark.parametrize("outage_s", [0, pytest.param(LEASE_S + 1, marks=pytest.mark.slow)])
def test_the_database_cut_in_mid_solve(service, outage_s):
    path = service.post(hard_round(), time_limit_s=1.5)
    service.wait(path, lambda status: status["state"] == "solving")

    service.postgres.crash()

    refused = service.dispatcher.post("/v1/rounds", json=small_round())
    assert (refused.status_code, refused.headers["Retry-After"]) == (503, "2")
    assert [service.anonymous.get(probe).status_code for probe in ("/healthz", "/readyz")] == [200, 503]
    time.sleep(outage_s)
    service.postgres.start()
    assert service.ended(path)["state"] == "solved"


@only_embedded
def test_the_database_locked_for_longer_than_the_lease(service):
    path = service.post(hard_round(), time_limit_s=1)
    service.wait(path, lambda status: status["state"] == "solving")

    with closing(sqlite3.connect(service.settings.data_file("microtransit.db"), timeout=30)) as other:
        other.execute("BEGIN IMMEDIATE")
        time.sleep(LEASE_S + 0.5)
        assert service.viewer.get(f"{path}/status").status_code == 200

    assert service.ended(path)["state"] == "solved"


@only_embedded
def test_the_embedded_worker_does_not_outlive_a_killed_server(service):
    service.solved(small_round())
    children = psutil.Process(service.server.pid).children(recursive=True)

    service.server.kill()

    assert gone(children)
    service.start_server()
