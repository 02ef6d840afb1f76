"""Who travels on a row, and what they need. The columns count people, where a load counts seats."""

from collections.abc import Iterable
from typing import Any

from solver import limits
from solver.documents.load import Load
from solver.documents.party import UsualParty
from solver.formats.tables import mobility, values
from solver.formats.tables.table import TableRow

_COMPANIONS = ("guest_count", "attendant_count", "escort_count", "child_count", "additional_passengers")
COUNTS = ("passengers", "ambulatory", *_COMPANIONS, "load_min", "load_mean", "load_max")
_FEATURES = {"large_wheelchairs": "large wheelchair", "stretchers": "stretcher"}
"""These take a wheelchair's place, in a vehicle with that feature."""
CHAIRS = ("wheelchairs", *_FEATURES)


def read_booked_party(row: TableRow, usual: UsualParty | None, *, plus_companions: bool) -> dict[str, Any]:
    """A request's `load`, `wheelchairs` and `needs`. What the row leaves unsaid is as in `usual`."""
    aids = row.read("mobility", mobility.aids)
    counts = {name: count for name in CHAIRS if (count := row.read(name, values.yes_or_count)) is not None}
    if aids and not any(counts.values()):
        counts = dict.fromkeys(aids & {*CHAIRS}, 1)
    on_foot = aids is not None or "ambulatory" in row.cells
    said = sum(counts.values()) if any(counts.values()) or "wheelchairs" in counts or on_foot else None
    wheelchairs = usual.wheelchairs if usual and said is None else said or 0
    party = _party(row, wheelchairs, plus_companions=plus_companions)
    listed = row.read("needs", _needs)
    if usual and not row.faulty:
        load = row.validated(Load, party["load"], "load") if row.cells.keys() & COUNTS else None
        party = usual.party_with(load, wheelchairs, listed)
    aids = (aids or set()) | {name for name, count in counts.items() if count}
    implied = [_FEATURES.get(aid, aid) for aid in sorted(aids - {"", "wheelchairs"})]
    needs = list(dict.fromkeys([*party.get("needs", listed or ()), *implied]))
    # Against a record, to have no wheelchair or needs must be said outright.
    return party | {"needs": needs if usual else needs or None}


def counts_riders_only(rows: Iterable[TableRow]) -> bool:
    """Does `passengers` leave companions out? One row where it is too small to hold them shows that."""
    return any(
        0 < _count(row, "passengers") <= sum(_count(row, name) for name in _COMPANIONS)
        for row in rows
        if "passengers" in row.cells
    )


def _count(row: TableRow, column: str) -> int:
    try:
        return values.yes_or_count(row.cells.get(column, "0"))
    except ValueError:  # It is refused where the row is read.
        return 0


def _party(row: TableRow, wheelchairs: int, *, plus_companions: bool) -> dict[str, Any]:
    companions = sum(row.read(name, values.yes_or_count) or 0 for name in _COMPANIONS)
    passengers, low, high = (row.read(name, values.people) for name in ("passengers", "load_min", "load_max"))
    walking, mean = row.read("ambulatory", values.yes_or_count), row.read("load_mean", values.number)
    if passengers is None:
        booked = (1 if walking is None else walking + wheelchairs) + companions
    else:
        booked = passengers + (companions if plus_companions else 0)
    if not row.faulty and walking == 0 == wheelchairs:
        row.refuse("ambulatory", "says that the rider does not walk, but the row has no wheelchair")
    if not row.faulty:
        _check_party(
            row, booked, wheelchairs, booked if low is None else low, mean, booked if high is None else high
        )
    people = {"booked": booked, "min": low, "max": high, "mean": mean}
    load = {field: round(size - wheelchairs, 9) for field, size in people.items() if size is not None}
    return {"load": load, "wheelchairs": wheelchairs or None}


def _check_party(
    row: TableRow, booked: int, wheelchairs: int, low: int, mean: float | None, high: int
) -> None:
    if not 1 <= booked <= limits.MAX_PEOPLE:
        row.refuse("passengers", f"a party has 1 to {limits.MAX_PEOPLE} people, not {booked}")
    elif wheelchairs > booked:
        row.refuse("wheelchairs", f"{wheelchairs} wheelchairs for a party of {booked}; passengers counts all")
    elif not wheelchairs <= low <= booked:
        row.refuse("load_min", f"must lie between the {wheelchairs} in wheelchairs and the {booked} booked")
    elif high < booked:
        row.refuse("load_max", f"is below the {booked} booked")
    elif mean is None and low < high:
        row.refuse("load_mean", "is needed where load_min is below load_max")
    elif mean is not None and not low <= mean <= high:
        row.refuse("load_mean", f"must lie between load_min {low} and load_max {high}")


def _needs(cell: str) -> list[str]:
    return [] if cell.casefold() == "none" else values.names(cell)
