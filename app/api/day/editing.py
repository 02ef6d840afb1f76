"""A locked round with its plan, as every change to the day reads and stores them."""

import re
from datetime import datetime
from typing import Annotated

from fastapi import Depends, Query
from pydantic import BeforeValidator, ConfigDict

from app.api.day import examples
from app.api.http.dependencies import LockedRound, ThisCall
from app.api.http.routing import Call
from app.store import columns, plans, rounds
from app.store.road_cache import roads_for_edit
from app.store.status import Status, read_status
from app.store.tables import PlanRow, RoundRow
from solver.dispatch.outcome import Day
from solver.dispatch.revision import local_time
from solver.documents.fields import Document, Moment
from solver.documents.past_faults import event_time_fault
from solver.documents.plan import Breach, Move, Plan
from solver.documents.round import Round
from solver.errors import ConflictError, Fault, InputError
from solver.planning.moves import moves
from solver.planning.reasons import PENDING


def _plus_restored(value: object) -> object:
    """In a query, the + of an offset arrives as a space unless it was percent-encoded."""
    return re.sub(r"(T[\d:.]+) (?=\d)", r"\1+", value) if isinstance(value, str) else value


Now = Annotated[
    Moment | None,
    BeforeValidator(_plus_restored),
    Query(description="The time of the change. By default the clock's, while the round is running."),
]


class Timed(Document):
    now: Moment | None = None
    """By default, the clock's time."""


class Changed(Status):
    """The round's status after a change, and what the change did to its plan."""

    model_config = ConfigDict(json_schema_extra={"examples": [examples.CHANGED]})

    moves: list[Move]
    """The riders whose vehicle or times it changed."""
    breaches: list[Breach]
    """Every rule and promise that the plan now has to break."""


def clock_time() -> datetime:
    return columns.now().replace(microsecond=0)


class Edit:
    def __init__(self, call: Call, row: RoundRow) -> None:
        self.session, self.row = call.session, row
        self.round = rounds.load_round(self.session, row=row)
        self.roads = roads_for_edit(self.session, settings=call.service.settings, row=row)
        stored = self.session.get(PlanRow, row.id)
        self.plan = plans.read_plan(stored) if stored else None
        self._stale = stored is not None and stored.round_version != row.version
        self._moves: list[Move] = []

    @property
    def day(self) -> Day:
        """Raises ConflictError where there is no plan yet."""
        if self.plan is None:
            raise ConflictError(plans.NO_PLAN)
        return Day(self.round, self.plan)

    def time(self, given: datetime | None) -> datetime | None:
        """When a dispatcher's change happens. The clock has no say in a draft, or in a round that is over."""
        if given is None:
            clock = clock_time()
            return clock if self.plan and clock <= self.round.end else None
        given = local_time(self.round, given, "now")
        if given > self.round.end and (cause := event_time_fault(self.round, given)):
            raise InputError(Fault("now", cause))
        return given

    def save(self, round_: Round, plan: Plan | None, *, needs_solve: bool = False) -> None:
        """What changes nothing stores nothing, so it keeps the ETag and leaves a running solve alone."""
        if round_ == self.round:
            return
        rounds.save_round(self.session, row=self.row, round_=round_)
        if plan and self.plan:
            self._stale = self._stale or needs_solve or _worth_a_solve(self.plan, plan)
            if plan is not self.plan:
                plan.moves = self._moves = moves(self.plan, plan)
            plans.replace_plan(self.session, row=self.row, plan=plan, report=None, stale=self._stale)
        self.round, self.plan = round_, plan

    def changed(self) -> Changed:
        status = read_status(self.session, round_id=self.row.id)
        return Changed(**dict(status), moves=self._moves, breaches=self.plan.breaches if self.plan else [])


def _worth_a_solve(before: Plan, after: Plan) -> bool:
    """Has it a new breach, or a rider for whom room has opened?"""
    old, new = ({(b.rule, b.request, b.vehicle) for b in plan.breaches} for plan in (before, after))
    return bool(new - old) or any(entry.reason == PENDING for entry in after.unserved)


def _edit(call: ThisCall, row: LockedRound) -> Edit:
    return Edit(call, row)


ThisEdit = Annotated[Edit, Depends(_edit)]
