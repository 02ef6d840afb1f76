"""Stores the riders and standing orders of a file. Loading the same file again adds nothing."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from datetime import timedelta, timezone
from typing import Generic

from sqlalchemy.orm import Session

from app.directory import riders
from app.directory.places import same_point
from app.directory.rider import Record, Rider, with_changes
from app.orders import store as orders
from app.orders.doubts import about_loaded_orders
from app.orders.files import fields_without_a_column
from app.orders.following import RiderChange
from app.orders.order import Hold, StandingOrder
from app.orders.outcomes import Outcomes
from app.orders.revisions import Reviser
from app.platform.words import name_key
from app.rounds.clock import clock_time
from solver.documents.plan import Result
from solver.errors import ConflictError, Fault, InputError
from solver.formats.tables import values
from solver.formats.tables.table import Table
from solver.wording import counted

_LAST_ZONE = timezone(timedelta(hours=-12))
"""Its date has begun everywhere."""
_WHEELCHAIR = re.compile(r"wheel ?chair|power ?chair|scooter|stretcher|\bw/?c\b", re.IGNORECASE)


class Loaded(Result):
    added: list[str]
    updated: list[str]
    """The ids of those that existed, and that the file has changed."""
    notices: list[str]
    trips: Outcomes


@dataclass(frozen=True)
class RecordFile(Generic[Record]):
    records: Sequence[Record]
    columns: Collection[str]
    has_status: bool
    stopped: Sequence[str | None]
    """The id of each row whose status says that it is off, if it has one."""


def read_file(
    reader: Callable[[Table], Sequence[Record]], id_column: str, table: Table
) -> RecordFile[Record]:
    records = reader(table)
    ids = (row.read(id_column, values.text) for row in table.cancelled_rows())
    stopped = [name if name and name.isprintable() else None for name in ids]
    return RecordFile(records, set(table.indexes), table.has_status, stopped)


def load_riders(reviser: Reviser, file: RecordFile[Rider], notices: list[str]) -> Loaded:
    """What a row does not state stays as it is. One whose status says that it is off makes them inactive."""
    ids = _known_ids(reviser.session, file)
    off = set(filter(None, file.stopped)) - {*ids}
    before = riders.read_riders(reviser.session, [*ids, *off], lock=True)
    after = {name: before[name].model_copy(update={"active": False}) for name in sorted(off & before.keys())}
    stopped = [name for name in after if before[name].active]
    after = before | after
    for rider_id, row in zip(ids, file.records, strict=True):
        after[rider_id] = _updated_rider(after[rider_id], row, file) if rider_id in after else row
        _refuse_unread_wheelchair(row, after[rider_id])
    added = [name for name in after if name not in before]
    updated = [name for name in before if _differs(before[name], after[name])]
    reviser.add_riders([after[name] for name in added])
    trips = reviser.change_riders([RiderChange.between(before[name], after[name]) for name in updated])
    if stopped:
        notices = [
            *notices,
            f"Made {counted(len(stopped), 'rider')} inactive, which stops their standing orders.",
        ]
    return Loaded(added=added, updated=updated, notices=notices, trips=trips)


def load_orders(reviser: Reviser, file: RecordFile[StandingOrder], notices: list[str]) -> Loaded:
    """A row replaces the order with its id, or puts it on hold if its status says that it is off."""
    session = reviser.session
    off = set(filter(None, file.stopped)) - {order.id for order in file.records}
    owners = {order.rider_id for order in (*file.records, *orders.read_orders(session, off).values())}
    if riders.read_riders(session, owners, lock=True).keys() != owners:
        raise ConflictError(Fault("", "A rider was erased while the file was being read. Send it again."))
    before = orders.read_orders(session, [*off, *(order.id for order in file.records)])
    if taken := [row.id for row in file.records if before.get(row.id, row).rider_id != row.rider_id]:
        raise ConflictError(*(Fault("id", f"{name!r} is the id of another rider's order") for name in taken))
    unsaid = fields_without_a_column(file.columns)
    held = {_content(order, unsaid) for order in orders.orders_of(session, owners)}
    changed = []
    for row in file.records:
        order = _updated_order(before[row.id], row, unsaid, file) if row.id in before else row
        numbered = "id" in row.model_fields_set
        if _differs(before.get(row.id), order) if numbered else _content(row, unsaid) not in held:
            changed.append(order)
            held.add(_content(order, unsaid))
    paused = [_on_hold(before[name]) for name in sorted(off & before.keys())]
    paused = [order for order in paused if _differs(before[order.id], order)]
    trips = reviser.change_orders([(before.get(order.id), order) for order in changed + paused])
    notices = notices + about_loaded_orders(session, changed)
    if paused:
        notices.append(f"Put {counted(len(paused), 'stored order')} on hold, as the file's statuses say.")
    if unnamed := list(file.stopped).count(None):
        notices.append(f"Without an id, {counted(unnamed, 'inactive row')} could stop no stored order.")
    added, updated = ([o.id for o in changed + paused if (o.id in before) == was] for was in (False, True))
    return Loaded(added=added, updated=updated, notices=notices, trips=trips)


def _updated_rider(old: Rider, row: Rider, file: RecordFile[Rider]) -> Rider:
    stated = {name: getattr(row, name) for name in row.model_fields_set - {"id"}}
    if "wheelchairs" in stated and "load" not in stated:
        stated["load"] = old.party_with(wheelchairs=row.wheelchairs)["load"]
    elif "load" in stated and "wheelchairs" not in stated:  # The row has counted everybody as seated.
        stated["load"] = row.load.with_more(-min(old.wheelchairs, row.load.party.min))
    if file.has_status:
        stated["active"] = True
    if "needs" not in file.columns:  # Any are those of a mobility aid.
        stated["needs"] = list(dict.fromkeys([*old.needs, *row.needs]))
    return old.model_copy(update=stated)


def _refuse_unread_wheelchair(row: Rider, rider: Rider) -> None:
    said = "wheelchairs" in row.model_fields_set or rider.wheelchairs
    if not said and (word := _WHEELCHAIR.search(" ".join([row.notes or "", *row.needs]))):
        cause = f"the row of {row.name!r} mentions {word[0]!r}; say yes or no in a Wheelchair column"
        raise InputError(Fault("wheelchairs", cause))


def _updated_order(
    old: StandingOrder, row: StandingOrder, unsaid: Sequence[str], file: RecordFile[StandingOrder]
) -> StandingOrder:
    kept = {field: getattr(old, field) for field in unsaid}
    if file.has_status and "holds" in kept:  # It is active again.
        kept["holds"] = [hold for hold in old.holds if hold.last_day]
    try:
        return with_changes(row, kept)
    except InputError as error:
        raise InputError(
            *(Fault(f"standing order {row.id}", fault.cause) for fault in error.faults)
        ) from error


def _on_hold(order: StandingOrder) -> StandingOrder:
    """From today, until further notice."""
    today = clock_time().astimezone(_LAST_ZONE).date()
    if any(hold.first_day <= today and not hold.last_day for hold in order.holds):
        return order
    return with_changes(order, {"holds": [*order.holds, Hold.model_validate({"from": today})]})


def _known_ids(session: Session, file: RecordFile[Rider]) -> list[str]:
    """A row without an id is the rider with its name and phone, or else its name and home, if any."""
    unnumbered = [row for row in file.records if "id" not in row.model_fields_set]
    names = {name_key(row.name) for row in unnumbered}
    known = riders.read_names(session) if unnumbered else {}
    alike = [rider_id for rider_id, (name, _) in known.items() if name_key(name) in names]
    namesakes = defaultdict(list)
    for rider in riders.read_riders(session, alike).values():
        namesakes[name_key(rider.name)].append(rider)
    ids, seen, faults = {}, set(), []
    for row in unnumbered:
        person = name_key(row.name), _phone(row)
        try:
            if person in seen:
                raise ValueError(
                    f"several rows are called {row.name!r} and have the same phone; give each an id"
                )
            seen.add(person)
            ids[row.id] = _same_person(row, namesakes[person[0]], file)
        except ValueError as error:
            faults.append(Fault("", str(error)))
    if faults:
        raise ConflictError(*faults)
    return [ids.get(row.id, row.id) for row in file.records]


def _same_person(row: Rider, namesakes: Sequence[Rider], file: RecordFile[Rider]) -> str:
    """The id that the row stands for. A name alone changes nobody. Raises ValueError."""
    if phone := _phone(row):
        same = [rider for rider in namesakes if _phone(rider) == phone]
    else:
        same = [rider for rider in namesakes if same_point(rider.home, row.home)]
        same = (
            same
            or [rider for rider in namesakes if not _differs(rider, _updated_rider(rider, row, file))][:1]
        )
    if len(same) == 1:
        return same[0].id
    if doubtful := same or ([] if phone else namesakes):
        ids = " or ".join(repr(rider.id) for rider in doubtful[:5])
        raise ValueError(
            f"{row.name!r} may be the rider {ids}, or a namesake; give the row that id, or a new one"
        )
    return row.id


def _phone(rider: Rider) -> str:
    """Its digits, unless they only fill a gap, as 000-0000 does."""
    digits = re.sub(r"\D", "", rider.phone or "")
    return digits if len(set(digits)) > 1 else ""


def _differs(old: Rider | StandingOrder | None, new: Rider | StandingOrder) -> bool:
    return old is None or old.model_dump() != new.model_dump()


def _content(order: StandingOrder, unsaid: Sequence[str]) -> str:
    places = {end: {"precision"} for end in ("pickup", "dropoff")}
    return order.model_dump_json(exclude={**dict.fromkeys(("id", *unsaid), True), **places})
