"""Records, a kind of day's roster, and the dates that differ from it."""

import pytest

from tests.service.agency import MONDAY, TUESDAY, VAN, faults, ok, template
from tests.service.roster_office import AM, CABIN, PM, RosterOffice, codes

DRY_RUN = {"dry_run": True}


def test_a_run_is_a_vehicle_of_the_round_and_a_bad_roster_is_refused_by_its_own_fields(office):
    lunch = {"earliest": "15:00", "latest": "16:00", "duration_min": 30}
    ok(office.roster(AM, PM | {"breaks": [lunch]}))
    trips = [*office.book("09:00"), *office.book("13:00")]

    assert [office.trip(trip)["vehicle"] for trip in trips] == ["am", "pm"]
    pm = office.kind("pm")
    assert (pm["seats"], pm["crew"]["driver_name"]) == (6, "Bo Clark")
    assert (pm["available_from"], pm["breaks"][0]["latest"]) == tuple(
        f"{MONDAY}T{time}:00-06:00" for time in ("12:00", "16:00")
    )
    stored = ok(office.desk.get("/v1/templates/weekday"))
    assert ok(office.desk.put("/v1/templates/weekday", json=stored)) == stored
    monday = ok(office.desk.get(f"{office.path(MONDAY)}/document"))
    copy = ok(office.desk.put("/v1/templates/copy", json=monday | {"requests": []}))
    assert (copy["vehicles"], copy["runs"]) == ([], stored["runs"])
    assert faults(office.roster(AM, PM | {"from": "11:30"})) == [
        "runs[1].vehicle: White Ford 12 cannot be on both am and pm from 11:30 to 12:00"
    ]
    assert faults(office.roster(AM | {"driver": "zed"})) == ["runs[0].driver: there is no driver 'zed'"]
    assert faults(office.roster(AM | {"breaks": [lunch]}))[0].startswith("runs[0].breaks[0]: a break")
    assert faults(office.roster(AM, PM | {"id": "am"})) == ["runs[1].id: the id 'am' is used twice"]
    mixed = template(vehicles=[VAN], runs=[AM | {"id": "van-2"}])
    assert faults(office.desk.put("/v1/templates/weekday", json=mixed))[0].startswith("runs[0].id")


def test_what_a_date_has_of_its_own_outlasts_changes_to_the_roster(api, monkeypatch):
    office = RosterOffice(api, monkeypatch)
    extra = {"vehicle": "14", "driver": "ann", "from": "13:00", "until": "17:00"}
    ok(office.set_runs(am={"driver": "cy"}, pm={"vehicle": "car"}, extra=extra))
    ok(office.set_runs(TUESDAY, pm=None))

    ok(office.roster(AM | {"vehicle": "14"}, PM | {"vehicle": "14", "until": "19:00"}))

    assert office.crews() == {"am": ("14", "cy"), "pm": ("car", "bo"), "extra": ("14", "ann")}
    assert office.crews(TUESDAY) == {"am": ("14", "ann")}
    pm = office.kind("pm")
    assert (pm["seats"], pm["features"], pm["available_until"][11:16]) == (3, [], "19:00")
    assert "vehicle_name" not in office.kind("am")["crew"]
    refused = office.roster(AM, PM | {"driver": "ann"})
    assert (codes(refused), MONDAY in refused.text) == (["in_two_places"], True)


@pytest.mark.slow
def test_leave_can_be_entered_beyond_the_horizon(office):
    later = "2077-04-05"
    assert office.crews(later)["am"] == ("12", "ann")

    ok(office.set_runs(later, am={"driver": "cy"}))

    assert not office.day(later)["bookable"]
    office.set_clock("2077-04-03T12:00")
    assert (office.day(later)["bookable"], office.crews(later)["am"]) == (True, ("12", "cy"))
    assert office.set_runs("2077-04-04", am=None).status_code == 409
    assert office.set_runs(MONDAY, am=None).status_code == 409


