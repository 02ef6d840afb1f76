"""A booking file adds requests to a round, and changes and cancels others by their ids."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime
from functools import partial

from app.booking import requests as bookings
from app.imports.uploads import Upload
from app.rounds.consequences import consequences
from app.rounds.context import RoundContext
from solver.errors import InputError
from solver.formats.bookings.layout import BOOKINGS
from solver.formats.bookings.reader import Bookings
from solver.report.moves import moves

Step = Callable[[], object]


def apply_file(context: RoundContext, upload: Upload, *, now: datetime | None) -> Bookings:
    day = context.day
    hours = day.settings.timezone, day.settings.start, day.settings.end
    file, notices = upload.read(context.session, BOOKINGS, partial(upload.bookings, day), hours)

    def cancel(request_id: str) -> None:
        with _naming(request_id):
            bookings.cancel_request(context, request_id, now=now)

    def change(request_id: str) -> None:
        with _naming(request_id):
            bookings.edit_request(context, request_id, file.changed[request_id], now=now)

    steps: list[Step] = [partial(cancel, name) for name in reversed(file.cancelled)]
    steps += [partial(change, name) for name in file.changed]
    steps += [partial(bookings.add_requests, context, file.requests, now=now)] if file.requests else []
    _in_any_order(steps)
    if file.cancelled or file.changed:  # Only the whole file's effect counts.
        context.moves = moves(day.plan, context.day.plan) if day.plan and context.day.plan else []
        context.notices[:] = consequences(day, context.day)
    context.notices[:0] = notices
    return file


def _in_any_order(steps: Iterable[Step]) -> None:
    """A trip can move later only once its return has, so a step that is refused waits for the others."""
    waiting = list(steps)
    while waiting:
        refused: dict[Step, InputError] = {}
        for step in waiting:
            try:
                step()
            except InputError as error:
                refused[step] = error
        if len(refused) == len(waiting):
            errors = list(refused.values())
            raise type(errors[0])(*(fault for error in errors for fault in error.faults))
        waiting = list(refused)


@contextmanager
def _naming(request_id: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        faults = (
            replace(fault, place=f"request {request_id} {fault.place}".strip()) for fault in error.faults
        )
        raise type(error)(*faults) from error
