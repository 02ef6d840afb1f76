"""Rows of an xlsx workbook, with each cell as the text that it stands for."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from itertools import islice
from typing import Any

import openpyxl
from openpyxl.cell.read_only import EMPTY_CELL

from solver import limits
from solver.errors import Fault, InputError, LimitError

_EXCEL_ROWS = 2**20
_HALF_SECOND = timedelta(milliseconds=500)

# It warns of styles and extensions that it skips, and of bad dates, which reach us as error cells anyway.
warnings.filterwarnings("ignore", module=r"openpyxl\.")


def workbook_sheets(data: bytes) -> dict[str, Iterator[list[str]]]:
    """The rows of each visible sheet, by its name."""
    with _as_input_error():
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
                cause = f"a workbook holds at most {limits.MAX_UNPACKED_BYTES // 2**20} MB unpacked"
                raise LimitError(Fault("", cause))
            has_formulas = any(
                b"</f>" in archive.read(name) for name in archive.namelist() if "sheet" in name
            )
        values = _open(data, formulas=False)
        formulas = _open(data, formulas=True) if has_formulas else None
        return {
            sheet.title: _rows(sheet, formulas[sheet.title] if formulas else None)
            for sheet in values.worksheets
            if sheet.sheet_state == "visible"
        }


@contextmanager
def _as_input_error() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # a damaged file raises whatever zipfile, zlib or the XML parser does
        cause = "the file is damaged or is not an xlsx workbook; save it again as xlsx or CSV"
        raise InputError(Fault("", cause)) from error


def _open(data: bytes, *, formulas: bool) -> openpyxl.Workbook:
    return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=not formulas, keep_links=False)


def _cells(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs record a smaller size than they write
    # openpyxl pads a row to its last formatted cell, which may be the 16,384th, and has no switch for that.
    padded = sheet._get_row
    sheet._get_row = lambda cells, *rest: padded([cell for cell in cells if _holds_something(cell)], *rest)
    return islice(sheet.iter_rows(), _EXCEL_ROWS)


def _holds_something(cell: dict[str, Any]) -> bool:
    return cell["value"] is not None or cell["data_type"] != "n"


def _rows(sheet: Any, formula_sheet: Any) -> Iterator[list[str]]:
    with _as_input_error():
        formula_rows = _cells(formula_sheet) if formula_sheet else iter(())
        for cells in _cells(sheet):
            texts = [_text(cell) for cell in cells]
            # A formula that was never calculated must not pass for an empty cell.
            for index, formula in enumerate(next(formula_rows, ())):
                if formula.data_type == "f" and (index >= len(cells) or cells[index] is EMPTY_CELL):
                    texts += [""] * (index + 1 - len(texts))
                    texts[index] = str(formula.value)
            yield texts


def _text(cell: Any) -> str:
    match value := cell.value:
        case None:
            return ""
        case bool():
            return str(value).upper()
        case int() | float() if value % 1 == 0:
            zero_padded = re.fullmatch("0+", cell.number_format)
            return str(int(value)).zfill(len(cell.number_format) if zero_padded else 0)
        case time():
            return _clock(datetime.combine(date.min, value))
        case datetime() if value.year <= 1904:  # a time of day that arithmetic carried past midnight
            return _clock(value)
        case datetime() if value.time() == time() and "h" not in cell.number_format.lower():
            return value.date().isoformat()
        case datetime():
            return (value + _HALF_SECOND).isoformat(" ", "seconds")
        case timedelta():
            minutes, seconds = divmod(round(value.total_seconds()), 60)
            return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return str(value)


def _clock(moment: datetime) -> str:
    return (moment + _HALF_SECOND).time().isoformat("seconds")
