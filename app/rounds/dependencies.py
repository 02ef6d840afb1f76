"""What the routes that change the day share."""

import re
from typing import Annotated

from fastapi import Depends, Query
from pydantic import BeforeValidator

from app.log.changes import Author
from app.log.clashes import Precondition, ThisSeen
from app.platform.http.dependencies import IfMatch, ThisCall
from app.platform.http.etags import Marks
from app.platform.http.routing import Call
from app.rounds import rounds
from app.rounds.context import RoundContext, Rounds
from app.rounds.tables import RoundRow
from solver.documents.fields import Document, Moment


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


async def _dry_run(
    call: ThisCall, dry_run: Annotated[bool, Query(description="Answer as usual, but store nothing.")] = False
) -> None:
    call.dry_run = dry_run


DRY_RUN = Depends(_dry_run)


def _found_round(round_id: str, call: ThisCall) -> RoundRow:
    row = call.round = rounds.find_round(call.session, round_id=round_id)
    return row


def _locked_round(round_id: str, call: ThisCall, if_match: IfMatch = None) -> RoundRow:
    row = call.round = rounds.lock_round(call.session, round_id=round_id)
    Precondition(call, Marks.of(if_match)).require_version(row.id, row.version)
    return row


FoundRound = Annotated[RoundRow, Depends(_found_round)]


LockedRound = Annotated[RoundRow, Depends(_locked_round)]


def rounds_of(call: Call) -> Rounds:
    opener: Rounds = call.shared.rounds
    return opener


def open_round(call: ThisCall, row: LockedRound) -> RoundContext:
    return rounds_of(call).open(call.session, row, Author.of(call.caller))


def _open_view(call: ThisCall, row: FoundRound) -> RoundContext:
    return open_round(call, row)


def _open_to_merge(
    round_id: str,
    call: ThisCall,
    seen: ThisSeen,
    merge: Annotated[
        bool, Query(description="If-Match then fails only where a colleague has changed the same fields.")
    ] = False,
) -> RoundContext:
    row = call.round = rounds.lock_round(call.session, round_id=round_id)
    if not merge:
        seen.require_version(row.id, row.version)
    return open_round(call, row)


MergingRound = Annotated[RoundContext, Depends(_open_to_merge)]
"""For a route that also takes `ThisSeen`, and asks it about the fields that it sets."""
ThisRound = Annotated[RoundContext, Depends(open_round)]
ThisView = Annotated[RoundContext, Depends(_open_view)]
"""For a GET, which takes no lock and saves nothing."""
