"""A broker's file for the whole calendar."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from app.imports import booking_routes
from tests.service.agency import MONDAY, TUESDAY, WEDNESDAY, faults, ok
from tests.service.calendar_office import CalendarOffice

HEADER = "id,rider_id,date,pickup_time,passengers,status,pickup_lat,pickup_lon,dropoff_lat,dropoff_lon"
SATURDAY, LATER = "2077-03-06", "2077-03-22"


def row(name, date=MONDAY, time="9:00", status="", party=1, rider=None):
    return f"{name},{rider or 'u-' + name},{date},{time},{party},{status},41.9,-87.76,41.87,-87.76"


class Broker(CalendarOffice):
    def send(self, *rows, to="/v1/trips/import", header=HEADER, **query):
        return self.desk.post(to, content="\n".join([header, *rows]), params=query)

    def does(self, *rows, **options):
        """All that is not empty, by date."""
        days = ok(self.send(*rows, **options))["days"]
        lists = {day["date"]: {k: v for k, v in day.items() if v and isinstance(v, list)} for day in days}
        return {date: found for date, found in lists.items() if found}

    def booked(self, date):
        return self.requests(self.path(date))

    def trip(self, date, name):
        return ok(self.desk.get(f"{self.path(date)}/requests/{name}/pickup"))["trip"]


def broker_on(api, monkeypatch):
    broker = Broker(api, monkeypatch)
    broker.calendar()
    assert broker.does(row("a"), row("b"), row("c", TUESDAY)) == {
        MONDAY: {"added": ["a", "b"]},
        TUESDAY: {"added": ["c"]},
    }
    return broker


@pytest.fixture
def broker(sqlite_api, monkeypatch):
    return broker_on(sqlite_api, monkeypatch)


def test_ids_change_swap_and_cancel_trips_and_the_same_file_again_changes_nothing(api, monkeypatch):
    broker = broker_on(api, monkeypatch)
    trips = broker.trip(MONDAY, "a"), broker.trip(TUESDAY, "c")
    rows = row("a", TUESDAY, "10:00"), row("b", status="Cancelled"), row("c", MONDAY)
    expected = {MONDAY: {"moved": ["c"], "cancelled": ["b"]}, TUESDAY: {"moved": ["a"]}}

    assert broker.does(*rows, to="/v1/trips/import/preview") == expected
    assert broker.does(*rows, dry_run=True) == expected
    assert broker.does(*rows) == expected

    assert (broker.trip(TUESDAY, "a"), broker.trip(MONDAY, "c")) == trips
    assert broker.booked(TUESDAY)["a"]["pickup"]["earliest"].startswith(f"{TUESDAY}T10:00")
    last = broker.api.status(broker.path(MONDAY))["last_change"]
    assert broker.does(*rows) == {}
    assert broker.api.status(broker.path(MONDAY))["last_change"] == last
    assert broker.does(row("b"), row("c", party=2)) == {MONDAY: {"added": ["b"], "changed": ["c"]}}


@pytest.mark.parametrize("own_round", [False, True])
def test_what_a_dispatcher_decided_stands(broker, own_round):
    path = broker.path(MONDAY)
    to = f"{path}/requests" if own_round else "/v1/trips/import"
    ok(broker.desk.delete(f"{path}/requests/a"))
    ok(broker.desk.patch(f"{path}/requests/b", json={"load": {"booked": 3}}))

    reply = ok(broker.send(row("a", status="Modified"), row("b", time="11:00", party=2), to=to))

    kept = (reply if own_round else reply["days"][0])["kept"]
    assert kept == [{"request": "a", "why": "cancelled"}, {"request": "b", "why": "edited"}]
    assert "Kept as a dispatcher has cancelled them, though the file says otherwise: a." in reply["notices"]
    [(name, request)] = broker.booked(MONDAY).items()
    assert (name, request["load"]["booked"], request["pickup"]["earliest"][11:16]) == ("b", 3, "11:00")


@pytest.mark.slow
def test_a_cancellation_and_a_new_row_are_a_move_unless_a_dispatcher_set_the_time(broker):
    later = {"earliest": f"{MONDAY}T12:00", "latest": f"{MONDAY}T12:30"}
    ok(broker.desk.patch(f"{broker.path(MONDAY)}/requests/b", json={"pickup": later}))
    rows = [r for name in "ab" for r in (row(name, status="Cancelled"), row(name, WEDNESDAY))]

    assert broker.does(*rows)[WEDNESDAY] == {"moved": ["a"], "kept": [{"request": "b", "why": "rescheduled"}]}
    assert (list(broker.booked(MONDAY)), list(broker.booked(WEDNESDAY))) == (["b"], ["a"])


def test_ids_that_start_again_in_the_next_file_take_no_trip_from_its_date(broker):
    [fault] = faults(broker.send(row("a", WEDNESDAY)))
    assert f"'a' is already booked on {MONDAY}" in fault

    ok(broker.send(row("a", WEDNESDAY), to=f"{broker.path(WEDNESDAY)}/requests"))
    assert "a" in broker.booked(MONDAY).keys() & broker.booked(WEDNESDAY).keys()
    assert broker.does(row("b", WEDNESDAY, status="Modified")) == {WEDNESDAY: {"moved": ["b"]}}


@pytest.mark.slow
def test_a_round_trip_moves_whole(broker):
    header = f"{HEADER},return_time"
    broker.does(row("d") + ",15:00", header=header)

    assert broker.does(row("d", TUESDAY, status="Modified") + ",16:00", header=header) == {
        TUESDAY: {"moved": ["d", "d-return"]}
    }
    back = broker.booked(TUESDAY)["d-return"]
    assert (back["return_of"], back["pickup"]["earliest"][:16]) == ("d", f"{TUESDAY}T16:00")


def test_every_row_that_cannot_be_booked_is_named(broker):
    rows = (
        row("d", SATURDAY),
        row("e", LATER),
        row("f", "2087-03-03"),
        row("g", time="x"),
        row("h", "2077-02-01"),
    )

    assert [fault.partition(",")[0] for fault in faults(broker.send(*rows))] == ["row 2", "row 4", "row 5"]
    assert broker.day(LATER)["round_id"] is None

    notices = " ".join(ok(broker.send(*rows, skip_bad_rows=True))["notices"])
    for words in (f"no service on {SATURDAY}", "too far ahead", "Skipped row 5", "row 6, since 2077-02-01"):
        assert words in notices
    assert list(broker.booked(LATER)) == ["e"]


def test_two_senders_ids_do_not_collide(broker):
    assert "?source=" in faults(broker.send(row("a", rider="other")))[0]
    assert broker.does(row("a", TUESDAY, rider="other")) == {TUESDAY: {"added": ["a"]}}
    for source in ("acme", "Zenith"):
        broker.does(row("7"), source=source)

    assert broker.does(row("7", status="Cancelled"), source="ACME") == {MONDAY: {"cancelled": ["acme:7"]}}
    assert list(broker.booked(MONDAY)) == ["a", "b", "zenith:7"]


@pytest.mark.slow
def test_a_cancellation_made_while_the_file_is_read_stands(broker, monkeypatch):
    read, waiting = booking_routes.read_for_calendar, [f"{broker.path(MONDAY)}/requests/a"]

    def overtaken(*arguments):
        file = read(*arguments)
        while waiting:
            ok(broker.desk.delete(waiting.pop()))
        return file

    monkeypatch.setattr(booking_routes, "read_for_calendar", overtaken)
    assert broker.does(row("a", party=2)) == {MONDAY: {"kept": [{"request": "a", "why": "cancelled"}]}}


@pytest.mark.slow
def test_a_file_sent_twice_at_once_under_one_key_is_answered_alike(broker):
    def send(_):
        body, key = f"{HEADER}\n{row('d')}", {"Idempotency-Key": "once"}
        return ok(broker.desk.post(f"{path}/requests", content=body, headers=key))["added"]

    path = broker.path(MONDAY)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(send, range(4))) == [["d"]] * 4


@pytest.mark.slow
def test_a_file_that_was_undone_can_be_sent_again(broker):
    path = broker.path(MONDAY)
    ok(broker.desk.post(f"{path}/changes/{broker.api.status(path)['last_change']}/undo"))

    assert broker.does(row("a"), row("b")) == {MONDAY: {"added": ["a", "b"]}}


def test_a_file_says_whom_to_bill_but_does_not_undo_a_correction(broker):
    def send(*cells):
        rows = (f"{row(name)},{more}" for name, more in zip("def", cells, strict=True))
        return ok(broker.send(*rows, header=f"{HEADER},Fare,Funding Source,Trip Purpose"))["notices"]

    def billed(name):
        trip = ok(broker.desk.get(f"/v1/trips/{broker.trip(MONDAY, name)}"))
        return trip["fare"], trip["funder"], trip["purpose"]

    notices = send("$2.50,County,Dialysis", '"3,5",County,', "pass,N/A,")
    assert [*map(billed, "def")] == [(2.5, "County", "Dialysis"), (3.5, "County", None), (None, None, None)]
    assert "Left out the fare in row 4" in " ".join(notices)

    ok(broker.desk.patch(f"/v1/trips/{broker.trip(MONDAY, 'd')}", json={"fare": 1}))
    send("$2.50,State,Dialysis", "0,,", ",,")
    assert [*map(billed, "de")] == [(1, "State", "Dialysis"), (0, "County", None)]


def test_files_of_riders_and_orders_say_whom_to_bill(broker):
    ok(
        broker.desk.post(
            "/v1/riders/import", content="id,name,lat,lon,payer,fare\nu1,Mary,41.9,-87.76,County,2"
        )
    )
    order = "id,rider_id,weekdays,pickup_time,dropoff_lat,dropoff_lon{}\no1,u1,Mon,15:00,41.87,-87.76{}"
    for more in ((",fare,purpose", ",3,Work"), ("", "")):
        ok(broker.desk.post("/v1/standing-orders/import", content=order.format(*more)))
        [trip] = broker.items("/v1/trips", rider_id="u1")
        assert (trip["fare"], trip["funder"], trip["purpose"]) == (3, "County", "Work")
