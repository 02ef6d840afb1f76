"""Books the standing orders' trips into a round that is being made, or opened again."""

from collections.abc import Iterable, Sequence
from datetime import datetime

from sqlalchemy.orm import Session

from app.directory.rider import Rider
from app.orders import reach
from app.orders import store as orders
from app.orders.commands import Follow
from app.orders.following import OrderChange, RiderChange
from app.orders.order import StandingOrder
from app.orders.outings import order_days, order_legs
from app.orders.steps import OpenRound
from app.rounds.clock import clock_time
from app.rounds.context import RoundContext
from solver.documents.round import Round
from solver.wording import counted

_NAMED_IN_A_NOTICE = 10


def hold_orders(session: Session) -> None:
    """No order or rider changes until the transaction ends. It must come before any round is locked."""
    orders.lock_orders(session, alone=True)


def book_orders(context: RoundContext, *, since: datetime | None = None) -> list[str]:
    """Books each trip that no round has and no person has cancelled. The caller has called `hold_orders`.

    A round with a plan gets only those that are still ahead, and a draft all from `since` on.
    Returns notices of what it left out. They name orders, never riders, since a reply may be kept.
    """
    settings = context.day.settings
    due = orders.orders_on(context.session, order_days(settings))
    round_ = OpenRound(context.row.id, settings, context.time(None) or since, takes_orders=True)
    changes = [OrderChange(order, order, RiderChange(rider, rider)) for order, rider in due]
    found = reach.steps_of_orders(context.session, {round_.id: round_}, changes)
    outings = [new for steps in found if (new := [step for step in steps if step.old is None])]
    # Nobody is waiting to be told a time, so a coming day is left free for the solver.
    context.do(Follow(outings, promises=settings.start <= clock_time()))
    refused: dict[str, list[str]] = {}
    for first, *_ in outings:
        if first.refused:
            refused.setdefault(first.refused, []).append(first.order_id or "")
    failures = [
        f"Could not book {_orders(ids)}, since {cause}: {_named(ids)}." for cause, ids in refused.items()
    ]
    return failures + _outside_hours(due, settings)


def _outside_hours(due: Iterable[tuple[StandingOrder, Rider]], round_: Round) -> list[str]:
    parts = {"out": "the trip out of ", "return": "the return of "}
    further, day = "a further leg of ", round_.start.date()
    left_out: dict[str, list[str]] = {part: [] for part in ("", parts["return"], parts["out"], further)}
    for order, rider in due:
        days = order_legs(order, rider, round_)
        if day in days and not days[day]:
            left_out[""].append(order.id)
            continue
        missing = {name for legs in days.values() if legs for name in order.leg_names if name not in legs}
        for part in {parts.get(name, further) for name in missing}:
            left_out[part].append(order.id)
    return [
        f"Left out {part}{_orders(ids)}, for lying outside the round's hours: {_named(ids)}."
        for part, ids in left_out.items()
        if ids
    ]


def _orders(ids: Sequence[str]) -> str:
    return counted(len(ids), "standing order")


def _named(ids: Sequence[str]) -> str:
    return ", ".join(ids[:_NAMED_IN_A_NOTICE]) + " and more" * (len(ids) > _NAMED_IN_A_NOTICE)
