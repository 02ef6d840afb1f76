"""What the calendar does to the round of a date."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from app.platform.columns import Json
from app.rounds.clock import clock_time
from app.rounds.commands import Command, Situation
from app.trips.store import Filing
from solver.dispatch import bookings
from solver.dispatch.adopting import adopted
from solver.dispatch.clock import at_time
from solver.dispatch.openings import Openings
from solver.dispatch.publish import publish
from solver.dispatch.settings import apply_settings
from solver.documents.round import Round
from solver.model.day import Day
from solver.report.plan import pending, write_plan

CLOSED, OUTSIDE_HOURS = "closed", "outside_hours"
"""Why the calendar cancels a trip."""


class PlanAtOnce(Command):
    """A first plan, made by insertion alone, so that a caller need not wait for a worker."""

    kind, is_edit = "solve", False

    def apply(self, at: Situation) -> Day:
        source = at.day.settings.travel.source or ("osrm" if at.roads else "estimate")
        nobody_served = write_plan(at.day, [], list(map(pending, at.day.unserved)))
        day = adopted(at.day, nobody_served.model_copy(update={"travel_source": source}), at.roads)
        day = at_time(day, clock_time())
        return publish(day, Openings(day, day.unserved).fill() if day.unserved else day, solved=True)

    def details(self) -> Json:
        return {"first": True}

    def leaves_stale(self, at: Situation, new: Day) -> bool:
        return bool(new.requests)


class PromisePickups(Command):
    """Promises each pickup that is still to come and has a vehicle."""

    kind, needs_plan = "confirm", True

    def apply(self, at: Situation) -> Day:
        return bookings.confirm(at.day, at_time(at.day, at.now).waiting)


@dataclass(frozen=True)
class Close(Command):
    """Cancels trips that the agency will not run. It counts against nobody, and orders may undo it."""

    kind = "close"
    requests: Sequence[str]
    reason: str

    def apply(self, at: Situation) -> Day:
        return bookings.revise_requests(at.day, [], self.requests, now=at.now, roads=at.roads)

    def filings(self, at: Situation) -> Mapping[str, Filing]:
        return dict.fromkeys(self.requests, Filing(reason=self.reason))


@dataclass(frozen=True)
class Reshape(Command):
    """Gives the round other hours, vehicles and rules. Riders keep their places where those still work."""

    kind = "settings"
    settings: Round
    since: datetime | None = None
    """When a run's new van or driver took it over. By default, now."""

    def apply(self, at: Situation) -> Day:
        return apply_settings(at.day, self.settings, now=at.now, roads=at.roads, since=self.since)

    def details(self) -> Json:
        return {"by_calendar": True}

    def leaves_stale(self, at: Situation, new: Day) -> bool:
        """Another driver, or a van just like the last, is no reason to plan again."""
        crews = {"vehicles": {"__all__": {"crew", "earlier_crews"}}}
        differs = at.day.settings.model_dump(exclude=crews) != new.settings.model_dump(exclude=crews)
        return differs or super().leaves_stale(at, new)


class ChangeRuns(Reshape):
    kind = "runs"
