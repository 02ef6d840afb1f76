"""The commands by which a booking file changes a round. None counts as a person's decision."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from app.booking.commands import Cancel
from app.rounds.commands import Command, Situation
from app.trips.store import Filing
from solver.dispatch import bookings
from solver.documents.request import Request
from solver.errors import InputError
from solver.model.day import Day

Step = Callable[[Day], Day]
_REASON = "cancelled in a booking file"


@dataclass(frozen=True)
class Import(Command):
    kind, needs_solve = "import", True
    added: Sequence[Request] = ()
    changed: Sequence[Request] = ()
    cancelled: Sequence[str] = ()
    trips: Mapping[str, Filing] = field(default_factory=dict)

    def apply(self, at: Situation) -> Day:
        cancel = partial(bookings.cancel_request, now=at.now)
        edit = partial(bookings.edit_request, now=at.now, roads=at.roads)
        steps: list[tuple[str, Step]] = [
            (name, partial(cancel, request=name)) for name in self.cancelled[::-1]
        ]
        steps += [(request.id, partial(edit, request=request)) for request in self.changed]
        if self.added:
            steps.append(
                ("", partial(bookings.add_requests, requests=self.added, now=at.now, roads=at.roads))
            )
        return _in_any_order(at.day, steps)

    def filings(self, at: Situation) -> Mapping[str, Filing]:
        ended = (Cancel(name, _REASON).filings(at)[name] for name in self.cancelled)
        undecided = (replace(filing, decides=False) for filing in ended)
        return {**dict(zip(self.cancelled, undecided, strict=True)), **self.trips}


class ImportMoving(Import):
    """It gives trips to other rounds or takes them in, and so is no more to be undone alone than any move."""

    kind = "move"


def _in_any_order(day: Day, steps: Sequence[tuple[str, Step]]) -> Day:
    """A trip can move later only once its return has, so a step that is refused waits for the others."""
    while steps:
        refused: list[tuple[str, Step, InputError]] = []
        for name, step in steps:
            try:
                day = step(day)
            except InputError as error:
                refused.append((name, step, error))
        if len(refused) == len(steps):
            faults = (
                replace(fault, place=f"request {name} {fault.place}".strip()) if name else fault
                for name, _, error in refused
                for fault in error.faults
            )
            raise type(refused[0][2])(*faults)
        steps = [(name, step) for name, step, _ in refused]
    return day
