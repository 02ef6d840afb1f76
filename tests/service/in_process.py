"""The API inside the test's process. Nothing is solved until the test calls `work`."""

import subprocess
import threading
from contextlib import contextmanager

from anyio.from_thread import start_blocking_portal
from sqlalchemy import select
from starlette.testclient import TestClient

from app.main import create_app
from app.rounds.solve_tables import SolveRow
from app.studies.tables import TrialRow
from tests.service.clients import Clients, bearer


class InProcess(Clients):
    def __init__(self, app, portal):
        self.app, self.portal = app, portal
        self.settings, self.database = app.state.service.settings, app.state.service.database
        self.sign_in()

    def client(self, key=None):
        client = TestClient(self.app, headers=bearer(key))
        client.portal = self.portal  # One event loop for all, as in a server, so threads may race.
        return client

    def stored_bytes(self):
        """Of SQLite's files. Closing one in this process would drop the locks of its open connections."""
        files = self.settings.data_dir.glob("*.db*")
        return subprocess.run(["cat", *files], stdin=subprocess.DEVNULL, capture_output=True).stdout

    def queued(self):
        with self.database.read() as session:
            return session.scalars(
                select(SolveRow.id).where(SolveRow.state == "queued").order_by(SolveRow.id)
            ).all()

    def work(self):
        """Does a worker's job until nothing is queued."""
        from worker import attempt, process

        process.warm_up()
        while queued := self.queued():
            attempt.attempt_solve(self.settings, self.database, queued[0], threading.Event())

    def waiting_trials(self):
        with self.database.read() as session:
            return session.scalars(select(TrialRow.id).where(TrialRow.due_at.is_not(None))).all()

    def study(self):
        """Does a worker's job until every study has ended."""
        from worker import process, trial

        process.warm_up()
        self.work()
        while waiting := self.waiting_trials():
            trial.attempt_trial(self.settings, self.database, waiting[0], threading.Event())

    def solved(self, document, time_limit_s=60):
        """Stores and solves a round, and returns its path. A small one ends by its proof, not the clock."""
        path = self.post(document, time_limit_s=time_limit_s)
        self.work()
        assert self.status(path)["state"] == "solved", self.status(path)
        return path


@contextmanager
def in_process(settings, database):
    with start_blocking_portal() as portal:
        app = create_app(settings, database)
        try:
            yield InProcess(app, portal)
        finally:
            portal.call(app.state.service.fast_reads.close)
