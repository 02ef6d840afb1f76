"""Takes the rider out of the trips that stay for the report: their id, their addresses and their doors."""

import copy
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np
from sqlalchemy import LargeBinary, func, select, union, update
from sqlalchemy.orm import Session

from app.log import changes
from app.log.tables import ChangeRow, EntryRow
from app.platform.columns import Json
from app.platform.words import searchable
from app.rounds.commands import Command, Situation
from app.rounds.context import RoundContext
from app.rounds.solves import active_solve, drop_parts
from app.rounds.tables import RoadBlockRow, RoundRow, TimetableRow
from app.rounds.timetables import forget_former_vehicles
from app.trips.contacts import PERSONAL
from app.trips.store import document_of
from app.trips.tables import TripRow
from solver.dispatch.reading import assembled_day
from solver.documents.request import Place, Request
from solver.errors import InputError, TravelError
from solver.model.day import Day
from solver.model.timetable import Activity, Timetable
from solver.report.round import write_round
from solver.rules.timing import timed
from solver.travel.cache import Block, Point
from solver.travel.sources import Roads

_DECIMALS = 3
"""About 100 m, which tells the block and not the house."""
_BLOCK_HEAD = func.substr(RoadBlockRow.block, 1, 4096, type_=LargeBinary)
"""Holds all of a block's places, without the far larger tables after them."""
Rounded = Mapping[Point, Point]


def rounds_with_trips(session: Session, *, rider_id: str) -> set[str]:
    """Those that have or had one, even if it has since been moved or given to another rider."""
    logged = select(ChangeRow.round_id).join(EntryRow).where(EntryRow.rider_id == rider_id)
    found = session.scalars(union(select(TripRow.round_id).filter_by(rider_id=rider_id), logged))
    return set(filter(None, found))


def rounds_with_point(session: Session, point: Point) -> set[str]:
    """Those that may hold it, as where a vehicle set off for a trip of which nothing is left. It is slow."""
    if point == _rounded(point):
        return set()
    driven = select(TimetableRow.round_id).where(TimetableRow.document.contains(f"{point[0]},"))
    heads = session.execute(select(RoadBlockRow.round_id, _BLOCK_HEAD).execution_options(yield_per=500))
    asked_about = {round_id for round_id, head in heads if _lists(head, [point])}
    return {*session.scalars(driven), *asked_about}


def lock_rounds(session: Session, *, ending_after: datetime) -> list[RoundRow]:
    query = select(RoundRow).where(RoundRow.end >= ending_after).order_by(RoundRow.id)
    return list(session.scalars(query.with_for_update().execution_options(populate_existing=True)))


def anonymize_round(
    context: RoundContext, roads: Roads | None, *, rider_id: str, homes: Collection[Point]
) -> None:
    """Their places are rounded, unless another trip or a depot is there too. `roads` must ask no server."""
    session, day = context.session, context.day
    theirs = session.scalars(select(TripRow).filter_by(round_id=context.row.id, rider_id=rider_id)).all()
    private = {*homes, *(_point(stop) for trip in theirs for stop in _stops(trip.document) if "lat" in stop)}
    others = (request for request in day.requests.values() if request.rider_id != rider_id)
    shared: list[Place] = [place for request in others for place in (request.pickup, request.dropoff)]
    shared += [place for vehicle in day.vehicles.values() for place in (vehicle.depot, vehicle.home)]
    rounded = {point: _rounded(point) for point in private if all((p.lat, p.lon) != point for p in shared)}
    _round_road_blocks(session, context.row, rounded)
    if (run := active_solve(session, row=context.row)) and run.state == "solving":
        drop_parts(session, run=run)
    anonymize_trips(session, theirs, rounded)
    context.do(_Anonymize(rider_id, rounded, roads))
    earlier = update(ChangeRow).where(
        ChangeRow.round_id == context.row.id, ChangeRow.id < context.row.last_change
    )
    session.execute(earlier.values(effect=None))
    changes.scrub_trips(session, trip_ids=[trip.id for trip in theirs])
    # A late pickup must not reinstate one, or the driver's phone would lose the real destination.
    cancelled = {trip.request_id for trip in theirs} - day.requests.keys()
    forget_former_vehicles(session, row=context.row, request_ids=cancelled)


