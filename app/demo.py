"""The tour: a throwaway service, and the example round's way through it over HTTP."""

import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import httpx

from app.cli.display import print_plan, print_risk
from app.cli.progress import showing_progress
from app.platform.errors import SetupError
from app.platform.settings import PREFIX
from app.platform.shipped import shipped
from app.runtime.embedded import COMMAND
from solver.documents.plan import Plan
from solver.documents.round import Round
from solver.errors import SolverError
from solver.formats.rounds import read_round
from solver.report.risk import RiskReport
from solver.solve import Progress

_TIME_LIMIT_S = 20
_PATIENCE_S = 120


def tour() -> None:
    example = shipped("examples/morning.json")
    round_ = read_round(example)
    with throwaway_service() as client:
        _say(f"POST /v1/rounds: {round_.name}, with {len(round_.requests)} bookings")
        posted = client.post(
            "/v1/rounds", content=example.read_bytes(), params={"time_limit_s": _TIME_LIMIT_S}
        )
        path = posted.headers["Location"]
        _say(f"GET {path}/status, until a worker has solved it")
        plan = _wait_for_plan(client, path, round_)
        report = RiskReport.model_validate(client.get(f"{path}/risk").json())
        rider = round_.requests[0].rider_id
        [pickup] = client.get(f"/v1/riders/{rider}/pickups").json()["items"]
    print_plan(round_, plan)
    print_risk(report)
    clock_time = pickup["pickup_time"][11:16]
    print(f"\nThe app of rider {rider} is told: {pickup['vehicle']} picks you up at {clock_time}.")
    _print_next_steps(example)


@contextmanager
def throwaway_service(*, webhook_url: str | None = None) -> Iterator[httpx.Client]:
    """It ignores the user's settings, so that it can never touch their data."""
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    environment = {name: value for name, value in os.environ.items() if not name.upper().startswith(PREFIX)}
    with tempfile.TemporaryDirectory(prefix="microtransit-demo-") as folder:
        environment |= {f"{PREFIX}DATA_DIR": folder, f"{PREFIX}LOG_LEVEL": "WARNING"}
        if webhook_url:
            subprocess.check_output([*COMMAND, "webhooks", "add", webhook_url], env=environment)
        command = [*COMMAND, "serve", "--port", "0"]
        with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as server:
            try:
                url, key = _address_and_key(server)
                _say(f"Started the API and a worker on {url}")
                with httpx.Client(
                    base_url=url,
                    headers={"Authorization": f"Bearer {key}"},
                    timeout=_PATIENCE_S,
                    trust_env=False,
                    event_hooks={"response": [httpx.Response.raise_for_status]},
                ) as client:
                    yield client
            finally:
                server.terminate()


def _address_and_key(server: "subprocess.Popen[str]") -> tuple[str, str]:
    announced = ""
    for line in server.stdout or ():
        announced += line
        if found := re.search(r"Serving on (\S+).*: (mt_\S+)", announced, re.DOTALL):
            return found[1], found[2]
    raise SetupError("The service did not start; the reason is above.")


def _wait_for_plan(client: httpx.Client, path: str, round_: Round) -> Plan:
    def plan() -> Plan:
        return Plan.model_validate(client.get(f"{path}/schedule").json())

    deadline = time.monotonic() + _PATIENCE_S
    with showing_progress(len(round_.requests)) as show:
        while time.monotonic() < deadline:
            status = client.get(f"{path}/status").json()
            if status["objective"] is not None:
                figures = {name: status[name] for name in ("seconds", "objective", "bound", "gap", "served")}
                show(Progress(**figures, plan=plan))
            if status["state"] == "solved":
                return plan()
            if status["state"] == "failed":
                raise SolverError(status["error"])
            time.sleep(0.1)
    raise SetupError(f"No worker solved the round within {_PATIENCE_S} seconds.")


def _print_next_steps(example: Path) -> None:
    program = "microtransit" if shutil.which("microtransit") == sys.argv[0] else _nearby(Path(sys.argv[0]))
    print("\nThe demo's service has stopped and kept nothing. To go on:")
    for command, purpose in (
        ("serve", "the dashboard and the API; it prints their address and a link to sign in"),
        (f"solve {_nearby(example)}", "the same round without a server; copy the file to make your own"),
        ("--help", "booking files, studies and the rest"),
    ):
        print(f"  {program} {command}\n      {purpose}")


def _nearby(path: Path) -> str:
    return shlex.quote(str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path))


def _say(step: str) -> None:
    print(step, file=sys.stderr)
