"""What the routes that change the day share."""

import re
from typing import Annotated, Self

from fastapi import Depends, Query
from pydantic import BeforeValidator, ConfigDict

from app.api.day import examples
from app.api.http.dependencies import FoundRound, LockedRound, ThisCall
from app.roles import Caller
from app.services.editing import Edit
from app.store.status import Status, read_status
from solver.documents.fields import Document, Moment
from solver.documents.plan import Breach, Message, Move


def plus_restored(value: object) -> object:
    """In a query, the + of an offset arrives as a space unless it was percent-encoded."""
    return re.sub(r"(T[\d:.]+) (?=\d)", r"\1+", value) if isinstance(value, str) else value


QueryTime = Annotated[Moment | None, BeforeValidator(plus_restored)]
Now = Annotated[
    QueryTime,
    Query(description="The time of the change. By default the clock's, while the round is running."),
]


class Timed(Document):
    now: Moment | None = None
    """By default, the clock's time."""


class Changed(Status):
    """The round's status after a change, and what the change did to its plan."""

    model_config = ConfigDict(json_schema_extra={"examples": [examples.CHANGED]})

    moves: list[Move]
    """The riders whose vehicle or times it changed."""
    breaches: list[Breach]
    """Every rule and promise that the plan now has to break."""
    notices: list[str]
    """What else the change did, and what a file held that was ignored or assumed."""
    messages: list[Message]
    """The notices, with their codes."""

    @classmethod
    def after(cls, edit: Edit, **more: object) -> Self:
        status, plan = read_status(edit.session, round_id=edit.row.id), edit.day.plan
        breaches = plan.breaches if plan else []
        told = {"notices": edit.notices, "messages": list(map(Message.of, edit.notices))}
        return cls(**dict(status), moves=edit.moves, breaches=breaches, **told, **more)

    def shown_to(self, caller: Caller) -> Self:
        """A driver is told of no other vehicle's riders, and of no costs."""
        if caller.role != "driver":
            return self
        own = {
            "moves": [move for move in self.moves if move.from_vehicle == move.to_vehicle == caller.vehicle],
            "breaches": [breach for breach in self.breaches if breach.vehicle == caller.vehicle],
            "notices": [],
            "messages": [],
        }
        return self.model_copy(update=own | dict.fromkeys(["error", "objective", "bound", "gap"]))


async def _dry_run(
    call: ThisCall, dry_run: Annotated[bool, Query(description="Answer as usual, but store nothing.")] = False
) -> None:
    call.dry_run = dry_run


DRY_RUN = Depends(_dry_run)


def open_edit(call: ThisCall, row: LockedRound) -> Edit:
    return Edit(call.session, row, settings=call.service.settings, days=call.service.days)


def _open_view(call: ThisCall, row: FoundRound) -> Edit:
    return open_edit(call, row)


ThisEdit = Annotated[Edit, Depends(open_edit)]
ThisView = Annotated[Edit, Depends(_open_view)]
"""For a GET, which takes no lock and saves nothing."""
