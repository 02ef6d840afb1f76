"""Rounds that follow one another."""

from collections.abc import Mapping
from datetime import UTC, date, datetime, timedelta
from typing import TypeVar

from solver.documents.fields import Document
from solver.documents.request import Request
from solver.documents.round import Round
from solver.documents.vehicle import VehicleType
from solver.formats.rounds import validate_round

_COPIED = ("timezone", "policy", "risk", "travel", "replanning")
Part = TypeVar("Part", bound=Document)


def next_round(earlier: Round, document: Mapping[str, object]) -> Round:
    """The round in `document`, with the fleet and the rules of `earlier` wherever it gives none.

    Shifts and breaks keep their distance from the round's start.
    """
    given = {name: value for name, value in document.items() if value is not None}
    fields = {name: getattr(earlier, name) for name in _COPIED} | given
    if "vehicles" not in fields:
        span = validate_round(
            {k: v for k, v in fields.items() if k in ("timezone", "start", "end")} | {"vehicles": []}
        )
        fields["vehicles"] = [_with_moved_shift(kind, earlier, span) for kind in earlier.vehicles]
    return validate_round(fields)


def on_date(template: Round, day: date) -> Round:
    """The round on another date, at the same local times."""
    by, zone = day - template.start.date(), template.clock.zone

    def moved(value: object) -> object:
        if isinstance(value, dict):
            return {name: moved(inner) for name, inner in value.items()}
        if isinstance(value, list):
            return list(map(moved, value))
        return (
            (_wall(value) + by).replace(tzinfo=zone).astimezone(UTC) if isinstance(value, datetime) else value
        )

    return validate_round(moved(template.model_dump(exclude_none=True)))


def moved_request(request: Request, target: Round) -> Request:
    """The request without its promise, its pin and its link to a trip out.

    Times on another day become the same times of day in `target`.
    """
    request = request.unpromised().model_copy(update={"vehicle": None, "return_of": None})
    times = [t for stop in (request.pickup, request.dropoff) for t in (stop.earliest, stop.latest) if t]
    if not times or (min(times) <= target.end and max(times) >= target.start):
        return request
    first, last, start = _wall(min(times)), _wall(max(times)), _wall(target.start)
    by = timedelta(days=-((last - start) // timedelta(days=1)))
    if first + by > _wall(
        target.end
    ):  # No day fits. On the round's own day, a deadline that has passed shows.
        by = start.date() - first.date()
    stops = {
        kind: _moved(request.stop(kind), by, target, "earliest", "latest") for kind in ("pickup", "dropoff")
    }
    return request.model_copy(update=stops)


def _with_moved_shift(kind: VehicleType, earlier: Round, later: Round) -> VehicleType:
    by = _wall(later.start) - _wall(earlier.start)
    kind = _moved(kind, by, later, "available_from", "available_until")
    kind = kind.model_copy(update={"earlier_crews": [], "held_until": None}) if kind.crew else kind
    breaks = (_moved(due, by, later, "earliest", "latest") for due in kind.breaks)
    ends = min(kind.available_until or later.end, later.end)
    if kind.breaks:  # A shorter round may end before a break.
        kind.breaks = [due for due in breaks if due.earliest + timedelta(minutes=due.duration_min) <= ends]
    if kind.available_from and kind.available_from > later.end:
        kind.available_from = later.end
    return kind


def _moved(part: Part, by: timedelta, target: Round, *fields: str) -> Part:
    zone = target.clock.zone
    times = {name: time for name in fields if (time := getattr(part, name))}
    return part.model_copy(update={name: (_wall(t) + by).replace(tzinfo=zone) for name, t in times.items()})


def _wall(moment: datetime) -> datetime:
    """What the clock on the wall shows, which is what stays the same when the clocks change."""
    return moment.replace(tzinfo=None)
