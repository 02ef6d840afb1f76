import pytest

from tests.spreadsheets import as_csv, empty_round, one_request, refusal, table

NIGHT = empty_round("2027-03-02T22:00", "2027-03-03T03:00")
TWO_DAYS = empty_round("2027-03-02T06:00", "2027-03-03T20:00")
SPRING = empty_round("2027-03-13T23:00", "2027-03-14T06:00")
AUTUMN = empty_round("2027-11-06T23:00", "2027-11-07T06:00")


def window(stop):
    return stop.earliest.isoformat(), stop.latest.isoformat()


@pytest.mark.parametrize(
    "cell",
    [
        *("7:30", "7:30 AM", "7:30am", "7:30\u202fa.m.", "07:30:00", "0730", "730", "7.30", "7h30", "0,3125"),
        *("2027-03-02T07:30", "2027-03-02 07:30:00.000", "2027-03-02T13:30Z", "2027-03-02T08:30:00-05:00"),
        *("3/2/2027 7:30 AM", "03/02/27 07:30", "2/3/2027 7:30", "02.03.2027 07:30", "2027/03/02 07:30"),
        *("2-Mar-27 7:30", "Tuesday, March 2nd, 2027 at 7:30 AM", "20270302T073000", "46448.3125", "13:30Z"),
    ],
)
def test_ways_to_write_half_past_seven(cell):
    assert window(one_request(pickup_time=cell).pickup) == (
        "2027-03-02T07:30:00-06:00",
        "2027-03-02T07:45:00-06:00",
    )


@pytest.mark.parametrize(
    ("round_", "cells", "expected"),
    [
        (None, {"pickup_time": "12:10 PM"}, "2027-03-02T12:10:00-06:00"),
        (None, {"pickup_time": "1 pm"}, "2027-03-02T13:00:00-06:00"),
        (NIGHT, {"pickup_time": "23:50"}, "2027-03-02T23:50:00-06:00"),
        (NIGHT, {"pickup_time": "12:10 AM"}, "2027-03-03T00:10:00-06:00"),
        (NIGHT, {"pickup_time": "25:10"}, "2027-03-03T01:10:00-06:00"),
        (NIGHT, {"pickup_time": "3/3/2027 0:10"}, "2027-03-03T00:10:00-06:00"),
        (NIGHT, {"pickup_time": "0:10", "date": "3/2/2027 12:00:00 AM"}, "2027-03-03T00:10:00-06:00"),
        (TWO_DAYS, {"pickup_time": "7:30", "date": "2027-03-03"}, "2027-03-03T07:30:00-06:00"),
        (SPRING, {"pickup_time": "3:10"}, "2027-03-14T03:10:00-05:00"),
        (AUTUMN, {"pickup_time": "1:30-06:00"}, "2027-11-07T01:30:00-06:00"),
        (AUTUMN, {"pickup_time": "2027-11-07T01:30-05:00"}, "2027-11-07T01:30:00-05:00"),
    ],
)
def test_the_round_settles_the_day(round_, cells, expected):
    assert one_request(round_, **cells).pickup.earliest.isoformat() == expected


def test_shorthand_windows_last_real_minutes_across_clock_changes():
    spring = one_request(SPRING, pickup_time="1:55").pickup
    assert window(spring) == ("2027-03-14T01:55:00-06:00", "2027-03-14T03:10:00-05:00")
    autumn = one_request(AUTUMN, appointment_time="1:10-06:00").dropoff
    assert window(autumn) == ("2027-11-07T01:40:00-05:00", "2027-11-07T01:10:00-06:00")


def test_a_window_column_overrides_the_length_of_a_shorthand():
    request = one_request(pickup_time="7:30", pickup_latest="8:00", pickup_window="Soft")
    assert (request.pickup.latest.hour, request.pickup.window) == (8, "soft")


@pytest.mark.parametrize(
    ("round_", "cells", "message"),
    [
        (None, {"pickup_time": "5:59"}, "outside the round"),
        (None, {"pickup_time": "7:30 PM"}, "outside the round"),
        (None, {"pickup_time": "3/9/2027 7:30"}, "outside the round"),
        (None, {"pickup_time": "7:30", "date": "2027-03-09"}, "column date: '2027-03-09' is outside"),
        *((None, {"pickup_time": cell}, "is not a time") for cell in ("7", "7:61", "13:00 AM", "2027-03-02")),
        (NIGHT, {"pickup_time": "2027-03-02"}, "is not a time"),
        (TWO_DAYS, {"pickup_time": "7:30"}, "occurs twice in the round; add the date"),
        (SPRING, {"pickup_time": "2:30"}, "needs an offset: 2027-03-14 02:30 does not exist"),
        (AUTUMN, {"pickup_time": "11/7/2027 1:30 AM"}, "needs an offset: 2027-11-07 01:30 occurs twice"),
        (
            None,
            {"pickup_earliest": "8:00", "pickup_latest": "7:00"},
            "column pickup_latest: the window closes",
        ),
        (None, {"pickup_time": "8:00", "pickup_earliest": "7:00"}, "differs from pickup_earliest"),
        (None, {"pickup_time": "9:00", "appointment_time": "8:00"}, "before the pickup"),
    ],
)
def test_refused_times(round_, cells, message):
    assert message in str(refusal(as_csv(table(cells)), round_))
