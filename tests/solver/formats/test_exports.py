import csv
import io
import json
from datetime import timedelta

import openpyxl
import pytest

from solver.documents.plan import PlannedBreak
from solver.errors import InputError
from solver.formats.exports.files import Export, export_plan
from solver.formats.exports.sheets import Worksheet
from solver.formats.exports.spreadsheets import to_xlsx
from solver.formats.rounds import read_round
from solver.solve import solve
from tests.needs import ROOT
from tests.spreadsheets import as_csv, empty_round, imported, table

FORMULA = "=SUM(1,2)"


@pytest.fixture(scope="module")
def solved():
    van = empty_round().vehicles[0].model_copy(update={"id": "+a van/with a name too long for a sheet"})
    at_once = {"pickup_time": "7:30", "pickup_latest": "7:30", "dropoff_earliest": "7:50"}
    bookings = table(
        {"id": FORMULA, "rider_id": "007", "pickup_label": "@Peña\x07", "passengers": 6} | at_once,
        {"id": "chair", "pickup_time": "7:35", "appointment_time": "7:45", "passengers": 3, "wheelchairs": 1},
        {"id": "crowd", "pickup_time": "8:00", "passengers": 9},
    )
    round_ = imported(as_csv(bookings), empty_round().replace(vehicles=[van])).round
    return round_, solve(round_, work_limit=2, threads=1)


def rows(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


def test_the_schedule_has_every_request(solved):
    first, chair, crowd = rows(export_plan(Export.SCHEDULE_CSV, *solved))
    assert (first["request"], first["pickup_label"]) == (f"'{FORMULA}", "'@Peña\x07")
    assert (first["pickup_time"], first["pickup_lon"]) == ("2027-03-02T07:30:00-06:00", "-87.72")
    assert (chair["passengers"], chair["wheelchairs"], chair["vehicle"][:3]) == ("3", "1", "'+a")
    assert (crowd["vehicle"], crowd["unserved_reason"]) == ("", solved[1].unserved[0].reason)


def test_a_booking_made_after_the_plan_is_pending(solved):
    round_, plan = solved
    larger = round_.replace(requests=[*round_.requests, round_.requests[1].model_copy(update={"id": "new"})])
    last = rows(export_plan(Export.SCHEDULE_CSV, larger, plan))[-1]
    assert (last["request"], last["unserved_reason"]) == ("new", "pending")


def test_a_workbook_keeps_text_as_text_and_times_as_times(solved):
    sheet = openpyxl.load_workbook(io.BytesIO(export_plan(Export.SCHEDULE_XLSX, *solved))).active
    assert [(cell.value, cell.data_type) for cell in sheet[2][:2]] == [(FORMULA, "s"), ("007", "s")]
    assert sheet["D2"].value.isoformat() == "2027-03-02T07:30:00"


def test_each_driver_gets_a_sheet(solved):
    sheets = openpyxl.load_workbook(io.BytesIO(export_plan(Export.MANIFESTS_XLSX, *solved))).worksheets
    assert len(sheets) == len(solved[1].routes) == 2
    for sheet, route in zip(sheets, solved[1].routes, strict=True):
        assert len(sheet.title) <= 31
        assert [cell.value for cell in sheet["C"]] == ["kind", "start", "pickup", "dropoff", "end"]
        assert (sheet["A2"].value, sheet["F3"].value) == (route.vehicle, route.stops[0].request)


@pytest.mark.parametrize("file", [Export.SCHEDULE_CSV, Export.MANIFESTS_CSV, Export.ROUTES_GEOJSON])
def test_one_vehicles_file_holds_no_other_rider(solved, file):
    vehicle = next(route.vehicle for route in solved[1].routes if route.stops[0].request == "chair")
    text = export_plan(file, *solved, vehicle=vehicle).decode()
    assert ["chair" in text, "SUM" in text, "crowd" in text] == [True, False, False]
    with pytest.raises(InputError, match="has no route"):
        export_plan(file, *solved, vehicle="bus-9")


def test_geojson_is_longitude_first(solved):
    features = json.loads(export_plan(Export.ROUTES_GEOJSON, *solved))["features"]
    assert [f["properties"]["kind"] for f in features] == [*["route", "pickup", "dropoff"] * 2, "unserved"]
    depot = [-87.727, 41.939]
    assert features[0]["geometry"]["coordinates"] == [depot, [-87.72, 41.93], [-87.7, 41.94], depot]


def test_a_round_without_coordinates_and_a_plan_of_another_round(solved):
    round_ = read_round(ROOT / "tests/data/reference/shortcut-6-0.json")
    collection = json.loads(
        export_plan(Export.ROUTES_GEOJSON, round_, solve(round_, work_limit=2, threads=1))
    )
    assert {feature["geometry"] for feature in collection["features"]} == {None}
    with pytest.raises(InputError, match="for another round"):
        export_plan(Export.SCHEDULE_CSV, round_, solved[1])


def test_a_break_stands_between_its_stops(solved):
    round_, plan = solved
    route = plan.routes[0]
    begin = route.stops[-1].time
    lunch = PlannedBreak(start_time=begin, end_time=begin + timedelta(minutes=30))
    route = route.model_copy(update={"breaks": [lunch], "end_time": route.end_time + timedelta(minutes=30)})
    plan = plan.model_copy(update={"routes": [route]})
    *_, dropoff, taken, end = rows(export_plan(Export.MANIFESTS_CSV, round_, plan))
    assert [row["kind"] for row in (dropoff, taken, end)] == ["dropoff", "break", "end"]
    assert (taken["time"], taken["until"]) == (begin.isoformat(), lunch.end_time.isoformat())
    assert taken["lat"] == dropoff["lat"]
    features = json.loads(export_plan(Export.ROUTES_GEOJSON, round_, plan))["features"]
    assert [f["properties"]["kind"] for f in features[:4]] == ["route", "pickup", "dropoff", "break"]


def test_a_will_call_is_listed_until_its_rider_phones(solved):
    round_, plan = solved
    plan = plan.model_copy(update={"will_call": ["later"]})
    for waiting, reason in ((True, "will_call"), (False, "pending")):
        later = round_.requests[1].model_copy(update={"id": "later", "will_call": waiting})
        listed = rows(
            export_plan(Export.SCHEDULE_CSV, round_.replace(requests=[*round_.requests, later]), plan)
        )
        assert [row["unserved_reason"] for row in listed if row["request"] == "later"] == [reason]


def test_any_name_makes_a_sheet_of_its_own_and_any_text_stays_text():
    titles = ["🚐" * 20, "van", "VAN", "van (3)", "'a/b'"]
    row = ("=1+1", "<r><t>bold</t></r>", "https://example.org", "{=A1}", "007", 1.5, True, None, "end")
    data = to_xlsx([Worksheet(title, tuple("abcdefghi"), [row]) for title in titles])
    sheets = openpyxl.load_workbook(io.BytesIO(data)).worksheets
    assert [sheet.title for sheet in sheets] == ["🚐" * 11 + " (1)", "van", "VAN (3)", "van (3) (4)", "_a_b_"]
    assert list(sheets[0].values)[1] == row
    assert {cell.data_type for cell in sheets[0][2][:5]} == {"s"}
