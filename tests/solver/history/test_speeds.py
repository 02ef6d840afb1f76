"""The drives here are synthetic: a town whose true times are known."""

import math
import random
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from solver.documents.request import Place
from solver.documents.round import Round
from solver.errors import InputError
from solver.formats.rounds import parse_round, round_text
from solver.history.drives import Boarding, History, PastDrive, kinds_of, read_drives
from solver.history.learning import learn
from solver.model.drives import Drives
from solver.travel.sources import estimate, travel_times
from tests.solver.street import street

MONDAY = datetime.fromisoformat("2027-03-01")
HOME, CLINIC = Place(lat=41.85, lon=-87.70), Place(lat=41.88, lon=-87.66)
HEADER = "start,seconds,pickup_lat,pickup_lon,dropoff_lat,dropoff_lon"


def town(day=MONDAY, **fields):
    vans = [{"id": "van", "seats": 4, "start": dict(HOME)}]
    return Round.model_validate({"start": day, "end": day + timedelta(hours=23), "vehicles": vans} | fields)


def true_minutes(origin, destination, start):
    rush = 1.4 if start.hour in (7, 8, 9) and start.weekday() < 5 else 1
    return 3 * estimate(town()).minutes(origin, destination) ** 0.65 * rush


def drives(count, seed=0, spread=0.25):
    rng, found = random.Random(seed), []
    for _ in range(count):
        ends = [Place(lat=rng.uniform(41.8, 41.92), lon=rng.uniform(-87.75, -87.6)) for _ in range(2)]
        start = MONDAY + timedelta(days=rng.randrange(14), hours=rng.uniform(6, 20))
        minutes = true_minutes(*ends, start) * rng.lognormvariate(-(spread**2) / 2, spread)
        found.append(PastDrive(start, minutes, *ends, kinds_of(start)))
    return found


def printed(round_, past, boardings=(), roads=None):
    return parse_round(round_text(learn(round_, History(past, [*boardings]), roads).applied(round_)).encode())


def minutes(round_, hour):
    return Drives(round_, travel_times(round_)).at(HOME, CLINIC, 60 * hour)


def test_the_printed_round_has_the_true_means_and_spread_of_its_kind_of_day():
    past = drives(2000)
    for day in (MONDAY, MONDAY + timedelta(days=5)):
        learned = printed(town(day), past)
        for hour in (8.5, 14.5):
            truth = true_minutes(HOME, CLINIC, day + timedelta(hours=hour))
            assert minutes(learned, hour) == pytest.approx(truth, rel=0.12)
    assert math.hypot(learned.travel.spread.drive, learned.travel.spread.day) == pytest.approx(0.25, abs=0.02)


def test_the_stated_error_is_that_of_new_drives():
    fit, later = learn(town(), History(drives(600), [])), drives(1500, seed=1)
    rounds = {day: fit.applied(town(MONDAY + timedelta(days=day))) for day in (0, 5)}
    times = {day: Drives(each, travel_times(each)) for day, each in rounds.items()}
    planned = [times[5 * bool(d.kinds)].at(d.origin, d.destination, 60 * d.start.hour) for d in later]
    error = np.median(np.abs(np.array(planned) / [d.minutes for d in later] - 1))
    assert fit.speeds.accuracy.error == pytest.approx(error, abs=0.025)
    assert fit.speeds.accuracy.error_before > error + 0.03
    assert 0.07 < fit.speeds.accuracy.beyond_90th < 0.13


@pytest.mark.parametrize(("count", "most"), [(0, 1), (19, 1), (25, 1.3)])
def test_few_drives_move_the_times_little(count, most):
    slow = [d._replace(minutes=3 * estimate(town()).minutes(d.origin, d.destination)) for d in drives(count)]
    assert 1 <= minutes(printed(town(), slow), 12) / minutes(town(), 12) <= most


def test_lengths_and_hours_that_were_never_driven_follow_the_others():
    usual = estimate(town()).minutes
    short = [d for d in drives(3000) if usual(d.origin, d.destination) < 10 and d.start.hour < 13]
    slow = [d._replace(minutes=2.5 * usual(d.origin, d.destination)) for d in short]
    learned, far = printed(town(), slow), Place(lat=42.05, lon=-87.7)
    drive = Drives(learned, travel_times(learned)).at(HOME, far, 60 * 21)
    assert drive == pytest.approx(2.5 * usual(HOME, far), rel=0.1)


