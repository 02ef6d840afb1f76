"""Runs on the day itself, by the clock."""

import pytest

from app.log.changes import SERVICE
from app.rounds.commands import Situation
from app.rounds.rounds import find_round
from app.runtime.sweeper import Sweeper
from app.solving.commands import CarryResultOver
from solver.check import find_violations
from solver.dispatch.reading import travel_of
from solver.documents.plan import Plan
from solver.documents.round import Round
from tests.service.agency import CLINIC, MONDAY, TUESDAY, ok
from tests.service.roster_office import AM, codes


def report(office, trip, kind, time):
    office.set_clock(f"{MONDAY}T{time}")
    return office.report(trip, kind, time)


def breaches(office):
    """After a solve, which must also pass the check."""
    plan = Plan.model_validate(office.solve(office.path(MONDAY)))
    round_ = Round.model_validate(ok(office.desk.get(f"{office.path(MONDAY)}/document")))
    assert find_violations(round_, plan, travel_of(round_, plan, None)) == []
    return [breach.rule for breach in plan.breaches]


def test_a_new_driver_keeps_the_riders_and_ends_the_old_link(office):
    [riding], [later] = office.book("09:00"), office.book("11:00")
    path = office.path(MONDAY)
    ann = office.api.driver(path, "am")
    ok(report(office, riding, "picked_up", "09:00"))
    version = ok(ann.get(f"{path}/vehicles/am/run"))["version"]
    office.set_clock(f"{MONDAY}T09:05")

    ok(office.set_runs(am={"vehicle": "14"}))
    run = ok(ann.get(f"{path}/vehicles/am/run"))
    assert (run["crew"]["vehicle"], run["version"]) == ("14", version + 1)
    office.set_clock(f"{MONDAY}T09:06")
    swapped = office.set_runs(am={"driver": "cy"})

    assert (codes(swapped), ok(swapped)["moves"]) == (["link_ended"], [])
    assert ann.get(f"{path}/vehicles/am/run").status_code == 401
    assert office.states([riding, later]) == ["on_board", "assigned"]
    earlier = [(c["vehicle"], c["driver"], c["until"][11:16]) for c in office.kind("am")["earlier_crews"]]
    assert earlier == [("12", "ann", "09:05"), ("14", "ann", "09:06")]
    cy = office.api.driver(path, "am")
    ok(office.desk.post(f"{path}/changes/{ok(swapped)['change']}/undo"))
    assert (office.crews()["am"], len(office.kind("am")["earlier_crews"])) == (("14", "ann"), 1)
    assert cy.get(f"{path}/vehicles/am/run").status_code == 401
    ok(office.set_runs(am={"driver": "cy"}, params={"since": f"{MONDAY}T06:00"}))
    assert "earlier_crews" not in office.kind("am")


@pytest.mark.slow
def test_a_smaller_van_waits_for_those_on_board_and_names_whom_it_cannot_fetch(office):
    [riding], [later] = (office.book(time, wheelchairs=1) for time in ("09:00", "11:00"))
    [walking] = office.book("10:00")
    ok(report(office, riding, "picked_up", "09:00"))
    ok(office.desk.post(f"{office.path(MONDAY)}/vehicles/am/odometer", json={"km": 90_000}))
    assert codes(office.set_runs(am={"vehicle": "car"})) == ["cannot_carry_aboard"]
    ok(report(office, riding, "dropped_off", "09:15"))

    swapped = ok(office.set_runs(am={"vehicle": "car"}))

    assert [(m["from_vehicle"], m["to_vehicle"]) for m in swapped["moves"] if m["to_vehicle"] != "am"] == [
        ("am", "pm")
    ]
    assert "promise" in [breach["rule"] for breach in swapped["breaches"]]
    assert office.states([riding, walking]) == ["done", "assigned"]
    office.set_clock(f"{MONDAY}T09:20")
    ok(office.desk.post(f"{office.path(MONDAY)}/vehicles/am/odometer", json={"km": 1_000}))
    freed = {"vehicle": "12", "driver": "cy", "from": "09:15", "until": "12:00"}
    ok(office.set_runs(extra=freed))
    assert (breaches(office), office.trip(later)["vehicle"]) == ([], "extra")


