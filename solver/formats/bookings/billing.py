"""A row's fare, funder and purpose. They change no ride, so none is a reason to refuse it."""

import re
from collections import defaultdict
from collections.abc import Iterable

from solver import limits
from solver.formats.tables import values
from solver.formats.tables.selection import row_list
from solver.formats.tables.table import Table, TableRow
from solver.formats.tables.unread import PLACEHOLDERS

BILLING_COLUMNS = {
    "fare": ("fare to collect", "fare amount", "copay"),
    "funder": ("funding source", "payer", "payor"),
    "purpose": ("trip purpose",),
}
_AMOUNT = re.compile(r"[$€£]? ?([0-9]{1,6}(\.[0-9]+|,[0-9]{1,2})?) ?[$€£]?")


def read_billing(table: Table, rows: Iterable[TableRow]) -> dict[int, dict[str, str | float]]:
    """What each row states, by its number."""
    found, unread = defaultdict[int, dict[str, str | float]](dict), []
    for row in rows:
        for column in BILLING_COLUMNS.keys() & row.cells.keys():
            if (text := values.one_line(row.cells[column])).casefold() in PLACEHOLDERS:
                continue
            if column != "fare":
                found[row.number][column] = text[: limits.MAX_NAME_LENGTH]
            elif amount := _AMOUNT.fullmatch(text):
                found[row.number][column] = values.number(amount[1])
            else:
                unread.append(row.number)
    if unread:
        table.notices.append(f"Left out the fare in {row_list(unread)}: it must be an amount, such as 2.50.")
    return found
