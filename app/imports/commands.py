"""The commands by which a booking file changes a round. None counts as a person's decision."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial

from app.booking.commands import Cancel
from app.rounds.commands import Command, Situation
from app.trips.store import Filing
from solver.dispatch import bookings
from solver.documents.request import Request
from solver.errors import Fault, InputError
from solver.model.day import Day

_POSITION = re.compile(r"requests\[(\d+)\]\.?")
_REASON = "cancelled in a booking file"


@dataclass(frozen=True)
class Import(Command):
    kind, needs_solve = "import", True
    added: Sequence[Request] = ()
    changed: Sequence[Request] = ()
    cancelled: Sequence[str] = ()
    trips: Mapping[str, Filing] = field(default_factory=dict)

    def apply(self, at: Situation) -> Day:
        revise = partial(bookings.revise_requests, at.day, now=at.now, roads=at.roads)
        requests = [*self.changed, *self.added]
        # Alone first, so that a refusal names the ride that is under way.
        for request in (request for request in self.changed if at.day.reports(request.id)):
            with _naming([request]):
                bookings.stops_undone(at.day, at.day.request(request.id), request)
        with _naming(requests):
            if self.changed or self.cancelled:
                return revise(requests, self.cancelled)
            return bookings.add_requests(at.day, requests, now=at.now, roads=at.roads) if requests else at.day

    def filings(self, at: Situation) -> Mapping[str, Filing]:
        ended = (Cancel(name, _REASON).filings(at)[name] for name in self.cancelled)
        undecided = (replace(filing, decides=False) for filing in ended)
        return {**dict(zip(self.cancelled, undecided, strict=True)), **self.trips}


class ImportMoving(Import):
    """An import that spans rounds.

    It gives trips to other rounds or takes them in, and so is no more to be undone alone than any move.
    """

    kind = "move"


@contextmanager
def _naming(requests: Sequence[Request]) -> Iterator[None]:
    """A fault is placed by its request's id, since the file's sender knows no position."""

    def named(fault: Fault) -> Fault:
        if found := _POSITION.match(fault.place):
            place = f"request {requests[int(found[1])].id} {fault.place[found.end() :]}"
        else:
            place = f"request {requests[0].id} {fault.place}" if len(requests) == 1 else fault.place
        return replace(fault, place=place.strip())

    try:
        yield
    except InputError as error:
        raise type(error)(*map(named, error.faults)) from error
