"""Gives a date the settings of another template, or of an edited one, and keeps what a person set on it."""

from collections.abc import Iterator

from app.calendar.commands import OUTSIDE_HOURS, Close, Reshape
from app.calendar.tables import DayRow
from app.fleet.records import OF_THE_VAN
from app.platform.columns import Json
from app.rounds import rounds
from app.rounds.context import RoundContext
from solver.documents.differences import clashes, differences, keyed_by_id, listed_again, with_values
from solver.documents.request import Request
from solver.documents.round import Round
from solver.errors import ConflictError, Fault
from solver.formats.rounds import validate_round
from solver.model.day import Day

_COMES_WITH = {
    "vehicle": ("crew.vehicle", "crew.vehicle_name", *OF_THE_VAN),
    "driver": ("crew.driver", "crew.driver_name"),
}


def reshape(context: RoundContext, day: DayRow, name: str, given: Round) -> list[str]:
    """Returns the paths of the fields that the date keeps against the template's change."""
    document = rounds.settings_document(given)
    merged, kept = _merged(day.given, rounds.settings_document(context.day.settings), document)
    settings = validate_round(merged)
    if settings.timezone != context.day.settings.timezone and context.day.requests:
        raise ConflictError(Fault("timezone", "cannot change while the day has trips; close the day first"))
    if outside := list(_outside_hours(context.day, settings)):
        context.do(Close(outside, OUTSIDE_HOURS))
    context.do(Reshape(settings))
    day.template, day.given = name, document
    return kept


def _merged(given: Json, current: Json, new: Json) -> tuple[Json, list[str]]:
    """What a person set on a vehicle goes with that vehicle, if the template no longer has it."""
    given, current, new = map(keyed_by_id, (given, current, new))
    gone = [f"vehicles.{name}." for name in given["vehicles"].keys() - new["vehicles"].keys()]
    own = {
        path: value
        for path, (_, value) in differences(given, current).items()
        if not path.startswith((*gone,))
    }
    for run in given["vehicles"].keys() & current["vehicles"].keys() & new["vehicles"].keys():
        own = _with_whole_crew(own, run, *(each["vehicles"][run] for each in (given, current, new)))
    merged = with_values(new, own)
    return listed_again(merged), clashes(differences(new, merged), differences(given, new))


def _with_whole_crew(own: Json, run: str, given: Json, current: Json, new: Json) -> Json:
    """A van comes with its cabin, and a driver with their name, whoever chose them."""
    for part, fields in _COMES_WITH.items():
        was, stands, comes = (kind.get("crew", {}).get(part) for kind in (given, current, new))
        if not was == stands == comes:
            paths = [f"vehicles.{run}.{name}" for name in fields]
            own = {path: value for path, value in own.items() if not clashes([path], paths)}
            if stands != was:
                flat = current | {f"crew.{name}": value for name, value in current.get("crew", {}).items()}
                own |= {path: flat.get(name) for path, name in zip(paths, fields, strict=True)}
    return own


def _outside_hours(day: Day, settings: Round) -> Iterator[str]:
    """The trips that such a round cannot hold. A will-call goes with the leg before it."""

    def is_outside(request: Request) -> bool:
        opens = request.pickup.earliest, request.dropoff.earliest, request.promised_from
        closes = request.pickup.latest, request.dropoff.latest, request.promised_until
        if request.will_call and request.return_of and is_outside(day.requests[request.return_of]):
            return True
        return any(t and t > settings.end for t in opens) or any(t and t < settings.start for t in closes)

    return (name for name, request in day.requests.items() if is_outside(request))
