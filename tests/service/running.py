"""The service as real processes on loopback, started by its own commands."""

import json
import os
import re
import subprocess
from contextlib import contextmanager, suppress

import httpx
import psutil

from app.platform.settings import PREFIX, Settings
from app.runtime.embedded import COMMAND
from app.upgrade.schema import open_database
from tests.service.clients import Clients, bearer, wait_for


def environment(**settings):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(PREFIX)}
    return inherited | {f"{PREFIX}{name}".upper(): str(value) for name, value in settings.items()}


def run_command(*arguments, **settings):
    return subprocess.run([*COMMAND, *arguments], env=environment(**settings), capture_output=True, text=True)


def kill_tree(pid):
    """kill -9 of a process that the test started, and of all that it started."""
    with suppress(psutil.NoSuchProcess):
        root = psutil.Process(pid)
        for process in [root, *root.children(recursive=True)]:
            with suppress(psutil.NoSuchProcess):
                process.kill()


class Running(Clients):
    def __init__(self, folder, **settings):
        settings = {"data_dir": folder / "data", "solver_threads": 1} | settings
        self.folder, self.environment = folder, environment(**settings)
        self.settings = Settings.model_validate(dict.fromkeys(["database_url", "broker_url"]) | settings)
        self.database = open_database(self.settings)
        self.processes, self.workers, self._clients = [], [], []
        self.url = "http://127.0.0.1:0"
        self.sign_in()

    def client(self, key=None):
        self._clients.append(
            httpx.Client(base_url=self.url, headers=bearer(key), timeout=60, trust_env=False)
        )
        return self._clients[-1]

    def start(self, *arguments):
        with (self.folder / f"{len(self.processes)}.log").open("w") as log:
            process = subprocess.Popen([*COMMAND, *arguments], env=self.environment, stdout=log, stderr=log)
        process.log = self.folder / f"{len(self.processes)}.log"
        self.processes.append(process)
        return process

    def start_server(self, port=0):
        self.server = self.start("serve", "--port", str(port))

        def announced():
            assert self.server.poll() is None, self.logs()
            return re.search(r"Serving on (\S+)", self.server.log.read_text())

        self.url = wait_for(announced)[1]
        for client in self._clients:
            client.base_url = self.url
        assert self.anonymous.get("/healthz").status_code == 200

    def start_worker(self):
        self.workers.append(self.start("worker"))
        return self.workers[-1]

    def logs(self):
        return "".join(process.log.read_text() for process in self.processes)

    def claims(self, path):
        """How often a worker has taken the round on."""
        lines = [json.loads(line) for line in self.logs().splitlines() if '"run claimed"' in line]
        return sum(path.endswith(line["round_id"]) for line in lines)

    def wait(self, path, condition):
        """The first status that meets the condition."""
        return wait_for(lambda: condition(status := self.status(path)) and status)

    def ended(self, path):
        return self.wait(path, lambda status: status["state"] not in ("queued", "solving"))

    def solved(self, document, time_limit_s=60):
        """Stores a round, waits for its plan, and returns its path."""
        path = self.post(document, time_limit_s=time_limit_s)
        assert self.ended(path)["state"] == "solved", self.status(path)
        return path

    def stop(self):
        for client in self._clients:
            client.close()
        for process in self.processes:
            if process.poll() is None:
                kill_tree(process.pid)
            process.wait()
        self.database.close()


@contextmanager
def running(folder, *, workers=1, port=0, **settings):
    """Embedded mode, unless `settings` name a broker."""
    service = Running(folder, **settings)
    try:
        for _ in range(workers if service.settings.broker_url else 0):
            service.start_worker()
        service.start_server(port)
        yield service
    finally:
        service.stop()
        print(*[line for line in service.logs().splitlines() if "request_id" not in line][-50:], sep="\n")
