"""The command by which a round's trips follow their riders and orders."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from app.orders.steps import Step
from app.rounds.clock import clock_time
from app.rounds.commands import Command, Situation
from app.trips.store import Filing
from solver.dispatch import bookings
from solver.dispatch.clock import at_time
from solver.dispatch.openings import Openings
from solver.dispatch.publish import publish
from solver.errors import InputError
from solver.model.day import Day
from solver.report.figures.tallies import cancellation

_NO_LONGER_ORDERED = "Its standing order no longer has this trip."


@dataclass(frozen=True)
class Follow(Command):
    """Each outing's steps are taken together, or are all marked `refused`. The other outings go ahead."""

    kind, needs_solve = "follow", True
    outings: Sequence[Sequence[Step]]
    promises: bool = True

    def apply(self, at: Situation) -> Day:
        new = [steps for steps in self.outings if all(step.old is None for step in steps)]
        day = at.day
        for steps in self.outings:
            if any(step.old for step in steps):
                day = _unless_refused(day, steps, at, _changed)
        day = _added(day, new, at)
        if day.plan is None:
            return day
        requests = [step.new.id for step in self._taken() if step.new]
        day = _fitted(day, requests, at)
        return bookings.confirm(day, requests) if self.promises else day

    def filings(self, at: Situation) -> Mapping[str, Filing]:
        return {step.request.id: _filing(step, at) for step in self._taken() if step.action != "change"}

    def _taken(self) -> list[Step]:
        return [step for steps in self.outings for step in steps if not step.refused]


def _filing(step: Step, at: Situation) -> Filing:
    if step.new:
        origin = {"order_id": step.order_id, "order_date": step.order_date, "leg": step.leg}
        return Filing(step.trip_id, columns=origin)
    tally = None if step.moves_on else cancellation(at.day, step.request.id, clock_time())
    return Filing(reason=_NO_LONGER_ORDERED, tally=tally)


def _unless_refused(
    day: Day, steps: Sequence[Step], at: Situation, take: Callable[[Day, Sequence[Step], Situation], Day]
) -> Day:
    try:
        return take(day, steps, at)
    except InputError as error:
        for step in steps:
            step.refused = "; ".join(fault.cause for fault in error.faults)
        return day


def _added(day: Day, outings: Sequence[Sequence[Step]], at: Situation) -> Day:
    """All at once. If that fails, halving finds the outings that are at fault."""
    if len(outings) <= 1:
        return _unless_refused(day, outings[0], at, _with_new) if outings else day
    try:
        return _with_new(day, [step for steps in outings for step in steps], at)
    except InputError:
        half = len(outings) // 2
        return _added(_added(day, outings[:half], at), outings[half:], at)


def _with_new(day: Day, steps: Sequence[Step], at: Situation) -> Day:
    return bookings.add_requests(day, [step.request for step in steps], now=at.now, roads=at.roads)


def _changed(day: Day, steps: Sequence[Step], at: Situation) -> Day:
    # Later legs are set free first, so that no leg's new times are held against another's old ones.
    for step in steps[1:]:
        if step.old and step.new and step.old.return_of and _is_rearranged(step):
            free = day.requests[step.old.id].model_copy(update={"return_of": None})
            day = bookings.edit_request(day, free, now=at.now)
    for step in reversed(steps):
        if step.new is None:
            day = bookings.cancel_request(day, step.request.id, now=at.now)
    for step in steps:
        if step.old is None:
            day = _with_new(day, [step], at)
        elif request := step.new:
            if request.return_of and request.return_of not in day.requests:
                request = request.model_copy(update={"return_of": day.requests[request.id].return_of})
            day = bookings.edit_request(day, request, now=at.now, roads=at.roads)
    return day


def _is_rearranged(step: Step) -> bool:
    old, new = ((r.return_of, r.pickup.earliest, r.pickup.latest) for r in (step.old, step.new) if r)
    return old != new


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
