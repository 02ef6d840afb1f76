"""Stores the riders and standing orders of a file. Loading the same file again adds nothing."""

import re
from collections import defaultdict
from collections.abc import Sequence

from sqlalchemy.orm import Session

from app.services.record_notices import about_loaded_orders
from app.services.riders import replace_riders
from app.store import orders, riders
from app.store.words import name_key
from solver.documents.plan import Result
from solver.documents.rider import Rider, StandingOrder
from solver.errors import ConflictError, Fault


class Loaded(Result):
    added: list[str]
    updated: list[str]
    """The ids of those that existed, and that the file has changed."""
    notices: list[str]


def load_riders(session: Session, read: Sequence[Rider], notices: list[str]) -> Loaded:
    """What a row does not state stays as it is."""
    ids = _known_ids(session, read)
    before = riders.read_riders(session, ids, lock=True)
    after = dict(before)
    for rider_id, rider in zip(ids, read, strict=True):
        stated = {name: getattr(rider, name) for name in rider.model_fields_set - {"id"}}
        after[rider_id] = after[rider_id].model_copy(update=stated) if rider_id in after else rider
    changes = [
        (before.get(name), rider) for name, rider in after.items() if _differs(before.get(name), rider)
    ]
    replace_riders(session, changes)
    added, updated = ([new.id for old, new in changes if bool(old) == existed] for existed in (False, True))
    return Loaded(added=added, updated=updated, notices=notices)


def load_orders(session: Session, read: Sequence[StandingOrder], notices: list[str]) -> Loaded:
    owners = {order.rider_id for order in read}
    if riders.read_riders(session, owners, lock=True).keys() != owners:
        raise ConflictError(Fault("", "A rider was erased while the file was being read. Send it again."))
    before = orders.read_orders(session, [order.id for order in read])
    if taken := [order.id for order in read if before.get(order.id, order).rider_id != order.rider_id]:
        raise ConflictError(*(Fault("id", f"{name!r} is the id of another rider's order") for name in taken))
    held, changed = set(map(_content, orders.orders_of(session, owners))), []
    for order in read:
        numbered = "id" in order.model_fields_set
        if _differs(before.get(order.id), order) if numbered else _content(order) not in held:
            changed.append(order)
            held.add(_content(order))
    orders.save_orders(session, changed)
    added, updated = ([order.id for order in changed if (order.id in before) == was] for was in (False, True))
    return Loaded(added=added, updated=updated, notices=notices + about_loaded_orders(session, changed))


def _known_ids(session: Session, read: Sequence[Rider]) -> list[str]:
    """A row without an id is the rider of that name and phone, if there is one."""
    unnumbered = [rider for rider in read if "id" not in rider.model_fields_set]
    known = defaultdict(list)
    for rider_id, (name, phone) in (riders.read_names(session) if unnumbered else {}).items():
        known[_person(name, phone)].append(rider_id)
    ids, seen = {}, set()
    for rider in unnumbered:
        person = _person(rider.name, rider.phone)
        if len(known[person]) > 1 or person in seen:
            cause = f"several riders are called {rider.name!r} and have the same phone; give each an id"
            raise ConflictError(Fault("", cause))
        seen.add(person)
        ids[rider.id] = known[person][0] if known[person] else rider.id
    return [ids.get(rider.id, rider.id) for rider in read]


def _person(name: str, phone: str | None) -> tuple[str, str]:
    return name_key(name), re.sub(r"\D", "", phone or "")


def _differs(old: Rider | StandingOrder | None, new: Rider | StandingOrder) -> bool:
    return old is None or old.model_dump() != new.model_dump()


def _content(order: StandingOrder) -> str:
    return order.model_dump_json(exclude={"id": True, "pickup": {"precision"}, "dropoff": {"precision"}})
