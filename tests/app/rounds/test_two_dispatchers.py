"""A save from a stale screen: it is refused over a colleague's change, and stands beside any other."""

import pytest

from app.accounts.keys import create_key
from tests.service.dispatching import Desk, iso, minute, places
from tests.solver.street import ride, street, van

VAN, BUS = van(), van(start={"index": 30}) | {"id": "bus.b"}


class Stale(Desk):
    """It saves with the ETag that it read first, while Ana works on the same round."""

    def read(self):
        with self.api.database.write() as session:
            self.colleague = self.api.client(create_key(session, role="dispatcher", name="Ana"))
        self.etag = self.api.viewer.get(self.path).headers["ETag"]
        return self

    def ana(self, route, body=None, method="PATCH"):
        reply = self.colleague.request(method, self.path + route, json=body, params={"now": iso(0)})
        assert reply.is_success, reply.text
        return reply.json()["change"]

    def save(self, route, body=None, method="PATCH", merge=True, **headers):
        headers = {"If-Match": self.etag} | {name: str(value) for name, value in headers.items()}
        return self.send(method, route, body, params={"merge": merge}, headers=headers)

    def fleet(self):
        return {kind["id"]: (kind["count"], kind["seats"]) for kind in self.get()["vehicles"]}


def stale_desk(api, **fields):
    requests = ride("a", 5, 15, (5, 30)), ride("b", 10, 20, (40, 60))
    return Stale.planned(api, street(*requests, vehicles=[VAN, BUS], **fields)).read()


@pytest.fixture
def desk(sqlite_api):
    return stale_desk(sqlite_api)


def shown(reply):
    assert reply.status_code == 412, reply.text
    changes = reply.json()["changes"]
    return [(c["by"], f["field"], f["before"], f["after"]) for c in changes for f in c["fields"]]


def test_edits_of_different_vans_and_rules_all_stand(api):
    desk = stale_desk(api, policy={"max_wait_min": 9})
    desk.ana("", {"vehicles": [VAN | {"seats": 7}, BUS, VAN | {"id": "car"}], "policy": {"move_cost": 3}})
    mine = {"vehicles": [VAN | {"count": 2}, BUS | {"seats": 20}], "policy": {"max_wait_min": None}}

    assert desk.save("", mine).status_code == 200

    assert desk.fleet() == {"van": (2, 7), "bus.b": (1, 20), "car": (1, VAN["seats"])}
    assert (desk.get()["policy"]["move_cost"], desk.get()["policy"].get("max_wait_min")) == (3, None)


def test_a_clash_shows_the_colleagues_change_and_is_overruled_only_up_to_it(desk):
    first = desk.ana("", {"vehicles": [VAN | {"seats": 7}, BUS | {"count": 3}]})
    mine = {"vehicles": [VAN | {"seats": 9}, BUS]}
    assert shown(desk.save("", mine)) == [("Ana", "vehicles.van.seats", VAN["seats"], 7)]

    second = desk.ana("", {"vehicles": [VAN | {"seats": 8}, BUS | {"count": 3}]})
    assert shown(desk.save("", mine, Overrule=first)) == [("Ana", "vehicles.van.seats", 7, 8)]

    assert desk.save("", mine, Overrule=second).status_code == 200
    assert desk.fleet() == {"van": (1, 9), "bus.b": (3, BUS["seats"])}


@pytest.mark.parametrize("ana_removes", [True, False])
def test_a_van_that_one_removes_and_the_other_edits_is_a_clash(desk, ana_removes):
    removed, edited = {"vehicles": [VAN]}, {"vehicles": [VAN, BUS | {"seats": 20}]}
    theirs, mine = (removed, edited) if ana_removes else (edited, removed)
    change = desk.ana("", theirs)
    assert shown(desk.save("", mine))[0][1].startswith("vehicles.bus%2Eb")

    assert desk.save("", mine, Overrule=change).status_code == 200
    assert desk.fleet().get("bus.b") == ((1, 20) if ana_removes else None)


