"""What a booking file does to each date, as a preview and an upload tell it."""

import datetime as dt

from solver.documents.plan import Result
from solver.formats.bookings.settled import Why


class KeptTrip(Result):
    request: str
    why: Why
    """What a dispatcher has done to it, which the file would have undone."""


class DayOutcome(Result):
    """The lists hold requests' ids."""

    date: dt.date
    round_id: str | None
    """Null in a preview, for a date that has no round yet."""
    added: list[str]
    changed: list[str]
    moved: list[str]
    """To this date from another."""
    cancelled: list[str]
    kept: list[KeptTrip]
