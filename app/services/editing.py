"""A locked round, as every change to the day reads and stores it."""

from datetime import datetime
from functools import cached_property

from sqlalchemy.orm import Session

from app.settings import Settings
from app.store import columns, plans
from app.store.days import Days
from app.store.road_cache import roads_for_edit
from app.store.tables import PlanRow, RoundRow
from solver.dispatch.clock import local_time
from solver.documents.past_faults import event_time_fault
from solver.documents.plan import Move, Plan
from solver.errors import ConflictError, Fault, InputError
from solver.model.day import Day
from solver.report.plan import PENDING


def clock_time() -> datetime:
    return columns.now().replace(microsecond=0)


class Edit:
    def __init__(self, session: Session, row: RoundRow, *, settings: Settings, days: Days) -> None:
        self.session, self.row, self._days = session, row, days
        self.roads = roads_for_edit(session, settings=settings, row=row)
        self.stored_plan = session.get(PlanRow, row.id)
        self.moves: list[Move] = []
        self.notices: list[str] = []

    @cached_property
    def day(self) -> Day:
        return self._days.load(self.session, row=self.row, roads=self.roads)

    @property
    def planned_day(self) -> Day:
        if self.stored_plan is None:
            raise ConflictError(plans.NO_PLAN)
        return self.day

    def time(self, given: datetime | None) -> datetime | None:
        """When a dispatcher's change happens. The clock has no say in a draft, or in a round that is over."""
        if given is None:
            clock = clock_time()
            return clock if self.stored_plan and clock <= self.row.end else None
        settings = self.day.settings
        given = local_time(settings, given, "now")
        if given > settings.end and (cause := event_time_fault(settings, given)):
            raise InputError(Fault("now", cause))
        return given

    def save(self, day: Day, *, needs_solve: bool = False) -> None:
        """What changes nothing stores nothing, so it keeps the ETag and leaves a running solve alone."""
        if day is (old := self.day):
            return
        stale = needs_solve
        if self.stored_plan and old.plan and day.plan:
            stale |= self.stored_plan.round_version != self.row.version or _worth_a_solve(old.plan, day.plan)
            self.moves = [] if day.plan is old.plan else day.plan.moves
        self._days.save(self.session, row=self.row, old=old, new=day, stale=stale)
        self.day = day


def _worth_a_solve(before: Plan, after: Plan) -> bool:
    """Has it a new breach, or a rider for whom room has opened?"""
    old, new = ({breach.key for breach in plan.breaches} for plan in (before, after))
    return bool(new - old) or any(entry.reason == PENDING for entry in after.unserved)
