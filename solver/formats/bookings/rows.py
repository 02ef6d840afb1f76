"""One row of a booking file as a request."""

from datetime import date, datetime
from typing import Any

from solver import limits
from solver.documents.request import APPOINTMENT_WINDOW, PICKUP_WINDOW, Request
from solver.formats.bookings.calendar import Calendar
from solver.formats.bookings.places import Spot
from solver.formats.tables import values
from solver.formats.tables.columns import plain
from solver.formats.tables.table import Row

# Each shorthand fixes one end of a window, and sets the other unless the row does.
_SHORTHANDS = {
    "pickup": ("pickup_time", "earliest", "latest", PICKUP_WINDOW),
    "dropoff": ("appointment_time", "latest", "earliest", -APPOINTMENT_WINDOW),
}
_TIMES = ("pickup_time", "pickup_earliest", "pickup_latest", "appointment_time")


def read_request(
    row: Row, request_id: str | None, pickup: Spot | None, dropoff: Spot | None, calendar: Calendar
) -> Request | None:
    """None for a row with faults, which its table then holds."""
    day = row.read("date", calendar.day)
    will_call = _will_call(row)
    fields = {
        "id": request_id,
        "rider_id": row.read("rider_id", values.text),
        "pickup": _stop(row, "pickup", pickup, calendar, day),
        "dropoff": _stop(row, "dropoff", dropoff, calendar, day),
        "max_ride_min": row.read("max_ride_min", _minutes),
        "needs": row.read("needs", values.names) or None,
        "vehicle": row.read("vehicle", values.text),
        "private": row.read("private", values.yes_or_no) or None,
        "return_of": row.read("return_of", values.text),
        "will_call": will_call or None,
        **read_party(row),
    }
    _loosen(row, fields["pickup"], fields["dropoff"])
    opens, closes = fields["pickup"]["earliest"], fields["dropoff"]["latest"]
    if opens and closes and closes < opens and fields["dropoff"]["window"] != "soft":
        column = "dropoff_latest" if "dropoff_latest" in row.cells else "appointment_time"
        row.refuse(column, f"the drop-off is due at {closes:%H:%M}, before the pickup at {opens:%H:%M}")
    return row.understand(Request, fields)


def _will_call(row: Row) -> bool:
    """It has a column of its own, or is written in place of a time, which is then taken as empty."""
    worded = (column for column in _TIMES if column in row.cells and not row.cells[column][0].isdigit())
    untimed = [column for column in worded if plain(row.cells[column]) == "willcall"]
    for column in untimed:
        del row.cells[column]
    stated = row.read("will_call", values.yes_or_no)
    if untimed and stated is False:
        row.refuse("will_call", f"says no, but {untimed[0]} says that it is one")
    return bool(stated or untimed)


def _stop(row: Row, kind: str, spot: Spot | None, calendar: Calendar, day: date | None) -> dict[str, Any]:
    def moment(column: str) -> datetime | None:
        return row.read(column, lambda cell: calendar.moment(cell, day))

    window = {end: moment(f"{kind}_{end}") for end in ("earliest", "latest")}
    shorthand, fixed, other, length = _SHORTHANDS[kind]
    if wanted := moment(shorthand):
        if window[fixed] not in (None, wanted):
            row.refuse(shorthand, f"differs from {kind}_{fixed}; give one of the two")
        window = {fixed: wanted, other: window[other] or wanted + length}
    opens, closes = window["earliest"], window["latest"]
    if opens and closes and closes < opens:
        column = f"{kind}_latest" if f"{kind}_latest" in row.cells else shorthand
        row.refuse(column, f"the window closes at {closes:%H:%M}, before it opens at {opens:%H:%M}")
    return window | {
        "lat": spot and spot.lat,
        "lon": spot and spot.lon,
        "label": row.read(f"{kind}_label", values.text),
        "window": row.read(f"{kind}_window", _window),
        "max_late_min": row.read(f"{kind}_max_late_min", _minutes),
        "service_min": row.read(f"{kind}_service_min", _minutes),
    }


def _loosen(row: Row, pickup: dict[str, Any], dropoff: dict[str, Any]) -> None:
    """A shorthand makes up one end of its window. That must not force a ride longer than the rules allow."""
    if pickup["latest"] and dropoff["earliest"] and pickup["latest"] < dropoff["earliest"]:
        if "dropoff_earliest" not in row.cells:
            dropoff["earliest"] = None
        elif "pickup_latest" not in row.cells:
            pickup["latest"] = None


def read_party(row: Row) -> dict[str, Any]:
    """The columns count people; a load counts seats, which a rider in a wheelchair does not take."""
    was_faulty, row.faulty = row.faulty, False
    wheelchairs = row.read("wheelchairs", values.yes_or_count) or 0
    companions = sum(row.read(name, values.yes_or_count) or 0 for name in ("guest_count", "attendant_count"))
    passengers, low, high = (row.read(name, values.people) for name in ("passengers", "load_min", "load_max"))
    mean = row.read("load_mean", values.number)
    booked = 1 + companions if passengers is None else passengers
    if not row.faulty:
        _check_party(
            row, booked, wheelchairs, booked if low is None else low, mean, booked if high is None else high
        )
    row.faulty |= was_faulty
    people = {"booked": booked, "min": low, "max": high, "mean": mean}
    load = {field: round(size - wheelchairs, 9) for field, size in people.items() if size is not None}
    return {"load": load, "wheelchairs": wheelchairs or None}


def _check_party(row: Row, booked: int, wheelchairs: int, low: int, mean: float | None, high: int) -> None:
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


def _window(cell: str) -> str:
    if cell.lower() not in ("hard", "soft"):
        raise ValueError("is neither hard nor soft")
    return cell.lower()


def _minutes(cell: str) -> float:
    if not 0 <= (minutes := values.number(cell)) <= limits.MAX_MINUTES:
        raise ValueError(f"is not a number of minutes from 0 to {limits.MAX_MINUTES:,.0f}")
    return minutes
