"""Synthetic booking files after agencies' and brokers' own, through the command and through the API."""

import json

import pytest
from typer.testing import CliRunner

from app.cli.main import cli
from solver.errors import InputError
from tests.needs import ROOT
from tests.service.agency import ok, window
from tests.spreadsheets import as_csv, as_xlsx, table

FIELD = ROOT / "tests/data/field"
FLEET = (FIELD / "fleet-chicago.json").read_text()
NO_TIME = (None, None)


class Refused(Exception):
    pass


class Command:
    def __init__(self, folder):
        self.round, self.file = folder / "round.json", folder / "bookings"
        self.round.write_text(FLEET)

    def send(self, data, options):
        self.file.write_bytes(data)
        flags = [
            f"--{name.replace('_', '-')}" + ("" if value is True else f"={value}")
            for name, values in options.items()
            for value in (values if isinstance(values, list) else [values])
        ]
        done = CliRunner().invoke(cli, ["import", str(self.file), "--into", str(self.round), *flags])
        if isinstance(done.exception, InputError):
            raise Refused(done.exception)
        assert done.exit_code == 0, done.exception
        self.round.write_text(done.stdout)
        return json.loads(done.stdout)


class Service:
    def __init__(self, api):
        self.desk, self.path = api.dispatcher, api.post(json.loads(FLEET), solve=False)

    def send(self, data, options):
        reply = self.desk.post(f"{self.path}/requests", content=data, params=options)
        if reply.status_code == 422:
            raise Refused("\n".join(f"{e['place']}: {e['cause']}" for e in reply.json()["errors"]))
        ok(reply)
        return ok(self.desk.get(self.path))


def content(file):
    return file if isinstance(file, bytes) else (FIELD / f"{file}.csv").read_bytes()


@pytest.fixture(params=["command", "api"])
def upload(request, tmp_path):
    """Sends a file into one round, and gives that round's requests by their ids."""
    door = Command(tmp_path) if request.param == "command" else Service(request.getfixturevalue("sqlite_api"))
    return lambda file, **options: {r["id"]: r for r in door.send(content(file), options).get("requests", ())}


def refusal(upload, file, **options):
    with pytest.raises(Refused) as caught:
        upload(file, **options)
    return str(caught.value)


def party(request):
    load = request.get("load", 1)
    return load if isinstance(load, int) else load["booked"], request.get("wheelchairs", 0)


def pickups(requests):
    return {name: window(request["pickup"])[0] for name, request in requests.items()}


def rows(*bookings):
    return as_csv(table(*bookings))


def test_a_range_is_a_window(upload):
    windows = [window(r["pickup"]) for r in upload("time-range-read-as-offset").values()]
    assert windows == [("08:00", "08:30"), ("09:15", "09:45"), ("11:00", "12:00"), ("08:00", "08:30")]


def test_escorts_and_additional_passengers_have_seats(upload):
    assert party(upload("passenger-count-plus-escorts")["1"]) == (4, 0)
    added = upload(content("additional-passengers").replace(b"\n", b"\nx").removesuffix(b"x"))
    assert [party(added[name]) for name in ("x1", "x2", "x3")] == [(2, 0), (3, 0), (1, 0)]


def test_capacity_by_kind_is_read_and_a_doubtful_column_waits(upload):
    assert "column Travel Alone" in refusal(upload, "capacity-by-kind", skip_bad_rows=True)
    one, two = upload("capacity-by-kind", column="private=Travel Alone").values()
    assert (party(one), party(two), two["needs"], two["private"]) == (
        (3, 1),
        (0, 1),
        ["large wheelchair"],
        True,
    )


def test_the_appointments_date_is_the_date(upload):
    assert "row 3, column Appointment Date" in refusal(upload, "appointment-date-two-days")
    assert list(upload("appointment-date-two-days", skip_other_days=True)) == ["1"]


