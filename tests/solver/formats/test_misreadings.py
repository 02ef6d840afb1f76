"""Ordinary exports that could be taken for something else without a word."""

import pytest
from openpyxl.styles import Font

from solver.formats.tables.workbook import Workbook
from tests.spreadsheets import as_csv, as_xlsx, empty_round, imported, one_request, refusal, table

NIGHT = empty_round("2027-03-02T22:00", "2027-03-03T03:00")


def column(header, *cells):
    """A file with a booking for each cell, whose ids are a, b and so on."""
    return as_csv(table(*({"id": name, header: cell} for name, cell in zip("abcdefgh", cells, strict=False))))


def ids(result):
    return "".join(request.id for request in result.requests)


def test_ordinary_headers_for_people_and_wheelchairs_are_read():
    request = one_request(**{"Total Passengers": 3, "Wheelchair Count": 1})

    assert (request.load.booked, request.wheelchairs) == (2, 1)


@pytest.mark.parametrize(
    ("header", "ours"),
    [
        ("AM/WC", "wheelchairs"),
        ("UsesWheelchair", "wheelchairs"),
        ("Passenger Types", "passengers"),
        ("Sch Time in HH:MM:SS", "pickup_time"),
        ("Appt", "appointment_time"),
        ("Passenger Name", None),
    ],
)
def test_an_unread_column_that_looks_like_ours_waits_until_it_is_settled(header, ours):
    data = column(header, "x")

    if ours:
        assert f"--column {ours}=HEADER, or leave it out with --ignore '{header}'" in str(refusal(data))
    assert ids(imported(data, column=[f"{ours or 'date'}="])) == ids(imported(data, ignore=[header])) == "a"


def test_not_equal_leaves_rows_out_and_other_comparisons_are_refused():
    data = column("Run", "1", "2", "3")

    assert ids(imported(data, where=["Run!=2"])) == "ac"
    assert ids(imported(data, where=["Run != 2", "Run != 3"])) == "a"
    assert ids(imported(data, saved=b'{"where_not": {"Run": 1}}')) == "bc"
    assert "use = or !=" in str(refusal(data, where=["Run>=2"]))


@pytest.mark.parametrize(
    ("header", "cell", "options", "kept", "notice"),
    [
        ("Trip Status", "Cancelled", {}, "a", "Left out as cancelled, by the column Trip Status: row 3."),
        ("STATUS", "Late Cancel", {}, "a", "Left out as cancelled"),
        ("Canceled?", "Y", {}, "a", "Left out as cancelled"),
        ("Status", "CXL", {"where": ["Status!=Done"]}, "a", "Left out as cancelled"),
        ("Status", "Cancelled", {"where": ["Status=cancelled"]}, "b", "Kept 1 of 2"),
        ("Payment Status", "Cancelled", {}, "ab", "says cancelled, but these are kept: row 3."),
    ],
)
def test_a_cancelled_trip_is_never_passed_over_in_silence(header, cell, options, kept, notice):
    result = imported(column(header, "No" if header.endswith("?") else "Booked", cell), **options)

    assert (ids(result), notice in " ".join(result.notices)) == (kept, True)


def test_no_made_up_end_of_a_window_lengthens_the_ride():
    early = one_request(pickup_time="7:00", appointment_time="8:30")
    held = one_request(pickup_time="7:00", dropoff_earliest="8:30")

    assert (early.pickup.latest.minute, early.dropoff.earliest, early.dropoff.latest.hour) == (15, None, 8)
    assert (held.pickup.earliest.hour, held.pickup.latest, held.dropoff.earliest.hour) == (7, None, 8)


@pytest.mark.parametrize(
    ("round_", "header", "cells", "kept"),
    [
        (None, "pickup_time", ["2027-03-02 08:00", "2027-03-03 08:20", "9:00"], "ac"),
        (None, "appointment_time", ["3/1/2027 8:00", "3/2/2027 8:00"], "b"),
        (None, "Trip Date", ["2027-03-01", "2027-03-02"], "b"),
        (NIGHT, "pickup_time", ["2027-03-02 01:00", "2027-03-03 01:00", "2027-03-03 23:00"], "b"),
    ],
)
def test_one_day_of_many_is_picked_by_the_option_that_the_refusal_names(round_, header, cells, kept):
    data = column(header, *cells)

    assert "--skip-other-days" in str(refusal(data, round_))
    assert ids(imported(data, round_, skip_other_days=True)) == kept


def test_skipping_other_days_hides_no_slip_on_the_day_itself():
    data = column("pickup_time", "2027-03-02 8:00 AM", "2027-03-02 8:00 PM", "8:00 PM")

    assert [fault.row for fault in refusal(data, skip_other_days=True).faults] == [3, 4]


def test_bad_rows_are_skipped_and_listed_only_when_asked_and_never_all_of_them():
    data = column("pickup_lat", 41.93, "", 41.94, 0.5)

    result = imported(data, skip_bad_rows=True)

    assert (ids(result), result.notices[0]) == ("ac", "Skipped row 3, column pickup_lat: is empty")
    assert result.notices[:2] == [f"Skipped {fault}" for fault in refusal(data).faults]
    assert refusal(column("pickup_lat", "", ""), skip_bad_rows=True)


def test_minutes_since_midnight_are_asked_about_and_read():
    doubtful = imported(column("pickup_time", 710))
    stated = imported(column("pickup_time", 510, "495.0", "9:00"), minutes_since_midnight=True)

    assert doubtful.notices[0].startswith("The time 710 is read as 7:10; if the file counts minutes")
    assert "--minutes-since-midnight" in str(refusal(column("pickup_time", 495)))
    assert [f"{trip.pickup.earliest:%H:%M}" for trip in stated.requests] == ["08:30", "08:15", "09:00"]
    assert stated.notices == imported(column("pickup_time", "0710")).notices == []


def test_a_rider_who_is_booked_twice_at_once_is_named():
    times = {"a": "8:00", "b": "8:05", "c": "11:00"}
    data = as_csv(
        table(*({"id": name, "rider_id": "u", "pickup_time": time} for name, time in times.items()))
    )

    [notice] = imported(data).notices

    assert notice.startswith("The bookings a and b are for one rider at the same time")


def test_formatted_empty_cells_far_to_the_right_are_not_read():
    def embolden(workbook):
        workbook.active["XFD1"].font = workbook.active["XFD2"].font = Font(bold=True)

    rows = Workbook(as_xlsx([["a", None, "c"]], embolden)).rows("Sheet")

    assert [row.cells for row in rows] == [["a", "", "c"], []]
