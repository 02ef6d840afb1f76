"""What a solve does to its round, before it and after it. None of it is an edit."""

from dataclasses import dataclass
from datetime import datetime

from app.platform.columns import Json
from app.rounds.commands import Command, Situation
from solver.dispatch.adopting import adopted
from solver.dispatch.carry_over import carry_over
from solver.dispatch.clock import advance
from solver.documents.plan import Plan
from solver.model.day import Day


@dataclass(frozen=True)
class Advance(Command):
    """Makes what the plan does before a time part of the past, which a solve leaves alone."""

    kind, is_edit = "advance", False
    to: datetime | None

    def apply(self, at: Situation) -> Day:
        return advance(at.day, self.to)


class LeaveTheRoads(Command):
    """A plan made on roads that are no longer there is timed by estimates, as the next solve will be."""

    kind, needs_solve, is_edit = "advance", True, False

    def apply(self, at: Situation) -> Day:
        assert at.day.plan is not None
        return adopted(at.day, at.day.plan.model_copy(update={"travel_source": "estimate"}), None)


@dataclass(frozen=True)
class TakeResult(Command):
    """For a solve of the Day as it is."""

    kind, is_edit = "solve", False
    plan: Plan
    first: bool
    prepared: tuple[Day, Day] | None = None
    """A Day and the same with this plan, worked out before the round was locked."""

    def apply(self, at: Situation) -> Day:
        if self.prepared and self.prepared[0] is at.day:
            return self.prepared[1]
        return adopted(at.day, self.plan, at.roads)

    def details(self) -> Json:
        return {"first": self.first}

    def leaves_stale(self, at: Situation, new: Day) -> bool:
        return False


class TakeBestSoFar(TakeResult):
    def leaves_provisional(self) -> bool:
        return True


@dataclass(frozen=True)
class CarryResultOver(TakeResult):
    """For a solve that changes or the clock have overtaken."""

    free_moves: bool = False
    edited: bool = True
    """The round has changed since the solve began, and not only its time."""

    def apply(self, at: Situation) -> Day:
        day = at.day
        if day.plan is None:
            empty = self.plan.model_copy(update={"routes": [], "unserved": [], "breaches": [], "notices": []})
            day = adopted(day, empty, at.roads)
        return carry_over(day, self.plan, free_moves=self.free_moves)

    def leaves_stale(self, at: Situation, new: Day) -> bool:
        """A breach that the solve did not know of is one that another solve might mend.

        Without an edit, it has seen those of the plan that stands, and asking it again would never end.
        """
        seen = at.day.plan.breaches if at.day.plan and not self.edited else []
        known = {breach.key for breach in (*self.plan.breaches, *seen)}
        return new.plan is not None and any(breach.key not in known for breach in new.plan.breaches)