@pytest.mark.slow
def test_a_van_that_has_done_its_run_can_take_over_one_that_began_meanwhile(office):
    ok(office.set_runs(early={"vehicle": "14", "driver": "cy", "from": "06:00", "until": "08:00"}))
    [trip] = office.book("09:00")
    ok(report(office, trip, "picked_up", "09:00"))

    ok(office.set_runs(am={"vehicle": "14", "driver": "cy"}))

    assert codes(office.set_runs(early={"driver": "bo"})) == ["run_over"]
    assert codes(office.set_runs(early={"until": "10:00"})) == ["in_two_places"] * 2


def test_the_evening_run_waits_while_its_van_is_in_overtime(office):
    [last], [first] = office.book("11:20"), office.book("12:20")
    planned = office.trip(first)["pickup_time"]

    late = report(office, last, "picked_up", "12:05")

    assert "run_held" in codes(late)
    am, pm = ok(office.desk.get(f"{office.path(MONDAY)}/schedule"))["routes"]
    assert f"{MONDAY}T12:00" < am["end_time"] <= pm["start_time"]
    assert office.trip(first)["pickup_time"] > planned
    ok(office.set_runs(pm={"vehicle": "14"}))
    assert ("held_until" in office.kind("pm"), office.trip(first)["pickup_time"]) == (False, planned)


@pytest.mark.slow
def test_a_hold_goes_with_the_report_that_caused_it_and_a_van_that_is_back_holds_nobody(office):
    [last], _ = office.book("11:20"), office.book("14:00")
    late = ok(report(office, last, "picked_up", "11:59"))
    office.api.work()

    ok(office.desk.post(f"{office.path(MONDAY)}/changes/{late['change']}/undo"))

    assert "held_until" not in office.kind("pm")
    office.set_clock(f"{MONDAY}T12:30")
    office.book("15:00")
    assert (breaches(office), "held_until" in office.kind("pm")) == ([], False)
    broken = office.desk.post(f"{office.path(MONDAY)}/vehicles/am/out-of-service")
    assert codes(broken) == ["van_does_another_run"]


@pytest.mark.slow
def test_the_morning_run_waits_for_a_van_that_is_late_back_from_the_night_before(office):
    night = {"id": "night", "vehicle": "12", "driver": "cy", "from": "22:00", "until": "06:00"}
    ok(office.roster(AM, night, end="2027-01-05T06:00"))
    booking = {"rider_id": "u1", "dropoff": CLINIC, "pickup_time": "05:15"}
    [last] = ok(office.desk.post(f"{office.path(MONDAY)}/trips", json=booking))["pickups"]
    office.book("09:00", date=TUESDAY)
    office.set_clock(f"{TUESDAY}T05:58")
    ok(
        office.desk.post(
            f"{office.path(MONDAY)}/requests/{last['request']}/events", json={"kind": "picked_up"}
        )
    )

    Sweeper(office.api.settings, office.api.database).sweep()

    [route] = ok(office.desk.get(f"{office.path(MONDAY)}/schedule"))["routes"]
    assert f"{TUESDAY}T06:05" < route["end_time"] <= office.kind("am", TUESDAY)["held_until"]
    office.book("10:00", date=TUESDAY)
    assert "held_until" in office.kind("am", TUESDAY)


@pytest.mark.slow
def test_a_solve_that_leaves_a_late_plan_standing_is_not_asked_again_unless_the_round_was_edited(office):
    [last] = office.book("11:20")
    ok(report(office, last, "picked_up", "12:05"))
    with office.api.database.read() as session:
        row = find_round(session, round_id=office.trip(last)["round_id"])
        day = office.api.rounds.open(session, row, SERVICE).day
    solved, at = day.plan.model_copy(update={"breaches": []}), Situation(day, None, None, stale=True)

    stale = [CarryResultOver(solved, False, edited=edited).leaves_stale(at, day) for edited in (False, True)]

    assert stale == [False, True]
