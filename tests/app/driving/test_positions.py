"""Positions that a phone sends by the clock, and what dispatchers and riders then see."""

import pytest

from tests.app.driving.test_by_the_clock import Radio, clock  # noqa: F401
from tests.app.rounds.test_road_cache import cells_stored
from tests.osrm import corner
from tests.service.agency import ok
from tests.service.dispatching import document, iso, minute
from tests.service.replay import assert_log_gives_day
from tests.solver.dispatch.test_positions import BY_ESTIMATE, house, houses_on_the_map  # noqa: F401
from tests.solver.street import ride, street, times, van


def morning(api):
    desk = Radio.planned(api, street(ride("a", 10, 20, (30, 45)), vehicles=[van()], travel=BY_ESTIMATE))
    desk.do("POST", "/confirm")
    phone = api.driver(desk.path, "van-1")
    return desk, lambda **body: ok(phone.post(f"{desk.path}/vehicles/van-1/position", json=body))


def test_a_far_van_changes_the_times_the_riders_estimate_and_the_alerts_with_one_change(api, clock):  # noqa: F811
    desk, send = morning(api)
    booked = desk.do("POST", "/requests", document(ride("b", 20, 21, (150, 160))))["last_change"]
    for step in range(6):
        clock(20 + step / 6)
        send(**house(55))

    follows = ok(api.dispatcher.get(f"/v1/trips/{desk.pickup('a')['trip']}/vehicle"))
    assert minute(follows["eta"]) == times(desk.plan())["a"][0] == 65
    assert desk.get("/at-risk")["items"][0]["slack_min"] == pytest.approx(-25, abs=0.01)
    [change] = [c for c in desk.get("/changes", automatic=True)["items"] if c["id"] > booked]
    assert (change["kind"], change["can_be_undone"]) == ("position", False)
    desk.do("POST", f"/changes/{booked}/undo")
    assert times(desk.plan()) == {"a": (65, 75)}
    assert_log_gives_day(api.database, desk.id)


def test_a_rough_position_and_a_fast_clock_put_nothing_ahead(sqlite_api, clock):  # noqa: F811
    desk, send = morning(sqlite_api)
    clock(20)
    send(**house(55), accuracy_m=3000)
    assert times(desk.plan())["a"][0] == 30
    clock(20.5)
    send(**house(55), time=iso(29))
    assert (desk.now(), times(desk.plan())["a"][0]) == (20.5, 65.5)


@pytest.mark.slow
def test_on_roads_the_server_times_the_drive_and_no_position_is_stored(make_api, town_roads, clock):  # noqa: F811
    api = make_api("sqlite", osrm_url=town_roads)
    request = {"id": "a", "pickup": corner(1, 1) | {"earliest": iso(30)}, "dropoff": corner(2, 2)}
    round_ = document(street(vehicles=[van(start=corner(0, 0))], travel={})) | {"requests": [request]}
    desk = Radio(api, api.solved(round_))
    stored = cells_stored(api)

    clock(29)
    desk.do("POST", "/vehicles/van-1/position", corner(15, 60))
    assert minute(desk.pickup("a")["pickup_time"]) == 30  # It is off the map.
    desk.do("POST", "/vehicles/van-1/position", corner(15, 15))

    assert (minute(desk.pickup("a")["pickup_time"]) > 35, cells_stored(api)) == (True, stored)
