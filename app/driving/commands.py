"""The commands of the running day: drivers' reports, and vehicles that drop out."""

from dataclasses import dataclass
from datetime import datetime

from app.platform.columns import Json
from app.rounds.commands import Command, Situation
from solver.dispatch import breaks, vehicles
from solver.dispatch.clock import at_time
from solver.dispatch.events import record_event
from solver.dispatch.positions import Sighting, follow
from solver.documents.events import Event
from solver.documents.request import Place
from solver.model.day import Day
from solver.travel.sources import Roads


@dataclass(frozen=True)
class RecordReport(Command):
    kind, needs_plan = "report", True
    event: Event
    on_the_spot: bool

    def apply(self, at: Situation) -> Day:
        # A report may come late, and what follows from it must not be planned in the past.
        present = at_time(at.day, at.now)
        day = record_event(present, self.event, on_the_spot=self.on_the_spot)
        return at.day if day is present else day

    def details(self) -> Json:
        return {"request": self.event.request, "kind": self.event.kind}

    def leaves_stale(self, at: Situation, new: Day) -> bool:
        return bool(new.events[self.event.key].off_plan) or super().leaves_stale(at, new)


@dataclass(frozen=True)
class TakeBreak(Command):
    kind, needs_plan = "break", True
    vehicle: str
    time: datetime
    until: datetime | None

    def apply(self, at: Situation) -> Day:
        return breaks.take_break(at_time(at.day, at.now), self.vehicle, self.time, self.until)

    def details(self) -> Json:
        return {"vehicle": self.vehicle, "time": self.time.isoformat()}


@dataclass
class FollowPosition(Command):
    kind, needs_plan = "position", True
    seen: Sighting
    roads: Roads | None
    passed: datetime | None = None
    """Once it is applied: what to keep for the next position."""

    def apply(self, at: Situation) -> Day:
        day, self.passed = follow(at.day, self.seen, now=at.now, roads=self.roads)
        return day

    def details(self) -> Json:
        return {"vehicle": self.seen.vehicle}


@dataclass(frozen=True)
class TakeOutOfService(Command):
    kind, needs_solve = "out_of_service", True
    vehicle: str
    since: datetime | None
    place: Place | None

    def apply(self, at: Situation) -> Day:
        return vehicles.take_out_of_service(
            at.day, self.vehicle, now=at.now, since=self.since, place=self.place, roads=at.roads
        )

    def details(self) -> Json:
        return {"vehicle": self.vehicle}


@dataclass(frozen=True)
class ReturnToService(Command):
    kind, needs_solve = "in_service", True
    vehicle: str

    def apply(self, at: Situation) -> Day:
        return vehicles.return_to_service(at.day, self.vehicle, now=at.now)

    def details(self) -> Json:
        return {"vehicle": self.vehicle}
