"""The commands that book, change and cancel trips."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from app.platform.columns import Json
from app.rounds.clock import clock_time
from app.rounds.commands import Command, Refused, Situation
from app.trips.store import Filing
from solver.dispatch import bookings
from solver.dispatch.join import join
from solver.dispatch.on_demand import Refusal, on_demand, rider_busy
from solver.dispatch.rebooking import is_retimed, rebook
from solver.documents.request import Request
from solver.model.day import Day
from solver.report.double_bookings import overlaps_another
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
class PromiseTrips(Command):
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
class Rebook(Command):
    """Puts the requests in place of those with their ids, checked and promised, or refuses them all."""

    kind, needs_solve = "edit", True
    requests: Sequence[Request]
    trips: Mapping[str, Filing]
    soonest: bool = False
    """The first is wanted as soon as possible."""
    next_leg: str | None = None
    """The request that is to follow them."""
    one_at_a_time: bool = False
    """A new time is refused where its rider would be on another ride."""

    def apply(self, at: Situation) -> Day | Refused:
        day = at.day
        now = at.now or (clock_time() if self._is_ahead(day) else None)
        for request in self.requests:
            soonest = self.soonest and request is self.requests[0]
            outcome = rebook(day, request, now=now, roads=at.roads, next_leg=self.next_leg, soonest=soonest)
            if isinstance(outcome, Refusal):
                return Refused(request.id, outcome)
            if self.one_at_a_time and self._is_ahead(at.day) and overlaps_another(outcome, request.id):
                return Refused(request.id, rider_busy())
            day = outcome
        return day

    def _is_ahead(self, day: Day) -> bool:
        """A ride that is yet to be given goes by the clock, even in a round that is over."""
        old = day.requests.get(self.requests[0].id)
        return day.plan is not None and (old is None or is_retimed(old, self.requests[0]))

    def filings(self, at: Situation) -> Mapping[str, Filing]:
        return self.trips


class Reinstate(Rebook):
    kind = "reinstate"


@dataclass(frozen=True)
class Cancel(Command):
    kind, needs_solve = "cancel", True
    request_id: str
    reason: str | None = None
    along: Sequence[str] = ()
    """Other legs that go with it."""

    def apply(self, at: Situation) -> Day:
        day = at.day
        for name in (*reversed(self.along), self.request_id):
            day = bookings.cancel_request(day, name, now=at.now)
        return day

    def filings(self, at: Situation) -> Mapping[str, Filing]:
        # Notice is measured by the clock even in a round without a plan.
        now = at.now or (clock_time() if clock_time() <= at.day.settings.end else None)
        return {
            name: Filing(decides=True, reason=self.reason, tally=cancellation(at.day, name, now))
            for name in (self.request_id, *self.along)
        }


class MoveOut(Cancel):
    kind = "move"

    def filings(self, at: Situation) -> Mapping[str, Filing]:
        return dict.fromkeys([self.request_id, *self.along], Filing(moves_on=True))


@dataclass(frozen=True)
class MoveInAs(Command):
    """Takes in trips from another round, at the places that a `Rebook` has found for them."""

    kind, needs_solve = "move", True
    outcome: Day
    trips: Mapping[str, Filing]

    def apply(self, at: Situation) -> Day:
        return self.outcome

    def filings(self, at: Situation) -> Mapping[str, Filing]:
        return self.trips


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
