"""The dashboard beside a tile server and a road server, and when its key, round or service goes away."""

import re
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from app.accounts.keys import create_key, revoke_key
from tests.osrm import corner
from tests.service.documents import booking, small_round
from tests.service.offices import Geocoder
from tests.service.running import running

pytestmark = pytest.mark.slow
CREDIT = "© <b>Test tiles</b>"


class Tiles(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.send_header("Content-Type", "image/svg+xml")
        self.end_headers()
        self.wfile.write(b'<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>')


@pytest.fixture
def tile_url():
    with ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{{z}}/{{x}}/{{y}}.svg"
        server.shutdown()


def test_tiles_are_drawn_and_a_service_that_is_empty_failing_or_gone_says_so(open_desk, tile_url, tmp_path):
    not_a_road_server = {"osrm_url": tile_url.partition("/{")[0], "max_attempts": 1}
    with running(tmp_path, tile_url=tile_url, tile_attribution=CREDIT, **not_a_road_server) as service:
        desk = open_desk(service)
        desk.open_list()
        expect(desk.page.get_by_role("heading", name="No rounds yet")).to_be_visible()
        service.post(small_round(), solve=False)
        expect(desk.page.get_by_role("link", name="Morning")).to_be_visible()
        desk.assert_accessible()
        desk.page.get_by_role("link", name="Morning").click()
        expect(desk.map.locator(".leaflet-tile-loaded").first).to_be_visible()
        expect(desk.map).to_contain_text(CREDIT)
        desk.button("Solve").click()
        expect(desk.advice).to_contain_text("The solve failed.")
        expect(desk.advice).to_contain_text(desk.read("status")["error"], ignore_case=True)
    expect(desk.page.get_by_role("banner")).to_contain_text("No connection")
    desk.button("Solve").click()
    expect(desk.toast).to_contain_text("does not answer")


def test_a_plan_made_on_roads_follows_them(open_desk, town_roads, tmp_path):
    request = booking(1, pickup=corner(0, 0), dropoff=corner(2, 2))
    vehicles = [{"id": "van", "seats": 4, "start": corner(0, 1)}]
    with running(tmp_path, osrm_url=town_roads) as service:
        desk = open_desk(service)
        desk.open_round(service.solved(small_round(requests=[request], vehicles=vehicles)))
        desk.rider("rider-1").click()
        # Straight lines would make four points, from depot to depot.
        turns = desk.map.locator(".leaflet-selection-pane path").first
        expect(turns).to_have_attribute("d", re.compile(r"(L[^L]+){4}"))


def test_the_geocoder_is_asked_only_on_request_and_is_credited(open_desk, tmp_path):
    with Geocoder() as geocoder, running(tmp_path, geocoder_url=geocoder.url) as service:
        threading.Thread(target=geocoder.serve_forever, args=[0.05], daemon=True).start()
        geocoder.knows("5 Lake St", ("5, Lake St, Oak Park", 41.888, -87.78, 30))
        desk = open_desk(service)
        desk.page.goto(f"{service.url}/#/riders")
        desk.button("New rider").click()
        desk.fill({"Name": "Example Rider", "Home": "5 Lake St"})
        expect(desk.dialog.get_by_role("listbox").get_by_role("option")).to_have_text(
            ["Look up this address…"]
        )
        assert geocoder.asked == []
        desk.page.keyboard.press("Enter")
        expect(desk.dialog.get_by_role("link", name="OpenStreetMap")).to_be_visible()
        desk.pick("Lake St")
        desk.submit("Save")
        expect(desk.page.locator(".record")).to_contain_text("Lake St")
        geocoder.shutdown()


def test_the_page_catches_up_after_an_outage_and_notices_an_erased_round(open_desk, embedded):
    desk, path = open_desk(embedded), embedded.post(small_round(), solve=False)
    desk.open_round(path)
    desk.page.route("**/v1/**", lambda route: route.abort())
    embedded.dispatcher.post(f"{path}/requests", json=booking(4))
    expect(desk.page.get_by_role("banner")).to_contain_text("No connection")
    expect(desk.riders).to_have_count(3)
    desk.page.unroute("**/v1/**")
    expect(desk.riders).to_have_count(4)
    expect(desk.page.get_by_role("banner")).not_to_contain_text("No connection")
    embedded.dispatcher.delete(path)
    expect(desk.page.get_by_role("heading", name="There is no such round")).to_be_visible()


def test_a_key_is_remembered_only_on_request_and_until_it_is_revoked(open_desk, embedded):
    with embedded.database.write() as session:
        key = create_key(session, role="viewer")
    desk = open_desk(embedded, role=None, storage_state={})
    desk.open_list()
    for remember in (False, True):
        desk.page.get_by_label("Key").fill(key)
        desk.page.get_by_label("Remember").set_checked(remember)
        desk.button("Sign in").click()
        expect(desk.button("Sign out")).to_be_visible()
        assert desk.page.evaluate("localStorage.length") == remember
        if not remember:
            desk.button("Sign out").click()
    with embedded.database.write() as session:
        revoke_key(session, key_or_id=key)
    desk.page.reload()
    expect(desk.page.get_by_role("alert")).to_contain_text("no longer works")
    assert desk.page.evaluate("localStorage.length + sessionStorage.length") == 0
