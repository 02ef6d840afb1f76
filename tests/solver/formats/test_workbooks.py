"""Workbooks as other programs than Excel write them."""

import io
import re
import zipfile
from datetime import date, time

import pytest
from openpyxl.utils.datetime import MAC_EPOCH

from tests.spreadsheets import as_xlsx, imported, refusal, table

ROWS = table({"id": "a", "pickup_label": "Gate 2", "pickup_time": time(7, 30), "date": date(2027, 3, 2)})


def rewritten(data, change):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(result, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name).decode()))
    assert result.getvalue() != data
    return result.getvalue()


def prefixed(xml):
    if not xml.startswith("<worksheet"):
        return xml
    return re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x=")


def strict(xml):
    for part in ("spreadsheetml", "officeDocument"):
        xml = xml.replace(f"schemas.openxmlformats.org/{part}/2006", f"purl.oclc.org/ooxml/{part}")
    return xml


def unnumbered(xml):
    return re.sub(r' r="[A-Z]*\d+"', "", xml)


@pytest.mark.parametrize("change", [prefixed, strict, unnumbered])
@pytest.mark.parametrize("iso_dates", [False, True])
def test_other_forms_of_the_xml_read_alike(change, iso_dates):
    data = as_xlsx(ROWS, lambda book: setattr(book, "iso_dates", iso_dates))
    assert imported(rewritten(data, change)).round == imported(as_xlsx(ROWS)).round


@pytest.mark.parametrize(
    "change", [prefixed, lambda xml: re.sub("</f><v ?/>|</f><v></v>", "</f><v>0</v>", xml)]
)
def test_a_formula_that_was_never_calculated_loses_no_wheelchair(change):
    data = rewritten(as_xlsx(table({"wheelchairs": "=0+1"})), change)
    assert "column wheelchairs: '=0+1'" in str(refusal(data))


def test_an_escaped_line_break_is_a_line_break():
    data = as_xlsx(table({"pickup_label": "Gate_x000D_\n2", "wheelchairs": "Yes_x000D_"}))
    [request] = imported(data).requests
    assert (request.pickup.label, request.wheelchairs) == ("Gate\n2", 1)


@pytest.mark.parametrize(
    "cells", [{"date": date(2027, 3, 2), "pickup_time": time(7, 30)}, {"pickup_time": 44986.3125}]
)
def test_days_may_be_counted_from_1904(cells):
    [request] = imported(as_xlsx(table(cells), lambda book: setattr(book, "epoch", MAC_EPOCH))).requests
    assert request.pickup.earliest.isoformat() == "2027-03-02T07:30:00-06:00"
