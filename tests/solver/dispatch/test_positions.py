"""A vehicle's position moves its times. Houses lie a kilometre and a minute apart, along a meridian."""

import os

import pytest

from solver.dispatch.bookings import confirm
from solver.dispatch.positions import Fix, Sighting, follow
from solver.documents.request import Place
from solver.report.limits import limits_at_risk
from tests.solver import street as streets
from tests.solver.dispatch import test_messy_days as messy
from tests.solver.dispatch.logged import logged, take_back
from tests.solver.dispatch.test_undo import report
from tests.solver.street import at, breaches, planned, replanned, ride, street, times, van, vehicles
from tests.solver.test_late_limit import checked

A_KM = 0.0089932
BY_ESTIMATE = {"source": "estimate", "detour": 1, "speed_kmh": 60}


def house(number):
    return {"lat": 41 + A_KM * number, "lon": -87.0}


@pytest.fixture(autouse=True)
def houses_on_the_map(monkeypatch):
    by_index = streets.stop
    monkeypatch.setattr(streets, "stop", lambda number, window=None: by_index(number, window) | house(number))


class Phone:
    """It keeps what the service keeps between positions, and counts the changes."""

    def __init__(self, day, vehicle="van-1"):
        self.day, self.seen, self.changes = day, Sighting(vehicle, None), 0

    def at(self, number, minute, now=None):
        seen = self.seen._replace(fix=Fix(Place(**house(number)), at(minute)), previous=self.seen.fix)
        day, passed = follow(self.day, seen, now=at(minute if now is None else now))
        self.seen, self.changes = seen._replace(passed=passed), self.changes + (day is not self.day)
        self.day = logged(lambda _: day, "replanning")(self.day)
        return {name: tuple(map(round, pair)) for name, pair in times(day.plan).items()}


def morning(count=1, **fields):
    rides = ride("a", 10, 20, (30, 45)), ride("b", 22, 30, (60, 75))
    return confirm(planned(street(*rides, vehicles=[van(count)], **{"travel": BY_ESTIMATE} | fields)))


AS_PLANNED = {"a": (30, 40), "b": (60, 68)}


def test_a_van_45_km_from_a_pickup_due_in_10_minutes_is_late_for_it_and_for_what_follows():
    phone = Phone(morning())
    assert phone.at(55, 20) == {"a": (65, 75), "b": (77, 85)}
    assert {("promise", "a"), ("promise", "b")} <= breaches(checked(phone.day).plan)
    assert limits_at_risk(phone.day)[0].request == "a"


def test_the_longer_drive_from_a_position_varies_like_any_other():
    phone = Phone(morning(travel=BY_ESTIMATE | {"spread": {"drive": 0.25, "day": 0, "stop": 0}}))
    assert phone.at(26, 20)["a"] == (36, 46)
    # Its promise ends at 40, so 16 minutes must become 20: 1 - Φ((ln 1.25 + 0.25² / 2) / 0.25).
    assert phone.day.plan.routes[0].stops[0].late_risk == pytest.approx(0.154, abs=0.005)


def test_a_solve_gives_its_rider_another_van_although_the_first_is_on_its_way():
    phone = Phone(morning(2))
    phone.at(55, 20)
    day = replanned(messy.advance(phone.day, at(21)))
    assert (vehicles(day.plan)["a"], day.plan.breaches) == ("van-2", [])


def test_a_matrix_gives_the_pace_of_the_leg():
    phone = Phone(morning(travel=dict(street().travel)))
    assert phone.at(2, 28)["a"] == (36, 46)


@pytest.mark.parametrize("early", [0, 2])
def test_a_van_that_keeps_to_its_plan_and_reports_nothing_changes_nothing(early):
    phone, way = Phone(morning()), {20: 0, 30: 10, 40: 20, 42: 22, 60: 22, 68: 30, 98: 0}
    for (start, first), (end, last) in zip(way.items(), [*way.items()][1:], strict=False):
        for step in range(2 * (end - start)):
            phone.at(first + (last - first) * step / 2 / (end - start), start - early + step / 2)
    assert phone.changes == 0


def test_a_van_in_a_jam_is_put_off_every_three_minutes_and_its_pickup_is_not_assumed():
    phone = Phone(morning())
    for step in range(6 * 20 + 1):
        planned_for = phone.at(8, 28 + step / 6)["a"][0]
    assert (planned_for, phone.changes, phone.day.boarded("a")) == (48, 6, False)
    assert [a.kind for a in phone.day.timetable("van-1").past] == ["waypoint"]


def test_a_van_that_catches_up_takes_the_delay_and_its_breaches_back():
    phone = Phone(morning())
    phone.at(40, 12)
    assert (phone.at(12, 26), checked(phone.day).plan.breaches) == (AS_PLANNED, [])


def test_a_pickup_is_assumed_unless_the_van_cannot_have_made_it():
    assert Phone(morning()).at(14, 34) == AS_PLANNED
    assert Phone(morning()).at(55, 34)["a"] == (79, 89)


def test_a_van_that_is_kept_at_a_door_is_late_for_the_stops_after_it():
    phone = Phone(report(morning(), "a", "arrived", 30))
    assert phone.at(10, 38)["a"] == (30, 48)


def test_a_late_report_of_the_stop_before_leaves_the_delay():
    phone = Phone(report(morning(), "a", "arrived", 30))
    late = phone.at(10, 38)
    assert times(checked(report(phone.day, "a", "picked_up", 30)).plan)["a"] == late["a"] == (30, 48)


def test_wild_stale_and_overtaken_positions_move_nothing():
    phone = Phone(morning())
    phone.at(2, 22)
    phone.at(60, 22.2)
    assert phone.changes == 0
    assert phone.at(60, 22.4)["a"][0] == 72
    assert Phone(morning()).at(-4000, 22) == Phone(morning()).at(55, 20, now=26) == AS_PLANNED
    assert Phone(report(morning(), "a", "picked_up", 30)).at(55, 29, now=31) == AS_PLANNED


def test_a_report_outranks_a_position_and_can_be_taken_back():
    phone = Phone(morning())
    late = phone.at(30, 25)
    reported = checked(report(phone.day, "a", "picked_up", 31))
    assert times(reported.plan)["a"] == (31, 41)
    assert times(take_back(reported, "a", "picked_up").plan)["a"] == late["a"]


class WatchedDay(messy.MessyDay):
    def __init__(self, seed):
        super().__init__(seed, chained=seed % 4 in (1, 2))
        self.phones = [Phone(self.day, name) for name in self.day.vehicles]

    def call(self):
        super().call()
        phone = self.rng.choice(self.phones)
        phone.day = self.day
        phone.at(self.rng.uniform(0, 30), round(self.minute, 1))
        self.day = phone.day
        self.verify(self.day)


SEEDS = range(int(os.environ.get("MICROTRANSIT_TEST_DAYS", 2)))


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_a_messy_day_with_vans_all_over_the_place_strands_nobody(seed):
    day = WatchedDay(seed)
    day.run()
    assert sum(phone.changes for phone in day.phones) > 10
