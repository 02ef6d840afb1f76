"""The examples are written for Tuesday, 2 March 2027, in Chicago, and shown for a Tuesday to come."""

import json
import re
from datetime import date, datetime, timedelta
from typing import TypeVar

from app.platform.columns import now
from solver.documents.zones import Zone

T = TypeVar("T")
_WRITTEN_FOR = date(2027, 3, 2)
_DATE = re.compile(r"\b(2027-\d\d-\d\d)(?:(T[\d:]+)-06:00)?")
_LEAST_AHEAD = timedelta(days=3)
"""Until a day before it begins, a round takes any stated time. The calendar's usual horizon is 14 days."""


def with_coming_dates(document: T) -> T:
    """Moved by whole weeks, so that each example can be sent as it is."""
    shift = timedelta(weeks=-((_WRITTEN_FOR - now().date() - _LEAST_AHEAD).days // 7))

    def moved(found: re.Match[str]) -> str:
        day = date.fromisoformat(found[1]) + shift
        if found[2] is None:
            return str(day)
        return datetime.fromisoformat(f"{day}{found[2]}").replace(tzinfo=Zone("America/Chicago")).isoformat()

    result: T = json.loads(_DATE.sub(moved, json.dumps(document)))
    return result
