"""Riders' records."""

from functools import partial
from typing import Annotated, Any
from urllib.parse import quote

from fastapi import Body, Query, Response
from pydantic import Field
from sqlalchemy.orm import Session

from app.api.agency import examples
from app.api.day.editing import open_edit
from app.api.http.access import DISPATCHER
from app.api.http.dependencies import FoundRound, ThisCall, Transaction
from app.api.http.pages import Items, Page, PageSize, Skip
from app.api.http.routing import v1_router
from app.services import record_notices
from app.services import riders as service
from app.services.erasure import RiderErasure
from app.store import riders
from solver import limits
from solver.documents.rider import Location, Rider

router = v1_router("riders' records")
CancelTrips = Annotated[
    bool, Query(description="Also cancel the trips that standing orders put into rounds that have not begun.")
]
Notices = Annotated[
    list[str],
    Field(default=[], exclude_if=lambda notices: not notices, description="What looks wrong, if anything."),
]
_USUAL_IN_A_LIST, _USUAL = 4, 20


class SavedRider(Rider):
    notices: Notices


class FoundRider(Rider):
    usual: list[Location]
    """Where they go most, apart from home."""


@router.post("/riders", status_code=201, dependencies=[DISPATCHER])
def add_rider(
    rider: Annotated[Rider, Body(examples=[examples.RIDER])], session: Transaction, response: Response
) -> SavedRider:
    """Stores a rider. 409 if the id is taken."""
    service.add_rider(session, rider)
    response.headers["Location"] = f"/v1/riders/{quote(rider.id, safe='')}"
    return _saved(session, rider)


@router.get("/riders", dependencies=[DISPATCHER])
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


@router.get("/riders/{rider_id}", dependencies=[DISPATCHER])
def read_rider(rider_id: str, session: Transaction) -> Rider:
    """One rider's record."""
    return riders.find_rider(session, rider_id=rider_id)


@router.patch("/riders/{rider_id}", dependencies=[DISPATCHER])
def change_rider(
    rider_id: str,
    changes: Annotated[dict[str, Any], Body(examples=[{"phone": "312-555-0142", "notes": None}])],
    session: Transaction,
) -> SavedRider:
    """Replaces the fields given; a null restores the default. Standing orders follow a new home."""
    return _saved(session, service.change_rider(session, rider_id, changes))


@router.delete("/riders/{rider_id}", status_code=204, dependencies=[DISPATCHER])
def erase_rider(
    rider_id: str,
    call: ThisCall,
    cancel_trips: Annotated[
        bool,
        Query(description="If false, a rider who has trips to come is not erased, and the reply is 409."),
    ] = True,
) -> None:
    """Cancels the rider's coming trips, and erases their record, orders, places and tokens.

    Past trips stay for the report, without their id and addresses. 409 while the rider is on board.
    """
    erasure = RiderErasure(rider_id, call.service.database, call.service.recorder, partial(open_edit, call))
    erasure.carry_out(call.session, cancel_trips=cancel_trips)


@router.get("/riders/{rider_id}/places", dependencies=[DISPATCHER])
def list_usual_places(rider_id: str, session: Transaction) -> Items[Location]:
    """Their home, then where they go, the most used first."""
    rider = riders.find_rider(session, rider_id=rider_id)
    [usual] = service.usual_places(session, [rider])
    return Items(items=([rider.home] if rider.home else []) + usual[:_USUAL])


@router.get("/rounds/{round_id}/riders", dependencies=[DISPATCHER])
def list_riders_of_round(row: FoundRound, session: Transaction) -> Items[Rider]:
    """The records of those who have a booking in the round."""
    return Items(items=riders.riders_in_round(session, round_id=row.id))


def _saved(session: Session, rider: Rider) -> SavedRider:
    return SavedRider(**dict(rider), notices=record_notices.about_places(session, {"home": rider.home}))
