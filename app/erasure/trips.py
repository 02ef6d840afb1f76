"""Takes the rider out of the trips that stay for the report: their id, their addresses and their doors."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from datetime import datetime

import numpy as np
from sqlalchemy import LargeBinary, Text, cast, func, select, union, update
from sqlalchemy.orm import Session

from app.platform.columns import Json
from app.rounds import plans, rounds
from app.rounds.tables import PlanRow, RequestRow, RoadBlockRow, RoundRow, TimetableRow
from solver.documents.request import Request
from solver.travel.cache import Block, Point

_DECIMALS = 3
"""About 100 m, which tells the block and not the house."""
_BLOCK_HEAD = func.substr(RoadBlockRow.block, 1, 4096, type_=LargeBinary)
"""Holds all of a block's places, without the far larger tables after them."""


def rounds_with_trips(session: Session, *, rider_id: str) -> set[str]:
    return set(session.scalars(select(RequestRow.round_id).filter_by(rider_id=rider_id)))


def rounds_with_point(session: Session, point: Point) -> set[str]:
    """Those that may hold it, as where a vehicle set off for a trip that was then cancelled. It is slow."""
    if point == _rounded(point):
        return set()
    lat = f"{point[0]},"
    driven = union(
        select(RoundRow.id).where(cast(RoundRow.document, Text).contains(lat)),
        select(TimetableRow.round_id).where(TimetableRow.document.contains(lat)),
    )
    heads = session.execute(select(RoadBlockRow.round_id, _BLOCK_HEAD).execution_options(yield_per=500))
    asked_about = {round_id for round_id, head in heads if _lists(head, [point])}
    return {*session.scalars(driven), *asked_about}


def lock_rounds(session: Session, *, ending_after: datetime) -> list[RoundRow]:
    """In the order in which a move between rounds locks them."""
    query = select(RoundRow).where(RoundRow.end >= ending_after).order_by(RoundRow.id)
    return list(session.scalars(query.with_for_update().execution_options(populate_existing=True)))


def points_of(request: Request) -> set[Point]:
    return {_point(stop) for stop in _stops(request.model_dump(exclude_none=True)) if "lat" in stop}


def anonymize(session: Session, *, row: RoundRow, rider_id: str, points: Collection[Point]) -> None:
    """Makes a new version of the locked round, in which their trips name nobody and no address.

    The places of those trips, and the `points`, are rounded, unless another trip or a depot is there too.
    """
    requests = select(RequestRow.id, RequestRow.rider_id, RequestRow.document).filter_by(round_id=row.id)
    found = session.execute(requests).all()
    own = {name: document for name, rider, document in found if rider == rider_id}
    shared = [stop for name, _, document in found if name not in own for stop in _stops(document)]
    shared += [kind[end] for kind in row.document["vehicles"] for end in ("start", "end") if end in kind]
    private = {*points, *(_point(stop) for trip in own.values() for stop in _stops(trip) if "lat" in stop)}
    private -= {_point(place) for place in shared if "lat" in place}
    rounded = {point: _rounded(point) for point in private}
    if not own and not rounded:
        return
    _start_version(session, row)
    journeys = [
        journey | {"calls": [_rounded_call(call, rounded) for call in journey["calls"]]}
        for journey in row.document.get("under_way", [])
    ]
    row.document = row.document | {"under_way": journeys}
    for name, document in own.items():
        del document["rider_id"]
        for stop in _stops(document):
            _blur(stop, rounded)
        same = update(RequestRow).filter_by(round_id=row.id, id=name)
        session.execute(same.values(rider_id=None, document=document, version=row.version))
    _round_road_blocks(session, row, rounded)


def _start_version(session: Session, row: RoundRow) -> None:
    """Leaves the round as a solve does: with its past in its document, and the rest timed when read."""
    stored = session.get(PlanRow, row.id)
    if stored and row.latest is not None:
        planned_for = stored.round_version
        plans.replace_plan(session, row=row, plan=plans.read_plan(session, stored), report=None)
        stored.round_version = planned_for
    rounds.drop_timetables(session, row=row)
    row.version += 1
    if stored:
        stored.round_version += 1


def _round_road_blocks(session: Session, row: RoundRow, rounded: Mapping[Point, Point]) -> None:
    """The drives keep their times and distances, so the road server need not be asked again."""
    heads = session.execute(select(RoadBlockRow.id, _BLOCK_HEAD).where(RoadBlockRow.round_id == row.id))
    for block_id in [block_id for block_id, head in heads if _lists(head, rounded)]:
        stored = session.get_one(RoadBlockRow, block_id)
        block = Block.from_bytes(stored.block)
        origins, ends = ([rounded.get(p, p) for p in side] for side in (block.origins, block.destinations))
        stored.block = replace(block, origins=origins, destinations=ends).to_bytes()


def _lists(head: bytes, points: Collection[Point]) -> bool:
    return any(np.array(point).tobytes() in head for point in points)


def _rounded_call(call: Json, rounded: Mapping[Point, Point]) -> Json:
    if "lat" not in (place := dict(call.get("place", {}))) or _point(place) not in rounded:
        return call
    _blur(place, rounded)
    return call | {"place": place}


def _blur(place: Json, rounded: Mapping[Point, Point]) -> None:
    place.pop("label", None)
    if "lat" in place:
        place["lat"], place["lon"] = rounded.get(_point(place), _point(place))


def _rounded(point: Point) -> Point:
    return round(point[0], _DECIMALS), round(point[1], _DECIMALS)


def _stops(request: Json) -> Iterator[Json]:
    yield from (request["pickup"], request["dropoff"])
    if "first_leg" in request:
        yield request["first_leg"]["pickup"]


def _point(place: Json) -> Point:
    return place["lat"], place["lon"]
