"""Standing orders."""

from functools import partial
from typing import Annotated, Any
from urllib.parse import quote

from fastapi import Body, Query, Response
from sqlalchemy.orm import Session

from app.directory import riders
from app.orders import coming_rounds, service
from app.orders import doubts as record_notices
from app.orders import store as orders
from app.orders.coming_rounds import ComingRound
from app.orders.doubts import Notices
from app.platform.http.access import DISPATCHER
from app.platform.http.dependencies import ThisCall, Transaction
from app.platform.http.examples import agency as examples
from app.platform.http.pages import Items, Page, PageSize, Skip
from app.platform.http.routing import v1_router
from app.rounds.dependencies import open_round
from solver.documents.fields import Name
from solver.documents.rider import StandingOrder

router = v1_router("standing orders")
CancelTrips = Annotated[
    bool, Query(description="Also cancel the trips that standing orders put into rounds that have not begun.")
]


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
        coming_rounds.cancel_trips(call.session, order, rider, partial(open_round, call))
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
    return Items(items=coming_rounds.update_rounds(call.session, order, rider, partial(open_round, call)))


def _saved(session: Session, order: StandingOrder) -> SavedOrder:
    return SavedOrder(**order.model_dump(), notices=record_notices.about_order(session, order))
