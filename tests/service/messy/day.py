"""The day itself: its clock, its worker, and the audit after each call."""

import random
from typing import NamedTuple

from pydantic_core import to_jsonable_python

from app.log.changes import SERVICE
from app.solving.service import replan_overdue
from tests.service.dispatching import document
from tests.service.messy.audit import Audit
from tests.service.messy.dispatchers import Dispatcher
from tests.service.messy.drivers import Driver
from tests.service.messy.worker import HeldAttempt
from tests.service.replay import assert_log_gives_day
from tests.solver.dispatch.messy import COMFORT, CUT_SHORT, DRIVERS_RULES, WHOLE, Callers
from tests.solver.street import at, street, van

TRIPS, MINUTES = 14, 180
REFUSALS = (404, 409, 412, 422)


class Made(NamedTuple):
    """A change that the API has answered with, and what undoing it does to the bookings."""

    id: int
    inverse: dict


class MessyDay:
    """The two `apis` are processes on one database, and the second keeps losing its memory."""

    dispatcher = Dispatcher

    def __init__(self, seed, apis, traveller):
        self.rng, self.apis, self._traveller = random.Random(seed), apis, traveller
        self.callers, self.fetched, self.changes = Callers(self.rng, with_rules=seed % 2), set(), []
        self.minute, self._solving, self.revived = -20, None, {}
        rules, comfort = (DRIVERS_RULES, COMFORT) if self.callers.with_rules else ({}, {})
        self.settings = to_jsonable_python(
            {
                "vehicles": [van(3, 3, start=self.place(0), **rules)],
                "policy": {"service_min": 1, "move_cost": 5 * (seed % 5 < 2)} | comfort,
                "replanning": {"when_stale": True, "overdue_min": 20 if seed % 4 > 1 else None},
            }
        )

    def place(self, house):
        return {"index": house}

    def open(self):
        """Returns the path of a round that has a plan."""
        api = self.apis[0]
        path = api.post(
            document(street(*self.callers.chains(TRIPS, MINUTES - 40), end=at(600), **self.settings))
        )
        HeldAttempt(api, *api.queued()).start(WHOLE).land()
        return path

    def promise(self):
        self.dispatchers[0].confirm()

    @property
    def day(self):
        return self.audit.day

    def run(self):
        self.pass_time(0)
        self.path = self.open()
        self.round_id = self.path.rpartition("/")[2]
        self.audit = Audit(self.apis[0], self.round_id)
        self.drivers = [Driver(self, name) for name in self.day.vehicles]
        self.dispatchers = [self.dispatcher(self, api) for api in self.apis]
        self.promise()
        while self.minute < MINUTES:
            self.pass_time(self.rng.choice([0.5, 1, 3, 6, 12]))
            for driver in self.drivers:
                driver.drive()
            if self.rng.random() < 0.2:
                self.apis[1].app.state.rounds.days.forget(self.round_id)
            self.rng.choice(self.dispatchers).act()
            self._sweep()
            if self.rng.random() < 0.6:
                self.work()
        for driver in self.drivers:
            driver.send()
        self.settle()
        assert not self.apis[0].status(self.path)["stale"]
        assert_log_gives_day(self.apis[0].database, self.round_id)
        for api in self.apis:
            self.audit.assert_kept_alike(api)

    def pass_time(self, minutes):
        self.before, self.minute = at(self.minute), self.minute + minutes
        self.now = at(self.minute)
        self._traveller.move_to(self.now)

    def call(self, client, kind, method, route, json=None, *, books=(), cancels=(), **options):
        """If it succeeds it `books` and `cancels` these requests. The first may be read from its answer."""
        reply = client.request(
            method, route if route.startswith("/v1") else self.path + route, json=json, **options
        )
        self._say(method, route, json or options.get("params") or "", reply.status_code)
        assert reply.is_success or reply.status_code in REFUSALS, reply.text
        if reply.is_success and (answer := reply.json()).get("accepted", True):
            before = self.audit.booked
            self.audit.booked = booked = (before | {*(books(answer) if callable(books) else books)}) - {
                *cancels
            }
            change = self.apis[0].status(self.path)["last_change"] if route == "/on-demand" else None
            if change := change or answer.get("change"):
                self.changes.append(Made(change, {"books": before - booked, "cancels": booked - before}))
                self._say(f"  is change {change}")
        self.audit.after(kind, self.now)
        self.revived = {key: names for key, names in self.revived.items() if key in self.day.events}
        return reply

    def report(self, client, request, tap, **options):
        """A ride that was given after its cancellation is booked again, until the report is taken back."""
        revives = [] if request in self.day.requests else [request]
        reply = self.call(
            client, "report", "POST", f"/requests/{request}/events", tap, books=revives, **options
        )
        if reply.is_success and reply.json()["change"]:
            self.revived[request, tap["kind"]] = revives or self.revived.get((request, tap["kind"]), [])
        return reply

    def work(self):
        """Ends the solve that is running, or starts the one that is queued. Half of them take a while."""
        if self._solving is None and (queued := self.apis[0].queued()):
            self._say("a solve starts")
            effort = self.rng.choice([WHOLE, WHOLE, CUT_SHORT])
            self._solving = HeldAttempt(self.apis[0], *queued).start(effort)
            self.audit.after("solve", self.now)
            if self.rng.random() < 0.5:
                return
        if self._solving:
            self._say("the solve ends")
            self._solving = self._solving.land()
            self.audit.after("solve", self.now)

    def settle(self):
        """Solves must not go on ordering each other."""
        for _ in range(8):
            self.work()
        assert not (self._solving or self.apis[0].queued())

    def _sweep(self):
        if self.day.settings.replanning.overdue_min:
            api = self.apis[0]
            with api.database.write() as session:
                replan_overdue(api.app.state.rounds.lock(session, self.round_id, SERVICE))
            self.audit.after("solve", self.now)

    def _say(self, *words):
        """pytest shows it where the day fails."""
        print(f"{self.now:%H:%M:%S}", *words)
