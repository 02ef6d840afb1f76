from itertools import pairwise, product

import pytest

from solver.errors import InputError
from solver.formats.rounds import validate_round
from solver.rosters.demand import as_asked, scaled, within_hours
from solver.rosters.shifts import Shift, SizingContext, vans_needed
from solver.rosters.terms import Terms, settled
from tests.service.documents import DEPOT, at, booking, small_round


def setting(document=None, **terms):
    round_ = validate_round(document or small_round(0, start=at(-360), end=at(1080)))
    return SizingContext(round_, settled(Terms(**terms), round_))


@pytest.mark.parametrize(("stretch", "rest"), [(5, 30), (4, 45), (2.5, 10), (6, 30), (1, 20)])
def test_no_stretch_is_too_long_wherever_the_breaks_fall(stretch, rest):
    rules = setting(break_after_hours=stretch, break_min=rest, shortest_hours=1, longest_hours=16)
    for length in rules.lengths():
        windows = rules.break_windows(Shift(0, length))
        assert bool(windows) == (length > 60 * stretch)
        assert len(windows) <= 4
        for starts in product(*windows):
            for before, after in pairwise([-rest, *starts, length]):
                assert 0 <= after - before - rest <= 60 * stretch + 1


def test_terms_come_from_the_fleet_unless_stated():
    van = {"id": "van", "seats": 6, "start": DEPOT, "cost_per_duty_min": 0.5, "max_duration_min": 480}
    document = small_round(0, vehicles=[van | {"max_work_min": 240}], policy={"unserved_cost": 30})

    own, usual, stated = setting(document).terms, setting().terms, setting(document, taxi_cost=0).terms

    assert (own.hourly_cost, own.taxi_cost, own.longest_hours, own.break_after_hours) == (30, 30, 8, 4)
    assert (usual.hourly_cost, usual.taxi_cost, usual.longest_hours, usual.break_after_hours) == (
        60,
        45,
        10,
        5,
    )
    assert stated.taxi_cost == 0
    with pytest.raises(InputError, match="needs a vehicle"):
        setting(small_round(0, vehicles=[]))


def test_a_van_does_a_second_shift_after_its_first():
    assert vans_needed([Shift(0, 240), Shift(240, 600), Shift(120, 300)]) == 2
    assert vans_needed([Shift(0, 240), Shift(240, 600, kind=1)]) == 2


def test_a_past_day_keeps_its_local_times_and_loses_what_dispatch_decided():
    promised = booking(1, vehicle="van-1", promised_from=at(30), promised_until=at(40))
    winter = validate_round(small_round(requests=[promised, booking(2, will_call=True)]))
    summer = validate_round(small_round(0, start="2027-07-01T05:00", end="2027-07-01T20:00"))

    [trip] = as_asked(winter.requests, winter.start.date(), winter.clock.zone, summer)

    assert (
        summer.replace(requests=[trip]).requests[0].pickup.earliest.isoformat() == "2027-07-01T06:30:00-05:00"
    )
    assert (trip.vehicle, trip.promised) == (None, False)


@pytest.mark.parametrize("scale", [0.5, 1, 2.5])
def test_scaled_demand_is_a_valid_round_of_that_many_trips(scale):
    back = {"pickup": booking(1)["dropoff"] | {"earliest": at(150)}, "dropoff": DEPOT}
    returns = [back | {"id": f"back{k}", "return_of": f"r{k}"} for k in range(1, 6)]
    round_ = validate_round(small_round(requests=[*map(booking, range(1, 6)), *returns], end=at(300)))

    trips = within_hours(scaled(lambda _: round_.requests, 0, 1, scale), round_)

    assert len(round_.replace(requests=trips).requests) == 10 * scale
