"""Whatever a reader is given, the answer is a result or an InputError that says something."""

import io
import os
import zipfile
from contextlib import contextmanager
from datetime import date, timedelta

from hypothesis import given, settings
from hypothesis import strategies as st

from solver.errors import InputError
from solver.formats.bookings.layout import BOOKINGS
from solver.formats.chicago.convert import chicago_round
from solver.formats.chicago.trips import Selection
from solver.formats.rounds import parse_round, round_text
from solver.history.estimate import estimate_loads, with_loads
from solver.history.trips import read_history
from tests.needs import ROOT
from tests.solver.formats.test_chicago import HEADER, TRIPS
from tests.solver.formats.test_rounds import CORDEAU
from tests.spreadsheets import as_csv, as_xlsx, empty_round, imported, table

quick = settings(max_examples=int(os.environ.get("MICROTRANSIT_TEST_EXAMPLES", "80")))
BOOKING_FILE = (ROOT / "examples/import/bookings.csv").read_bytes()
HISTORY_FILE = (ROOT / "examples/import/history.csv").read_bytes()[:600].rpartition(b"\n")[0]
ROUND = imported(BOOKING_FILE).round
ODD_TEXT = [
    *("", "0", "-1", "100", "1e99", "1e999", "nan", "null", "[]", "{}", '"', ",", ";", "\n", "\0", "²", "٣"),
    *("7:30", "47:59", "7:30+99", "1/1/1 1:11", "0001-01-01T00:00+14", "9999-12-31 47:00", "99999.9", "soft"),
]
CELLS = st.sampled_from(ODD_TEXT) | st.text("0123456789:/-.,+ TZapm", max_size=20) | st.text(max_size=5)


def damaged(data):
    """The data with a few spans overwritten."""

    def overwrite(edits):
        result = data
        for place, length, patch in edits:
            result = result[:place] + patch + result[place + length :]
        return result

    patches = st.binary(max_size=3) | st.sampled_from(ODD_TEXT).map(str.encode)
    edit = st.tuples(st.sampled_from(range(len(data))), st.integers(0, 8), patches)
    return st.lists(edit, min_size=1, max_size=3).map(overwrite)


@contextmanager
def a_result_or_a_message():
    try:
        yield
    except InputError as error:
        assert error.faults
        assert all(fault.cause for fault in error.faults)
        assert str(error).encode()


def check_bookings(data):
    with a_result_or_a_message():
        round_ = imported(data).round
        assert parse_round(round_text(round_).encode()) == round_


@quick
@given(
    st.lists(
        st.dictionaries(st.sampled_from(list(BOOKINGS.columns)), CELLS, max_size=3), min_size=1, max_size=3
    )
)
def test_any_cells(bookings):
    check_bookings(as_csv(table(*bookings)))


@quick
@given(damaged(BOOKING_FILE) | st.binary())
def test_damaged_booking_files(data):
    check_bookings(data)


WORKBOOK = zipfile.ZipFile(io.BytesIO(as_xlsx(table({"id": "a", "pickup_time": timedelta(hours=8)}))))
SHEET = "xl/worksheets/sheet1.xml"


@quick
@given(damaged(WORKBOOK.read(SHEET)))
def test_damaged_workbooks(sheet):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name in WORKBOOK.namelist():
            archive.writestr(name, sheet if name == SHEET else WORKBOOK.read(name))
    check_bookings(data.getvalue())


@quick
@given(damaged(CORDEAU.encode()) | damaged(round_text(ROUND).encode()) | st.binary())
def test_damaged_rounds(data):
    with a_result_or_a_message():
        round_ = parse_round(data)
        assert parse_round(round_text(round_).encode()) == round_


@quick
@given(damaged(HISTORY_FILE))
def test_damaged_history(data):
    with a_result_or_a_message():
        trips, _ = read_history(data, ROUND.clock.zone)
        assert all(
            r.load.party.variance > 0 for r in with_loads(ROUND, estimate_loads(ROUND, trips)).requests
        )


@quick
@given(damaged((HEADER + TRIPS).encode()))
def test_damaged_chicago_exports(tmp_path_factory, data):
    path = tmp_path_factory.getbasetemp() / "chicago.csv"
    path.write_bytes(data)
    with a_result_or_a_message():
        assert chicago_round(path, Selection(date(2024, 12, 2))).round.requests


@quick
@given(
    st.integers(0, 24 * 60 - 2),
    st.sampled_from(["%H:%M", "%I:%M %p", "%m/%d/%Y %I:%M:%S %p", "%d.%m.%y %H:%M", "%Y-%m-%dT%H:%M%z"]),
    st.sampled_from(",;\t"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
def test_any_minute_of_a_round_reads_back(minute, form, delimiter, encoding):
    round_ = empty_round("2027-03-02T06:00", "2027-03-03T05:59")
    moment = round_.clock.moment(minute)
    data = as_csv(table({"pickup_time": moment.strftime(form)}), delimiter, encoding)
    assert imported(data, round_).requests[0].pickup.earliest == moment