@pytest.mark.slow
def test_nobody_is_in_two_places_across_midnight_by_any_way_in(office):
    night = {"id": "night", "vehicle": "14", "driver": "cy", "from": "22:00", "until": "07:00"}
    hours = {"end": "2027-01-05T07:00"}
    office.calendar(horizon_days=0)  # No two days need exist yet.
    assert codes(office.roster(AM, night | {"driver": "ann"}, **hours))[0] == "in_two_places"
    ok(office.roster(AM, night, **hours))
    assert office.kind("night")["available_until"] == f"{TUESDAY}T07:00:00-06:00"

    assert codes(office.set_runs(TUESDAY, am={"driver": "cy"})) == ["in_two_places"]
    am = office.kind("am", TUESDAY)
    by_hand = {"vehicles": [am | {"crew": {"vehicle": "14"}}]}
    assert codes(office.desk.patch(office.path(TUESDAY), json=by_hand)) == ["in_two_places"]

    shortened = ok(office.set_runs(night={"until": "06:00"}))
    ok(office.set_runs(TUESDAY, am={"driver": "cy"}))
    undo = office.desk.post(f"{office.path(MONDAY)}/changes/{shortened['change']}/undo")
    assert codes(undo) == ["in_two_places"]


@pytest.mark.slow
def test_a_record_reaches_coming_days_with_a_preview_and_leaves_the_past_alone(office):
    office.book("09:00", date=TUESDAY, wheelchairs=1)
    ok(office.set_runs("2077-03-03", am={"vehicle": "14"}, pm={"vehicle": "14"}))
    monday = office.path(MONDAY)
    office.calendar(horizon_days=2)
    office.set_clock(f"{MONDAY}T23:00")

    shown = ok(office.desk.patch("/v1/vehicles/12", json={"wheelchairs": 0}, params=DRY_RUN))
    assert office.kind("am", TUESDAY)["wheelchairs"] == 1
    done = ok(office.desk.patch("/v1/vehicles/12", json={"wheelchairs": 0}))
    ok(office.desk.patch("/v1/drivers/ann", json={"name": "Ann Clark"}))

    assert shown == done
    assert [day["date"] for day in done["days"]] == [TUESDAY]
    assert [(entry["news"], entry["name"]) for entry in done["to_tell"]] == [("no_vehicle", "Mary Johnson")]
    was, comes = ok(office.desk.get(monday))["vehicles"][0], office.kind("am", TUESDAY)
    assert [(k["wheelchairs"], k["crew"]["driver_name"]) for k in (was, comes)] == [
        (1, "Ann Ruiz"),
        (0, "Ann Clark"),
    ]
    ok(office.roster(AM | {"vehicle": "14"}, PM))  # The record's change did not become the date's own.
    assert office.kind("am", TUESDAY)["wheelchairs"] == 1


@pytest.mark.slow
def test_a_record_is_retired_only_once_no_run_needs_it(office):
    ok(office.set_runs(am={"driver": "cy"}))
    refusals = [office.desk.delete(f"/v1/drivers/{name}").json()["errors"][0] for name in ("ann", "cy")]
    assert [each["values"]["days"] for each in refusals] == [["weekday"], [MONDAY]]

    ok(office.desk.delete("/v1/vehicles/14"))

    assert [van["id"] for van in office.items("/v1/vehicles")] == ["12", "car"]
    assert len(office.items("/v1/vehicles", retired=True)) == 3
    assert codes(office.set_runs(am={"vehicle": "14"})) == ["retired"]
    assert office.desk.post("/v1/vehicles", json={"id": "14"} | CABIN).status_code == 409
    assert "555-0170" not in office.api.viewer.get("/v1/drivers").text
    assert "555-0170" not in office.api.viewer.get(f"/v1/days/{MONDAY}/runs").text


@pytest.mark.slow
def test_two_dispatchers_may_change_different_things_but_not_the_same(office):
    seen = {"If-Match": office.desk.get(f"/v1/days/{MONDAY}/runs").headers["ETag"]}
    ok(office.set_runs(am={"driver": "cy"}, headers=seen))

    ok(office.set_runs(am={"vehicle": "14"}, headers=seen))

    assert office.set_runs(am={"driver": "bo"}, headers=seen).status_code == 412
    assert office.crews()["am"] == ("14", "cy")
