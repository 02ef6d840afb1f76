"""The one way to change riders and orders: it stores them, logs that, and has their coming trips follow."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends
from sqlalchemy.orm import Session

from app.directory import riders as directory
from app.directory.rider import Billing, Rider
from app.log.changes import Author, Entry, add_change
from app.orders import reach, store
from app.orders.allowed import order_refusals
from app.orders.billing import follow_details
from app.orders.following import OrderChange, RiderChange
from app.orders.order import StandingOrder
from app.orders.outcomes import TripOutcome
from app.platform.columns import Json
from app.platform.http.dependencies import ThisCall
from app.rounds.context import Rounds
from app.rounds.dependencies import rounds_of
from app.zones.area import AREA
from app.zones.gate import fault
from solver.errors import InputError

OrderPair = tuple[StandingOrder | None, StandingOrder | None]
_FOR_TRIPS = {"load", "wheelchairs", "needs", "active", "eligible_until", "suspended_until"}
_FOR_TRIPS |= Billing.model_fields.keys()


@dataclass(frozen=True)
class Reviser:
    """The caller holds the lock of each rider concerned."""

    session: Session
    rounds: Rounds
    author: Author
    override: bool = False
    """Orders may break the agency's zones and hours."""

    def add_riders(self, riders: Sequence[Rider]) -> None:
        directory.save_riders(self.session, riders)
        self._log("rider", [_entry(None, rider) for rider in riders])

    def change_riders(self, changes: Sequence[RiderChange]) -> list[TripOutcome]:
        """Their orders follow each place that has moved."""
        store.lock_orders(self.session, alone=False)
        edited = [(old, new) for old, new, _ in changes if _fields(old) != _fields(new)]
        directory.save_riders(self.session, [new for _, new in edited])
        felt = {change.new.id: change for change in changes if _reaches_trips(change)}
        orders = [
            OrderChange(order, _with_places_moved(order, felt[order.rider_id]), felt[order.rider_id])
            for order in store.orders_of(self.session, felt)
        ]
        entries = [_entry(old, new) for old, new in edited]
        self._log("rider", [*entries, *self._save(orders)])
        return self._reach([*felt.values()], orders)

    def change_orders(self, pairs: Sequence[OrderPair], *, reach_trips: bool = True) -> list[TripOutcome]:
        """Each pair is an order before and after. It is None before it is added, and once it is erased."""
        store.lock_orders(self.session, alone=False)
        owners = [order.rider_id for old, new in pairs if (order := new or old)]
        riders = {name: RiderChange(r, r) for name, r in directory.read_riders(self.session, owners).items()}
        orders = [OrderChange(*pair, riders[owner]) for pair, owner in zip(pairs, owners, strict=True)]
        broken = self._broken_rules(orders)
        entries = self._save(orders)
        for entry in (entry for entry in entries if entry.subject_id in broken):
            entry.after["overrode"] = broken[entry.subject_id]
        self._log("order", entries)
        trips = self._reach([], orders if reach_trips else [])
        for old, new in pairs:
            if old and not new:
                store.erase_order(self.session, order_id=old.id)
        return trips

    def _broken_rules(self, orders: Sequence[OrderChange]) -> dict[str, list[str]]:
        """By order. 422 for any, unless they are overridden."""
        area = AREA.read(self.session)
        found = {
            new.id: why
            for old, new, rider in orders
            if new and (why := order_refusals(area, old, new, rider.new))
        }
        if found and not self.override:
            raise InputError(
                *(fault(f"order {name}" if orders[1:] else "", why[0]) for name, why in found.items())
            )
        return {name: sorted({each.reason for each in why}) for name, why in found.items()}

    def _save(self, orders: Sequence[OrderChange]) -> list[Entry]:
        changed = [(old, new) for old, new, _ in orders if new and _fields(old) != _fields(new)]
        store.save_orders(self.session, [new for _, new in changed])
        return [_entry(old, new) for old, new in changed]

    def _log(self, kind: str, entries: Sequence[Entry]) -> None:
        if entries:
            add_change(self.session, self.author, kind, entries)

    def _reach(self, riders: Sequence[RiderChange], orders: Sequence[OrderChange]) -> list[TripOutcome]:
        if not riders and not orders:
            return []
        rows = reach.coming_rounds(self.session, lock=True)
        self._log("follow", reach.update_cancelled(self.session, rows, riders) if riders else [])
        self._log("follow", list(follow_details(self.session, rows, riders, orders)))
        outings = reach.steps_for(self.session, rows, riders, orders)
        changing = reach.rounds_changed(outings)
        contexts = {r.id: self.rounds.open(self.session, r, self.author) for r in rows if r.id in changing}
        return reach.take_steps(contexts, outings)


def _reviser(call: ThisCall) -> Reviser:
    return Reviser(call.session, rounds_of(call), Author.of(call.caller), call.override)


ThisReviser = Annotated[Reviser, Depends(_reviser)]


def _reaches_trips(change: RiderChange) -> bool:
    old, new = (rider.model_dump(include=_FOR_TRIPS) for rider in (change.old, change.new))
    return bool(change.moved) or old != new


def _with_places_moved(order: StandingOrder, change: RiderChange) -> StandingOrder:
    if (moved := change.moved) is None:
        return order
    return order.with_places(list(filter(moved.covers, order.places)), moved_to=moved.to)


def _fields(record: Rider | StandingOrder | None) -> Json:
    return record.model_dump(mode="json", exclude_none=True) if record else {}


def _entry(old: Rider | StandingOrder | None, new: Rider | StandingOrder) -> Entry:
    kind = "changed" if old else "added"
    if isinstance(new, Rider):
        return Entry.between("rider", new.id, kind, _fields(old), _fields(new), new.id)
    return Entry.between("order", new.id, kind, _fields(old), _fields(new), new.rider_id)
