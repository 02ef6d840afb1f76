"""Closing, opening and reshaping the coming days."""

import json
from datetime import datetime, timedelta

import pytest
from sqlalchemy import select

from app.log.changes import history
from app.notices.tables import MessageRow
from tests.service.agency import CLINIC, HOME, MONDAY, TUESDAY, VAN, WEDNESDAY, ok, template
from tests.service.calendar_office import WEEK, CalendarOffice
from tests.service.receiver import subscribe

DRY_RUN = {"dry_run": True}


def phone(agency, date=MONDAY, time="10:00", **fields):
    trip = {"rider_id": "u2", "dropoff": CLINIC, "pickup_time": time} | fields
    reply = ok(agency.desk.post(f"{agency.path(date)}/trips", json=trip))
    assert reply["accepted"], reply
    return reply["pickups"]


def with_trips(agency):
    """Mary has an order on Monday and Wednesday, and Sam has phoned for Monday."""
    agency.rider(phone="555-0142"), agency.rider("u2", "Sam Lee"), agency.order()
    agency.calendar()
    agency.solve(agency.path(MONDAY))
    phone(agency)
    return agency


@pytest.fixture
def busy(agency):
    return with_trips(agency)


def told(reply):
    return [(entry["news"], entry["name"], entry["date"]) for entry in reply["to_tell"]]


def test_closing_shows_first_and_then_lists_who_must_be_told(api, monkeypatch):
    busy = with_trips(CalendarOffice(api, monkeypatch))
    path = busy.path(MONDAY)
    subscribe(api)

    shown = busy.calendar(dates={MONDAY: None}, params=DRY_RUN)
    assert busy.day(MONDAY)["trips"] == 2
    done = busy.calendar(dates={MONDAY: None})

    assert done == shown
    assert told(done) == [("cancelled", "Mary Johnson", MONDAY), ("cancelled", "Sam Lee", MONDAY)]
    assert done["to_tell"][0]["phone"] == "555-0142"
    assert done["to_tell"][1]["promised_from"] == f"{MONDAY}T10:00:00-06:00"
    assert [entry["is_arrival"] for entry in done["to_tell"]] == [True, False]
    assert busy.items(f"/v1/days/{MONDAY}/to-tell") == done["to_tell"]
    assert [busy.day(MONDAY)[name] for name in ("closed", "round_id", "to_tell")] == [True, None, 2]
    with api.database.read() as session:
        sent = [json.loads(body)["type"] for body in session.scalars(select(MessageRow.body))]
    assert sent == ["pickup.cancelled"] * 2
    report = ok(busy.desk.get(f"{path}/report"))
    assert (report["cancellations"], report["late_cancellations"]) == (0, 0)


@pytest.mark.slow
def test_nothing_can_be_booked_on_a_closed_day_by_any_door(busy):
    path = busy.path(MONDAY)
    busy.calendar(dates={MONDAY: None})
    closing = busy.api.status(path)["last_change"]
    busy.order("o2", pickup_time="14:00")

    replies = [
        busy.desk.post(f"{path}/requests", json={"id": "x", "pickup": HOME, "dropoff": CLINIC}),
        busy.desk.post(f"{path}/changes/{closing}/undo"),
        busy.desk.post("/v1/templates/weekday/rounds", json={"date": MONDAY}),
    ]

    assert [(reply.status_code, "closed" in reply.text) for reply in replies] == [(409, True)] * 3
    assert busy.requests(path) == {}


def test_opening_again_brings_back_the_orders_but_not_what_a_person_cancelled(busy):
    ok(busy.desk.delete(f"{busy.path(WEDNESDAY)}/requests/order-o1"))
    closed = busy.calendar(weekly={"tue": "weekday"})

    opened = busy.calendar()

    assert told(opened) == [("reinstated", "Mary Johnson", MONDAY), ("may_rebook", "Sam Lee", MONDAY)]
    assert opened["to_tell"][0]["trip"] == closed["to_tell"][0]["trip"]
    assert [busy.day(date)["trips"] for date in (MONDAY, WEDNESDAY)] == [1, 0]


def test_a_day_cannot_be_closed_on_a_rider_who_is_on_board_or_out(busy):
    [out] = phone(busy, time="07:00", return_time="will_call")
    close = lambda: busy.put_calendar(dates={MONDAY: None})  # noqa: E731

    busy.now = datetime.fromisoformat(out["pickup_time"]) + timedelta(minutes=1)
    assert (close().status_code, "on board" in close().text) == (409, True)
    busy.now += timedelta(minutes=30)
    assert (close().status_code, "riders are out" in close().text) == (409, True)
    [back] = [name for name, request in busy.requests(busy.path(MONDAY)).items() if request["will_call"]]
    ok(busy.desk.delete(f"{busy.path(MONDAY)}/requests/{back}"))

    assert len(ok(close())["to_tell"]) == 2
    assert list(busy.requests(busy.path(MONDAY))) == [out["request"]]


@pytest.mark.slow
def test_closing_cancels_a_trip_that_a_van_has_only_set_off_for(busy):
    [pickup] = phone(busy, time="07:00")
    busy.now = datetime.fromisoformat(pickup["pickup_time"]) - timedelta(minutes=1)

    assert len(busy.calendar(dates={MONDAY: None})["to_tell"]) == 3
    assert busy.calendar()["days"][0]["trips"] == 1


