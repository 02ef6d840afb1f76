"""A dispatcher is told that times are rough, and mends that with one file."""

import pytest
from playwright.sync_api import expect

from tests.app.maps.towns import towns_map
from tests.osrm import corner
from tests.service.agency import ok
from tests.service.documents import booking, small_round
from tests.service.running import running

pytestmark = pytest.mark.slow


def test_one_file_gives_road_times_streets_and_addresses(open_desk, tmp_path):
    file, cut = towns_map(tmp_path / "towns.osm.pbf"), tmp_path / "cut.osm.pbf"
    cut.write_bytes(file.read_bytes()[:-20])
    request = booking(1, pickup=corner(0, 0), dropoff=corner(2, 2))
    vehicles = [{"id": "van", "seats": 4, "start": corner(0, 1)}]
    with running(tmp_path) as service:
        desk, hosts = open_desk(service), set()
        page, picker = desk.page, desk.page.locator("input[type=file]")
        page.on("request", lambda request: hosts.add(request.url.split("/")[2]))
        desk.open_round(path := service.solved(small_round(requests=[request], vehicles=vehicles)))
        expect(desk.map).to_contain_text("Driving times are rough")
        desk.map.get_by_role("link", name="Add a map").click()

        picker.set_input_files(cut)
        expect(page.get_by_role("alert")).to_contain_text("damaged or cut short")
        picker.set_input_files(file)
        expect(page.get_by_role("progressbar")).to_be_visible()
        expect(page.get_by_text("10 house numbers")).to_be_visible()
        desk.assert_accessible()

        desk.open_round(path)
        expect(desk.map).to_contain_text("The next solve uses the roads")
        expect(desk.map.get_by_role("link", name="OpenStreetMap")).to_be_visible()
        ok(service.dispatcher.post(f"{path}/solve"))
        expect(desk.map).not_to_contain_text("rough")
        assert ok(service.viewer.get(f"{path}/routes.geojson"))["features"][0]["properties"]["on_roads"]

        page.goto(f"{service.url}/#/riders")
        desk.button("New rider").click()
        desk.fill({"Name": "Example Rider", "Home": "12 n el"})
        desk.pick("12 North Elm Street, Oakton")
        assert hosts == {service.url.split("/")[2]}
