"""Builds a day's round from a template and the standing orders."""

from datetime import date

from sqlalchemy.orm import Session

from app.fleet import templates
from app.log.changes import Author
from app.orders import store as orders
from app.rounds.context import Rounds
from app.rounds.tables import RoundRow
from solver import limits
from solver.dispatch.outings import Legs, order_days, order_legs
from solver.dispatch.sequence import on_date
from solver.documents.request import Request
from solver.documents.rider import StandingOrder
from solver.documents.round import Round
from solver.errors import Fault, InputError, LimitError
from solver.wording import counted

_NAMED_IN_A_NOTICE = 10


def round_for(
    session: Session, opener: Rounds, author: Author, name: str, day: date
) -> tuple[RoundRow, list[str] | None]:
    """The template's round for the day, with notices if it is made now."""
    templates.find_template(session, name=name, lock=True)
    if row := templates.round_made(session, name=name, day=day):
        return row, None
    empty = empty_round(session, name, day)
    due = orders.orders_on(session, order_days(empty))
    held = {order.id: order_legs(order, rider, empty) for order, rider in due}
    trips = {name: [r for legs in days.values() for r in legs.values()] for name, days in held.items()}
    row = opener.create(session, _holding(empty, trips), author).row
    templates.note_round(session, name=name, day=day, round_id=row.id)
    made = {order: orders.as_trips(requests) for order, requests in trips.items() if requests}
    orders.save_trips(session, round_id=row.id, trips=made)
    return row, _notices([order for order, _ in due], held, day)


def empty_round(session: Session, name: str, day: date) -> Round:
    """The template on that date."""
    empty = on_date(Round.model_validate(templates.find_template(session, name=name).document), day)
    return empty.model_copy(update={"name": f"{(empty.name or name)[: limits.MAX_NAME_LENGTH - 11]} {day}"})


def _holding(empty: Round, trips: dict[str, list[Request]]) -> Round:
    owners = [order for order, requests in trips.items() for _ in requests]
    if len(owners) > limits.MAX_REQUESTS:
        cause = f"the day's orders make {len(owners):,} trips, and a round holds {limits.MAX_REQUESTS:,}"
        raise LimitError(Fault("", f"{cause}; split the day between templates with shorter hours"))
    try:
        return empty.replace(requests=[r for requests in trips.values() for r in requests])
    except InputError as error:
        places = {f"requests[{i}]": f"standing order {order}" for i, order in enumerate(owners)}
        faults = (Fault(places.get(f.place.partition(".")[0], f.place), f.cause) for f in error.faults)
        raise InputError(*faults) from error


def _notices(due: list[StandingOrder], held: dict[str, dict[date, Legs]], day: date) -> list[str]:
    """They name orders, never riders, since a reply may be kept with the round."""
    parts = {"out": "the trip out of ", "return": "the return of "}
    further = "a further leg of "
    left_out: dict[str, list[str]] = {part: [] for part in ("", parts["return"], parts["out"], further)}
    for order in due:
        days = held[order.id]
        if day in days and not days[day]:
            left_out[""].append(order.id)
            continue
        missing = {name for legs in days.values() if legs for name in order.leg_names if name not in legs}
        for part in {parts.get(name, further) for name in missing}:
            left_out[part].append(order.id)
    return [
        f"Left out {part}{counted(len(ids), 'standing order')}, for lying outside the round's hours: "
        f"{', '.join(ids[:_NAMED_IN_A_NOTICE])}{' and more' * (len(ids) > _NAMED_IN_A_NOTICE)}."
        for part, ids in left_out.items()
        if ids
    ]
