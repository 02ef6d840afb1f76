"""Carries changes to riders and orders into the rounds that have not ended, with one command a round."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import fields
from datetime import timedelta

from sqlalchemy import ColumnElement, select, update
from sqlalchemy.orm import InstrumentedAttribute, Session

from app.fleet.tables import TemplateRoundRow
from app.log.changes import Entry
from app.orders.commands import Follow
from app.orders.following import OrderChange, RiderChange, order_steps, rider_step
from app.orders.outcomes import TripOutcome, outcomes
from app.orders.steps import OpenRound, OrderStep, StoredTrip
from app.platform.batches import batches
from app.rounds import rounds
from app.rounds.clock import clock_time
from app.rounds.context import RoundContext
from app.rounds.tables import RoundRow
from app.trips.store import booking_columns
from app.trips.tables import IN_ROUND, TripRow

Outings = list[list[OrderStep]]
_STORED = select(*(getattr(TripRow, field.name) for field in fields(StoredTrip)))


def coming_rounds(session: Session, *, lock: bool) -> list[RoundRow]:
    """Locking all lets the bookings that are being made end first, and later ones see the new records."""
    query = select(RoundRow).where(RoundRow.end > clock_time(), ~RoundRow.closed).order_by(RoundRow.id)
    query = query.with_for_update().execution_options(populate_existing=True) if lock else query
    return sorted(session.scalars(query), key=lambda row: (row.start, row.created_at))


def steps_for(
    session: Session, rows: Sequence[RoundRow], riders: Sequence[RiderChange], orders: Sequence[OrderChange]
) -> Outings:
    """`orders` holds every order of the `riders`."""
    coming = _coming(session, rows)
    return [*steps_of_orders(session, coming, orders), *_steps_of_riders(session, coming, riders)]


def update_cancelled(
    session: Session, rows: Sequence[RoundRow], riders: Sequence[RiderChange]
) -> list[Entry]:
    """A cancelled trip may be reinstated, and must not then send a van to an old home."""
    coming, by_id, entries = _coming(session, rows), {change.new.id: change for change in riders}, []
    cancelled = (TripRow.state == "cancelled") & TripRow.round_id.in_(coming)
    for trip in _trips(session, TripRow.rider_id, by_id, cancelled):
        round_ = coming[trip.round_id or ""]
        step = rider_step(trip, by_id[trip.rider_id or ""], round_)
        if step and step.action == "change" and trip.is_ahead(round_.now):
            new = booking_columns(step.request, round_.settings.start, round_.settings.timezone)
            own = update(TripRow).filter_by(id=trip.id)
            session.connection().execute(own.values(document=new["document"], words=new["words"]))
            entries.append(
                Entry.between("trip", trip.id, "changed", trip.document, new["document"], trip.rider_id)
            )
    return entries


def _coming(session: Session, rows: Sequence[RoundRow]) -> dict[str, OpenRound]:
    taking, clock = _taking_orders(session, [row.id for row in rows]), clock_time()
    return {
        row.id: OpenRound(row.id, rounds.load_settings(row), max(clock, row.now or clock), row.id in taking)
        for row in rows
    }


def steps_of_orders(
    session: Session, coming: Mapping[str, OpenRound], changes: Sequence[OrderChange]
) -> Outings:
    if not coming:
        return []
    by_id = {order.id: change for change in changes if (order := change.new or change.old)}
    eve = min(round_.settings.start.date() for round_ in coming.values()) - timedelta(days=1)
    last = max(round_.settings.end.date() for round_ in coming.values())
    near = TripRow.order_date.between(eve, last) | TripRow.round_id.in_(coming)
    trips = defaultdict(list)
    for trip in _trips(session, TripRow.order_id, by_id, near):
        trips[trip.order_id].append(trip)
    return [steps for name in by_id for steps in order_steps(by_id[name], trips[name], coming) if steps]


def take_steps(contexts: Mapping[str, RoundContext], outings: Outings) -> list[TripOutcome]:
    """The rounds are locked. A trip that changes rounds leaves its own first, by a command of its own."""
    steps = [step for outing in outings for step in outing]
    before = {name: context.day for name, context in contexts.items()}
    _do(contexts, ([step] for step in reversed(steps) if step.moves_on))
    _do(contexts, ([step for step in outing if not step.moves_on] for outing in _left_whole(outings)))
    return outcomes(steps, before, {name: context.day for name, context in contexts.items()})


def rounds_changed(outings: Outings) -> set[str]:
    return {step.round_id for outing in outings for step in outing if step.action != "keep"}


def _left_whole(outings: Outings) -> Iterator[list[OrderStep]]:
    """Those in which no trip has failed to leave its round."""
    for outing in outings:
        if cause := next((step.refused for step in outing if step.refused), None):
            for step in outing:
                step.refused = cause
        else:
            yield outing


def _do(contexts: Mapping[str, RoundContext], outings: Iterable[list[OrderStep]]) -> None:
    by_round: dict[str, Outings] = defaultdict(list)
    for outing in outings:
        for name in rounds_changed([outing]):
            by_round[name].append([s for s in outing if s.round_id == name and s.action != "keep"])
    for name in sorted(by_round):
        contexts[name].do(Follow(by_round[name]))


def _steps_of_riders(
    session: Session, coming: Mapping[str, OpenRound], changes: Sequence[RiderChange]
) -> Iterator[list[OrderStep]]:
    by_id = {change.new.id: change for change in changes}
    own = IN_ROUND & TripRow.round_id.in_(coming) & TripRow.leg.is_(None)
    for trip in _trips(session, TripRow.rider_id, by_id, own):
        round_ = coming[trip.round_id or ""]
        if trip.is_ahead(round_.now) and (step := rider_step(trip, by_id[trip.rider_id or ""], round_)):
            yield [step]


def _trips(
    session: Session,
    owner: InstrumentedAttribute[str | None],
    ids: Collection[str],
    also: ColumnElement[bool],
) -> list[StoredTrip]:
    query = _STORED.where(also).order_by(TripRow.time)
    return [StoredTrip(*row) for b in batches(ids) for row in session.execute(query.where(owner.in_(b)))]


def _taking_orders(session: Session, round_ids: Collection[str]) -> set[str]:
    made = TemplateRoundRow.round_id
    return set(session.scalars(select(made).where(made.in_(round_ids))))