def test_a_round_trip_in_one_row_is_two_linked_trips(upload):
    out, back = upload("round-trip-in-one-row").values()
    assert (back["return_of"], window(back["pickup"]), back["rider_id"]) == ("1", ("11:30", "11:45"), "u1")
    assert (back["pickup"]["lat"], back["dropoff"]["lat"]) == (out["dropoff"]["lat"], out["pickup"]["lat"])


def test_a_return_that_repeats_the_appointment_has_no_deadline(upload):
    requests = upload("return-repeats-appointment").values()
    assert [window(r["dropoff"])[1] for r in requests] == ["09:00", None, "09:00", None]
    assert [r.get("return_of") for r in requests] == [None, "1A", None, "2A"]


def test_the_will_call_flag_wins_over_a_placeholder(upload):
    back = upload("will-call-flag-with-placeholder-time")["1B"]
    assert (back["will_call"], window(back["pickup"]), back["return_of"]) == (True, NO_TIME, "1A")


def test_only_live_statuses_are_booked_and_unknown_ones_wait(upload):
    unknown = refusal(upload, "statuses", skip_bad_rows=True).splitlines()
    assert [line.split("'")[1] for line in unknown] == ["CA", "Cancel Requested"]
    booked = upload("statuses", code=["status:CA=cancelled", "status:Cancel Requested=booked"])
    assert list(booked) == ["Scheduled", "Cancel Requested", "Not cancelled"]


def test_ridesheets_trips_are_read_as_they_are(upload):
    [trip] = upload("ridesheet-trips").values()
    assert (trip["id"], trip["rider_id"], party(trip), trip["vehicle"]) == ("a1", "1", (1, 1), "van-1")
    assert (window(trip["pickup"]), window(trip["dropoff"])[1]) == (("08:20", "08:35"), "09:00")
    assert trip["dropoff"]["label"] == "Clinic"


@pytest.mark.parametrize(("file", "first"), [("1-modified", "08:30"), ("2-cancelled", "08:00")])
def test_a_broker_changes_and_cancels_by_id_and_may_send_a_file_again(upload, file, first):
    upload("broker-update-0-first")
    updated = upload(f"broker-update-{file}")
    assert pickups(updated) == {"1": first, "3": "10:00", "4": "11:00"}
    assert upload(f"broker-update-{file}") == updated


def test_a_change_keeps_what_its_row_does_not_say_and_moves_both_legs(upload):
    out = {"id": "a", "appointment_time": "8:00", "return_time": "9:00"}
    upload(rows(out | {"wheelchairs": 1, "pca": 1, "vehicle": "van-2"}))
    later = upload(rows(out | {"Status": "Modified", "appointment_time": "13:00", "return_time": "14:00"}))
    assert (window(later["a"]["dropoff"])[1], pickups(later)["a-return"]) == ("13:00", "14:00")
    assert [(party(r), r["vehicle"]) for r in later.values()] == [((1, 1), "van-2")] * 2
    assert upload(rows({"id": "a", "Status": "Cancelled"})) == {}


def test_no_row_changes_or_cancels_a_ride_that_it_may_not_mean(upload):
    trip = {"id": "2", "rider_id": "u", "pickup_time": "8:00"}
    booked = upload(rows(trip))
    tomorrow = trip | {"date": "2027-03-03"}
    assert "mark the row modified" in refusal(upload, rows(trip | {"Status": "New", "pickup_time": "9:00"}))
    assert "a ride of 'u'" in refusal(upload, rows(trip | {"Status": "Cancelled", "rider_id": "v"}))
    assert "to another day" in refusal(upload, rows(tomorrow | {"Status": "Modified"}), skip_other_days=True)
    assert upload(rows(tomorrow | {"Status": "Cancelled"})) == upload(rows({"Status": "Cancelled"})) == booked


