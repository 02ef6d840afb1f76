"""A locked round, as every change to the day reads and stores it."""

from datetime import datetime
from functools import cached_property

from sqlalchemy.orm import Session

from app.platform.settings import Settings
from app.rounds import plans, solves
from app.rounds.clock import clock_in, clock_time, has_run_out, refuse_the_future
from app.rounds.consequences import consequences
from app.rounds.days import Days
from app.rounds.road_cache import roads_for_edit
from app.rounds.tables import PlanRow, RoundRow
from solver.dispatch.clock import local_time
from solver.documents.clock import localize
from solver.documents.past_faults import event_time_fault
from solver.documents.plan import Move, Plan
from solver.documents.zones import Zone
from solver.errors import ConflictError, Fault, InputError
from solver.model.day import Day
from solver.report.plan import PENDING


class RoundContext:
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

    @property
    def stale(self) -> bool:
        return self.stored_plan is not None and self.stored_plan.round_version != self.row.version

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

    def save(self, day: Day, *, needs_solve: bool = False) -> None:
        """What changes nothing stores nothing, so it keeps the ETag and leaves a running solve alone."""
        if day is (old := self.day):
            return
        stale = (
            needs_solve or self.stale or bool(old.plan and day.plan and _worth_a_solve(old.plan, day.plan))
        )
        self.notices += consequences(old, day)
        self.save_solved(day, stale=stale)

    def save_solved(self, day: Day, *, stale: bool) -> None:
        """Stores a Day of which the caller knows whether it needs a solve."""
        if day.plan and day.plan is not self.day.plan:
            self.moves = day.plan.moves
        self._days.save(self.session, row=self.row, old=self.day, new=day, stale=stale)
        self.day = day
        self.replan_if_asked()

    def replan_if_asked(self) -> None:
        """A solve that is running will see to it when it ends."""
        asked = self.day.settings.replanning
        wanted = asked.when_stale and self.stale and not has_run_out(self.row)
        if wanted and solves.active_solve(self.session, row=self.row) is None:
            solves.queue_solve(self.session, row=self.row, time_limit_s=asked.time_limit_s)


def _worth_a_solve(before: Plan, after: Plan) -> bool:
    """Has it a new breach, or a rider for whom room has opened?"""
    old, new = ({breach.key for breach in plan.breaches} for plan in (before, after))
    return bool(new - old) or any(entry.reason == PENDING for entry in after.unserved)


def checked_time(context: RoundContext, time: datetime) -> datetime:
    """The time of a position or a reading. One that lay far ahead would outrank all that follow it."""
    refuse_the_future(context.row, time := local_time(context.day.settings, time, "time"), "time")
    if time > max(clock_time(), context.row.end) and (cause := event_time_fault(context.day.settings, time)):
        raise InputError(Fault("time", cause))
    return time


def local(context: RoundContext, time: datetime) -> datetime:
    return localize(time, Zone(context.row.timezone))
