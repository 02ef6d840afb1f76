"""The commands that book, change and cancel trips."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from app.platform.columns import Json
from app.rounds.clock import clock_time
from app.rounds.commands import Command, Refused, Situation
from app.trips.store import Filing
from solver.dispatch import bookings
from solver.dispatch.join import join
from solver.dispatch.on_demand import Refusal, on_demand
from solver.documents.request import Request
from solver.model.day import Day
from solver.report.figures.tallies import cancellation


@dataclass(frozen=True)
class Book(Command):
    """The requests wait for a solve."""

    kind, needs_solve = "book", True
    requests: Sequence[Request]
    trips: Mapping[str, Filing] = field(default_factory=dict)

    def apply(self, at: Situation) -> Day:
        return bookings.add_requests(at.day, self.requests, now=at.now, roads=at.roads)

    def filings(self, at: Situation) -> Mapping[str, Filing]:
        return self.trips


@dataclass(frozen=True)
class Promise(Command):
    """Fits the requests into the plan and promises each its pickup, or refuses them all.

    A will-call is only added, and so is any request of a round without a plan.
    """

    kind = "book"
    requests: Sequence[Request]
    trips: Mapping[str, Filing] = field(default_factory=dict)
    one_at_a_time: bool = False
    """A ride is refused where its rider would be on another."""

    def apply(self, at: Situation) -> Day | Refused:
        day, now = at.day, at.now or clock_time()
        for request in self.requests:
            if day.plan is None or request.will_call:
                day = bookings.add_requests(day, [request], now=at.now, roads=at.roads)
                continue
            outcome = on_demand(day, request, now=now, roads=at.roads, one_at_a_time=self.one_at_a_time)
            if isinstance(outcome, Refusal):
                return Refused(request.id, outcome)
            day = outcome
        return day

    def filings(self, at: Situation) -> Mapping[str, Filing]:
        return self.trips


@dataclass(frozen=True)
class Edit(Command):
    """Replaces the request that has the same id."""

    kind, needs_solve = "edit", True
    request: Request
    trip_details: Json = field(default_factory=dict)

    def apply(self, at: Situation) -> Day:
        return bookings.edit_request(at.day, self.request, now=at.now, roads=at.roads)

    def filings(self, at: Situation) -> Mapping[str, Filing]:
        return {self.request.id: Filing(details=self.trip_details, decides=True)}


@dataclass(frozen=True)
class EstimateLoads(Command):
    kind, needs_solve = "loads", True
    requests: Sequence[Request]

    def apply(self, at: Situation) -> Day:
        return bookings.change_loads(at.day, self.requests, now=at.now)


@dataclass(frozen=True)
class Cancel(Command):
    kind, needs_solve = "cancel", True
    request_id: str
    reason: str | None = None

    def apply(self, at: Situation) -> Day:
        return bookings.cancel_request(at.day, self.request_id, now=at.now)

    def filings(self, at: Situation) -> Mapping[str, Filing]:
        # Notice is measured by the clock even in a round without a plan.
        now = at.now or (clock_time() if clock_time() <= at.day.settings.end else None)
        tally = cancellation(at.day, self.request_id, now)
        return {self.request_id: Filing(decides=True, reason=self.reason, tally=tally)}


class MoveOut(Cancel):
    kind = "move"

    def filings(self, at: Situation) -> Mapping[str, Filing]:
        return {self.request_id: Filing(moves_on=True)}


class MoveIn(Book):
    kind = "move"


@dataclass(frozen=True)
class Join(Command):
    kind, needs_plan = "join", True
    request_id: str
    extra: int

    def apply(self, at: Situation) -> Day | Refused:
        outcome = join(at.day, self.request_id, extra=self.extra, now=at.now or clock_time())
        return Refused(self.request_id, outcome) if isinstance(outcome, Refusal) else outcome

    def filings(self, at: Situation) -> Mapping[str, Filing]:
        return {self.request_id: Filing(decides=True)}
