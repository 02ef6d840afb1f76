"""The command by which a round's trips follow their riders and orders."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from app.orders.steps import OrderStep
from app.rounds.clock import clock_time
from app.rounds.commands import Command, Situation
from app.trips.store import Filing
from solver.dispatch import bookings
from solver.dispatch.clock import at_time
from solver.dispatch.openings import Openings
from solver.dispatch.publish import publish
from solver.errors import ConflictError, Fault, InputError
from solver.model.day import Day
from solver.report.figures.tallies import cancellation

_NO_LONGER_ORDERED = "Its standing order no longer has this trip."


@dataclass(frozen=True)
class Follow(Command):
    """Brings a round's trips in line with their standing orders.

    Each outing's steps are taken together, or are all marked `refused`. The other outings go ahead.
    """

    kind, needs_solve = "follow", True
    outings: Sequence[Sequence[OrderStep]]
    promises: bool = True

    def apply(self, at: Situation) -> Day:
        day = _revised(at.day, self.outings, at)
        if day.plan is None:
            return day
        requests = [step.new.id for step in self._taken() if step.new]
        day = _fitted(day, requests, at)
        return bookings.confirm(day, requests) if self.promises else day

    def filings(self, at: Situation) -> Mapping[str, Filing]:
        return {step.request.id: _filing(step, at) for step in self._taken() if step.action != "change"}

    def _taken(self) -> list[OrderStep]:
        return [step for steps in self.outings for step in steps if not step.refused]


def _filing(step: OrderStep, at: Situation) -> Filing:
    if step.new:
        origin = {"order_id": step.order_id, "order_date": step.order_date, "leg": step.leg}
        return Filing(step.trip_id, step.details, columns=origin)
    tally = None if step.moves_on else cancellation(at.day, step.request.id, clock_time())
    return Filing(reason=_NO_LONGER_ORDERED, tally=tally)


def _revised(day: Day, outings: Sequence[Sequence[OrderStep]], at: Situation) -> Day:
    """All at once. If that fails, halving finds the outings that are at fault."""
    steps = [step for outing in outings for step in outing]
    cancelled = [step.request.id for step in steps if step.new is None]
    try:
        if taken := next((s.request.id for s in steps if not s.old and s.request.id in day.requests), None):
            raise ConflictError(Fault("id", f"the round already has a request {taken!r}"))
        requests = [step.new for step in steps if step.new]
        return bookings.revise_requests(day, requests, cancelled, now=at.now, roads=at.roads)
    except InputError as error:
        if half := len(outings) // 2:
            return _revised(_revised(day, outings[:half], at), outings[half:], at)
        for step in steps:
            step.refused = "; ".join(fault.cause for fault in error.faults)
        return day


def _fitted(day: Day, requests: Sequence[str], at: Situation) -> Day:
    """Finds the requests a vehicle. One that fits only without its promise loses that."""
    waiting = [day.requests[r] for r in requests if r not in day.carriers and not day.requests[r].will_call]
    if not waiting:
        return day
    before = at_time(day, at.now)
    free = before.with_requests([request.unpromised() for request in waiting if request.promised])
    filled = Openings(free, [request.id for request in waiting]).fill()
    owed = [request for request in waiting if request.promised and request.id not in filled.carriers]
    return publish(before, filled.with_requests(owed))
