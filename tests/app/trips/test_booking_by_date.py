from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from sqlalchemy import func, select

from app.booking.denials import erase_old_denials
from app.log.tables import ChangeRow
from app.reports.tables import TallyRow
from tests.service.agency import CLINIC, HOME, MARKET, MONDAY, TUESDAY, Office, ok, template
from tests.service.trip_office import promise

DRY = {"dry_run": True}


def test_the_first_caller_is_checked_and_promised_and_every_leg_keeps_the_details(phones):
    details = {"notes": "Side door", "fare": 2.5, "funder": "County", "purpose": "Medical"}
    legs = {"onward": [{"dropoff": MARKET, "pickup_time": "11:00"}], "return_time": "will_call"}
    refused = phones.ask(params=DRY, wheelchairs=2)
    offered = phones.ask(params=DRY, **legs)
    assert (refused["accepted"], refused["reason"], phones.trips()) == (False, "no_wheelchair_place", [])

    trips = phones.ask(**legs, **details)["trips"]

    assert list(map(promise, trips)) == list(map(promise, offered["trips"]))
    assert [promise(trip)[0] for trip in trips] == ["09:00", "11:00", None]
    assert [trip["vehicle"] for trip in trips] == ["van-1", "van-1", None]
    assert all(trip | details == trip for trip in trips)
    assert phones.trip(trips[1]["id"])["legs"] == phones.trips() == trips


@pytest.mark.slow
def test_a_journey_is_booked_whole_or_not_at_all_while_a_solve_waits(phones):
    phones.act(phones.book("07:00")[0], "cancel")
    assert ok(phones.desk.get(f"{phones.path(MONDAY)}/status"))["state"] == "queued"
    phones.fill_the_van("14:00")

    offer = phones.ask(return_time="14:20")

    assert (offer["accepted"], offer["refused"], offer["trips"]) == (False, "return", [])
    assert [trip["state"] for trip in phones.trips(rider_id="u1")] == ["cancelled", "denied"]
    assert len(phones.book(return_time=offer["earlier_time"] or offer["later_time"], exact="return")) == 2


def test_a_ride_that_the_service_does_not_offer_is_kept_as_denied_and_not_counted(phones):
    phones.calendar(dates={TUESDAY: None})
    phones.set_clock(f"{MONDAY}T10:00")
    asks = [("09:00", "2077-02-26"), ("08:00", MONDAY), ("21:00", MONDAY), ("09:00", TUESDAY)]
    asks += [("09:00", "2077-03-08")]

    offers = [phones.ask(time, date=date) for time, date in asks]
    repeats = [phones.ask(time, date=date) for time, date in asks]

    reasons = ["notice", "notice", "outside_hours", "closed", "notice"]
    denied = phones.trips(state="denied")
    assert [offer["reason"] for offer in offers] == [trip["reason"] for trip in denied] == reasons
    assert [offer["denied_trip"] for offer in repeats] == [trip["id"] for trip in denied]
    assert (denied[-1]["round_id"], phones.history(denied[-1]["id"])) == (None, ["denied"])
    assert phones.counted("denials") == 0
    skipped = {"rider_id": "u1", "date": TUESDAY, "dropoff": CLINIC, "pickup_time": "09:00"}
    assert phones.desk.post("/v1/trips", json=skipped | {"now": "2077-03-14T02:30"}).status_code == 422

    phones.calendar(horizon_days=7)
    phones.book(date="2077-03-08")
    assert phones.act(denied[3]["id"], "reinstate")["state"] == "assigned"
    assert phones.trips(state="denied") == denied[:3]


@pytest.mark.slow
def test_the_small_hours_are_booked_in_the_round_that_runs_into_them(phones):
    phones.template("late", opens="18:00", end="2027-01-05T02:00")
    phones.calendar(weekly={"mon": "weekday", "thu": "late", "fri": "weekday"}, horizon_days=5)

    [trip] = phones.ask("01:00", date="2077-03-05")["trips"]

    assert (trip["date"], trip["round_id"]) == ("2077-03-05", phones.day("2077-03-04")["round_id"])


def test_denials_are_counted_from_the_trips_beside_older_tallies(phones):
    crowd = phones.fill_the_van("09:00")
    with phones.api.database.write() as session:
        session.add(TallyRow(round_id=phones.trip(crowd)["round_id"], kind="denial", hour=7, times=3))
    denied = phones.ask("09:20", notes="Has an exam")["denied_trip"]
    assert phones.ask("09:20")["denied_trip"] == denied
    assert (phones.counted("denials"), phones.trip(denied)["notes"]) == (4, "Has an exam")

    phones.act(crowd, "cancel")
    booked = phones.act(denied, "reinstate")

    assert (booked["state"], phones.history(denied)) == ("assigned", ["denied", "reinstated"])
    assert phones.counted("denials") == 3
    phones.undo(booked)
    assert (phones.counted("denials"), phones.trip(denied)["state"]) == (4, "denied")


@pytest.mark.parametrize("date", [MONDAY, "2077-03-06"])
@pytest.mark.slow
def test_erasing_a_caller_who_was_only_ever_denied_leaves_the_count(phones, date):
    phones.ask(rider_id="zx81", pickup=HOME, date=date, wheelchairs=2, notes="Lives with Ada")
    counted = phones.counted("denials")

    ok(phones.desk.delete("/v1/riders/zx81"))

    [trip] = phones.trips()
    assert (trip["state"], trip["rider_id"], trip["notes"], trip["pickup"]["label"]) == (
        "denied",
        *[None] * 3,
    )
    assert phones.trips(q="zx81") == phones.trips(q="elm") == []
    assert phones.counted("denials") == counted == (date == MONDAY)


@pytest.mark.slow
def test_old_denials_go_with_the_old_rounds(phones):
    path = phones.round("2077-04-05", name="fair")
    ok(phones.desk.post(f"{path}/denials", json={"time": "2077-04-05T09:00"}))
    for date in ("2077-03-06", "2077-03-07"):
        phones.ask(date=date)
    ok(phones.desk.delete(path))

    with phones.api.database.write() as session:
        erase_old_denials(session, before=phones.now + timedelta(days=6))
        logged = session.scalar(select(func.count()).where(ChangeRow.kind == "deny"))

    assert ([trip["date"] for trip in phones.trips()], logged) == (["2077-03-07"], 1)


def test_by_the_real_clock_a_will_call_is_fetched_at_once(sqlite_api):
    """In a zone where it is now about noon."""
    zone = f"Etc/GMT{datetime.now(ZoneInfo('UTC')).hour - 12:+d}"
    now, office = datetime.now(ZoneInfo(zone)), Office(sqlite_api)
    ok(office.desk.put("/v1/templates/daily", json=template(timezone=zone)))
    ok(office.desk.put("/v1/calendar", json={"weekly": {f"{now:%a}".lower(): "daily"}, "horizon_days": 1}))
    booking = {"rider_id": "u1", "date": str(now.date()), "pickup": HOME, "dropoff": CLINIC}
    booking |= {"pickup_time": f"{now + timedelta(minutes=5):%H:%M}", "return_time": "will_call"}
    out, back = ok(office.desk.post("/v1/trips", json=booking))["trips"]

    called = ok(office.desk.post(f"/v1/trips/{back['id']}/ready"))

    delivered, fetched = map(datetime.fromisoformat, (out["dropoff_time"], called["pickup_time"]))
    assert now < delivered <= fetched < delivered + timedelta(minutes=10)
    assert called["promised_from"] <= called["pickup_time"] <= called["promised_until"]
