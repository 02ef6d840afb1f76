from zoneinfo import ZoneInfo

import pytest

from benchmarks.loads import PSI, trial
from solver.errors import InputError
from solver.formats.tables.profile import Profile
from solver.history.estimate import cautions, estimate_loads, with_loads
from solver.history.trips import PastTrip, read_history
from tests.spreadsheets import as_csv, empty_round

HERE, NEARBY, FAR = (41.931, -87.731), (41.971, -87.771), (41.75, -87.55)
ZONE = ZoneInfo("America/Chicago")


def round_with(**fields):
    pickup = {"lat": HERE[0], "lon": HERE[1], "earliest": "2027-03-02T07:30"}
    return empty_round(requests=[{"id": "a", "pickup": pickup, "dropoff": pickup} | fields])


def trips(count, extra=0, place=HERE, hour=7, booked=1):
    return [PastTrip(booked, booked + extra, *place, hour)] * count


def estimate(history, **fields):
    [found] = estimate_loads(round_with(**fields), history)
    return found


def test_a_full_cell_gives_its_sample_averages():
    found = estimate(trips(1400) + trips(400, 1) + trips(200, 3) + trips(5000, 2, hour=18))
    assert (found.min, found.max, found.trips.area) == (1, 4, 2000)
    assert (found.mean, found.variance) == pytest.approx((1.5, 0.85), abs=0.01)
    assert found.histogram[2] == pytest.approx(0.2, abs=0.002)


@pytest.mark.parametrize("count", [0, 3, 5000])
def test_quiet_trips_never_mean_no_risk(count):
    found = estimate(trips(count))
    assert found.max > found.booked
    assert found.variance > 0
    assert count > 3 or found.mean > 1.2


def test_a_thin_cell_borrows_from_the_nearest_wider_one():
    history = (
        trips(3) + trips(500, 2, NEARBY) + trips(7, place=FAR) + trips(900, hour=12) + trips(11, booked=2)
    )
    found = estimate(history)
    assert list(found.trips.model_dump().values()) == [3, 500, 7, 900, 11]
    assert found.mean == pytest.approx(1 + 2 * 47 / 50, abs=0.03)


def test_a_history_from_elsewhere_draws_a_caution():
    assert cautions([estimate(trips(9, place=NEARBY))]) == []
    assert "check the history's places" in cautions([estimate(trips(9, place=HERE[::-1]))])[0]


def test_one_freak_party_does_not_widen_every_load():
    assert estimate(trips(9000) + trips(1000, 1) + trips(1, 30)).max == 2


def test_a_wheelchair_rider_needs_seats_only_for_companions():
    found = estimate(trips(100, -1) + trips(100, 1), load=0, wheelchairs=1)
    assert (found.booked, found.min, found.trips.area) == (0, 0, 200)
    assert found.mean == pytest.approx(0.5, abs=0.01)


def test_the_estimates_become_the_loads_but_a_counted_party_keeps_its_own():
    round_ = round_with(load=2)
    [found] = estimate_loads(round_, trips(60, 1, booked=2))
    party = with_loads(round_, [found]).requests[0].load.party
    assert (party.booked, party.mean, party.max) == (2, pytest.approx(found.mean), found.max)
    event = {"request": "a", "kind": "picked_up", "time": "2027-03-02T07:31", "party": 3, "vehicle": "van-1"}
    assert estimate_loads(round_.replace(events=[event]), []) == []


def test_a_history_file():
    header = ["Booked Party Size", "Actual", "Origin Lat", "Origin Lng", "Time"]
    rows = [[1, 2, *HERE, cell] for cell in ("3/4/2026 7:05 PM", "2026-07-01T12:30Z", "6:59")]
    past, _ = read_history(as_csv([header, *rows], ";"), ZONE)
    assert past == [PastTrip(1, 2, *HERE, hour) for hour in (19, 7, 6)]
    with pytest.raises(InputError) as caught:
        read_history(as_csv([header, [1, "", *HERE, "7:00"], [1, 1, 0, 0, "soon"]]), ZONE)
    places = [(fault.row, fault.column) for fault in caught.value.faults]
    assert places == [(2, "Actual"), (3, "Time"), (3, "Origin Lat")]


def test_plans_from_the_past_keep_the_futures_overflow_within_psi():
    careful, careless = (
        trial(model, past_trips=600, rounds=3, seed=0, work_limit=0.5) for model in ("tight", "deterministic")
    )
    assert careful.pickups == careless.pickups == 30
    assert careful.worst_chance <= PSI < careless.worst_chance
    assert careful.overflows / careful.pickups <= PSI


@pytest.mark.parametrize(
    "time",
    [
        *("2027-03-02 07:59:59.9", "3/2/2027 7:45 AM", "7:45:10am", "31:10", "7.45", "46448.3125"),
        *(
            "2027-03-02T13:59:00Z",
            "2027-03-02T18:45+05:30",
            "3/3/2027 19:20+05:30",
            "3/3/2027 18:40:00 +0530",
        ),
    ],
)
def test_a_faulty_row_changes_nothing_of_how_its_neighbours_are_read(time):
    header = ["Booked", "Actual", "Lat", "Lon", "Time"]
    rows = [[1, 2, *HERE, time], ["2.0", 1, "41,931", "87.731° W", time]]

    alone, _ = read_history(as_csv([header, *rows]), ZONE)
    beside, notices = read_history(
        as_csv([header, [1, 1, 95, 0, time], *rows]), ZONE, Profile(skip_bad_rows=True)
    )

    assert alone == beside == [PastTrip(1, 2, *HERE, 7), PastTrip(2, 1, *HERE, 7)]
    assert notices == ["Skipped row 2, column Lat: is no real place"]
