from concurrent.futures import ThreadPoolExecutor
from datetime import date
from types import SimpleNamespace

from app.calendar.days import make_missing_days, open_day
from app.platform.http.routing import Call
from tests.service.agency import MONDAY, TUESDAY, WEDNESDAY, faults, ok
from tests.service.calendar_office import WEEK, CalendarOffice


def test_without_a_calendar_every_day_is_closed(agency):
    listed = ok(agency.desk.get("/v1/days"))

    assert (listed["today"], listed["has_calendar"]) == ("2077-02-28", False)
    assert {day["closed"] for day in listed["items"]} == {True}
    assert ok(agency.api.viewer.get("/v1/calendar")) == {"weekly": {}, "dates": {}, "horizon_days": 14}


def test_each_open_date_within_the_horizon_has_a_round_with_its_orders(agency):
    agency.rider(), agency.order()
    agency.calendar(dates={TUESDAY: None})

    days = agency.items("/v1/days", until="2077-03-04")

    assert [(day["template"], bool(day["round_id"]), day["bookable"], day["trips"]) for day in days] == [
        (None, False, False, 0),
        ("weekday", True, True, 1),
        (None, False, False, 0),
        ("weekday", True, True, 1),
        ("weekday", False, False, 0),
    ]
    assert agency.day(WEDNESDAY) == days[3]


def test_racing_processes_make_one_round_a_date_as_the_agencys_midnight_passes(make_api, monkeypatch):
    agency = CalendarOffice(api := make_api("postgres"), monkeypatch)
    agency.calendar()
    agency.set_clock("2077-02-28T23:59")
    assert agency.day("2077-03-04")["round_id"] is None

    agency.set_clock("2077-03-01T00:00")
    with ThreadPoolExecutor(6) as pool:
        sweeps = [pool.submit(make_missing_days, api.database, api.rounds) for _ in range(2)]
        found = {day["round_id"] for day in pool.map(agency.day, ["2077-03-04"] * 4)}

    assert [sweep.result() for sweep in sweeps] == [{}, {}]
    assert len(found) == 1
    assert None not in found
    assert len(agency.items("/v1/rounds")) == 4


def test_a_round_made_before_the_calendar_is_adopted(agency):
    usual, special = agency.round(MONDAY), agency.round(TUESDAY, "special")

    agency.calendar()

    assert [agency.path(MONDAY), agency.path(TUESDAY)] == [usual, special]
    assert agency.day(TUESDAY)["template"] == "special"
    again = agency.desk.post("/v1/templates/weekday/rounds", json={"date": WEDNESDAY})
    assert (again.status_code, again.json()["id"]) == (200, agency.day(WEDNESDAY)["round_id"])


def test_a_day_is_opened_with_a_plan_that_carries_its_orders(agency):
    agency.rider(), agency.order()
    agency.calendar()
    api = agency.api

    with api.database.write() as session:
        call = Call(
            api.app.state.service,
            SimpleNamespace(role="dispatcher", name="Ann"),
            session,
            api.app.state,
            None,
        )
        opened = [open_day(call, date(2077, *day)) for day in [(3, 1), (3, 2), (2, 28), (2, 26), (3, 4)]]

    assert [list(context.day.carriers) for context in opened[:2]] == [["order-o1"], []]
    assert [refusal.reason for refusal in opened[2:]] == ["closed", "notice", "notice"]


def test_bad_input_names_its_place(agency):
    assert faults(agency.put_calendar(weekly=WEEK | {"sat": "saturday"})) == [
        "weekly.sat: there is no template 'saturday'"
    ]
    assert "monday" in faults(agency.put_calendar(weekly={"monday": "weekday"}))[0]
    assert "2077-02-30" in faults(agency.put_calendar(dates={"2077-02-30": None}))[0]
    assert faults(agency.put_calendar(horizon_days=-1))[0].startswith("horizon_days")
    assert faults(agency.desk.get("/v1/days", params={"until": "2079-01-01"}))[0].startswith("until")
    assert agency.day("2077-12-25")["closed"]
