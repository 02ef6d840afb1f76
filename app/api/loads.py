"""Estimates a round's loads from past trips."""

from typing import Annotated

from fastapi import Query

from app.api.access import DISPATCHER
from app.api.dependencies import LockedRound, RawBody, Transaction
from app.api.routing import v1_router
from app.api.table_options import TABLE_CONTENT, ProfileOptions
from app.store import history, rounds
from solver.history.estimate import LoadEstimate, cautions, estimate_loads, with_loads
from solver.history.trips import read_history
from solver.plan import Result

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
    row: LockedRound,
    session: Transaction,
    body: RawBody,
    profile: ProfileOptions,
    apply: Annotated[bool, Query(description="Make the estimates the requests' loads.")] = False,
    recorded: Annotated[bool, Query(description="Use the party sizes that events have reported.")] = True,
) -> Loads:
    """Estimates each request's load from a file of past trips, if one is sent, and from recorded events.

    The file is not stored.
    """
    round_ = rounds.load_round(session, row=row)
    uploaded, notices = read_history(body, round_.clock.zone, profile) if body else ([], [])
    reported = history.recorded_trips(session) if recorded else []
    estimates = estimate_loads(round_, [*uploaded, *reported])
    if apply:
        rounds.save_round(session, row=row, round_=with_loads(round_, estimates))
    return Loads(
        estimates=estimates,
        uploaded_trips=len(uploaded),
        recorded_trips=len(reported),
        applied=apply,
        notices=[*notices, *cautions(estimates)],
    )
