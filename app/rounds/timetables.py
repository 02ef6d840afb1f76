"""The timetables of a round that has been changed since it was posted or solved, a row for each vehicle."""

import json
from collections.abc import Collection, Mapping, Sequence

from sqlalchemy import delete, insert, select
from sqlalchemy.orm import Session

from app.platform.columns import Json
from app.rounds.tables import RoundRow, TimetableRow
from solver.documents.plan import Route
from solver.documents.request import Place
from solver.model.day import Day
from solver.model.timetable import Activity, History, Timetable, Vehicle


def read_timetables(
    session: Session, *, row: RoundRow, vehicles: Mapping[str, Vehicle], since: int = -1
) -> tuple[list[Timetable], dict[str, History]]:
    """Those written after version `since`, and their histories. That of a vehicle not in use is empty."""
    query = select(TimetableRow.vehicle, TimetableRow.document).filter_by(round_id=row.id)
    found = session.execute(query.where(TimetableRow.version > since).order_by(TimetableRow.position))
    documents = {name: json.loads(document) for name, document in found}
    histories = {
        name: History(
            _timetable(vehicles[name], document["planned"]),
            tuple(History.Step(tuple(key), before, now) for key, before, now in document["steps"]),
            document["previous"] and _timetable(vehicles[name], document["previous"]),
        )
        for name, document in documents.items()
        if "planned" in document
    }
    return [_timetable(vehicles[name], document) for name, document in documents.items()], histories


def read_routes(session: Session, *, round_id: str, since: int = -1) -> list[Route]:
    query = select(TimetableRow.route).filter_by(round_id=round_id).where(TimetableRow.version > since)
    found = session.scalars(query.order_by(TimetableRow.position))
    return [Route.model_validate_json(route) for route in found if route]


def save_timetables(session: Session, *, row: RoundRow, day: Day, vehicles: Collection[str]) -> None:
    if not vehicles:
        return
    routes = {route.vehicle: route for route in day.plan.routes} if day.plan else {}
    rows = [
        {
            "round_id": row.id,
            "vehicle": name,
            "position": position,
            "version": row.version,
            "document": json.dumps(_with_history(day, vehicle)),
            "route": routes[name].model_dump_json() if name in routes else None,
        }
        for position, (name, vehicle) in enumerate(day.vehicles.items())
        if name in vehicles
    ]
    ours = delete(TimetableRow).filter_by(round_id=row.id)
    session.connection().execute(ours.where(TimetableRow.vehicle.in_(vehicles)))
    if rows:  # All of them may have left the fleet.
        session.connection().execute(insert(TimetableRow), rows)


def erase_timetables(session: Session, *, row: RoundRow) -> None:
    session.connection().execute(delete(TimetableRow).filter_by(round_id=row.id))


def _with_history(day: Day, vehicle: Vehicle) -> Json:
    document = _document(day.timetables.get(vehicle.name) or Timetable(vehicle))
    if history := day.histories.get(vehicle.name):
        document |= {"planned": _document(history.planned), "steps": history.steps}
        document["previous"] = history.previous and _document(history.previous)
    return document


def _document(timetable: Timetable) -> Json:
    def listed(activities: Sequence[Activity]) -> list[Json]:
        return [a._asdict() | {"place": (a.place.lat, a.place.lon, a.place.index)} for a in activities]

    return {"past": listed(timetable.past), "ahead": listed(timetable.ahead), "now": timetable.now}


def _timetable(vehicle: Vehicle, document: Json) -> Timetable:
    def activity(fields: Json) -> Activity:
        lat, lon, index = fields["place"]
        return Activity(**fields)._replace(place=Place.model_construct(lat=lat, lon=lon, index=index))

    past, ahead = (tuple(map(activity, document[part])) for part in ("past", "ahead"))
    return Timetable(vehicle, past, ahead, document["now"])
