"""What time it is in a round."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.platform import columns
from app.rounds import rounds
from app.rounds.tables import RoundRow
from solver.errors import Fault, InputError
from solver.wording import Sentence, duration
from solver.wording import clock_time as in_words

OVERTIME = timedelta(hours=2)
"""How long a driver's token outlasts its round, for a late van and for what a phone could not yet send."""
_MOST_AHEAD = timedelta(minutes=10)
"""A phone's clock may be this fast."""
_REHEARSED_UNTIL = timedelta(days=1)
"""Until this long before its start, a round may be tried out with any times."""


def clock_time() -> datetime:
    return columns.now().replace(microsecond=0)


def clock_in(row: RoundRow) -> datetime | None:
    """The clock's time, unless the round is over. One that really ran has its drivers' overtime too."""
    clock = clock_time()
    return clock if clock <= row.end + (OVERTIME if _ran(row) else timedelta()) else None


def has_run_out(row: RoundRow) -> bool:
    """It ran by the clock, and is over. A round that was stored after its end is only a replay."""
    return _ran(row) and clock_in(row) is None


def runs_by_the_clock(row: RoundRow) -> bool:
    """The clock lies within the round's hours, and no rehearsal has left the round's time ahead of it."""
    clock = clock_time()
    return row.start <= clock <= row.end and (row.stated_now is None or row.stated_now <= clock + _MOST_AHEAD)


def overrunning(session: Session, row: RoundRow) -> Sequence[RoundRow]:
    """The earlier rounds whose vehicles may still be out when this one starts."""
    clock = clock_time()
    begun = select(RoundRow).where(RoundRow.start < min(row.start, clock), ~RoundRow.closed)
    return session.scalars(begun.where(RoundRow.end > max(row.start, clock) - OVERTIME)).all()


def present(row: RoundRow) -> datetime | None:
    """How far the round has got, by the clock or by what it has been told."""
    now = rounds.time_of(row)
    return max(clock_time(), now or row.start) if runs_by_the_clock(row) else now


def refuse_the_future(row: RoundRow, time: datetime, field: str) -> None:
    """`time` is local. A mistyped one would make every stop before it part of the past."""
    clock = clock_time()
    if clock >= row.start - _REHEARSED_UNTIL and (ahead := time - clock) > _MOST_AHEAD:
        says = in_words(clock.astimezone(time.tzinfo).replace(second=0))
        cause = f"is {duration(ahead.total_seconds() // 60)} ahead of the clock, which says {says}"
        cause = f"{cause}; check the date and the hour, or leave it out"
        raise InputError(Fault(field, Sentence(cause, "ahead_of_clock", time=says)))


def _ran(row: RoundRow) -> bool:
    return row.created_at <= row.end
