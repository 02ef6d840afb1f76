"""A large solve with several workers, on PostgreSQL and Redis."""

import pytest
import redis
from sqlalchemy import func, select

from app.rounds.solve_tables import AssistantRow, PartRow
from benchmarks.synthetic import synthetic_round
from solver.check import check
from solver.documents.plan import Plan
from solver.documents.round import Round
from solver.model.problem import MOST_TRIPS_WITH_TABLES
from tests.service.clients import wait_for
from tests.service.databases import production_settings
from tests.service.documents import small_round
from tests.service.running import kill_tree, running

pytestmark = pytest.mark.slow


@pytest.fixture
def service(tmp_path):
    with (
        production_settings() as settings,
        running(tmp_path, workers=2, api_processes=1, **settings) as service,
    ):
        yield service


def count(service, table, *conditions):
    with service.database.read() as session:
        return session.scalar(select(func.count()).select_from(table).where(*conditions))


def gauge(service, name):
    lines = service.anonymous.get("/metrics").text.splitlines()
    return next(float(line.split()[1]) for line in lines if line.startswith(f"microtransit_{name} "))


def test_an_idle_worker_assists_makes_way_and_may_be_killed(service):
    document = synthetic_round(MOST_TRIPS_WITH_TABLES + 1, seed=0)
    path = service.post(document, time_limit_s=240)
    wait_for(lambda: gauge(service, "parts_solved"), timeout_s=120)
    assert (service.status(path)["assistants"], gauge(service, "workers_assisting")) == (1, 1)

    # Only the assistant can solve this one, since the other worker has minutes to go.
    service.solved(small_round())
    assert service.status(path)["state"] == "solving"

    [assistant] = [worker for worker in service.workers if '"assisting"' in worker.log.read_text()]
    wait_for(lambda: assistant.log.read_text().count('"assisting"') == 2)
    wait_for(lambda: count(service, PartRow, PartRow.assistant_id.is_not(None), PartRow.outcome.is_(None)))
    kill_tree(assistant.pid)
    alone = service.wait(path, lambda status: not status["assistants"])
    assert gauge(service, "parts_lost")
    service.wait(path, lambda status: status["objective"] < alone["objective"])
    with redis.Redis.from_url(service.settings.broker_url) as broker:
        assert broker.llen(service.settings.queue) <= len(service.processes)

    service.dispatcher.post(f"{path}/cancel")
    status = service.ended(path)
    assert (status["state"], status["attempts"], status["served"]) == (
        "cancelled",
        1,
        len(document["requests"]),
    )
    assert status["objective"] < alone["objective"]
    plan = Plan.model_validate(service.viewer.get(f"{path}/schedule").json())
    assert check(Round.model_validate(document), plan) == []
    assert count(service, PartRow) == count(service, AssistantRow) == 0
