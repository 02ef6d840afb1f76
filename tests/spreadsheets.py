"""Synthetic booking files, and a round to read them into."""

import csv
import io

import openpyxl
import pytest

from solver.documents.round import Round
from solver.errors import InputError
from solver.formats.bookings.reader import read_bookings
from solver.formats.tables.profile import Profile

PLACES = {"pickup_lat": 41.93, "pickup_lon": -87.72, "dropoff_lat": 41.94, "dropoff_lon": -87.7}


def empty_round(start="2027-03-02T06:00", end="2027-03-02T14:00", **fields):
    van = {"id": "van", "count": 2, "seats": 6, "wheelchairs": 1, "start": {"lat": 41.939, "lon": -87.727}}
    return Round(timezone="America/Chicago", start=start, end=end, vehicles=[van], **fields)


def table(*bookings):
    """A header and rows. Each booking gives only what differs from PLACES."""
    header = list({name: None for booking in bookings for name in PLACES | booking})
    return [header, *([(PLACES | booking).get(name, "") for name in header] for booking in bookings)]


def as_csv(rows, delimiter=",", encoding="utf-8"):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue().encode(encoding)


def as_xlsx(rows, prepare=lambda workbook: None):
    workbook, data = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        workbook.active.append(row)
    prepare(workbook)
    workbook.save(data)
    return data.getvalue()


def imported(data, round_=None, **options):
    return read_bookings(data, round_ or empty_round(), Profile.from_options(**options))


def one_request(round_=None, **cells):
    [request] = imported(as_csv(table(cells)), round_).requests
    return request


def refusal(data, round_=None, **options):
    with pytest.raises(InputError) as caught:
        imported(data, round_, **options)
    return caught.value
