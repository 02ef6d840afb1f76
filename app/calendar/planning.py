"""Has each day planned without anyone asking, and promises its pickups on the evening before.

A change that leaves a plan stale is solved at once, as in any round that asks for that. This adds the
first solve, a short one after each burst of bookings, and a longer one when the service is idle.
"""

from datetime import datetime, time, timedelta
from typing import NamedTuple

from sqlalchemy import func, select
from sqlalchemy.orm import Session, aliased

from app.calendar.commands import PromisePickups
from app.calendar.tables import DayRow
from app.log.tables import ChangeRow
from app.platform.columns import now
from app.rounds import solves
from app.rounds.context import RoundContext
from app.rounds.solve_tables import ACTIVE_STATES, SolveRow, SolveState
from app.rounds.tables import PlanRow, RoundRow
from app.solving.priority import is_live
from app.trips.tables import TripRow
from solver.documents.zones import Zone

PROMISED_AT = time(17)
"""On the evening before. Until then, a solve may move an order's pickup anywhere within its window,
and any rider to another vehicle at no cost."""
THOROUGH_S = 30
"""How long a day is solved in all, once its bookings have stopped changing."""
_QUIET, _LONGEST_BURST = timedelta(seconds=2), timedelta(seconds=20)
_IDLE, _AFTER_FAILURE = timedelta(seconds=20), timedelta(minutes=10)
_CLOSE_ENOUGH = 0.005
_MOST_SOLVES = 6
"""Of one version of a round, so that an idle service comes to rest."""
_BOOKINGS = ("book", "edit", "reinstate", "move", "order")


class DayState(NamedTuple):
    round_id: str
    token: str
    start: datetime
    timezone: str
    live: bool
    time_limit_s: float
    stale: bool | None
    """None without a plan."""
    unpromised: bool
    first_booking: datetime | None
    last_booking: datetime | None
    """Of those that no solve has seen."""
    state: SolveState | None
    finished_at: datetime | None
    gap: float | None
    """Of the latest solve."""
    solve_count: int
    seconds: float | None
    """Of the solves of this version of the round."""

    @property
    def is_solving(self) -> bool:
        return self.state in ACTIVE_STATES

    @property
    def needs_solve(self) -> bool:
        if self.solve_count:
            return self.state == "failed" and self._rested(_AFTER_FAILURE)
        if self.first_booking and self.last_booking:
            return now() >= min(self.last_booking + _QUIET, self.first_booking + _LONGEST_BURST)
        return self.stale is not False

    @property
    def might_improve(self) -> bool:
        """Drivers are not given other runs for the little that a longer solve gains."""
        unproven = self.state == "solved" and (self.gap is None or self.gap > _CLOSE_ENOUGH) and not self.live
        return unproven and 0 < self.solve_count < _MOST_SOLVES and (self.seconds or 0) < 0.8 * THOROUGH_S

    @property
    def needs_thorough_solve(self) -> bool:
        return self.might_improve and self._rested(_IDLE)

    @property
    def needs_promises(self) -> bool:
        """The plan is first made as good as it will get, since promises tie the solver's hands."""
        unsettled = self.is_solving or self.needs_solve or self.first_booking or self.might_improve
        return self.unpromised and now() >= _eve(self.start, self.timezone) and not unsettled

    def _rested(self, wait: timedelta) -> bool:
        return self.solve_count < _MOST_SOLVES and now() >= (self.finished_at or now()) + wait


def read_states(session: Session, *, round_id: str | None = None) -> list[DayState]:
    """Of the days that are open, not over, and set to be planned by themselves. The soonest comes first."""
    each = aliased(SolveRow)
    latest = select(func.max(each.id)).where(each.round_id == RoundRow.id).correlate(RoundRow)
    of_version = each.round_id == RoundRow.id, each.round_version == RoundRow.version
    unseen = (
        ChangeRow.round_id == RoundRow.id,
        ChangeRow.version > func.coalesce(SolveRow.round_version, -1),
        ChangeRow.kind.in_(_BOOKINGS),
        ChangeRow.undone_by.is_(None),
    )
    unpromised = select(TripRow.id).filter_by(round_id=RoundRow.id, state="assigned", promised_until=None)
    replanning = RoundRow.document["replanning"]
    query = (
        select(RoundRow.id, RoundRow.token, RoundRow.start, RoundRow.timezone, is_live())
        .add_columns(replanning["time_limit_s"].as_float(), PlanRow.stale, unpromised.exists())
        .add_columns(
            *(select(f(ChangeRow.at)).where(*unseen).scalar_subquery() for f in (func.min, func.max))
        )
        .add_columns(SolveRow.state, SolveRow.finished_at, SolveRow.gap)
        .add_columns(select(func.count(each.id)).where(*of_version).scalar_subquery())
        .add_columns(select(func.sum(each.seconds)).where(*of_version).scalar_subquery())
        .join_from(DayRow, RoundRow)
        .outerjoin(PlanRow, PlanRow.round_id == RoundRow.id)
        .outerjoin(SolveRow, SolveRow.id == latest.scalar_subquery())
        .where(RoundRow.end > now(), ~RoundRow.closed, replanning["when_stale"].as_boolean())
    )
    query = query.where(RoundRow.id == round_id) if round_id else query
    return [DayState(*found) for found in session.execute(query.order_by(DayRow.date))]


def due_days(session: Session) -> list[DayState]:
    """Those for which `tend_day` has something to do. It needs no lock."""
    states = read_states(session)
    due = [day for day in states if (day.needs_solve and not day.is_solving) or day.needs_promises]
    if any(day.is_solving or day.needs_solve for day in states):
        return due
    return due + [day for day in states if day.needs_thorough_solve][:1]


def tend_day(context: RoundContext) -> None:
    """The caller holds the round's lock."""
    session, row = context.session, context.row
    for day in read_states(session, round_id=row.id):
        if day.needs_promises:
            context.do(PromisePickups())
        elif not day.is_solving and (day.needs_solve or day.needs_thorough_solve):
            limit_s = day.time_limit_s if day.needs_solve else THOROUGH_S - (day.seconds or 0)
            solves.queue_solve(session, row=row, time_limit_s=limit_s, ordered_by=None)


def is_before_its_eve(session: Session, row: RoundRow) -> bool:
    """Is it a day of the calendar whose runs nobody counts on yet?"""
    is_a_day = select(DayRow.date).filter_by(round_id=row.id).exists()
    return now() < _eve(row.start, row.timezone) and bool(session.scalar(select(is_a_day)))


def _eve(start: datetime, timezone: str) -> datetime:
    zone = Zone(timezone)
    return datetime.combine(start.astimezone(zone).date() - timedelta(days=1), PROMISED_AT, zone)
