"""Rows of a CSV or TSV file."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import count

from solver.errors import CellFault, InputError

DELIMITERS = ",;\t|"


def delimited_rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Numbered from 1. Strict about quotes, since one left open would swallow the rows after it."""
    text = re.sub(f'" +(?=[{delimiter}\r\n]|$)', '"', text.rstrip("\x1a\0"))
    rows = csv.reader(
        io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    numbers = count(1)
    try:
        yield from zip(numbers, rows, strict=False)
    except csv.Error as error:
        cause = f"has a quotation mark that is not closed, or a cell that is too long ({error})"
        raise InputError(CellFault.at(next(numbers) - 1, None, cause)) from error
