"""Dispatchers who act on what their screen showed a while ago, make mistakes, and undo them."""

from datetime import timedelta

from solver.dispatch.bookings import patched
from solver.report.moves import rides
from tests.service.dispatching import document
from tests.service.messy.audit import facts


class Dispatcher:
    def __init__(self, messy, api):
        self.messy, self.rng, self.client = messy, messy.rng, api.dispatcher
        self.seen, self.etag = messy.day, None

    def act(self):
        messy, rng = self.messy, self.rng
        if rng.random() < 0.6:
            self.seen, self.etag = messy.day, self.client.get(f"{messy.path}/status").headers.get("ETag")
        changes = [self.book, self.hail, self.cancel, self.edit, self.report, self.report, self.make_ready]
        changes += [self.break_down_or_come_back, self.rest, self.change_the_rules]
        if rng.random() < 0.35:
            rng.choice([*[self.undo_any] * 4, self.take_a_report_back, self.confirm, self.solve])()
        elif rng.random() < 0.3:
            self.slip(rng.choice(changes))
        else:
            rng.choice(changes)()

    def call(self, kind, method, route, json=None, **options):
        headers = {"If-Match": self.etag} if self.etag and self.rng.random() < 0.3 else {}
        return self.messy.call(self.client, kind, method, route, json, headers=headers, **options)

    def slip(self, change):
        """It is undone at once, though perhaps not before the service has planned by it."""
        messy = self.messy
        messy.settle()
        before, logged = messy.day, len(messy.changes)
        change()
        if len(messy.changes) > logged:
            if self.rng.random() < 0.6:
                messy.work()
            assert self.undo(messy.changes[-1]).json()["not_restored"] == []
            assert facts(messy.day) == facts(before)

    def undo(self, change):
        messy = self.messy
        return messy.call(self.client, "undo", "POST", f"/changes/{change.id}/undo", **change.inverse)

    def undo_any(self):
        if self.messy.changes:
            self.undo(self.rng.choice(self.messy.changes[-8:]))

    def any_request(self):
        """Most calls are about a ride that is near."""
        near = sorted(self.seen.requests.values(), key=self._minutes_away)
        return self.rng.choice(near[: self.rng.choice([5, 5, 50])])

    def _minutes_away(self, request):
        return abs((request.pickup.earliest or self.messy.now) - self.messy.now)

    def any_vehicle(self):
        return self.rng.choice(list(self.seen.vehicles))

    def book(self):
        request, out = self.messy.callers.booking(self.messy.minute, 90), self.any_request()
        if out.id not in self.seen.returns and self.rng.random() < 0.6:
            request = patched(request, {"return_of": out.id, "will_call": self.rng.random() < 0.5})
        self.call("book", "POST", "/requests", document(request), books=[request.id])

    def hail(self):
        request = self.messy.callers.booking(self.messy.minute, 40)
        self.call("book", "POST", "/on-demand", {"request": document(request)}, books=[request.id])

    def cancel(self):
        name = self.any_request().id
        self.call("cancel", "DELETE", f"/requests/{name}", cancels=[name])

    def edit(self):
        rng, opens = self.rng, self.messy.now + timedelta(minutes=self.rng.randint(5, 60))
        window = {"earliest": opens.isoformat(), "latest": (opens + timedelta(minutes=15)).isoformat()}
        changes = [{"load": 2}, {"dropoff": {"index": rng.randrange(25)}}, {"pickup": window}]
        changes += [{"vehicle": self.any_vehicle()}, {"will_call": True}]
        self.call("edit", "PATCH", f"/requests/{self.any_request().id}", rng.choice(changes))

    def make_ready(self):
        if waiting := [name for name, request in self.seen.requests.items() if request.will_call]:
            now = self.messy.now
            window = {"earliest": now.isoformat(), "latest": (now + timedelta(minutes=45)).isoformat()}
            ready = {"will_call": False, "pickup": window}
            self.call("edit", "PATCH", f"/requests/{self.rng.choice(waiting)}", ready)

    def report(self):
        """Heard over the radio, and often about the wrong rider."""
        rng, name = self.rng, self.any_request().id
        report = {"kind": rng.choice(["arrived", "picked_up", "picked_up", "dropped_off", "no_show"])}
        if name not in rides(self.seen.plan) or rng.random() < 0.1:
            report["vehicle"] = self.any_vehicle()
        self.messy.report(self.client, name, report)

    def take_a_report_back(self):
        if self.seen.events:
            name, kind = self.rng.choice(list(self.seen.events)[-5:])
            self.call(
                "undo",
                "DELETE",
                f"/requests/{name}/events/{kind}",
                cancels=self.messy.revived.get((name, kind), []),
            )

    def break_down_or_come_back(self):
        if out := self.seen.out_of_service:
            self.call("vehicle", "POST", f"/vehicles/{out[0]}/in-service")
            return
        since = {"since": (self.messy.now - timedelta(minutes=15)).isoformat()}
        params = self.rng.choice([{}, since]) | self.rng.choice(
            [{}, self.messy.place(self.rng.randrange(25))]
        )
        self.call("vehicle", "POST", f"/vehicles/{self.any_vehicle()}/out-of-service", params=params)

    def rest(self):
        until = self.messy.now + timedelta(minutes=10)
        self.call("break", "POST", f"/vehicles/{self.any_vehicle()}/breaks", {"until": until.isoformat()})

    def change_the_rules(self):
        self.call("settings", "PATCH", "", {"policy": {"ride_extra_min": self.rng.randint(5, 20)}})

    def confirm(self):
        self.call("confirm", "POST", "/confirm")

    def solve(self):
        self.call("solve", "POST", "/solve")
