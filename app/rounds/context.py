"""The one way to change a round: open it, and have it do a command."""

import uuid
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property

from sqlalchemy import bindparam, delete, select
from sqlalchemy.orm import Session

from app.directory import places
from app.log.changes import SERVICE, Author, Entry
from app.platform.settings import Settings
from app.rounds import plans, rounds, solves
from app.rounds.clock import clock_in, clock_time, has_run_out, overrunning, refuse_the_future
from app.rounds.commands import Command, HoldRuns, Refused, Situation
from app.rounds.consequences import consequences
from app.rounds.days import Days
from app.rounds.road_cache import roads_for_edit
from app.rounds.saving import Change, save_change
from app.rounds.solve_tables import CheckpointRow, SolveRow
from app.rounds.tables import PlanRow, RoundRow
from app.trips.store import Filing
from solver.dispatch.clock import local_time
from solver.dispatch.effects import emptied
from solver.dispatch.reading import read_day, travel_of
from solver.dispatch.runs import with_holds
from solver.documents.clock import localize
from solver.documents.past_faults import event_time_fault
from solver.documents.plan import Move
from solver.documents.round import Round
from solver.documents.zones import Zone
from solver.errors import ConflictError, Fault, InputError
from solver.model.day import Day

_ITS_SOLVES = select(SolveRow.id).filter_by(round_id=bindparam("round"))
_DROP_CHECKPOINTS = delete(CheckpointRow).where(CheckpointRow.run_id.in_(_ITS_SOLVES))
Listener = Callable[[Session, RoundRow, Change], AbstractContextManager[None]]
"""Goes around the storing of each change, in its transaction."""


@dataclass(frozen=True)
class Rounds:
    """What one process needs to open rounds."""

    settings: Settings
    listener: Listener = lambda *_: nullcontext()
    days: Days = field(default_factory=Days)
    after_new_settings: Callable[["RoundContext", Change], None] = lambda *_: None
    """Follows each command that may have changed the fleet, and may still refuse it."""

    def open(self, session: Session, row: RoundRow, author: Author) -> "RoundContext":
        """To change it, the caller must hold its lock."""
        return RoundContext(self, session, row, author)

    def lock(self, session: Session, round_id: str, author: Author) -> "RoundContext":
        """Several rounds are locked in the order of their ids, or two callers could wait for each other."""
        return self.open(session, rounds.lock_round(session, round_id=round_id), author)

    def create(
        self, session: Session, round_: Round, author: Author, filings: Mapping[str, Filing] | None = None
    ) -> "RoundContext":
        """A draft, which needs no road server yet."""
        row = RoundRow(id=uuid.uuid4().hex, version=0, request_count=0)
        rounds.save_settings(row, round_)
        rounds.allow_time(session, len(round_.requests))
        session.add(row)
        session.flush()
        context, day = self.open(session, row, author), read_day(round_, travel_of(round_, None, None))
        context.store(Change(author, "create", emptied(day), day, filings=filings or {}, starts_afresh=True))
        return context


