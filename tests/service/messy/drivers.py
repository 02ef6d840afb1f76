"""Drivers who go by the run that their phone last showed, and whose taps arrive as the signal allows."""

from datetime import datetime, timedelta


class Driver:
    def __init__(self, messy, vehicle):
        self.messy, self.rng, self.vehicle = messy, messy.rng, vehicle
        token = messy.apis[0].dispatcher.post(f"{messy.path}/vehicles/{vehicle}/tokens").json()["token"]
        self.phones = [api.client(token) for api in messy.apis]
        self.stops, self.version, self.outbox, self.aboard, self.called_for = [], None, [], set(), set()
        self.signal_at, self.late = messy.now, timedelta()

    def drive(self):
        messy, rng = self.messy, self.rng
        if rng.random() < 0.04:
            self.signal_at = messy.now + timedelta(minutes=rng.randint(10, 50))
        if rng.random() < 0.1:
            self.late = timedelta(minutes=rng.choice([0, 0, 2, 6, 15]))
        for stop in self.stops:
            time = max(datetime.fromisoformat(stop["time"]) + self.late, messy.before)
            if time <= messy.now:
                self._serve(stop["request"], stop["kind"], time)
        if messy.now >= self.signal_at:
            self.send()
            self._look()

    def _serve(self, request, kind, time):
        if kind == "dropoff" and request in self.aboard:
            self.aboard.remove(request)
            self._tap(request, "dropped_off", time)
        elif kind == "pickup" and request not in self.called_for:
            self.called_for.add(request)
            if self.rng.random() < 0.3:
                self._tap(request, "arrived", time)
            if request in self.messy.fetched or self.rng.random() < 0.08:
                self._tap(request, "no_show", time)
            else:
                self.messy.fetched.add(request)
                self.aboard.add(request)
                self._tap(request, "picked_up", time, party=self.rng.choice([None] * 8 + [1, 3]))

    def _tap(self, request, kind, time, **more):
        """One in ten is forgotten, and one in ten is sent twice."""
        tap = request, {"kind": kind, "time": time.isoformat()} | more
        self.outbox += [tap] * self.rng.choice([0, 2, *[1] * 8])

    def send(self):
        if self.rng.random() < 0.5:
            self.rng.shuffle(self.outbox)
        while self.outbox:
            request, tap = self.outbox.pop(0)
            day, phone = self.messy.day, self.rng.choice(self.phones)
            reply = self.messy.report(phone, request, tap)
            if tap["kind"] in ("picked_up", "dropped_off"):
                contradicted = any(name == request for name, _ in day.events)
                assert reply.is_success or contradicted, reply.text

    def _look(self):
        """A phone asks all the time. This one spares the calls that would show nothing new."""
        route = next((r for r in self.messy.day.plan.routes if r.vehicle == self.vehicle), None)
        if route != self.version:
            run = self.rng.choice(self.phones).get(f"{self.messy.path}/vehicles/{self.vehicle}/run")
            self.stops, self.version = run.json()["stops"], route
