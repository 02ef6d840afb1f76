"""What the service sends for the dashboard, without a browser."""

import pytest

from app.platform.settings import load_settings
from solver.errors import InputError


def policy(api):
    header = api.anonymous.get("/").headers["Content-Security-Policy"]
    return dict(directive.split(" ", 1) for directive in header.split("; "))


def test_by_default_the_page_may_reach_no_other_host(sqlite_api):
    assert policy(sqlite_api) == {
        **dict.fromkeys(["default-src", "base-uri", "form-action", "frame-ancestors"], "'none'"),
        **dict.fromkeys(["script-src", "style-src", "connect-src"], "'self'"),
        "img-src": "'self' data:",
    }


def test_a_tile_host_is_admitted_for_images_alone(make_api):
    found = policy(make_api(tile_url="https://{s}.tiles.invalid:8443/{z}/{x}/{y}.png?key=1"))
    assert found.pop("img-src") == "'self' data: https://*.tiles.invalid:8443"
    assert set(found.values()) == {"'self'", "'none'"}


@pytest.mark.parametrize(
    "address",
    [
        "tiles.invalid/{z}/{x}/{y}.png",
        "https://tiles.invalid/map.png",
        "https://tiles.invalid/{style}/{z}/{x}/{y}.png",
        "https://tiles.invalid; script-src */{z}/{x}/{y}.png",
    ],
)
def test_a_bad_tile_address_is_refused_at_the_start(address, monkeypatch):
    monkeypatch.setenv("MICROTRANSIT_TILE_URL", address)
    with pytest.raises(InputError, match=r"MICROTRANSIT_TILE_URL.*must look like"):
        load_settings()


@pytest.mark.parametrize("file", ["dashboard/main.js", "driver/main.js", "ride/main.js"])
def test_a_script_is_kept_by_the_browser_but_checked_each_time(sqlite_api, file):
    headers = sqlite_api.anonymous.get(f"/{file}").headers
    assert (headers["Content-Type"].split(";")[0], headers["Cache-Control"]) == (
        "text/javascript",
        "no-cache",
    )
    again = sqlite_api.anonymous.get(f"/{file}", headers={"If-None-Match": headers["ETag"]})
    assert again.status_code == 304


def test_the_agency_sets_the_units_for_every_browser(make_api):
    chosen = {"distance_unit": "mi", "clock": "12h", "currency": "CAD"}
    shown = make_api(**chosen).anonymous.get("/dashboard/settings.json").json()
    assert shown == chosen | {"tile_url": None, "tile_attribution": None}
