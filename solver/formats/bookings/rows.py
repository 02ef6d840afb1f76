"""The rows of a booking file as requests."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from solver import limits
from solver.documents.party import UsualParty
from solver.documents.request import Request
from solver.formats.bookings.calendar import RoundDates
from solver.formats.bookings.party import read_booked_party
from solver.formats.bookings.places import Spot
from solver.formats.bookings.windows import read_return_times, read_times
from solver.formats.tables import values
from solver.formats.tables.table import TableRow
from solver.formats.tables.unread import PLACEHOLDERS

Fields = dict[str, Any]


@dataclass
class RequestDraft:
    """A request's fields, before the file's other rows have had their say."""

    row: TableRow
    fields: Fields


def return_id(request_id: str) -> str:
    """Of the ride back that a row holds beside its trip out."""
    return f"{request_id}-return"


def read_drafts(
    row: TableRow,
    request_id: str | None,
    spots: Sequence[Spot | None],
    calendar: RoundDates,
    usual: UsualParty | None,
    *,
    plus_companions: bool,
) -> Iterator[RequestDraft]:
    """The row's trip, and then any ride back."""
    day = row.read("date", calendar.day)
    times = read_times(row, calendar, day)
    pickup, dropoff = _place(row, "pickup", spots[0]), _place(row, "dropoff", spots[1])
    fields = {
        "id": request_id,
        "rider_id": row.read("rider_id", values.text),
        "pickup": pickup | times.pickup | _rules(row, "pickup"),
        "dropoff": dropoff | times.dropoff | _rules(row, "dropoff"),
        "max_ride_min": row.read("max_ride_min", _minutes),
        "vehicle": row.read("vehicle", values.text),
        "private": row.read("private", values.yes_or_no) or None,
        "return_of": row.read("return_of", values.text),
        "will_call": times.will_call or None,
        **read_booked_party(row, usual, plus_companions=plus_companions),
    }
    yield RequestDraft(row, fields)
    if (back := read_return_times(row, calendar, day)) and request_id:
        stops = {"pickup": dropoff | back.pickup, "dropoff": pickup}
        link = {"id": return_id(request_id), "return_of": request_id, "will_call": back.will_call or None}
        yield RequestDraft(row, fields | stops | link)


def read_contact(row: TableRow) -> dict[str, str]:
    """The rider's name and phone, as far as the row gives them. Neither is ever a reason to refuse it."""
    cell = {name: text for name, text in row.cells.items() if text.casefold() not in PLACEHOLDERS}.get
    name = cell("rider_name") or " ".join(filter(None, (cell("first_name"), cell("last_name"))))
    given = {"rider_name": name, "rider_phone": cell("rider_phone", "")}
    tidied = {field: values.one_line(text) for field, text in given.items()}
    return {field: text[: limits.MAX_NAME_LENGTH] for field, text in tidied.items() if text}


def without_repeated_appointments(
    drafts: Sequence[RequestDraft], booked: Iterable[Request]
) -> list[RequestDraft]:
    """Brokers write a visit's appointment on its ride home too. Clears it there, and gives those rides."""
    trips = [draft.fields for draft in drafts]
    trips += (request.model_dump() for request in booked if request.dropoff.latest)
    visits = {_visit(trip, "dropoff") for trip in trips if not _is_too_late(trip)}
    repeats = [d for d in drafts if _is_too_late(d.fields) and _visit(d.fields, "pickup") in visits]
    for draft in repeats:
        draft.fields["dropoff"] |= {"earliest": None, "latest": None}
    return repeats


def as_request(draft: RequestDraft) -> Request | None:
    """None for a row with faults, which its table then holds."""
    row, dropoff = draft.row, draft.fields["dropoff"]
    opens, closes = draft.fields["pickup"].get("earliest"), dropoff.get("latest")
    if opens and closes and closes < opens and dropoff["window"] != "soft":
        column = "dropoff_latest" if "dropoff_latest" in row.cells else "appointment_time"
        row.refuse(column, f"the drop-off is due at {closes:%H:%M}, before the pickup at {opens:%H:%M}")
    return row.understand(Request, draft.fields)


def _is_too_late(trip: Fields) -> bool:
    """For its own appointment: it leaves no sooner, or when the rider calls."""
    opens, due = trip["pickup"].get("earliest"), trip["dropoff"].get("latest")
    return bool(due and (trip["will_call"] or (opens and opens >= due)))


def _visit(trip: Fields, kind: str) -> tuple[object, datetime | None]:
    """The trip's appointment, told from others by its rider, or else by the place of this stop."""
    return trip["rider_id"] or (trip[kind]["lat"], trip[kind]["lon"]), trip["dropoff"].get("latest")


def _place(row: TableRow, kind: str, spot: Spot | None) -> Fields:
    return {
        "lat": spot and spot.lat,
        "lon": spot and spot.lon,
        "label": row.read(f"{kind}_label", values.text),
    }


def _rules(row: TableRow, kind: str) -> Fields:
    return {
        "window": row.read(f"{kind}_window", _window),
        "max_late_min": row.read(f"{kind}_max_late_min", _minutes),
        "service_min": row.read(f"{kind}_service_min", _minutes),
    }


def _window(cell: str) -> str:
    if cell.lower() not in ("hard", "soft"):
        advice = "; if the column holds times, read it with --column pickup_time=HEADER"
        raise ValueError(f"is neither hard nor soft{advice if cell[0].isdigit() else ''}")
    return cell.lower()


def _minutes(cell: str) -> float:
    if not 0 <= (minutes := values.number(cell)) <= limits.MAX_MINUTES:
        raise ValueError(f"is not a number of minutes from 0 to {limits.MAX_MINUTES:,.0f}")
    return minutes
