"""The service learns from a synthetic week whose drives take twice as long as the estimate says."""

import random
from datetime import datetime, timedelta

import pytest

from app.learning.following import Learner
from solver.documents.request import Place
from solver.travel.estimate import Estimate
from tests.service.agency import MONDAY, TUESDAY, VAN, WEDNESDAY, ok, template
from tests.service.trip_office import TripOffice

ESTIMATE = Estimate(1.3, 0.5)
THURSDAY = "2077-03-04"


def worked_day(date, *, slowness=2, taps_afterwards=False):
    """Two vans carry one rider after another. Boarding takes 2 minutes, or 6 with a wheelchair."""
    rng, requests, events, journeys = random.Random(date), [], [], []
    for van in ("van-1", "van-2"):
        now, here, calls = datetime.fromisoformat(f"{date}T07:00"), None, []
        for k in range(12):
            name, chair = f"{van}-{k}", k % 3 == 0
            ends = [{"lat": rng.uniform(41.86, 41.9), "lon": rng.uniform(-87.78, -87.73)} for _ in range(2)]
            requests.append({"id": name, "pickup": ends[0], "dropoff": ends[1], "wheelchairs": int(chair)})
            for place, kind in zip(ends, ("pickup", "dropoff"), strict=True):
                drive = ESTIMATE.minutes(Place(**here or place), Place(**place)) * rng.lognormvariate(0, 0.1)
                now += timedelta(
                    seconds=round(60 * slowness * drive) if k % 4 == 0 or not taps_afterwards else 2
                )
                if kind == "pickup":
                    events.append(
                        {"request": name, "kind": "arrived", "time": now.isoformat(), "vehicle": van}
                    )
                    now += timedelta(minutes=0 if taps_afterwards else 6 if chair else 2)
                done = "picked_up" if kind == "pickup" else "dropped_off"
                events.append({"request": name, "kind": done, "time": now.isoformat(), "vehicle": van})
                calls.append({"kind": kind, "request": name, "time": now.isoformat()})
                now, here = now + timedelta(seconds=30 * (kind == "dropoff" and not taps_afterwards)), place
        journeys.append({"vehicle": van, "calls": calls})
    hours = {"start": f"{date}T06:00", "end": f"{date}T20:00", "now": f"{date}T20:00"}
    return template() | hours | {"requests": requests, "events": events, "under_way": journeys}


class LearningOffice(TripOffice):
    def drive(self, days, **how):
        for day in days:
            ok(
                self.desk.post(
                    "/v1/rounds", json=worked_day(f"2077-02-{day}", **how), params={"solve": False}
                )
            )

    def look(self):
        Learner(self.api.database, self.api.rounds).look_if_due()
        return ok(self.api.viewer.get("/v1/driving-times"))

    def settings(self, date):
        return ok(self.desk.get(f"{self.path(date)}/document"))

    def has_learnt(self, date):
        return "correction" in self.settings(date)["travel"]


@pytest.fixture
def office(sqlite_api, monkeypatch):
    return LearningOffice(sqlite_api, monkeypatch)


def ride_minutes(trip):
    pickup, dropoff = (datetime.fromisoformat(trip[end]) for end in ("pickup_time", "dropoff_time"))
    return (dropoff - pickup).total_seconds() / 60


def test_coming_days_take_what_was_learnt_and_a_confirmed_day_does_not(api, monkeypatch):
    office = LearningOffice(api, monkeypatch)
    assert office.look() == {
        "enabled": True,
        "fitted_at": None,
        "days": 0,
        "templates": [],
        "days_behind": [],
    }
    confirmed = office.trip(office.book(date=TUESDAY)[0])
    office.order(weekdays=["tue"], pickup_time="15:00")
    ok(office.desk.post(f"{office.path(TUESDAY)}/confirm"))
    before = office.settings(TUESDAY)
    office.drive(range(22, 27))

    shown = office.look()

    (fit,) = shown["templates"]
    assert (shown["days"], fit["accuracy"]["verdict"]) == (5, "learned")
    assert fit["accuracy"]["error"] < 0.1 < 0.45 < fit["accuracy"]["error_before"]
    assert shown["days_behind"] == [{"date": TUESDAY, "reason": "confirmed"}]
    assert office.settings(TUESDAY) == before
    policy = office.settings(WEDNESDAY)["policy"]
    assert (policy["service_min"], policy["wheelchair_service_min"]) == pytest.approx((2, 6), rel=0.2)
    learnt = office.trip(office.book(date=WEDNESDAY)[0])
    assert ride_minutes(learnt) - policy["service_min"] == pytest.approx(
        2 * (ride_minutes(confirmed) - 0.5), rel=0.12
    )
    assert office.look()["fitted_at"] == shown["fitted_at"]

    office.template(vehicles=[VAN])
    office.calendar(horizon_days=4)
    assert office.settings(TUESDAY)["vehicles"][0]["count"] == 2
    assert [office.has_learnt(date) for date in (TUESDAY, WEDNESDAY, THURSDAY)] == [False, True, True]

    ok(office.desk.put("/v1/driving-times", json={"enabled": False}))
    office.look()
    assert not office.has_learnt(THURSDAY)
    assert office.settings(THURSDAY)["policy"]["service_min"] == 0.5


@pytest.mark.slow
def test_a_day_keeps_its_times_where_new_ones_would_break_a_promise_or_it_is_the_evening_before(office):
    office.fill_the_van("09:00", date=TUESDAY)
    office.book("10:30", date=TUESDAY)
    before = office.trips(**{"from": TUESDAY})
    office.drive(range(22, 27), slowness=3)
    office.set_clock("2077-02-28T17:00")

    shown = ok(office.desk.post("/v1/driving-times/fit"))

    assert shown["days_behind"] == [
        {"date": MONDAY, "reason": "confirmed"},
        {"date": TUESDAY, "reason": "promises"},
    ]
    assert [office.has_learnt(date) for date in (MONDAY, TUESDAY, WEDNESDAY)] == [False, False, True]
    assert office.trips(**{"from": TUESDAY}) == before


@pytest.mark.slow
def test_drivers_who_report_several_stops_at_once_teach_nothing(office):
    office.drive([25, 26], taps_afterwards=True)
    before = office.settings(WEDNESDAY)

    (fit,) = office.look()["templates"]

    assert (fit["accuracy"]["verdict"], fit["boarding"]["service_min"]) == ("too_few", None)
    assert office.settings(WEDNESDAY) == before


def test_reports_that_were_rehearsed_on_coming_days_teach_nothing(office):
    office.drive(range(22, 27))
    office.set_clock("2077-02-22T12:00")
    assert office.look()["fitted_at"] is None

    office.set_clock("2077-02-23T21:00")
    assert office.look()["days"] == 2
