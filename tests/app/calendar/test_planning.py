"""Days are planned by themselves. The test stands in for the worker, and solves by a work limit."""

from datetime import timedelta

import pytest

from app.calendar import planning
from app.log.changes import SERVICE
from app.rounds import rounds
from app.rounds.solve_tables import SolveRow
from app.solving import leases
from solver.report.risk import risk_report
from solver.solve import solve
from tests.app.calendar.test_changes import phone
from tests.service.agency import MONDAY, TUESDAY, ok
from tests.service.calendar_office import CalendarOffice


def tend(agency, after_s=0):
    """Returns the time limits of the solves that are then queued."""
    agency.now += timedelta(seconds=after_s)
    api = agency.api
    with api.database.write() as session:
        for day in planning.due_days(session):
            planning.tend_day(api.rounds.lock(session, day.round_id, SERVICE))
    with api.database.read() as session:
        return [session.get(SolveRow, run_id).time_limit_s for run_id in api.queued()]


def start(agency, run_id):
    with agency.api.database.write() as session:
        lease = leases.claim(session, run_id=run_id, lease_s=15)
        round_ = rounds.load_round(session, row=rounds.find_round(session, round_id=lease.round_id))
        return lease, round_, leases.current_plan(session, lease=lease)


def finish(agency, lease, round_, previous, *, proven=True):
    plan = solve(round_, work_limit=1, threads=1, previous=previous)
    if not proven:
        plan = plan.model_copy(update={"status": "feasible", "bound": None, "gap": None})
        plan.stats.seconds = lease.time_limit_s
    with agency.api.database.write() as session:
        return leases.finish(
            session, agency.api.rounds, lease=lease, plan=plan, report=risk_report(round_, plan)
        )


def work(agency, **options):
    while queued := agency.api.queued():
        finish(agency, *start(agency, queued[0]), **options)


def planned(agency):
    agency.rider(), agency.rider("u2", "Sam Lee"), agency.order(weekdays=["mon", "tue"])
    agency.calendar(horizon_days=2)
    assert tend(agency, 2) == [3, 3]
    work(agency)
    return agency


@pytest.fixture
def days(agency):
    return planned(agency)


def test_a_burst_of_calls_gets_one_solve_and_the_service_then_comes_to_rest(api, monkeypatch):
    days = planned(CalendarOffice(api, monkeypatch))
    for time in ("10:00", "11:00", "12:00"):
        phone(days, time=time)
        assert tend(days, 1) == []

    assert tend(days, 1) == [3]
    work(days, proven=False)
    assert tend(days, 1) == []
    assert tend(days, 20) == [27]
    work(days, proven=False)
    assert tend(days, 3600) == []


def test_a_solve_that_a_call_overtakes_is_carried_over(days):
    phone(days)
    tend(days, 2)
    lease, *job = start(days, days.api.queued()[0])
    [late] = phone(days, time="15:00")

    with days.api.database.write() as session:
        assert not leases.renew(session, lease=lease, lease_s=15, point=None).outdated
    assert finish(days, lease, *job) == "solved"

    pickup = ok(days.desk.get(f"{days.path(MONDAY)}/requests/{late['request']}/pickup"))
    assert (pickup["state"], pickup["promised_until"]) == ("assigned", late["promised_until"])
    assert len(days.api.queued()) == 1


def test_a_later_days_solve_makes_way_for_a_live_days(days):
    days.calendar(horizon_days=0)
    days.set_clock(f"{MONDAY}T07:00")
    phone(days, TUESDAY)
    tend(days, 2)
    [later] = days.api.queued()
    lease, *_ = start(days, later)
    phone(days, MONDAY)
    tend(days, 2)

    days.now += timedelta(seconds=1)
    with days.api.database.write() as session:
        assert leases.renew(session, lease=lease, lease_s=15, point=None).outdated
        leases.hand_back(session, days.api.rounds, lease=lease)

    assert start(days, later)[0].round_id == days.day(MONDAY)["round_id"]
    assert days.api.queued() == [later]


def test_orders_are_promised_on_the_evening_before(days):
    def promised():
        tend(days)
        return ["promised_until" in days.requests(days.path(date))["order-o1"] for date in (MONDAY, TUESDAY)]

    days.set_clock("2077-02-28T16:59")
    assert promised() == [False, False]
    days.set_clock("2077-02-28T17:00")
    assert promised() == [True, False]
    assert tend(days, 60) == []


@pytest.mark.slow
def test_a_dispatcher_can_keep_one_days_plan(days):
    ok(days.desk.patch(days.path(MONDAY), json={"replanning": {"when_stale": False}}))
    phone(days)

    assert tend(days, 60) == []


@pytest.mark.parametrize("in_full", [None, False])
@pytest.mark.slow
def test_a_promise_has_its_full_width_unless_the_template_says_otherwise(agency, in_full):
    agency.template(policy={"promise_in_full": in_full}, risk={"late_probability": 1})

    [pickup] = phone(planned(agency))

    window = pickup["promised_from"][11:16], pickup["promised_until"][11:16]
    assert window == ("10:00", "10:15" if in_full is None else "10:10")