def test_an_edited_template_reaches_the_coming_days_and_keeps_what_a_person_set(busy):
    ok(busy.desk.patch(busy.path(MONDAY), json={"vehicles": [VAN | {"count": 1}]}))
    edit = {"vehicles": [VAN | {"count": 5, "seats": 9}], "travel": {"speed_kmh": 25}}

    shown = busy.template(**edit, params=DRY_RUN)
    assert ok(busy.desk.get(busy.path(TUESDAY)))["vehicles"][0]["count"] == 2
    done = busy.template(**edit)

    assert done == shown
    assert [day["kept"] for day in done["days"]] == [["vehicles.van.count"], [], []]
    rounds = [ok(busy.desk.get(busy.path(date))) for date in (MONDAY, TUESDAY)]
    assert [(r["vehicles"][0]["count"], r["vehicles"][0]["seats"]) for r in rounds] == [(1, 9), (5, 9)]
    assert {r["travel"]["speed_kmh"] for r in rounds} == {25}


@pytest.mark.slow
def test_another_kind_of_day_cancels_only_what_its_hours_cannot_hold(busy):
    path = busy.path(MONDAY)
    busy.template("late", opens="09:30")

    shortened = busy.calendar(dates={MONDAY: "late"})
    assert told(shortened) == [("cancelled", "Mary Johnson", MONDAY)]
    assert [busy.day(MONDAY)[name] for name in ("template", "trips")] == ["late", 1]

    assert told(busy.calendar()) == [("reinstated", "Mary Johnson", MONDAY)]
    assert (busy.path(MONDAY), len(busy.requests(path))) == (path, 2)


@pytest.mark.slow
def test_a_rider_who_loses_their_vehicle_is_listed(busy):
    phone(busy, time="13:00", needs=["lift"])

    reply = busy.template(vehicles=[VAN | {"features": []}])

    assert told(reply) == [("no_vehicle", "Sam Lee", MONDAY)]


@pytest.mark.slow
def test_an_edited_template_leaves_a_day_under_way_alone(busy):
    busy.set_clock(f"{MONDAY}T09:30")

    reply = busy.template(closes="09:45")

    assert [day["change"] for day in reply["days"]] == ["under_way", "changed", "changed", "made"]
    assert busy.day(MONDAY)["trips"] == 2


@pytest.mark.slow
def test_a_wrong_time_zone_can_be_corrected_on_days_without_trips(busy):
    refused = busy.desk.put("/v1/templates/weekday", json=template(timezone="America/Denver"))
    assert (refused.status_code, "close the day first" in refused.text) == (409, True)

    busy.calendar(weekly={"tue": "weekday"})
    busy.template(timezone="America/Denver")
    busy.calendar()

    assert ok(busy.desk.get("/v1/days"))["timezone"] == "America/Denver"
    assert busy.requests(busy.path(MONDAY))["order-o1"]["dropoff"]["latest"] == f"{MONDAY}T09:00:00-07:00"


@pytest.mark.slow
def test_what_the_calendar_uses_cannot_be_erased(busy):
    monday, tuesday = busy.path(MONDAY), busy.path(TUESDAY)
    busy.calendar(dates={TUESDAY: None})

    erased = [busy.desk.delete(path).status_code for path in ("/v1/templates/weekday", monday, tuesday)]

    assert erased == [409, 409, 204]


@pytest.mark.slow
def test_a_shorter_horizon_loses_no_trip(busy):
    assert busy.calendar(horizon_days=0)["days"] == []

    assert [busy.day(MONDAY)[name] for name in ("bookable", "trips")] == [False, 2]
    assert len(busy.calendar(horizon_days=0, dates={MONDAY: None})["to_tell"]) == 2


@pytest.mark.slow
def test_a_second_round_on_a_date_books_nobody_twice_and_closes_with_it(busy):
    busy.order("night", pickup_time="21:00")

    extra = busy.round(MONDAY, "long", closes="23:00")

    assert list(busy.requests(extra)) == ["order-night"]
    assert len(busy.calendar(dates={MONDAY: None})["to_tell"]) == 3


def test_two_dispatchers_edits_both_stand_unless_they_clash(agency):
    agency.calendar()
    agency.template("short")
    seen = {"If-Match": agency.desk.get("/v1/calendar").headers["ETag"]}
    agency.calendar(dates={MONDAY: None})

    def save(dates):
        return agency.desk.put(
            "/v1/calendar", json={"weekly": WEEK, "horizon_days": 3, "dates": dates}, headers=seen
        )

    assert save({MONDAY: "short"}).json()["changes"][0]["fields"][0]["field"] == f"dates.{MONDAY}"
    assert ok(save({TUESDAY: None}))["dates"] == {MONDAY: None, TUESDAY: None}
    with agency.api.database.read() as session:
        assert history(session, "calendar", "calendar")[-1].after == {f"dates.{TUESDAY}": False}


@pytest.mark.slow
def test_two_dispatchers_edits_of_a_template_both_stand(agency):
    seen = {"If-Match": agency.desk.get("/v1/templates/weekday").headers["ETag"]}
    agency.template(closes="21:00")

    saved = ok(agency.desk.put("/v1/templates/weekday", json=template(opens="05:00"), headers=seen))
    clash = agency.desk.put("/v1/templates/weekday", json=template(closes="22:00"), headers=seen)

    assert (saved["start"][11:16], saved["end"][11:16], clash.status_code) == ("05:00", "21:00", 412)