def test_hours_that_are_sent_back_as_they_were_read_overwrite_nothing(desk):
    read = desk.get()
    desk.ana("", {"start": iso(-10)})
    assert desk.save("", {"start": read["start"][:16], "end": iso(500)}).status_code == 200
    assert [minute(desk.get()[name]) for name in ("start", "end")] == [-10, 500]


def test_a_booking_is_refused_by_topic(desk):
    desk.ana("/requests/b", {"vehicle": "bus.b-1", "pickup": {"latest": iso(70)}})

    assert shown(desk.save("/requests/b", {"vehicle": "van-1"})) == [("Ana", "vehicle", None, "bus.b-1")]
    [(_, field, before, after)] = shown(desk.save("/requests/b", {"pickup": {"earliest": iso(45)}}))
    assert (field, minute(before), minute(after)) == ("pickup.latest", 60, 70)
    assert len(shown(desk.save("/requests/b", method="DELETE"))) == 2
    assert desk.save("/requests/b", {"vehicle": "bus.b-1", "load": 2}).status_code == 200
    assert desk.save("/requests/a", method="DELETE").status_code == 200


def test_an_edit_of_a_cancelled_booking_says_who_cancelled_it_until_that_is_undone(desk):
    change = desk.ana("/requests/b", method="DELETE")
    assert shown(desk.save("/requests/b", {"load": 2})) == [("Ana", "state", "assigned", "cancelled")]

    desk.ana(f"/changes/{change}/undo", method="POST")
    assert desk.save("/requests/b", {"load": 2}).status_code == 200


@pytest.mark.slow
def test_replanning_and_promising_stand_in_nobodys_way(sqlite_api):
    desk = stale_desk(sqlite_api, replanning={"when_stale": True})
    desk.ana("/vehicles/van-1/out-of-service", method="POST")
    sqlite_api.work()
    desk.do("POST", "/confirm")
    assert desk.save("/requests/a", {"vehicle": "bus.b-1"}).status_code == 200
    assert desk.save("/requests/b", method="DELETE").status_code == 200


def test_without_merge_any_edit_fails_the_save_and_a_driver_is_not_told_of_it(desk):
    desk.ana("", {"name": "Tuesday"})
    [(by, field, _, after)] = shown(desk.save("/requests/a", {"load": 2}, merge=False))
    assert (by, field, after) == ("Ana", "name", "Tuesday")

    report, headers = {"kind": "picked_up", "time": iso(6)}, {"If-Match": desk.etag}
    driver = desk.api.driver(desk.path, "van-1")
    assert shown(driver.post(f"{desk.path}/requests/a/events", json=report, headers=headers)) == []


def test_an_etag_that_the_round_never_had_passes_no_merge(desk):
    for etag in ("nonsense", '"999-0123456789abcdef"', f'"{"9" * 40}-0123456789abcdef"'):
        desk.etag = etag
        assert shown(desk.save("", {"name": "x"})) == shown(desk.save("/requests/a", {"load": 2})) == []


def test_the_log_tells_dispatchers_alone_what_a_booking_held(desk):
    desk.ana("/requests/b", {"wheelchairs": 1})
    [mine, viewers] = (
        log["items"][0]["trips"][0] for log in (desk.do("GET", "/changes"), desk.get("/changes"))
    )
    assert (mine["fields"], viewers["fields"]) == ([{"field": "wheelchairs", "before": 0, "after": 1}], [])


def test_a_repeat_that_adds_the_party_names_who_reported_first(desk):
    desk.colleague.post(f"{desk.path}/requests/a/events", json={"kind": "picked_up", "time": iso(6)})
    reply = desk.report("a", "picked_up", 8, party=2)
    assert reply["notices"] == ["Only the party was recorded: Ana has already reported this, for 06:06."]


def test_a_break_may_end_soon_but_not_hours_on(desk):
    desk.report("a", "dropped_off", 16)
    route = "/vehicles/van-1/breaks"
    assert places(desk.send("POST", route, {"time": iso(17), "until": iso(17 + 300)})) == ["until"]
    desk.do("POST", route, {"time": iso(17), "until": iso(47)})
