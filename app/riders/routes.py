"""Riders' records."""

from typing import Annotated, Any
from urllib.parse import quote

from fastapi import Body, Query, Response

from app.directory import riders
from app.directory.rider import Rider
from app.log import clashes
from app.log.changes import history
from app.log.clashes import ThisSeen
from app.orders import doubts
from app.orders.doubts import Notices
from app.orders.outcomes import Outcomes, TripOutcome
from app.orders.revisions import ThisReviser
from app.orders.routes import RecordHistory
from app.platform.http.access import BOOKER, RIDER
from app.platform.http.dependencies import ThisCall, ThisCaller, Transaction
from app.platform.http.examples import agency as examples
from app.platform.http.pages import Items, Page, PageSize, Skip
from app.platform.http.patches import changes_to
from app.platform.http.routing import Call, v1_router
from app.riders import service
from app.rounds.dependencies import DRY_RUN, FoundRound
from app.rounds.rounds import riders_in_round
from app.trips.reach import rider_meant
from solver import limits
from solver.documents.location import Location

router = v1_router("riders' records")
_USUAL_IN_A_LIST, _USUAL = 4, 20


class SavedRider(Rider):
    notices: Notices
    trips: Outcomes


class FoundRider(Rider):
    usual: list[Location]
    """Where they go most, apart from home."""


@router.post("/riders", status_code=201, dependencies=[BOOKER])
def add_rider(
    rider: Annotated[Rider, Body(examples=[examples.RIDER])],
    call: ThisCall,
    reviser: ThisReviser,
    response: Response,
) -> SavedRider:
    """Stores a rider. 409 if the id is taken."""
    service.add_rider(reviser, rider)
    response.headers["Location"] = f"/v1/riders/{quote(rider.id, safe='')}"
    return _saved(call, rider, [])


@router.get("/riders", dependencies=[BOOKER])
def search_riders(
    session: Transaction,
    q: Annotated[
        str,
        Query(
            max_length=limits.MAX_NAME_LENGTH, description="Starts of names, in any order; an id; a phone."
        ),
    ] = "",
    cursor: Skip = "0",
    limit: PageSize = 50,
) -> Page[FoundRider]:
    """Riders in the order of their names. Case, accents and punctuation do not count."""
    found = riders.search_riders(session, text=q, skip=int(cursor), limit=limit + 1)
    usual = zip(found, service.usual_places(session, found), strict=True)
    items = [FoundRider(**dict(rider), usual=places[:_USUAL_IN_A_LIST]) for rider, places in usual]
    return Page[FoundRider].cut(items, cursor, limit)


@router.get("/riders/{rider_id}", dependencies=[BOOKER])
def read_rider(rider_id: str, call: ThisCall) -> Rider:
    """One rider's record."""
    clashes.mark(call, "rider", rider_id)
    return riders.find_rider(call.session, rider_id=rider_id)


@router.patch("/riders/{rider_id}", dependencies=[BOOKER, DRY_RUN])
def change_rider(
    rider_id: str,
    changes: Annotated[
        dict[str, Any],
        changes_to(Rider, "RiderPatch"),
        Body(examples=[{"phone": "312-555-0142", "notes": None}]),
    ],
    call: ThisCall,
    reviser: ThisReviser,
    seen: ThisSeen,
) -> SavedRider:
    """Replaces the fields given; a null restores the default. Their orders and coming trips follow."""
    old = riders.find_rider(call.session, rider_id=rider_id, lock=True)
    seen.check("rider", rider_id, changes)
    return _saved(call, *service.change_rider(reviser, old, changes))


@router.get("/riders/{rider_id}/history", dependencies=[BOOKER])
def read_rider_history(rider_id: str, session: Transaction) -> RecordHistory:
    """Who changed the record, and how. The oldest is first."""
    return RecordHistory(items=history(session, "rider", riders.find_rider(session, rider_id=rider_id).id))


@router.get("/riders/{rider_id}/places", dependencies=[RIDER])
def list_usual_places(rider_id: str, caller: ThisCaller, session: Transaction) -> Items[Location]:
    """Their home, then where they go, the most used first."""
    rider_meant(caller, rider_id)
    rider = riders.find_rider(session, rider_id=rider_id)
    [usual] = service.usual_places(session, [rider])
    return Items(items=([rider.home] if rider.home else []) + usual[:_USUAL])


@router.get("/rounds/{round_id}/riders", dependencies=[BOOKER])
def list_riders_of_round(row: FoundRound, session: Transaction) -> Items[Rider]:
    """The records of those who have a booking in the round."""
    return Items(items=riders_in_round(session, round_id=row.id))


def _saved(call: Call, rider: Rider, trips: list[TripOutcome]) -> SavedRider:
    clashes.mark(call, "rider", rider.id)
    notices = doubts.about_places(call.session, {"home": rider.home}) + service.doubts(call.session, rider)
    return SavedRider(**dict(rider), notices=notices, trips=trips)
