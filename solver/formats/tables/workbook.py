"""Rows of an xlsx workbook, with each cell as the text that it stands for.

The sheets are streamed here. Libraries that give only values cannot tell a formula without a result from an
empty cell, or a hidden row from another, and either would change who rides without a word.
"""

import io
import posixpath
import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import NamedTuple
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils import column_index_from_string
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_ISO8601
from openpyxl.utils.escape import unescape

from solver import limits
from solver.errors import Fault, InputError, LimitError

_EXCEL_ROWS = 2**20
_TRUE = ("1", "true")


class SheetRow(NamedTuple):
    number: int
    cells: list[str]
    hidden: bool


class Workbook:
    """Elements are known by their local names, so Strict Open XML reads as the usual form does."""

    def __init__(self, data: bytes) -> None:
        with _as_input_error():
            self._archive = ZipFile(io.BytesIO(data))
            if sum(part.file_size for part in self._archive.infolist()) > limits.MAX_UNPACKED_BYTES:
                cause = f"a workbook holds at most {limits.MAX_UNPACKED_BYTES // 2**20} MB unpacked"
                raise LimitError(Fault("", cause))
            [book] = (path for kind, path in self._links("").values() if kind == "officeDocument")
            links = self._links(book)
            self._parts = dict(links.values())
            self.from_1904 = any(e.get("date1904") in _TRUE for e in self._elements(book, "workbookPr"))
            # A program that cannot calculate asks Excel to, and writes 0 as each formula's result.
            self._uncalculated = any(e.get("fullCalcOnLoad") in _TRUE for e in self._elements(book, "calcPr"))
            self.sheets = {
                sheet.attrib["name"]: links[link][1]
                for sheet in self._elements(book, "sheet")
                for name, link in sheet.items()
                if name.endswith("}id") and links[link][0] == "worksheet"
                if sheet.get("state", "visible") == "visible"
            }
            """The name of each visible sheet → its part."""
            self._strings = [_string(e) for e in self._elements(self._parts.get("sharedStrings"), "si")]
            self._formats = self._number_formats()

    def rows(self, sheet: str) -> Iterator[SheetRow]:
        with _as_input_error():
            number = 0
            for row in self._elements(self.sheets[sheet], "row"):
                number = int(row.get("r", number + 1))
                if number > _EXCEL_ROWS:
                    raise ValueError(number)
                yield SheetRow(number, self._cells(row), row.get("hidden") in _TRUE)

    def _elements(self, part: str | None, name: str) -> Iterator[Element]:
        """Each is emptied once the next is asked for."""
        if part:
            for _, element in iterparse(self._archive.open(part)):
                if element.tag.rpartition("}")[2] == name:
                    yield element
                    element.clear()

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """By their ids, the kind and the path of the parts that this one names."""
        folder, name = posixpath.split(part)
        return {
            link.attrib["Id"]: (
                posixpath.basename(link.attrib["Type"]),
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
            )
            for link in self._elements(posixpath.join(folder, "_rels", f"{name}.rels"), "Relationship")
        }

    def _number_formats(self) -> dict[str, str]:
        """By the number of a cell's style."""
        styles = self._parts.get("styles")
        own = {int(e.attrib["numFmtId"]): e.get("formatCode", "") for e in self._elements(styles, "numFmt")}
        codes = BUILTIN_FORMATS | own
        return {
            str(index): codes.get(int(style.get("numFmtId", 0)), "")
            for group in self._elements(styles, "cellXfs")
            for index, style in enumerate(group)
        }

    def _cells(self, row: Element) -> list[str]:
        cells: list[str] = []
        column = 0
        for cell in row:
            column = (
                column_index_from_string(at.rstrip("0123456789")) if (at := cell.get("r")) else column + 1
            )
            if len(cell) and (text := self._text(cell)):
                cells += [""] * (column - len(cells))
                cells[column - 1] = text
        return cells

    def _text(self, cell: Element) -> str:
        parts = {part.tag.rpartition("}")[2]: part for part in cell}
        kind, value = cell.get("t", "n"), parts["v"].text or "" if "v" in parts else None
        if "is" in parts:
            return _string(parts["is"])
        if "f" in parts and (value is None or (kind != "str" and (not value or self._is_stand_in(value)))):
            return f"={parts['f'].text or ''}"
        if not value:
            return ""
        match kind:
            case "s":
                return self._strings[int(value)]
            case "b":
                return str(value in _TRUE).upper()
            case "d":
                written = from_ISO8601(value)
                if not isinstance(written, datetime):
                    return str(written).partition(".")[0]
                return _moment(written, self._formats.get(cell.get("s", "0"), ""))
            case "n":
                return self._number(value, self._formats.get(cell.get("s", "0"), ""))
        return _unescaped(value)

    def _is_stand_in(self, result: str) -> bool:
        return self._uncalculated and result == "0"

    def _number(self, value: str, code: str) -> str:
        number = float(value)
        if code not in ("", "General") and is_date_format(code) and 0 <= number < 10**6:
            since = timedelta(seconds=round(number * 86_400))
            if is_timedelta_format(code):
                minutes, seconds = divmod(int(since.total_seconds()), 60)
                return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
            return _moment((MAC_EPOCH if self.from_1904 else WINDOWS_EPOCH) + since, code)
        if number % 1:
            return str(number)
        whole = value if value.isdigit() else str(int(number))
        return whole.zfill(len(code) if re.fullmatch("0+", code) else 0)


@contextmanager
def _as_input_error() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # a damaged file raises whatever zipfile, zlib or the XML parser does
        cause = "the file is damaged or is not an xlsx workbook; save it again as xlsx or CSV"
        raise InputError(Fault("", cause)) from error


def _string(item: Element) -> str:
    """Plain, or in runs with their own fonts. Hints for pronouncing it are left out."""
    runs = (run.iter() for run in item if not run.tag.endswith("rPh"))
    return _unescaped("".join(e.text or "" for run in runs for e in run if e.tag.rpartition("}")[2] == "t"))


def _unescaped(text: str) -> str:
    """A line break within a cell is stored as `_x000D_` and a line feed. An emoji may be two escapes."""
    if "_x" not in text:
        return text
    return unescape(text).replace("\r\n", "\n").encode("utf-16", "surrogatepass").decode("utf-16")


def _moment(moment: datetime, code: str) -> str:
    moment = (moment + timedelta(milliseconds=500)).replace(microsecond=0)
    if moment.year <= 1904:  # a time of day, which arithmetic may have carried past midnight
        return moment.time().isoformat()
    return moment.isoformat(" ").removesuffix("" if "h" in code.lower() else " 00:00:00")
