"""The service's commands, and a round's whole way through real processes."""

import json
import os
import re
import signal
import socket
import subprocess
from datetime import UTC, datetime, timedelta

import psutil
import pytest

from app.platform.settings import Settings, load_settings
from app.runtime.embedded import COMMAND
from app.upgrade.schema import open_database
from benchmarks.days import chattanooga_hours
from benchmarks.referee.rules import Rules
from benchmarks.referee.verdict import plan_faults
from solver.errors import InputError
from tests.needs import ROOT, public_data
from tests.service.clients import PASSWORD, token_of, wait_for
from tests.service.documents import booking, small_round
from tests.service.running import environment, kill_tree, run_command
from tests.service.servers import free_port


@pytest.fixture(params=["embedded", "production"])
def service(request):
    return request.getfixturevalue(request.param)


@pytest.mark.slow
def test_real_bookings_go_from_the_post_to_each_riders_pickup(service):
    document = chattanooga_hours(public_data("trips/chattanooga-bookings.csv").parents[1], 0, hour=7, vans=10)

    path = service.solved(document)

    plan = service.viewer.get(f"{path}/schedule").json()
    assert (plan["unserved"], list(plan_faults(Rules(document), plan, None))) == ([], [])
    assert service.viewer.get(f"{path}/risk").json()["max_risk"] <= 0.05
    for route in plan["routes"]:
        first = route["stops"][0]
        pickup = service.rider_app.get(f"{path}/requests/{first['request']}/pickup").json()
        assert (pickup["vehicle"], pickup["pickup_time"]) == (route["vehicle"], first["time"])


@pytest.mark.slow
def test_logs_are_json_with_ids_and_hold_no_key_place_or_rider(service):
    request = booking(1, id="trip-zx81", rider_id="rider-zx81")
    request["pickup"] |= {"lat": 41.90817, "label": "zx81 Elm Street"}
    path = service.solved(small_round(requests=[request]))
    phone = service.rider("rider-zx81")
    lookup = phone.get("/v1/riders/rider-zx81/pickups", headers={"X-Request-ID": "rider-zx81"})
    phone.get(f"{path}/requests/trip-zx81/pickup")
    phone.get("/v1/riders/rider-zx81/nothing?key=zx81")
    service.dispatcher.post("/v1/rounds", json=small_round(requests=[request, request]))
    service.solved(small_round())

    log = service.logs()

    for secret in ["zx81", "41.90817", phone.headers["Authorization"][-30:], *service.keys.values()]:
        assert secret not in log
    announcement = ("Serving on", "Data is", "There is no user")
    assert "/welcome/" not in log
    lines = [json.loads(line) for line in log.splitlines() if not line.startswith(announcement)]
    [line] = [line for line in lines if line.get("request_id") == lookup.headers["X-Request-ID"]]
    assert (line["route"], line["status"]) == ("/v1/riders/{rider_id}/pickups", 200)
    of_run = [line["message"] for line in lines if line.get("run_id") == service.status(path)["run"]]
    assert of_run == ["run claimed", "run solved"]


def test_a_key_is_printed_alone_listed_without_its_secret_and_revoked_at_once(sqlite_api, command):
    printed = command("keys", "create", "--role", "viewer", "--name", "wall screen").stdout
    client = sqlite_api.client(printed.strip())
    assert re.fullmatch(r"mt_\S{50,}\n", printed)
    assert client.get("/v1/me").json()["role"] == "viewer"

    listed = command("keys", "list").stdout.splitlines()[-1]
    assert "wall screen" in listed and printed[-30:-1] not in listed
    assert command("keys", "revoke", listed.split()[0]).exit_code == 0

    assert client.get("/v1/me").status_code == 401
    assert "revoked" in command("keys", "list").stdout.splitlines()[-1]
    assert isinstance(command("keys", "revoke", "unknown").exception, InputError)


def test_a_user_is_added_listed_reset_and_removed(sqlite_api, command):
    def follow(link):
        browser = sqlite_api.client()
        browser.post("/v1/password", json={"token": token_of(link), "password": PASSWORD})
        return browser

    first = follow(command("users", "add", "Desk@example.org", "--role", "booker", "--name", "Desk").stdout)
    assert first.get("/v1/me").json()["role"] == "booker"
    assert re.fullmatch(r"desk@example.org +booker +[-\d]{10} +Desk\n", command("users", "list").stdout)

    second = follow(command("users", "reset", "desk@example.org").stdout)
    assert [browser.get("/v1/me").status_code for browser in (first, second)] == [401, 200]

    assert command("users", "remove", "DESK@example.org").exit_code == 0
    assert second.get("/v1/me").status_code == 401
    assert isinstance(command("users", "remove", "desk@example.org").exception, InputError)


def test_purge_erases_the_rounds_that_ended_long_ago_and_no_others(sqlite_api, command):
    def ended(days_ago):
        end = datetime.now(UTC) - timedelta(days=days_ago)
        times = {"start": (end - timedelta(hours=3)).isoformat(), "end": end.isoformat()}
        return sqlite_api.post(small_round(0, **times), solve=False)

    paths = [ended(days_ago) for days_ago in (31, 29, -1)]

    assert command("purge", "--older-than", "soon").exit_code == 2
    assert "Would erase 2 rounds" in command("purge", "--older-than", "4w", "--dry-run").stdout
    assert "Erased 1 round" in command("purge", "--older-than", "30d").stdout
    assert [sqlite_api.viewer.get(path).status_code for path in paths] == [404, 200, 200]


def test_a_bad_setting_is_named(monkeypatch):
    monkeypatch.setenv("MICROTRANSIT_LEASE_S", "soon")

    with pytest.raises(InputError, match="MICROTRANSIT_LEASE_S"):
        load_settings()
    with pytest.raises(InputError, match="MICROTRANSIT_DATABASE_URL"):
        open_database(Settings(lease_s=1, database_url="localhost/rounds"))


def test_an_unreachable_database_is_one_line_without_the_password():
    result = run_command("migrate", database_url=f"postgres://agency:hunter2@127.0.0.1:{free_port()}/rounds")

    [line] = result.stderr.splitlines()
    assert (result.returncode, "Cannot open the database" in line, "hunter2" in line) == (1, True, False)


def test_a_taken_port_is_one_line(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = run_command("serve", "--port", str(taken.getsockname()[1]), data_dir=tmp_path)

    [line] = result.stderr.splitlines()
    assert (result.returncode, "--port" in line) == (1, True)


@pytest.mark.slow
def test_the_first_start_prints_a_key_and_an_early_ctrl_c_ends_it_quietly(tmp_path):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    command = [*COMMAND, "serve", "--port", "0"]
    with subprocess.Popen(command, env=environment(data_dir=tmp_path), process_group=0, **pipes) as server:
        try:
            announced = "".join(server.stdout.readline() for _ in range(4))
            [worker] = wait_for(psutil.Process(server.pid).children)
            wait_for(lambda: worker.cpu_times().user > 0.1)

            os.killpg(server.pid, signal.SIGINT)

            _, log = server.communicate(timeout=60)
        finally:
            kill_tree(server.pid)
    assert re.search(r"only this once: mt_\S{50}", announced)
    assert re.search(r"http://127.0.0.1:\d+/#/welcome/\w{64}", announced)
    assert (server.returncode, "Traceback" in log, worker.is_running()) == (0, False, False)


def test_every_setting_is_documented():
    page = (ROOT / "docs/operator/deploy.md").read_text()

    assert [name for name in Settings.model_fields if f"`{name.upper()}`" not in page] == []
