"""Writes tables so that a spreadsheet never runs a user's text as a formula."""

import csv
import io
import re
from collections.abc import Container, Sequence
from datetime import date, datetime
from itertools import count
from typing import Any

from xlsxwriter import Workbook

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
    data = io.BytesIO()
    with Workbook(data, {"in_memory": True, "remove_timezone": True}) as workbook:
        text, heading = (workbook.add_format({"num_format": "@", "bold": bold}) for bold in (False, True))
        clock, day = (workbook.add_format({"num_format": x}) for x in ("yyyy-mm-dd hh:mm", "yyyy-mm-dd"))
        taken = set[str]()
        for number, sheet in enumerate(sheets, 1):
            page = workbook.add_worksheet(title := _title(sheet.title, number, taken))
            taken.add(title.casefold())
            _lay_out(page, sheet)
            for row, cells in enumerate([sheet.header, *sheet.rows]):
                for column, value in enumerate(cells):
                    if isinstance(value, str):
                        page.write_string(
                            row, column, _NOT_XML.sub("\ufffd", value), text if row else heading
                        )
                    elif isinstance(value, date):
                        page.write_datetime(row, column, value, clock if isinstance(value, datetime) else day)
                    elif value is not None:
                        page.write(row, column, value)
    return data.getvalue()


def _csv_cell(value: Cell) -> Cell:
    if isinstance(value, datetime):
        return value.isoformat()
    return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else value


def _title(name: str, number: int, taken: Container[str]) -> str:
    """Excel counts a title's length in UTF-16."""
    title = _NOT_IN_TITLE.sub("_", name)
    units = title.encode("utf-16-le")
    if len(units) <= 2 * _TITLE_LENGTH and title.casefold() not in taken:
        return title
    short = units[: 2 * (_TITLE_LENGTH - 8)].decode("utf-16-le", "ignore")
    return next(free for k in count(number) if (free := f"{short} ({k})").casefold() not in taken)


def _lay_out(page: Any, sheet: Worksheet) -> None:
    """Readable columns, and a header that stays in view on screen and on every printed page."""
    for number, column in enumerate(zip(sheet.header, *sheet.rows, strict=True)):
        width = max(16 if isinstance(value, datetime) else len(str(value)) for value in set(column))
        page.set_column(number, number, min(width, 50) + 2)
    page.freeze_panes(1, 0)
    page.repeat_rows(0)
    page.set_landscape()
    page.fit_to_pages(1, 0)
