"""Estimates a round's loads from past trips."""

from typing import Annotated

from fastapi import Query

from app.booking.commands import EstimateLoads
from app.imports import past_loads as history
from app.imports.applying import lock_as_seen
from app.imports.options import TABLE_CONTENT, ProfileOptions
from app.imports.uploads import in_query_terms
from app.log.clashes import ThisSeen
from app.platform.http.access import DISPATCHER
from app.platform.http.dependencies import SentFile, ThisCall
from app.platform.http.routing import v1_router
from app.rounds.dependencies import FoundRound, Now
from solver.documents.plan import Result
from solver.documents.zones import Zone
from solver.history.estimate import (
    LoadEstimate,
    Surprises,
    cautions,
    count_surprises,
    estimates_from,
    with_loads,
)
from solver.history.trips import read_history
from solver.report.round import write_round

router = v1_router("loads")


class Loads(Result):
    estimates: list[LoadEstimate]
    uploaded_trips: int
    recorded_trips: int
    """From the party sizes that events have reported, in all stored rounds."""
    applied: bool
    notices: list[str]


@router.post(
    "/rounds/{round_id}/loads",
    dependencies=[DISPATCHER],
    openapi_extra={"requestBody": {"required": False, "content": TABLE_CONTENT}},
)
def estimate_round_loads(
    row: FoundRound,
    call: ThisCall,
    seen: ThisSeen,
    body: SentFile,
    profile: ProfileOptions,
    apply: Annotated[bool, Query(description="Make the estimates the requests' loads.")] = False,
    recorded: Annotated[bool, Query(description="Use the party sizes that events have reported.")] = True,
    now: Now = None,
) -> Loads:
    """Estimates each request's load from a file of past trips, if one is sent, and from recorded events.

    The file is not stored.
    """
    zone = Zone(row.timezone)

    def read_past() -> tuple[Surprises, int, int, list[str]]:
        uploaded, notices = in_query_terms(lambda: read_history(body, zone, profile)) if body else ([], [])
        with call.service.database.read() as session:
            reported = history.recorded_trips(session) if recorded else []
        return count_surprises([*uploaded, *reported]), len(uploaded), len(reported), notices

    surprises, uploaded_trips, recorded_trips, notices = call.outside_transaction(read_past)
    context = lock_as_seen(call, seen, row.id)
    round_ = write_round(context.day)
    estimates = estimates_from(round_, surprises)
    if apply:
        context.do(EstimateLoads(with_loads(round_, estimates).requests), now=now)
    return Loads(
        estimates=estimates,
        uploaded_trips=uploaded_trips,
        recorded_trips=recorded_trips,
        applied=apply,
        notices=[*notices, *cautions(estimates)],
    )
