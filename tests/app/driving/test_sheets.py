"""Which version of each run has been printed or seen."""

import pytest
from sqlalchemy import select

from app.driving import versions
from app.driving.tables import PrintRow, RunSaltRow, RunVersionRow
from tests.app.driving.test_driver_routes import Cab
from tests.service.agency import MONDAY, VAN, ok
from tests.service.calendar_office import CalendarOffice
from tests.solver.street import at

RIDER = {"id": "u-1", "name": "Test Rider", "phone": "555-0100", "notes": "Side door"}


class Office(Cab):
    def __init__(self, api):
        assert api.dispatcher.post("/v1/riders", json=RIDER).is_success
        super().__init__(api)
        self.api = api

    def on_page(self):
        return {run["vehicle"]: run["version"] for run in self.desk.get("/runs")["items"]}

    def print(self, shown=None):
        self.desk.do("POST", "/sheets", {"versions": shown or self.on_page()})

    def held(self, vehicle="van-1"):
        return next(item for item in self.desk.get("/sheets")["items"] if item["vehicle"] == vehicle)

    def changes(self, of="sheet"):
        return {(change["kind"], change["request"]) for change in self.held()[of]["changes"]}

    def take_back(self, reply):
        self.desk.do("POST", f"/changes/{reply['change']}/undo")


@pytest.fixture
def office(sqlite_api):
    office = Office(sqlite_api)
    office.print()
    return office


def test_a_fleet_is_numbered_some_runs_at_a_time_so_that_reports_get_by(api, monkeypatch):
    office, sessions, number = Office(api), [], versions.Versions.number
    monkeypatch.setattr(versions, "_NUMBERED_AT_ONCE", 1)
    monkeypatch.setattr(versions.Versions, "number", lambda v: sessions.append(v._session) or number(v))

    assert office.on_page() == office.on_page() == {"van-1": 1, "far-1": 1}
    assert len(sessions) == len(set(sessions)) == 2


def test_a_sheet_goes_out_of_date_and_an_undo_makes_it_current_again(api):
    office = Office(api)
    office.print()
    cancelled = office.desk.do("DELETE", "/requests/b")

    assert (office.held()["sheet"]["state"], office.held()["to_print"]) == ("out_of_date", True)
    assert ("removed", "b") in office.changes()
    assert office.on_page() == {"van-1": 2, "far-1": 1}
    assert office.held("far-1")["sheet"]["state"] == "current"

    office.take_back(cancelled)
    assert (office.held()["sheet"]["state"], office.on_page()["van-1"]) == ("current", 1)


def test_the_version_on_the_page_is_recorded_though_a_colleague_has_changed_the_run(office):
    page = office.on_page()
    office.desk.do("PATCH", "/requests/b", {"load": {"booked": 2}})
    office.print()
    office.print(page)

    sheet = office.held()["sheet"]
    assert (sheet["version"], [earlier["version"] for earlier in sheet["earlier"]]) == (1, [1, 2])
    assert office.changes() == {("party", "b")}
    assert office.desk.send("POST", "/sheets", {"versions": {"van-1": 9}}).status_code == 404


@pytest.mark.slow
def test_a_riders_record_and_a_time_count_but_a_few_minutes_do_not(office):
    def move(minute):
        office.desk.do("PATCH", "/requests/b", {"pickup": {"earliest": at(minute).isoformat()}})

    move(103)
    assert (office.changes(), office.run()["version"]) == (set(), 1)
    move(110)
    office.api.dispatcher.patch("/v1/riders/u-1", json={"phone": "555-0199", "notes": "Front door"})
    assert office.changes() == {("time", "b"), ("phone", "a"), ("notes", "a")}


def test_progress_is_no_change_even_with_a_delay_a_break_and_a_no_show(office):
    steps = [
        lambda: office.report("a", "arrived", 17),
        lambda: office.report("a", "picked_up", 19, party=2),
        lambda: office.report("a", "dropped_off", 31),
        lambda: office.send("breaks", 68),
        lambda: office.report("b", "no_show", 115),
    ]
    for step in steps:
        assert step().is_success
        assert (office.changes(), office.run()["version"]) == (set(), 1)


def test_a_void_sheet_is_collected_and_wanted_again_if_the_run_returns(office):
    collect = "/vehicles/far-1/sheet/collect"
    assert office.desk.send("POST", collect).status_code == 409
    cancelled = office.desk.do("DELETE", "/requests/other")
    held = office.held("far-1")
    assert (held["void"], held["sheet"]["state"], held["to_print"]) == ("no_run", "void", False)

    office.desk.do("POST", collect)
    office.take_back(cancelled)
    held = office.held("far-1")
    assert (held["void"], held["sheet"]["state"], held["to_print"]) == (None, "collected", True)

    office.desk.do("POST", "/vehicles/van-1/out-of-service")
    assert (office.held()["void"], office.held()["sheet"]["state"]) == ("out_of_service", "void")


def test_a_run_that_a_phone_has_only_fetched_is_not_seen(office):
    def confirm():
        assert office.phone.post(f"{office.own}/seen", json={"version": office.run()["version"]}).is_success

    confirm()
    office.desk.do("PATCH", "/requests/b", {"load": {"booked": 2}})
    office.run()
    assert (office.held()["phone"]["current"], office.changes("phone")) == (False, {("party", "b")})
    confirm()
    assert office.held()["phone"]["current"]
    other = office.phone.post(f"{office.desk.path}/vehicles/far-1/seen", json={"version": 1})
    assert other.status_code == 403


def test_nothing_of_an_erased_rider_can_be_read_from_the_versions(office):
    assert office.api.dispatcher.delete("/v1/riders/u-1?cancel_trips=true").is_success

    with office.api.database.read() as session:
        assert session.scalars(select(RunSaltRow.rider_id)).all() == [""]
        stored = str([session.scalars(select(row.outline)).all() for row in (RunVersionRow, PrintRow)])
    assert "pickup" in stored
    assert not [text for text in RIDER.values() if text in stored]


@pytest.mark.slow
def test_a_sheet_is_void_once_its_van_leaves_the_fleet_or_its_day_is_closed(sqlite_api, monkeypatch):
    agency = CalendarOffice(sqlite_api, monkeypatch)
    agency.rider(), agency.order(), agency.calendar()
    path = agency.path(MONDAY)
    agency.solve(path)
    shown = {run["vehicle"]: run["version"] for run in agency.items(f"{path}/runs")}
    ok(agency.desk.post(f"{path}/sheets", json={"versions": shown}))

    def printed():
        return [
            (item["void"], item["sheet"]["state"]) for item in agency.items(f"{path}/sheets") if item["sheet"]
        ]

    ok(agency.desk.patch(path, json={"vehicles": [VAN | {"id": "bus"}]}))
    assert set(printed()) == {("left_fleet", "void")}
    agency.calendar(dates={MONDAY: None})
    assert set(printed()) == {("closed", "void")}
