"""Several workers on one PostgreSQL and Redis, with the default settings."""

from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from tests.service.clients import wait_for
from tests.service.databases import production_settings
from tests.service.documents import hard_round, small_round
from tests.service.running import running

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    with (
        production_settings() as settings,
        running(tmp_path_factory.mktemp("fleet"), workers=2, **settings) as service,
    ):
        wait_for(lambda: service.logs().count("worker ready") == 2)
        yield service


def holder_of(fleet, path):
    [worker] = [worker for worker in fleet.workers if path.rpartition("/")[2] in worker.log.read_text()]
    return psutil.Process(worker.pid)


def test_fifty_rounds_posted_at_once_are_each_solved_exactly_once(fleet):
    with ThreadPoolExecutor(50) as pool:
        paths = list(pool.map(lambda _: fleet.post(small_round()), range(50)))

    assert {fleet.ended(path)["state"] for path in paths} == {"solved"}
    assert {fleet.claims(path) for path in paths} == {1}
    assert all("run solved" in worker.log.read_text() for worker in fleet.workers)


def test_a_frozen_worker_loses_its_run_to_the_other_and_cannot_save_afterwards(fleet):
    path = fleet.post(hard_round(), time_limit_s=600)
    fleet.wait(path, lambda status: status["has_plan"])
    frozen = holder_of(fleet, path)

    frozen.suspend()

    fleet.wait(path, lambda status: status["attempts"] == 2 and status["seconds"])
    fleet.dispatcher.post(f"{path}/cancel")
    status = fleet.ended(path)
    frozen.resume()
    wait_for(lambda: "run lost" in fleet.logs())
    assert (status["state"], fleet.status(path)) == ("cancelled", status)