def test_some_wild_drives_change_nothing():
    clean, rng = drives(600), random.Random(0)
    wild = [d._replace(minutes=d.minutes * rng.choice([-1, 0, 0.01, 6, 60])) for d in drives(120, seed=2)]
    before, after = printed(town(), clean), printed(town(), clean + wild)
    assert minutes(after, 12) == pytest.approx(minutes(before, 12), rel=0.03)
    assert after.travel.spread.drive == pytest.approx(before.travel.spread.drive, abs=0.02)


def test_times_that_have_nothing_to_do_with_their_drives_are_not_learnt():
    rng = random.Random(0)
    noise = [drive._replace(minutes=rng.uniform(0, 90)) for drive in drives(300)]
    fit = learn(town(), History(noise, []))
    assert (fit.speeds.accuracy.verdict, fit.applied(town()).travel.correction) == ("too_dirty", None)


def test_boarding_is_learnt_with_wheelchairs_apart():
    rng = random.Random(0)
    timed = [
        Boarding(mean * rng.lognormvariate(-0.045, 0.3), chair)
        for mean, chair in [(1.5, False)] * 300 + [(6, True)] * 100 + [(200, False), (0, True)] * 20
    ]
    learned = printed(town(), [], timed)
    assert learned.policy.service_min == pytest.approx(1.5, rel=0.1)
    assert learned.policy.wheelchair_service_min == pytest.approx(6, rel=0.15)
    assert learned.travel.spread.stop == pytest.approx(0.3, abs=0.05)
    assert printed(town(), [], timed[300:305]).policy == town().policy


def test_a_matrix_is_corrected_from_indexes():
    rng = random.Random(0)
    pairs = [rng.sample(range(41), 2) for _ in range(400)]
    rows = [f"2027-03-02 {rng.randrange(24)}:00,{2 * abs(a - b)},{a},{b}" for a, b in [*pairs, (0, 99)]]
    history, _ = read_drives("\n".join(["start,minutes,pickup_index,dropoff_index", *rows]).encode(), UTC)
    learned = printed(street(), history.drives)
    assert Drives(learned, travel_times(learned)).at(Place(index=0), Place(index=20), 0) == pytest.approx(
        40, rel=0.05
    )


def test_a_correction_does_nothing_to_another_source():
    learned = printed(town(), drives(200))
    other = learned.travel.model_copy(update={"hourly": None})
    other.correction = other.correction.model_copy(update={"of": "osrm"})
    assert minutes(learned.replace(travel=other), 12) == minutes(town(), 12)


@pytest.mark.parametrize(
    ("start", "seconds"),
    [
        ("2027-03-25T07:30", "1440"),
        ("3/25/2027 7:30 AM", '"1,440"'),
        ("25.03.2027 07:30", "0:24:00"),
        ("2027-03-25T08:30+01:00", "1440.0"),
    ],
)
def test_times_are_read_as_people_write_them(start, seconds):
    history, _ = read_drives(f"{HEADER}\n{start},{seconds},41.8,-87.7,41.9,-87.6".encode(), UTC)
    assert [(str(drive.start), drive.minutes) for drive in history.drives] == [("2027-03-25 07:30:00", 24)]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("7:30,60,41.8,-87.7,41.9,-87.6", "has no date"),
        ("3/4/2027 7:30,60,41.8,-87.7,41.9,-87.6", "two ways"),
        ("2027-03-04 7:30,long,41.8,-87.7,41.9,-87.6", "not a number"),
        ("2027-03-04 7:30,60,141.8,-87.7,41.9,-87.6", "pickup_lat"),
        ("2027-03-04 7:30,60,41.8,,41.9,-87.6", "is empty"),
    ],
)
def test_a_bad_row_is_named(row, cause):
    with pytest.raises(InputError, match=cause):
        read_drives(f"{HEADER}\n{row}".encode(), UTC)
