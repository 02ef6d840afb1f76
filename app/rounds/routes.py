"""Rounds: store, list, read and erase."""

from datetime import UTC, datetime, timedelta
from typing import Annotated, Any

from fastapi import Body, Query, Response
from fastapi.responses import JSONResponse

from app.log.changes import Author
from app.log.clashes import ThisSeen
from app.platform.http.access import DISPATCHER, VIEWER
from app.platform.http.dependencies import DEFAULT_TIME_LIMIT_S, ThisCall, TimeLimit, Transaction
from app.platform.http.examples import day as day_examples
from app.platform.http.examples import rounds as examples
from app.platform.http.pages import CURSOR, Page, PageSize
from app.platform.http.patches import changes_to
from app.platform.http.routing import v1_router
from app.rounds import rounds
from app.rounds import service as services
from app.rounds.commands import ChangeSettings
from app.rounds.dependencies import DRY_RUN, FoundRound, MergingRound, Now, rounds_of
from app.rounds.merging import merged_settings
from app.rounds.replies import Changed
from app.rounds.status import RoundState, Status, list_statuses, read_status
from solver.dispatch.settings import MERGED, REPLACED
from solver.documents.round import Round

router = v1_router("rounds")
_ROUND_PATCH = changes_to(Round, "RoundPatch", only=(*REPLACED, *MERGED), merged=MERGED)
_EPOCH, _MICROSECOND = datetime.fromtimestamp(0, UTC), timedelta(microseconds=1)


class StoredRound(Round):
    """The round document, with what the service knows of it."""

    id: str
    state: RoundState
    version: int


@router.post("/rounds", status_code=201, dependencies=[DISPATCHER])
def create_round(
    round_: Annotated[Round, Body(examples=[examples.ROUND])],
    call: ThisCall,
    response: Response,
    solve: bool = True,
    time_limit_s: TimeLimit = DEFAULT_TIME_LIMIT_S,
) -> Status:
    """Stores a round and, unless `solve` is false, queues its solve. Poll its status next."""
    limit, author = time_limit_s if solve else None, Author.of(call.caller)
    row = call.round = services.create_round(
        call.session, rounds_of(call), round_, author, time_limit_s=limit
    )
    response.headers["Location"] = f"/v1/rounds/{row.id}"
    return read_status(call.session, round_id=row.id)


@router.get("/rounds", dependencies=[VIEWER])
def list_rounds(
    session: Transaction,
    cursor: Annotated[str | None, Query(pattern=r"^[0-9]{1,16}-[0-9a-f]{32}$", description=CURSOR)] = None,
    limit: PageSize = 50,
) -> Page[Status]:
    """The status of each round, the last one stored first."""
    after = None
    if cursor:
        microseconds, round_id = cursor.split("-")
        after = _EPOCH + int(microseconds) * _MICROSECOND, round_id
    found = list_statuses(session, after=after, limit=limit + 1)
    last = found[limit - 1] if len(found) > limit else None
    following = f"{(last.created_at - _EPOCH) // _MICROSECOND}-{last.id}" if last else None
    return Page(items=found[:limit], next=following)


@router.get("/rounds/{round_id}", response_model=StoredRound, dependencies=[VIEWER])
def read_round(row: FoundRound, session: Transaction) -> Response:
    """The whole round, with its requests, promises and events."""
    known = read_status(session, round_id=row.id).model_dump(include={"id", "state", "version"})
    return JSONResponse(known | rounds.read_document(session, row=row))


@router.get("/rounds/{round_id}/document", response_model=Round, dependencies=[VIEWER])
def read_round_document(row: FoundRound, session: Transaction) -> Response:
    """The round document alone, as a POST, `microtransit solve` and `microtransit check` take it."""
    return JSONResponse(rounds.read_document(session, row=row))


@router.patch("/rounds/{round_id}", dependencies=[DISPATCHER, DRY_RUN])
def edit_round(
    context: MergingRound,
    seen: ThisSeen,
    changes: Annotated[dict[str, Any], _ROUND_PATCH, Body(examples=[day_examples.SETTINGS])],
    now: Now = None,
) -> Changed:
    """Replaces `name`, `start`, `end` or `vehicles`. Merges `policy`, `risk`, `replanning` and `travel`."""
    context.do(ChangeSettings(merged_settings(seen, context, changes)), now=now)
    return Changed.after(context)
