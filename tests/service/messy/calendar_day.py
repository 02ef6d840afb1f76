"""A day that the calendar has made, booked call by call and changed through /v1/trips."""

from datetime import timedelta
from itertools import count
from unittest.mock import patch

from tests.service.messy.day import MINUTES, TRIPS, MessyDay
from tests.service.messy.dispatchers import Dispatcher
from tests.solver.street import at

DATE = str(at(0).date())


class Booker(Dispatcher):
    def book(self, within=90):
        messy, rng = self.messy, self.rng
        time = max(messy.now, at(0)) + timedelta(minutes=rng.randint(5, within))
        home, there, further = map(messy.place, rng.sample(range(25), 3))
        booking = {"date": DATE, "rider_id": rng.choice(messy.riders), "pickup": home, "dropoff": there}
        booking[rng.choice(["pickup_time", "pickup_time", "appointment_time"])] = f"{time:%H:%M}"
        second, third = (f"{time + timedelta(minutes=minutes):%H:%M}" for minutes in (40, 80))
        onward = {"onward": [{"dropoff": further, "pickup_time": second}]}
        booking |= rng.choice(
            [{}, {"return_time": second}, {"return_time": "will_call"}, onward | {"return_time": third}]
        )
        self.call(
            "book", "POST", "/v1/trips", booking, books=lambda offer: [r["id"] for r in offer["requests"]]
        )

    def hail(self):
        if gone := [name for name in self.messy.audit.trip_ids if name not in self.seen.requests]:
            name = self.rng.choice(gone)
            self.call("book", "POST", f"{self._trip(name)}/reinstate", books=[name])

    def cancel(self):
        name = self.any_request().id
        self.call("cancel", "POST", f"{self._trip(name)}/cancel", {"reason": "Unwell"}, cancels=[name])

    def edit(self):
        rng, time = self.rng, self.messy.now + timedelta(minutes=self.rng.randint(5, 60))
        changes = [
            {"load": 2},
            {"dropoff": self.messy.place(rng.randrange(25))},
            {"pickup_time": f"{time:%H:%M}"},
        ]
        changes += [{"vehicle": self.any_vehicle()}, {"pickup_time": "will_call"}, {"notes": f"{time:%M}"}]
        self.call("edit", "PATCH", self._trip(self.any_request().id), rng.choice(changes))

    def make_ready(self):
        if waiting := [name for name, request in self.seen.requests.items() if request.will_call]:
            self.call("edit", "POST", f"{self._trip(self.rng.choice(waiting))}/ready")

    def _trip(self, request):
        return f"/v1/trips/{self.messy.audit.trip_ids[request]}"


class CalendarDay(MessyDay):
    dispatcher = Booker
    riders = tuple(f"rider-{k}" for k in range(10))

    def place(self, house):
        """The houses are about a minute apart."""
        return {"lat": round(41.8 + 0.0035 * house, 4), "lon": -87.7}

    def run(self):
        """With ids that repeat, since ties between requests may go by them."""
        numbers = count(1)
        with patch("app.booking.offers.new_id", lambda: f"t{next(numbers)}"):
            super().run()

    def open(self):
        desk = self.apis[0].dispatcher
        template = self.settings | {"start": at(0).isoformat(), "end": at(600).isoformat()}
        desk.put("/v1/templates/weekday", json=template).raise_for_status()
        desk.put("/v1/calendar", json={"dates": {DATE: "weekday"}, "horizon_days": 0}).raise_for_status()
        for rider in self.riders:
            desk.post("/v1/riders", json={"id": rider, "name": rider}).raise_for_status()
        first = {"date": DATE, "rider_id": self.riders[0], "pickup_time": "07:00"}
        offer = desk.post("/v1/trips", json=first | {"pickup": self.place(3), "dropoff": self.place(9)})
        return f"/v1/rounds/{offer.raise_for_status().json()['trips'][0]['round_id']}"

    def promise(self):
        for _ in range(TRIPS // 2):
            self.rng.choice(self.dispatchers).book(within=MINUTES - 60)
