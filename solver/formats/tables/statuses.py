"""What a row's status says: that it stands, has changed, or is off."""

import re
from collections.abc import Mapping
from typing import Literal, cast, get_args

from solver.errors import Fault, InputError
from solver.formats.tables import values
from solver.formats.tables.columns import STATUS, Columns, plain

Status = Literal["booked", "modified", "cancelled"]
STATUSES: tuple[Status, ...] = get_args(Status)
"""Where a row has several, the last of these holds."""

_HEADER = re.compile(
    "(trip|booking|ride|request|reservation|order|standingorder|subscription|leg|rider|client|customer|member)?"
    "(status(code)?|result|outcome|disposition|action"
    "|(is)?((?P<cancelled>cancell?ed|cancel|deleted|denied|suspended|inactive|onhold|void)|(?P<booked>active)))"
)
_WORDS: Mapping[Status, str] = {
    "booked": "|new|add(ed)?|active|booked|(un)?scheduled|confirmed|approved|accepted|authori[sz]ed"
    "|(un)?assigned|dispatched|completed?|performed|ok|willcall|notcancell?ed",
    "modified": "modif(y|ied)|changed?|updated?|revised|amended|edited|rescheduled",
    "cancelled": "(late|sameday|advance|rider|client|member)?"
    "(cancel(l?ed|l?ation)?((at|by|in|due|late|same).*)?|cxl?)|void(ed)?|deleted?|removed|denied|declined"
    "|rejected|refused|turneddown|unmetneed|rerouted|noshow|waitlist(ed)?|suspended|(on)?hold|paused|inactive"
    "|expired|ended|discontinued|terminated|deceased",
}
# A no-show, say, is part of what happened.
_OF_PAST_TRIPS: Mapping[Status, str] = {"cancelled": "(late|sameday)?(cancel.*|cxl?|void.*)", "booked": ".*"}


class StatusColumn:
    def __init__(self, header: str, codes: Mapping[str, str], *, past: bool) -> None:
        self.header, self._words = header, _OF_PAST_TRIPS if past else _WORDS
        match = _HEADER.fullmatch(plain(header))
        self._if_yes = next((s for s in STATUSES if match and match.groupdict().get(s)), None)
        if wrong := [meaning for meaning in codes.values() if meaning not in STATUSES]:
            raise InputError(Fault(STATUS, f"{wrong[0][:60]!r} is none of {', '.join(STATUSES)}"))
        self._codes = cast("Mapping[str, Status]", codes)

    def meaning(self, cell: str) -> Status | None:
        """None for a status that is not known."""
        if stated := self._codes.get(cell.casefold()):
            return stated
        if self._if_yes and values.says_yes(cell):
            return self._if_yes
        if self._if_yes and values.says_no(cell):
            return "cancelled" if self._if_yes == "booked" else "booked"
        word = plain(cell)
        return next((status for status, words in self._words.items() if re.fullmatch(words, word)), None)


def status_columns(header: list[str], columns: Columns) -> dict[int, StatusColumn]:
    """Only the row's own status counts. A cancelled payment, say, must strand nobody."""
    found = columns.find(header)
    named = found.pop(STATUS, [])
    taken = {index for indexes in found.values() for index in indexes}
    return {
        index: StatusColumn(name, columns.codes.get(STATUS, {}), past=not columns.decides_rides)
        for index, name in enumerate(header)
        if index in named
        or (index not in taken and _HEADER.fullmatch(plain(name)) and not columns.is_ignored(name, STATUS))
    }
