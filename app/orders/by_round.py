"""Whether each coming round is in line with an order. One is not where it has refused a change."""

from collections import defaultdict
from datetime import date
from typing import Literal

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.directory import riders
from app.orders import reach
from app.orders.following import OrderChange, RiderChange
from app.orders.order import StandingOrder
from app.orders.revisions import Reviser
from app.rounds import rounds
from app.rounds.clock import clock_time
from app.trips.store import STATE
from app.trips.tables import IN_ROUND, TripRow
from solver.documents.plan import Result

Change = Literal["add", "change", "cancel"]


class ComingRound(Result):
    """A round that holds the order or should."""

    round_id: str
    name: str
    date: date
    change: Change | None
    """What would bring it in line with the order. Null if it is."""
    refused: str | None = None
    """Why that could not be done. The round is then as it was."""


def compared(session: Session, order: StandingOrder) -> list[ComingRound]:
    """A round that has begun is listed only if it is out of line."""
    rider, rows = (
        riders.find_rider(session, rider_id=order.rider_id),
        reach.coming_rounds(session, lock=False),
    )
    changes: dict[str, set[Change]] = defaultdict(set)
    for steps in reach.steps_for(session, rows, [], [OrderChange(order, order, RiderChange(rider, rider))]):
        for step in steps:
            if step.action != "keep":
                changes[step.round_id].add("add" if not step.old else "change" if step.new else "cancel")
    its_own = select(TripRow.round_id, IN_ROUND, TripRow.decided).where(TripRow.order_id == order.id)
    found = session.execute(its_own.where(TripRow.round_id.in_([row.id for row in rows])))
    holding = {round_id for round_id, in_round, decided in found if in_round or STATE in decided}
    return [
        ComingRound(
            round_id=row.id,
            name=row.name,
            date=rounds.load_settings(row).start.date(),
            change="change" if len(changes[row.id]) > 1 else next(iter(changes[row.id]), None),
        )
        for row in rows
        if changes[row.id] or (row.id in holding and row.start > clock_time())
    ]


def updated(reviser: Reviser, order: StandingOrder) -> list[ComingRound]:
    """The caller holds its rider's lock."""
    found = compared(reviser.session, order)
    refused = {
        trip.round_id: trip.refused for trip in reviser.change_orders([(order, order)]) if trip.refused
    }
    return [each.model_copy(update={"refused": refused.get(each.round_id)}) for each in found]
