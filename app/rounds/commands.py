"""What every change to a round is: a command, which `RoundContext.do` carries out, stores and logs.

Each feature has its own commands. Those here concern the round itself.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import ClassVar, NamedTuple

from app.platform.columns import Json
from app.trips.store import Filing
from solver.dispatch import bookings
from solver.dispatch.on_demand import Refusal
from solver.dispatch.settings import apply_settings, change_settings
from solver.dispatch.undo import turn_back
from solver.documents.plan import Plan
from solver.documents.round import Round
from solver.model.day import Day
from solver.report.plan import PENDING
from solver.travel.sources import Roads


class Situation(NamedTuple):
    """What a command acts on."""

    day: Day
    now: datetime | None
    roads: Roads | None
    stale: bool


class Refused(NamedTuple):
    """A ride that cannot be given, which is an answer and no error."""

    request: str
    why: Refusal


class Command(ABC):
    kind: ClassVar[str]
    """What the log calls it."""
    needs_plan: ClassVar[bool] = False
    needs_solve: ClassVar[bool] = False
    """It always leaves a plan that a solve might improve on."""
    is_edit: ClassVar[bool] = True
    """It raises the round's version, and so overtakes a solve that is running."""
    starts_afresh: ClassVar[bool] = False
    """Nothing before it can be undone, and the log's earlier effects are not needed."""

    @abstractmethod
    def apply(self, at: Situation) -> Day | Refused:
        """Returns the same Day where there is nothing to do. It stores nothing."""

    def details(self) -> Json:
        """What the log keeps beside the effect. It must say nothing of any rider."""
        return {}

    def filings(self, at: Situation) -> Mapping[str, Filing]:
        """What is stored with each trip beside its request, by the request's id."""
        return {}

    def leaves_provisional(self) -> bool:
        return False

    def leaves_stale(self, at: Situation, new: Day) -> bool:
        old = at.day.plan
        return self.needs_solve or at.stale or bool(old and new.plan and _worth_a_solve(old, new.plan))


def _worth_a_solve(before: Plan, after: Plan) -> bool:
    """Has it a new breach, or a rider for whom room has opened?"""
    old, new = ({breach.key for breach in plan.breaches} for plan in (before, after))
    return bool(new - old) or any(entry.reason == PENDING for entry in after.unserved)


@dataclass(frozen=True)
class ChangeSettings(Command):
    kind = "settings"
    changes: Mapping[str, object]

    def apply(self, at: Situation) -> Day:
        return change_settings(at.day, self.changes, now=at.now, roads=at.roads)

    def leaves_stale(self, at: Situation, new: Day) -> bool:
        old = at.day.settings
        rules = new.settings.model_copy(update={"name": old.name, "replanning": old.replanning})
        return rules != old or super().leaves_stale(at, new)


@dataclass(frozen=True)
class HoldRuns(Command):
    """Has runs wait for a van or driver that is late back from another, or frees them again."""

    kind, needs_solve = "hold", True
    settings: Round

    def apply(self, at: Situation) -> Day:
        return apply_settings(at.day, self.settings, now=at.now, roads=at.roads)


class Confirm(Command):
    kind, needs_plan = "confirm", True

    def apply(self, at: Situation) -> Day:
        return bookings.confirm(at.day)


@dataclass(frozen=True)
class CorrectTime(Command):
    kind, needs_solve = "correct_time", True
    to: datetime

    def apply(self, at: Situation) -> Day:
        return turn_back(at.day, self.to)

    def details(self) -> Json:
        return {"to": self.to.isoformat()}
