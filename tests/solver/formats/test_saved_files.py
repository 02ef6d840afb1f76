"""A booking file as people save it gives the same round as a clean one."""

import io
import zipfile
from datetime import date, datetime, time, timedelta

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from solver import limits
from solver.errors import InputError, LimitError
from solver.formats.text import encoding_of
from tests.spreadsheets import as_csv, as_xlsx, imported, refusal, table

ROWS = table(
    {"rider_id": "007", "pickup_label": "Café Peña, “gate” 2", "pickup_time": "7:30", "wheelchairs": "yes"},
    {"rider_id": "Müller", "pickup_time": "13:05", "passengers": 2, "wheelchairs": "no"},
)
HEADER, *BODY = ROWS
COMMAS = [[str(cell).replace(".", ",") if isinstance(cell, float) else cell for cell in row] for row in ROWS]
SAVED = {
    **{name: as_csv(ROWS, encoding=name) for name in ("utf-8-sig", "utf-16", "utf-32", "cp1252")},
    "unicode text": as_csv(ROWS, "\t", "utf-16"),
    "semicolons and decimal commas": as_csv(COMMAS, ";"),
    "quoted decimal commas": as_csv(COMMAS),
    "separator hint": b"sep=;\r\n" + as_csv(ROWS, ";"),
    "title": as_csv([["Bookings, Tuesday; north, south, east, west"], [], *ROWS], ";"),
    "empty rows": as_csv([HEADER, [], BODY[0], [""] * 9, BODY[1], [" "]]),
    "empty columns": as_csv([["", *row, "", ""] for row in ROWS]),
    "repeated header": as_csv([HEADER, BODY[0], HEADER, BODY[1]]),
    "padded cells": as_csv([[f" {cell}\xa0" for cell in row] for row in ROWS]),
    "old mac line ends": as_csv(ROWS).replace(b"\r\n", b"\r"),
    "shouting header": as_csv([[name.upper().replace("_", " ") for name in HEADER], *BODY]),
    "xlsx": as_xlsx([["Tuesday"], [], *ROWS]),
    "xlsx behind a cover sheet": as_xlsx(
        ROWS, lambda book: book.create_sheet("Cover", 0).append(["Read me"])
    ),
}


@pytest.mark.parametrize("form", SAVED)
def test_reads_like_a_clean_file(form):
    assert imported(SAVED[form]).round == imported(as_csv(ROWS)).round


@pytest.mark.parametrize(
    ("encoding", "label"),
    [
        ("cp1252", "École São João"),
        ("cp1250", "Ulica Świętego Wacława, Białystok"),
        ("cp1251", "Городская поликлиника номер два"),
        ("cp1253", "Κεντρικό νοσοκομείο της πόλης"),
        ("cp932", "中央病院の正面玄関でお待ちください"),
    ],
)
def test_a_code_page_is_read_when_named_and_never_taken_in_silence(encoding, label):
    data = as_csv(table({"pickup_label": label, "pickup_time": "7:30"}), encoding=encoding)
    assert imported(data, encoding=encoding).requests[0].pickup.label == label
    try:
        [said] = imported(data).notices
    except InputError as error:
        said = str(error)
    assert "--encoding" in said


@pytest.mark.parametrize(
    "label", ["Peña", "Søren", "José Núñez", "O\u2019Brien", "Zoë \u2013 41°", "#$%&*!?" * 9]
)
@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-16"])
def test_a_few_western_accents_need_no_option(encoding, label):
    for rider in ("a", "ab"):  # An even number of bytes could pass for UTF-16.
        data = as_csv(table({"pickup_label": label, "rider_id": rider}), encoding=encoding)
        assert imported(data).requests[0].pickup.label == label


@given(st.text(st.characters(codec="utf-8", exclude_categories=["C", "Z"]), min_size=1, max_size=30))
@example("\u221287.7 \u221241.9 \u221287.8")
def test_valid_utf8_is_never_taken_for_a_code_page(label):
    assert encoding_of(as_csv(table({"pickup_label": label}))) == "utf_8"


def test_utf16_without_its_mark_must_be_named():
    data = as_csv(ROWS, encoding="utf-16-be")
    assert "give --encoding" in str(refusal(data))
    assert imported(data, encoding="utf-16-be").round == imported(as_csv(ROWS)).round


def test_a_given_encoding_wins():
    data = as_csv(table({"rider_id": "Şen"}), encoding="cp1254")
    assert imported(data, encoding="cp1254").requests[0].rider_id == "Şen"
    assert "not a known encoding" in str(refusal(data, encoding="klingon"))


def test_a_stray_byte_in_a_utf8_file_is_found():
    data = as_csv(ROWS).replace(b"ller", b"ll\xe9r")
    assert "save it as UTF-8" in str(refusal(data))
    assert "line 3: is not utf-8" in str(refusal(data, encoding="utf-8"))


@pytest.mark.parametrize(
    "cell",
    [
        time(7, 30),
        datetime.fromisoformat("2027-03-02T07:29:59.999"),
        timedelta(hours=7.5),
        0.3125,
        46448.3125,
    ],
)
def test_excel_times(cell):
    [request] = imported(as_xlsx(table({"pickup_time": cell, "date": date(2027, 3, 2)}))).requests
    assert request.pickup.earliest.isoformat() == "2027-03-02T07:30:00-06:00"


def test_excel_numbers_stay_the_ids_that_are_shown():
    def pad(book):
        book.active["E2"].number_format = "000"

    requests = imported(as_xlsx(table({"id": 7, "wheelchairs": True}, {"id": 7.0}), pad)).requests
    assert [(request.id, request.wheelchairs) for request in requests] == [("007", 1), ("7", 0)]


def test_a_formula_without_a_result_is_not_an_empty_cell():
    assert "row 2, column passengers: '=1+1'" in str(refusal(as_xlsx(table({"passengers": "=1+1"}))))


def test_two_sheets_of_bookings_need_a_choice():
    def add_sheet(book):
        sheet = book.create_sheet("Friday")
        for row in table({"id": "f1"}):
            sheet.append(row)

    data = as_xlsx(ROWS, add_sheet)
    assert "--sheet: 'Sheet', 'Friday'" in str(refusal(data))
    assert [request.id for request in imported(data, sheet="friday").requests] == ["f1"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "is empty"),
        (as_csv([HEADER]), "no rows"),
        (
            as_csv(ROWS) + b'41.9,-87.7,41.9,-87.7,"open\r\n41.9,-87.7,41.9,-87.7\r\n',
            "row 4: has a quotation",
        ),
        (as_csv(table({})) + b"41,9,-87,7,41,9,-87,7", "row 3: has 8 cells under 4 headers"),
        (as_xlsx(ROWS)[:-200], "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(100), "old xls"),
    ],
    ids=range(6),
)
def test_broken_files_are_refused(data, message):
    assert message in str(refusal(data))


def test_limits(monkeypatch):
    assert isinstance(refusal(as_csv(table(*[{}] * (limits.MAX_REQUESTS + 1)))), LimitError)
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(2**21))
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2**20)
    assert "at most 1 MB unpacked" in str(refusal(data.getvalue()))
