"""When the clock has a say in a round."""

from datetime import datetime, timedelta

from app.store import columns, rounds
from app.store.tables import RoundRow
from solver.errors import Fault, InputError
from solver.wording import clock_time as in_words
from solver.wording import duration

_MOST_AHEAD = timedelta(minutes=10)


def clock_time() -> datetime:
    return columns.now().replace(microsecond=0)


def runs_by_the_clock(row: RoundRow) -> bool:
    """The clock lies within the round's hours, and no caller has put the round's time ahead of it."""
    clock = clock_time()
    return row.start <= clock <= row.end and (row.told is None or row.told <= clock + _MOST_AHEAD)


def present(row: RoundRow) -> datetime | None:
    """How far the round has got, by the clock or by what it has been told."""
    now = rounds.time_of(row)
    return max(clock_time(), now or row.start) if runs_by_the_clock(row) else now


def refuse_the_future(row: RoundRow, time: datetime, field: str) -> None:
    """`time` is local. A mistyped one would make every later booking too late."""
    if runs_by_the_clock(row) and (ahead := time - clock_time()) > _MOST_AHEAD:
        clock = in_words(clock_time().astimezone(time.tzinfo).replace(second=0))
        cause = f"is {duration(ahead.total_seconds() // 60)} ahead of the clock, which says {clock}"
        raise InputError(Fault(field, f"{cause}; report what has happened, and check the hour"))
