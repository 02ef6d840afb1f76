"""Other programs' ways to write a booking, beyond those of the field files."""

from datetime import UTC, date

import pytest

from solver.errors import InputError
from solver.formats.bookings.days import rows_by_date
from solver.formats.bookings.layout import BOOKINGS
from solver.formats.tables.profile import Profile
from solver.formats.tables.table import Table
from solver.history.trips import read_history
from tests.spreadsheets import as_csv, empty_round, imported, one_request, refusal, table

NIGHT = empty_round("2027-03-02T22:00", "2027-03-03T03:00")


@pytest.mark.parametrize(
    ("round_", "cell", "window"),
    [
        *((None, cell, "08:00 08:30") for cell in ("8:00 \u2013 8:30", "8-8:30 AM", "8am to 8:30am")),
        (None, "2027-03-02 08:00-08:30", "08:00 08:30"),
        (None, "11:30-12:15 PM", "11:30 12:15"),
        (None, "1:00-1:30 PM", "13:00 13:30"),
        (None, "12:45-1:15", "12:45 13:15"),
        (None, "2027-03-02T06:30-08:00", "08:30 08:45"),
        (None, "2027-03-02 06:30:00-08:00", "08:30 08:45"),
        (NIGHT, "23:45-00:15", "23:45 00:15"),
        (NIGHT, "11:45-12:15 AM", "23:45 00:15"),
    ],
)
def test_ranges_are_told_from_offsets(round_, cell, window):
    stop = one_request(round_, pickup_time=cell).pickup
    assert f"{stop.earliest:%H:%M} {stop.latest:%H:%M}" == window


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"pickup_time": "09:00-08:30"}, "ends before it starts"),
        ({"pickup_latest": "08:00-08:30"}, "is a range"),
        ({"round_trip": "No", "return_time": "9:00"}, "no round trip"),
        ({"appointment_time": "10:00", "return_time": "9:00"}, "column return_time: must be 10:00 or later"),
        ({"Mobility Aid": "Hoyer"}, "not a known mobility aid"),
        ({"Ambulatory": "No"}, "does not walk"),
        *(({name: "Y"}, f"column {name}: is not read") for name in ("O2", "Bariatric", "Escort Name", "LOS")),
        ({"Confirmed": "No"}, "column Confirmed: is not read"),
        ({"Agency Pickup Time": "9:00"}, "is not read"),
        ({"Notes": "bring the wheelchair van"}, "column Notes: is not read"),
        ({"Status": "Pending"}, "not a known status"),
    ],
)
def test_what_is_in_doubt_is_not_booked(cells, message):
    assert message in str(refusal(as_csv(table(cells))))


def test_columns_that_change_no_ride_need_no_choice():
    harmless = {"Member Name": "Ann", "Phone #": 5, "Fare": 2, "Date of Birth": "1/2/50", "Pickup Zip": 60618}
    assert one_request(**harmless, Oxygen="No", Notes="ring twice", Leg="").load.booked == 1


def test_a_wheelchair_column_that_another_displaces_still_waits():
    data = as_csv(table({"Wheelchair": "Y", "Chair": "N"}))
    assert "column Wheelchair: is not read" in str(refusal(data, column=["wheelchairs=Chair"]))


@pytest.mark.parametrize(
    ("cells", "party"),
    [
        ({"Space Type": "Stretcher"}, (0, 1, ["stretcher"])),
        ({"Mobility Factors": "Walker; Lift", "Escorts": 1}, (2, 0, ["lift"])),
        ({"Ambulatory": 2, "Wheelchair Count": 1}, (2, 1, [])),
    ],
)
def test_kinds_of_rider(cells, party):
    request = one_request(**cells)
    assert (request.load.booked, request.wheelchairs, request.needs) == party


def test_a_round_trip_without_a_time_comes_back_on_call():
    _, back = imported(as_csv(table({"id": "a", "pickup_time": "8:00", "Round Trip": "Y"}))).requests
    assert (back.id, back.will_call, back.return_of) == ("a-return", True, "a")


def test_a_will_call_ends_its_riders_chain():
    def leg(name, start, end, **cells):
        places = {"pickup_lat": start, "dropoff_lat": end, "pickup_lon": -87.7}
        return {"id": name, "rider_id": "u"} | places | cells

    legs = [
        leg("a", 41.9, 41.91, pickup_time="8:00"),
        leg("b", 41.91, 41.92, pickup_time="10:00", return_of="a"),
        leg("c", 41.92, 41.9, pickup_time="Will call"),
    ]
    assert [request.return_of for request in imported(as_csv(table(*legs))).requests] == [None, "a", "b"]


def dated(*days):
    return as_csv(table(*({"id": name, "date": day} for name, day in zip("abc", days, strict=False))))


def test_the_third_of_february_is_not_the_second_of_march():
    result = imported(dated("2/3/2027", "2/15/2027", "3/2/2027"), skip_other_days=True)
    assert [request.id for request in result.requests] == ["c"]
    assert "may be" in str(refusal(dated("2/3/2027", "3/2/2027"), skip_other_days=True))
    assert "for another day" in str(refusal(dated("2/3/2027", "2/15/2027")))


def test_a_file_is_read_for_each_of_its_dates():
    def read(*among):
        rows = Table(dated("3/2/2027", "3/4/2027", "3/2/2027"), BOOKINGS, Profile())
        days = rows_by_date(rows, among)
        rows.raise_faults(good_rows=0)
        return {day.day: [row.cells["id"] for row in found.live] for day, found in days.items()}

    assert read(date(2027, 3, 2)) == {2: ["a", "c"], 4: ["b"]}
    with pytest.raises(InputError, match="may be 2027-02-03 or 2027-03-02"):
        read()


def test_a_history_keeps_its_no_shows():
    rows = [f"1,0,41.9,-87.7,7:00,{status}" for status in ("No Show", "Cancelled", "XX")]
    trips, _ = read_history("\n".join(["booked,actual,lat,lon,time,status", *rows]).encode(), UTC)
    assert len(trips) == 2