def test_hidden_rows_wait_for_a_choice(upload):
    def hide(book):
        book.active.row_dimensions[3].hidden = True

    def workbook(*names):
        return as_xlsx(table(*({"id": name} for name in names)), hide)

    assert "the workbook hides row 3" in refusal(upload, workbook("a", "b"))
    assert list(upload(workbook("a", "b"), hidden_rows="skip")) == ["a"]
    assert list(upload(workbook("c", "d"), hidden_rows="read")) == ["a", "c", "d"]


def test_a_column_that_nobody_foresaw_waits_until_it_is_ignored(upload):
    file = rows({"id": "a", "Liegend": "ja"})
    assert "column Liegend" in refusal(upload, file)
    assert list(upload(file, ignore="Liegend")) == ["a"]


def test_a_preview_offers_each_choice(sqlite_api):
    service, file = Service(sqlite_api), rows({"Status": "CA", "Leg": "B", "Phone": "1"}, {"Status": "New"})

    def preview(**params):
        return ok(service.desk.post(f"{service.path}/requests/preview", content=file, params=params))

    shown = preview()
    assert [column["header"] for column in shown["columns"] if column["waiting"]] == ["Leg"]
    assert [(c["field"], c["code"], c["meaning"], c["choices"]) for c in shown["codes"]] == [
        ("status", "CA", None, ["booked", "modified", "cancelled"])
    ]
    assert (shown["ready"], [error["question"] for error in shown["errors"]]) == (False, ["status", "column"])
    assert preview(profile=json.dumps({"ignore": ["Leg"], "codes": {"status": {"CA": "booked"}}}))["ready"]


def test_a_preview_offers_the_meanings_of_a_mobility_code(sqlite_api):
    service = Service(sqlite_api)
    shown = ok(service.desk.post(f"{service.path}/requests/preview", content=rows({"Space Type": "S"})))
    assert "stretcher" in shown["codes"][0]["choices"]
    [request] = service.send(rows({"Space Type": "S"}), {"code": "mobility:S=stretcher"})["requests"]
    assert request["needs"] == ["stretcher"]


def test_a_preview_and_a_dry_run_name_a_brokers_changes_and_make_none(sqlite_api):
    service, update = Service(sqlite_api), content("broker-update-1-modified")
    before = service.send(content("broker-update-0-first"), {})

    shown = ok(service.desk.post(f"{service.path}/requests/preview", content=update))
    tried = ok(service.desk.post(f"{service.path}/requests?dry_run=true", content=update))

    assert (shown["ready"], shown["changed"], shown["cancelled"]) == (True, ["1"], ["2"])
    assert (tried["added"], tried["changed"], tried["cancelled"]) == (["4"], ["1"], ["2"])
    assert ok(service.desk.get(service.path)) == before


def test_a_file_that_undoes_a_pickup_changes_nothing(sqlite_api):
    service = Service(sqlite_api)
    service.send(content("broker-update-0-first"), {})
    ok(service.desk.post(f"{service.path}/solve"))
    sqlite_api.work()
    aboard = {"kind": "picked_up", "time": "2027-03-02T09:00"}
    ok(service.desk.post(f"{service.path}/requests/2/events", json=aboard))

    with pytest.raises(Refused, match="row 2, column Trip ID: cancels '2', whose rider has been picked up"):
        service.send(content("broker-update-2-cancelled"), {})
    moved = rows(
        {"id": "3", "Status": "Cancelled"}, {"id": "2", "Status": "Modified", "pickup_time": "11:00"}
    )
    reply = service.desk.post(f"{service.path}/requests", content=moved)

    assert (reply.status_code, reply.json()["detail"][:10]) == (409, "request 2:")
    assert [request["id"] for request in ok(service.desk.get(service.path))["requests"]] == ["1", "2", "3"]
    rest = service.send(content("broker-update-2-cancelled"), {"skip_bad_rows": True})
    assert [request["id"] for request in rest["requests"]] == ["1", "2", "3", "4"]