class RoundContext:
    """A round during one transaction, with what its commands have had to say."""

    def __init__(self, opener: Rounds, session: Session, row: RoundRow, author: Author) -> None:
        self._rounds, self.session, self.row, self.author = opener, session, row, author
        self.roads = roads_for_edit(session, settings=opener.settings, row=row)
        self.stored_plan = session.get(PlanRow, row.id)
        self.moves: list[Move] = []
        self.notices: list[str] = []
        self.overrides: dict[str, list[str]] = {}
        """The rules that a dispatcher sets aside in its next change, by request."""
        self.change: int | None = None
        """The id of the last change that it has stored."""

    @cached_property
    def day(self) -> Day:
        return self._rounds.days.load(self.session, row=self.row, roads=self.roads)

    @property
    def planned_day(self) -> Day:
        if self.stored_plan is None:
            raise ConflictError(plans.NO_PLAN)
        return self.day

    @property
    def stale(self) -> bool:
        return self.stored_plan is not None and self.stored_plan.stale

    def time(self, given: datetime | None, field: str = "now") -> datetime | None:
        """When a change happens: never before the clock, which has no say in a draft or a past round."""
        clock = clock_in(self.row) if self.stored_plan else None
        if given is None:
            return clock
        settings = self.day.settings
        refuse_the_future(self.row, given := local_time(settings, given, field), field)
        if given > settings.end and (cause := event_time_fault(settings, given)):
            raise InputError(Fault(field, cause))
        return max(given, clock) if clock and clock >= settings.start else given

    def do(
        self, command: Command, *, now: datetime | None = None, author: Author | None = None
    ) -> Refused | None:
        """What changes nothing stores nothing, so it keeps the ETag and leaves a running solve alone."""
        old = self.planned_day if command.needs_plan else self.day
        at = Situation(old, self.time(now), self.roads, self.stale)
        if isinstance(new := command.apply(at), Refused):
            return new
        filings = command.filings(at)
        if new is old and not any(filing.details for filing in filings.values()):
            return None
        for name in list(self.overrides):
            filings = {
                **filings,
                name: replace(filings.get(name, Filing()), overrode=self.overrides.pop(name)),
            }
        stale = new.plan is not None and (at.stale if new is old else command.leaves_stale(at, new))
        if command.is_edit:
            self.notices += consequences(old, new)
        if new.plan and new.plan is not old.plan:
            self.moves = new.plan.moves
        change = Change(
            author or self.author,
            command.kind,
            old,
            new,
            stale=stale,
            provisional=command.leaves_provisional(),
            details=command.details(),
            filings=filings,
            is_edit=command.is_edit,
            starts_afresh=command.starts_afresh,
        )
        self.store(change)
        if new.settings is not old.settings:
            self._rounds.after_new_settings(self, change)
        if not (change.provisional or isinstance(command, HoldRuns)):
            self.hold_runs(may_shorten=command.kind != "solve")
        if command.is_edit:
            self.replan_if_asked()
        return None

    def due_holds(self, *, may_shorten: bool = True) -> Round | None:
        """The settings under which each run waits for its van and driver, where the round's differ."""
        if not any(kind.crew for kind in self.day.settings.vehicles):
            return None
        before = (
            self._rounds.open(self.session, row, SERVICE) for row in overrunning(self.session, self.row)
        )
        settings = with_holds(self.day, [context.day for context in before], may_shorten=may_shorten)
        return None if settings is self.day.settings else settings

    def hold_runs(self, *, may_shorten: bool = True) -> None:
        """It is a change of its own, and the reply still names the one that caused it.

        A solve shortens no hold, or the two could answer each other for ever.
        """
        if settings := self.due_holds(may_shorten=may_shorten):
            cause, moves = self.change, self.moves
            self.do(HoldRuns(settings), author=SERVICE)
            self.change, self.moves = (
                cause,
                list({move.request: move for move in moves + self.moves}.values()),
            )

    def note(self, kind: str, entry: Entry) -> None:
        """Logs a change to a trip that has left the Day, so that whoever follows the round learns of it."""
        provisional = self.stored_plan is not None and self.stored_plan.provisional
        day = self.day
        self.store(
            Change(self.author, kind, day, day, self.stale, provisional, entries=[entry], is_edit=False)
        )
        self.change = None

    def store(self, change: Change) -> None:
        session, row = self.session, self.row
        if row.closed and change.new.requests.keys() - change.old.requests.keys():
            raise ConflictError(Fault("", "This day is closed. Open it in the calendar first."))
        with self._rounds.listener(session, row, change):
            effect = save_change(session, row, change)
        places.remember_bookings(session, round_id=row.id, changed=effect.requests)
        if change.is_edit and change.new.plan:
            # A solve must not resume from a plan that this one has overtaken: it may lack a promised rider.
            session.connection().execute(_DROP_CHECKPOINTS, {"round": row.id})
        self._rounds.days.keep_once_committed(session, row=row, day=change.new)
        self.day, self.change = change.new, row.last_change
        if self.stored_plan is None and change.new.plan:
            session.flush()
            self.stored_plan = session.get(PlanRow, row.id)

    def replan_if_asked(self) -> None:
        """A solve that is running will see to it when it ends."""
        asked = self.day.settings.replanning
        wanted = asked.when_stale and self.stale and not has_run_out(self.row)
        if wanted and solves.active_solve(self.session, row=self.row) is None:
            solves.queue_solve(self.session, row=self.row, time_limit_s=asked.time_limit_s, ordered_by=None)


def checked_time(context: RoundContext, time: datetime) -> datetime:
    """The time of a position or a reading. One that lay far ahead would outrank all that follow it."""
    refuse_the_future(context.row, time := local_time(context.day.settings, time, "time"), "time")
    if time > max(clock_time(), context.row.end) and (cause := event_time_fault(context.day.settings, time)):
        raise InputError(Fault("time", cause))
    return time


def local(context: RoundContext, time: datetime) -> datetime:
    return localize(time, Zone(context.row.timezone))
