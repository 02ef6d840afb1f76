"""A round's timetables, a row for each vehicle, and the vehicles that requests have been taken off."""

import json
from collections.abc import Collection, Iterable, Mapping

from sqlalchemy import delete, select, tuple_
from sqlalchemy.orm import Session

from app.platform.batches import insert_missing, upsert
from app.rounds.effects import image_of
from app.rounds.tables import FormerVehicleRow, RoundRow, TimetableRow
from app.trips.schemas import Trip
from solver.dispatch.effects import Image
from solver.documents.plan import Route
from solver.model.day import Day
from solver.model.timetable import Timetable, Vehicle


def read_timetables(session: Session, *, row: RoundRow, vehicles: Mapping[str, Vehicle]) -> list[Timetable]:
    query = select(TimetableRow.vehicle, TimetableRow.document).filter_by(round_id=row.id)
    found = session.execute(query.order_by(TimetableRow.position))
    return [image_of(json.loads(document)).timetable(vehicles[name]) for name, document in found]


def read_routes(session: Session, *, round_id: str, after: int = 0) -> list[Route]:
    """Those written since the change with that id."""
    query = select(TimetableRow.route).filter_by(round_id=round_id).where(TimetableRow.change_id > after)
    found = session.scalars(query.order_by(TimetableRow.position))
    return [Route.model_validate_json(route) for route in found if route]


def read_vans(session: Session, trips: Iterable[Trip]) -> dict[str, str]:
    """What people call the van of each run that carries one of these trips."""
    runs = tuple_(TimetableRow.round_id, TimetableRow.vehicle).in_([(t.round_id, t.vehicle) for t in trips])
    found = session.execute(select(TimetableRow.vehicle, TimetableRow.van).where(runs))
    return {run: van for run, van in found if van}


def save_timetables(session: Session, *, row: RoundRow, day: Day, vehicles: Collection[str]) -> None:
    routes = {route.vehicle: route for route in day.plan.routes} if day.plan else {}
    rows = [
        {
            "round_id": row.id,
            "vehicle": name,
            "position": position,
            "van": (crew := day.settings.crew_of(name)) and crew.name_of("vehicle"),
            "change_id": row.last_change,
            "document": json.dumps(Image.of(day.timetables[name])),
            "route": routes[name].model_dump_json() if name in routes else None,
        }
        for position, name in enumerate(day.vehicles)
        if name in vehicles and name in day.timetables
    ]
    upsert(session, TimetableRow, rows)
    if unused := [name for name in vehicles if name not in day.timetables]:
        ours = delete(TimetableRow).filter_by(round_id=row.id)
        session.connection().execute(ours.where(TimetableRow.vehicle.in_(unused)))


def former_vehicles(session: Session, *, row: RoundRow, request_id: str) -> set[str]:
    query = select(FormerVehicleRow.vehicle).filter_by(round_id=row.id, request_id=request_id)
    return set(session.scalars(query))


def former_requests(session: Session, *, row: RoundRow, vehicle: str) -> list[str]:
    query = select(FormerVehicleRow.request_id).filter_by(round_id=row.id, vehicle=vehicle)
    return list(session.scalars(query.order_by(FormerVehicleRow.request_id)))


def forget_former_vehicles(session: Session, *, row: RoundRow, request_ids: Collection[str]) -> None:
    theirs = delete(FormerVehicleRow).where(FormerVehicleRow.request_id.in_(request_ids))
    session.execute(theirs.filter_by(round_id=row.id))


def save_former_vehicles(session: Session, *, row: RoundRow, vehicles: Mapping[str, str]) -> None:
    rows = [
        {"round_id": row.id, "request_id": name, "vehicle": vehicle} for name, vehicle in vehicles.items()
    ]
    insert_missing(session, FormerVehicleRow, rows)
