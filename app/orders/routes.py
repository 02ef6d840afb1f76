"""Standing orders."""

from typing import Annotated, Any
from urllib.parse import quote

from fastapi import Body, Query, Response
from fastapi.responses import JSONResponse

from app.log import clashes
from app.log.changes import HistoryItem, history
from app.log.clashes import ThisSeen
from app.orders import by_round, doubts, service
from app.orders import store as orders
from app.orders.by_round import ComingRound
from app.orders.doubts import Notices
from app.orders.order import StandingOrder
from app.orders.outcomes import Outcome, Outcomes, TripOutcome
from app.orders.revisions import ThisReviser
from app.platform.http.access import BOOKER, DISPATCHER
from app.platform.http.dependencies import ThisCall, Transaction
from app.platform.http.examples import agency as examples
from app.platform.http.pages import Items, Page, PageSize, Skip
from app.platform.http.patches import changes_to
from app.platform.http.routing import Call, v1_router
from app.rounds.dependencies import DRY_RUN
from app.trips.schemas import shown_with
from app.zones.gate import OVERRIDE
from solver.documents.fields import Name

router = v1_router("standing orders")
_CHANGED = {"change": 7, "at": "2027-03-01T09:12:00Z", "by": "desk", "kind": "changed", "cause": "rider"}
_CHANGED |= {"undone": False, "before": {"wheelchairs": 0}, "after": {"wheelchairs": 1}}
CancelTrips = Annotated[bool, Query(description="False leaves its coming trips booked.")]


class ListedOrder(StandingOrder):
    rider_name: str


class RecordHistory(Items[HistoryItem]):
    model_config = shown_with({"items": [_CHANGED]})


class SavedOrder(StandingOrder):
    notices: Notices
    trips: Outcomes


@router.post("/standing-orders", status_code=201, dependencies=[BOOKER, DRY_RUN, OVERRIDE])
def add_order(
    order: Annotated[StandingOrder, Body(examples=[examples.ORDER])],
    call: ThisCall,
    reviser: ThisReviser,
    response: Response,
) -> SavedOrder:
    """Stores an order, and books its trips in the days that exist."""
    response.headers["Location"] = f"/v1/standing-orders/{quote(order.id, safe='')}"
    return _saved(call, *service.add_order(reviser, order))


@router.get("/standing-orders", dependencies=[BOOKER])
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


@router.get("/standing-orders/{order_id}", dependencies=[BOOKER])
def read_order(order_id: str, call: ThisCall) -> StandingOrder:
    """One standing order."""
    clashes.mark(call, "order", order_id)
    return orders.find_order(call.session, order_id=order_id)


@router.patch("/standing-orders/{order_id}", dependencies=[BOOKER, DRY_RUN, OVERRIDE])
def change_order(
    order_id: str,
    changes: Annotated[
        dict[str, Any], changes_to(StandingOrder, "OrderPatch"), Body(examples=[{"until": "2027-06-30"}])
    ],
    call: ThisCall,
    reviser: ThisReviser,
    seen: ThisSeen,
) -> SavedOrder:
    """Replaces the fields given; a null restores the default. Its coming trips follow."""
    old = service.lock_order(call.session, order_id)
    seen.check("order", order_id, service.with_one_time(old, changes))
    return _saved(call, *service.change_order(reviser, old, changes))


@router.delete(
    "/standing-orders/{order_id}",
    status_code=204,
    responses={200: {"model": Outcome, "description": "What a dry run would do."}},
    dependencies=[DISPATCHER, DRY_RUN],
)
def erase_order(
    order_id: str, call: ThisCall, reviser: ThisReviser, seen: ThisSeen, cancel_trips: CancelTrips = True
) -> Response:
    """Erases the order, and cancels its coming trips. To end it on a date, set its `until`."""
    order = service.lock_order(call.session, order_id)
    seen.check("order", order_id, None)
    outcome = Outcome(trips=service.erase_order(reviser, order, cancel_trips=cancel_trips))
    return JSONResponse(outcome.model_dump(mode="json")) if call.dry_run else Response(status_code=204)


@router.get("/standing-orders/{order_id}/history", dependencies=[BOOKER])
def read_order_history(order_id: str, session: Transaction) -> RecordHistory:
    """Who changed the order, and how. The oldest is first."""
    return RecordHistory(items=history(session, "order", orders.find_order(session, order_id=order_id).id))


@router.get("/standing-orders/{order_id}/rounds", dependencies=[BOOKER])
def list_coming_rounds(order_id: str, session: Transaction) -> Items[ComingRound]:
    """The coming rounds that hold the order or should, with any change that one has not taken."""
    return Items(items=by_round.compared(session, orders.find_order(session, order_id=order_id)))


@router.post("/standing-orders/{order_id}/rounds", dependencies=[BOOKER])
def update_coming_rounds(order_id: str, reviser: ThisReviser) -> Items[ComingRound]:
    """Tries those changes again. A trip that a dispatcher has cancelled stays cancelled."""
    return Items(items=by_round.updated(reviser, service.lock_order(reviser.session, order_id)))


def _saved(call: Call, order: StandingOrder, trips: list[TripOutcome]) -> SavedOrder:
    clashes.mark(call, "order", order.id)
    return SavedOrder(**order.model_dump(), notices=doubts.about_order(call.session, order), trips=trips)
