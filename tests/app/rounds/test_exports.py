import csv
import io

import openpyxl

from tests.service.documents import small_round


def test_the_plan_as_files(sqlite_api):
    viewer = sqlite_api.viewer
    assert viewer.get(f"{sqlite_api.post(small_round(), solve=False)}/schedule.csv").status_code == 409
    path = sqlite_api.solved(small_round())
    routes = viewer.get(f"{path}/schedule").json()["routes"]

    schedule = viewer.get(f"{path}/schedule.csv")
    assert schedule.headers["Content-Type"] == "text/csv; charset=utf-8"
    assert schedule.headers["Content-Disposition"] == 'attachment; filename="schedule-2027-03-02.csv"'
    rows = csv.DictReader(io.StringIO(schedule.content.decode("utf-8-sig")))
    pickups = {s["request"]: s["time"] for route in routes for s in route["stops"] if s["kind"] == "pickup"}
    assert {row["request"]: row["pickup_time"] for row in rows} == pickups

    manifests = openpyxl.load_workbook(io.BytesIO(viewer.get(f"{path}/manifests.xlsx").content))
    assert manifests.sheetnames == [route["vehicle"] for route in routes]
    assert len(viewer.get(f"{path}/routes.geojson").json()["features"]) == len(routes) + 6
    assert viewer.get(f"{path}/manifests.csv", params={"vehicle": "bus-1"}).status_code == 422

    sqlite_api.dispatcher.post(f"{path}/loads", params={"apply": True})
    assert "-stale.csv" in viewer.get(f"{path}/manifests.csv").headers["Content-Disposition"]
