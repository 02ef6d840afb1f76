"""A worker in the test's process, whose solves repeat exactly and end when the test says."""

import threading
from contextlib import suppress
from functools import partial

from app.solving import leases
from solver.formats.rounds import validate_round
from solver.report.risk import risk_report
from solver.solve import solve
from worker.attempt import Attempt
from worker.solving import Solved


class HeldAttempt(Attempt):
    def __init__(self, api, run_id):
        with api.database.write() as session:
            lease = leases.claim(session, run_id=run_id, lease_s=api.settings.lease_s)
        super().__init__(api.settings, api.database, lease, threading.Event())

    def start(self, effort):
        self._insist(self._start_from_the_clock)
        job = self._job()
        round_ = validate_round(job.document)
        plan = solve(round_, threads=1, previous=job.previous(round_), **effort)
        self._solved = Solved(plan, risk_report(round_, plan), final=True)
        return self

    def land(self):
        with suppress(leases.LeaseLostError):
            self._insist(partial(self._finish, self._solved, self._prepare(self._solved.plan)))
