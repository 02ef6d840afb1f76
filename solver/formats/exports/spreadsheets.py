"""Writes tables so that a spreadsheet never runs a user's text as a formula."""

import csv
import io
import re
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from solver.formats.exports.sheets import Cell, Worksheet

_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r\n]")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_NOT_IN_TITLE = re.compile(r"[\\/*?:\[\]'\x00-\x1f\ufffe\uffff]")
_TITLE_LENGTH = 31


def to_csv(sheets: Sequence[Worksheet]) -> bytes:
    """The sheets under one header, with the byte-order mark by which Excel knows UTF-8."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(sheets[0].header)
    writer.writerows(map(_csv_cell, row) for sheet in sheets for row in sheet.rows)
    return text.getvalue().encode("utf-8-sig")


def to_xlsx(sheets: Sequence[Worksheet]) -> bytes:
    workbook = Workbook(write_only=True)
    for number, sheet in enumerate(sheets, 1):
        page = workbook.create_sheet(_title(sheet.title, number, workbook.sheetnames))
        _lay_out(page, sheet)
        page.append([_xlsx_cell(page, name, Font(bold=True)) for name in sheet.header])
        for row in sheet.rows:
            page.append([_xlsx_cell(page, value) for value in row])
    data = io.BytesIO()
    workbook.save(data)
    return data.getvalue()


def _csv_cell(value: Cell) -> Cell:
    if isinstance(value, datetime):
        return value.isoformat()
    return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else value


def _xlsx_cell(page: Any, value: Cell, font: Font | None = None) -> object:
    if isinstance(value, datetime):
        cell = WriteOnlyCell(page, value.replace(tzinfo=None))  # Excel has no time zones
        cell.number_format = "yyyy-mm-dd hh:mm"
    elif isinstance(value, str):
        cell = WriteOnlyCell(page, _NOT_XML.sub("\ufffd", value))
        cell.data_type, cell.number_format = "s", "@"
    else:
        return value
    if font:
        cell.font = font
    return cell


def _title(name: str, number: int, taken: Sequence[str]) -> str:
    title = _NOT_IN_TITLE.sub("_", name)
    if len(title) > _TITLE_LENGTH or title.casefold() in map(str.casefold, taken):
        return f"{title[: _TITLE_LENGTH - 8]} ({number})"
    return title


def _lay_out(page: Any, sheet: Worksheet) -> None:
    """Readable columns, and a header that stays in view on screen and on every printed page."""
    for number, column in enumerate(zip(sheet.header, *sheet.rows, strict=True), 1):
        width = max(16 if isinstance(value, datetime) else len(str(value)) for value in column)
        page.column_dimensions[get_column_letter(number)].width = min(width, 50) + 2
    page.freeze_panes = "A2"
    page.print_title_rows = "1:1"
    page.page_setup.orientation = "landscape"
    page.page_setup.fitToHeight = 0
    page.sheet_properties.pageSetUpPr.fitToPage = True
