"""A production server, which answers in several processes."""

import json
import os
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx
import psutil
import pytest
from sqlalchemy import text

from app.rounds import rounds
from app.runtime.embedded import COMMAND
from tests.service.clients import wait_for
from tests.service.databases import production_settings
from tests.service.documents import booking, small_round
from tests.service.running import kill_tree, running

pytestmark = pytest.mark.slow

_WAITING_FOR_ME = text("SELECT count(*) FROM pg_locks WHERE pg_backend_pid() = ANY(pg_blocking_pids(pid))")


def large(document):
    return json.dumps(document) + " " * 2**17


def add_booking(service, path):
    return service.dispatcher.post(f"{path}/requests", content=large(booking(99)))


def api_processes(server):
    def both():
        found = [
            child for child in psutil.Process(server.pid).children() if "spawn_main" in str(child.cmdline())
        ]
        return len(found) == 2 and found

    return wait_for(both)


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


@pytest.fixture
def service(tmp_path):
    """A server that the test may end."""
    with production_settings() as settings, running(tmp_path, workers=0, **settings) as service:
        yield service


@contextmanager
def held_up_call(service, path):
    """A large call that waits for its round's lock."""
    with ThreadPoolExecutor(1) as pool, service.database.write() as session:
        rounds.lock_round(session, round_id=path.rpartition("/")[2])
        call = pool.submit(add_booking, service, path)
        wait_for(lambda: session.scalar(_WAITING_FOR_ME))
        yield call


def test_a_large_body_is_stored_replayed_logged_and_solved_like_any_other(production):
    first, again = (
        production.dispatcher.post(
            "/v1/rounds",
            content=large(small_round()),
            params={"time_limit_s": 2},
            headers={"Idempotency-Key": "large"},
        )
        for _ in range(2)
    )

    assert (first.status_code, first.json()["time_limit_s"], "ETag" in first.headers) == (201, 2, True)
    assert (again.text, again.headers["Idempotent-Replayed"]) == (first.text, "true")
    assert production.ended(first.headers["Location"])["served"] == 3
    [line] = [line for line in production.logs().splitlines() if first.headers["X-Request-ID"] in line]
    assert json.loads(line)["round_id"] == first.json()["id"]


def test_a_process_that_dies_in_mid_call_changes_nothing_and_is_replaced(production):
    path = production.post(small_round(), solve=False)
    processes = api_processes(production.server)

    with held_up_call(production, path) as held_up:
        assert production.status(path)["request_count"] == 3
        for process in processes:
            process.kill()
        assert isinstance(held_up.exception(), httpx.TransportError)

    assert (add_booking(production, path).status_code, production.status(path)["request_count"]) == (201, 4)


def test_a_process_in_mid_call_does_not_outlive_a_killed_server(service):
    processes = api_processes(service.server)

    with held_up_call(service, service.post(small_round(), solve=False)):
        service.server.kill()

        wait_for(lambda: all(map(has_ended, processes)), timeout_s=20)  # Less than the lock is held for.


def test_a_call_that_outlasts_a_graceful_stop_gets_a_503_and_its_line_in_the_log(service):
    processes = api_processes(service.server)

    with held_up_call(service, service.post(small_round(), solve=False)) as call:
        service.server.terminate()
        reply = call.result()

    assert (reply.status_code, reply.json()["status"], reply.headers["Retry-After"]) == (503, 503, "2")
    assert (service.server.wait(), all(map(has_ended, processes))) == (0, True)
    assert reply.headers["X-Request-ID"] in service.logs()


def test_neither_scripts_in_the_working_directory_nor_an_early_ctrl_c_break_a_process(production, tmp_path):
    (tmp_path / "select.py").write_text("raise RuntimeError")
    script = Path(COMMAND[0]).with_name("microtransit")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    options = {"cwd": tmp_path, "env": production.environment, "process_group": 0}
    with subprocess.Popen([script, "serve", "--port", "0"], **options, **pipes) as server:
        try:
            server.stdout.readline()
            processes = api_processes(server)
            wait_for(lambda: has_ended(processes[0]) or processes[0].cpu_times().user > 0.1)

            os.killpg(server.pid, signal.SIGINT)

            _, log = server.communicate(timeout=60)
        finally:
            kill_tree(server.pid)
    assert (server.returncode, "Traceback" in log, all(map(has_ended, processes))) == (0, False, True)
