"""A round on the synthetic street, and the calls that run its day over HTTP."""

import re
from datetime import datetime

from app.log.changes import SERVICE
from app.solving.service import take_plan
from solver.check import check
from solver.documents.plan import Plan
from solver.documents.round import Round
from solver.solve import solve
from tests.solver.street import at, minute_of

TAKES_NOW = re.compile(
    r"PATCH .*|DELETE /requests/[^/]+|POST (/solve|/requests|/loads|.*/move|.*-service|.*/undo)"
)


def document(part):
    return part.model_dump(mode="json", exclude_none=True)


def iso(minute):
    return at(minute).isoformat()


def minute(text):
    return minute_of(datetime.fromisoformat(text))


def places(reply, status=422):
    assert reply.status_code == status, reply.text
    return [fault["place"] for fault in reply.json()["errors"]]


class Desk:
    """One stored round. A dispatcher's calls are made at minute 0 unless they say otherwise."""

    def __init__(self, api, path):
        self.api, self.path, self.id = api, path, path.rpartition("/")[2]

    @classmethod
    def planned(cls, api, round_):
        """Stores the plan directly, which spares the test a worker's process."""
        desk = cls(api, api.post(document(round_), solve=False))
        with api.database.write() as session:
            take_plan(api.rounds.lock(session, desk.id, SERVICE), solve(round_, threads=1))
        return desk

    def send(self, method, route, json=None, *, now=0, params=None, **options):
        params = ({"now": iso(now)} if TAKES_NOW.fullmatch(f"{method} {route}") else {}) | (params or {})
        return self.api.dispatcher.request(method, self.path + route, json=json, params=params, **options)

    def do(self, method, route, json=None, **options):
        reply = self.send(method, route, json, **options)
        assert reply.is_success, reply.text
        return reply.json()

    def get(self, route="", **params):
        reply = self.api.viewer.get(self.path + route, params=params)
        assert reply.is_success, reply.text
        return reply.json()

    def ask(self, request, now=0, **options):
        order = {"request": document(request), "now": iso(now)}
        return self.api.rider_app.post(f"{self.path}/on-demand", json=order, **options)

    def join(self, request_id, extra, now=0, **options):
        order = {"extra": extra, "now": iso(now)}
        return self.api.rider_app.post(f"{self.path}/requests/{request_id}/join", json=order, **options)

    def report(self, request_id, kind, time, **fields):
        return self.do("POST", f"/requests/{request_id}/events", {"kind": kind, "time": iso(time)} | fields)

    def pickup(self, request_id):
        return self.api.rider_app.get(f"{self.path}/requests/{request_id}/pickup").json()

    def plan(self):
        """The schedule, which must pass the check against the round as it is stored."""
        plan = Plan.model_validate(self.get("/schedule"))
        assert check(Round.model_validate(self.get("/document")), plan) == []
        return plan

    def solve(self, now=0):
        self.do("POST", "/solve", now=now)
        self.api.work()
        return self.plan()
