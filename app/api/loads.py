"""Estimates a round's loads from past trips."""

from typing import Annotated

from fastapi import Query

from app.api.day.editing import Now, ThisEdit
from app.api.http.access import DISPATCHER
from app.api.http.routing import v1_router
from app.api.http.table_options import TABLE_CONTENT, ProfileOptions, SentFile
from app.services.bookings import change_loads
from app.store import history
from solver.documents.plan import Result
from solver.history.estimate import LoadEstimate, cautions, estimate_loads, with_loads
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
    edit: ThisEdit,
    body: SentFile,
    profile: ProfileOptions,
    apply: Annotated[bool, Query(description="Make the estimates the requests' loads.")] = False,
    recorded: Annotated[bool, Query(description="Use the party sizes that events have reported.")] = True,
    now: Now = None,
) -> Loads:
    """Estimates each request's load from a file of past trips, if one is sent, and from recorded events.

    The file is not stored.
    """
    round_ = write_round(edit.day)
    uploaded, notices = read_history(body, round_.clock.zone, profile) if body else ([], [])
    reported = history.recorded_trips(edit.session) if recorded else []
    estimates = estimate_loads(round_, [*uploaded, *reported])
    if apply:
        change_loads(edit, with_loads(round_, estimates).requests, now=now)
    return Loads(
        estimates=estimates,
        uploaded_trips=len(uploaded),
        recorded_trips=len(reported),
        applied=apply,
        notices=[*notices, *cautions(estimates)],
    )
