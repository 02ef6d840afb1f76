"""Standing orders."""

from functools import partial
from typing import Annotated, Any
from urllib.parse import quote

from fastapi import Body, Query, Response
from sqlalchemy.orm import Session

from app.api.agency import examples
from app.api.agency.riders import CancelTrips, Notices
from app.api.day.editing import open_edit
from app.api.http.access import DISPATCHER
from app.api.http.dependencies import ThisCall, Transaction
from app.api.http.pages import Items, Page, PageSize, Skip
from app.api.http.routing import v1_router
from app.services import coming_rounds, record_notices
from app.services import riders as service
from app.services.coming_rounds import ComingRound
from app.store import orders, riders
from solver.documents.fields import Name
from solver.documents.rider import StandingOrder

router = v1_router("standing orders")


class ListedOrder(StandingOrder):
    rider_name: str


class SavedOrder(StandingOrder):
    notices: Notices


@router.post("/standing-orders", status_code=201, dependencies=[DISPATCHER])
def add_order(
    order: Annotated[StandingOrder, Body(examples=[examples.ORDER])], session: Transaction, response: Response
) -> SavedOrder:
    """Stores an order for the rounds that templates make from now on."""
    response.headers["Location"] = f"/v1/standing-orders/{quote(order.id, safe='')}"
    return _saved(session, service.add_order(session, order))


@router.get("/standing-orders", dependencies=[DISPATCHER])
def list_orders(
    session: Transaction,
    rider_id: Annotated[Name | None, Query(description="Only this rider's.")] = None,
    cursor: Skip = "0",
    limit: PageSize = 50,
) -> Page[ListedOrder]:
    """Standing orders, by their riders' names."""
    found = orders.list_orders(session, rider_id=rider_id, skip=int(cursor), limit=limit + 1)
    items = [ListedOrder.model_validate(order | {"rider_name": name}) for order, name in found]
    return Page[ListedOrder].cut(items, cursor, limit)


@router.get("/standing-orders/{order_id}", dependencies=[DISPATCHER])
def read_order(order_id: str, session: Transaction) -> StandingOrder:
    """One standing order."""
    return orders.find_order(session, order_id=order_id)


@router.patch("/standing-orders/{order_id}", dependencies=[DISPATCHER])
def change_order(
    order_id: str,
    changes: Annotated[dict[str, Any], Body(examples=[{"until": "2027-06-30"}])],
    session: Transaction,
) -> SavedOrder:
    """Replaces the fields given; a null restores the default. Rounds that exist stay as they are."""
    return _saved(session, service.change_order(session, order_id, changes))


@router.delete("/standing-orders/{order_id}", status_code=204, dependencies=[DISPATCHER])
def erase_order(order_id: str, call: ThisCall, cancel_trips: CancelTrips = False) -> None:
    """Erases the order. To end it on a date, set its `until`."""
    order, rider = service.lock_order(call.session, order_id)
    if cancel_trips:
        coming_rounds.cancel_trips(call.session, order, rider, partial(open_edit, call))
    orders.erase_order(call.session, order_id=order_id)


@router.get("/standing-orders/{order_id}/rounds", dependencies=[DISPATCHER])
def list_coming_rounds(order_id: str, session: Transaction) -> Items[ComingRound]:
    """The rounds that have not begun and that hold the order or should, with what would change in each."""
    order = orders.find_order(session, order_id=order_id)
    rider = riders.find_rider(session, rider_id=order.rider_id)
    return Items(items=coming_rounds.coming_rounds(session, order, rider))


@router.post("/standing-orders/{order_id}/rounds", dependencies=[DISPATCHER])
def update_coming_rounds(order_id: str, call: ThisCall) -> Items[ComingRound]:
    """Makes those changes. A trip that a dispatcher has cancelled stays cancelled."""
    order, rider = service.lock_order(call.session, order_id)
    return Items(items=coming_rounds.update_rounds(call.session, order, rider, partial(open_edit, call)))


def _saved(session: Session, order: StandingOrder) -> SavedOrder:
    return SavedOrder(**order.model_dump(), notices=record_notices.about_order(session, order))