def anonymize_trips(session: Session, trips: Sequence[TripRow], rounded: Rounded | None = None) -> None:
    for trip in trips:
        points = (_point(stop) for stop in _stops(trip.document) if "lat" in stop)
        trip.document = _nameless(
            trip.document, {p: _rounded(p) for p in points} if rounded is None else rounded
        )
        trip.details = {name: value for name, value in trip.details.items() if name not in PERSONAL}
        trip.rider_id = trip.reason = trip.order_id = None
        trip.words = searchable(trip.request_id)
    session.flush()


@dataclass(frozen=True)
class _Anonymize(Command):
    kind, starts_afresh = "erase_rider", True
    rider_id: str
    rounded: Rounded
    roads: Roads | None

    def apply(self, at: Situation) -> Day:
        old = at.day
        requests = [
            Request.model_validate(_nameless(document_of(r), self.rounded))
            if r.rider_id == self.rider_id
            else r
            for r in old.requests.values()
        ]
        round_ = write_round(old).model_copy(update={"requests": requests})
        timetables = {name: self._moved(timetable) for name, timetable in old.timetables.items()}
        try:
            day = assembled_day(round_, [*timetables.values()], old.plan, self.roads)
        except (InputError, TravelError):
            day = assembled_day(round_, [*timetables.values()], old.plan, None, estimated=True)
        moved = (day.timetable(name) for name in timetables if timetables[name] is not old.timetables[name])
        day = day.with_timetables([timed(day, t, t.order) for t in moved if t.ahead])
        return replace(day, settings=old.settings, stated_now=old.stated_now)

    def leaves_stale(self, at: Situation, new: Day) -> bool:
        return at.stale

    def _moved(self, timetable: Timetable) -> Timetable:
        def moved(activity: Activity) -> Activity:
            place = activity.place
            if place.lat is None or place.lon is None or (place.lat, place.lon) not in self.rounded:
                return activity
            lat, lon = self.rounded[place.lat, place.lon]
            return activity._replace(place=Place(lat=lat, lon=lon, index=place.index))

        past, ahead = (tuple(map(moved, part)) for part in (timetable.past, timetable.ahead))
        return (
            timetable
            if (*past, *ahead) == timetable.activities
            else replace(timetable, past=past, ahead=ahead)
        )


def _round_road_blocks(session: Session, row: RoundRow, rounded: Rounded) -> None:
    """The drives keep their times and distances, so the road server need not be asked again."""
    heads = session.execute(select(RoadBlockRow.id, _BLOCK_HEAD).where(RoadBlockRow.round_id == row.id))
    for block_id in [block_id for block_id, head in heads if _lists(head, rounded)]:
        stored = session.get_one(RoadBlockRow, block_id)
        block = Block.from_bytes(stored.block)
        origins, ends = ([rounded.get(p, p) for p in side] for side in (block.origins, block.destinations))
        stored.block = replace(block, origins=origins, destinations=ends).to_bytes()


def _rounded(point: Point) -> Point:
    return round(point[0], _DECIMALS), round(point[1], _DECIMALS)


def _lists(head: bytes, points: Collection[Point]) -> bool:
    return any(np.array(point).tobytes() in head for point in points)


def _nameless(request: Json, rounded: Rounded) -> Json:
    nameless = copy.deepcopy(request)
    nameless.pop("rider_id", None)
    for place in _stops(nameless):
        place.pop("label", None)
        if "lat" in place:
            place["lat"], place["lon"] = rounded.get(_point(place), _point(place))
    return nameless


def _stops(request: Json) -> Iterator[Json]:
    yield from (request["pickup"], request["dropoff"])
    if "first_leg" in request:
        yield request["first_leg"]["pickup"]


def _point(place: Json) -> Point:
    return place["lat"], place["lon"]
