"""What the stored days ask of a map: it must reach their places, and they must outlast its removal."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from datetime import timedelta
from itertools import islice
from pathlib import Path

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.fleet import templates
from app.log.changes import SERVICE
from app.maps.store import MapStore
from app.orders import store as orders
from app.platform.columns import Json, now
from app.platform.database import Database
from app.rounds.context import Rounds
from app.rounds.tables import RoundRow
from app.solving.service import leave_lost_roads
from app.trips.tables import IN_ROUND, TripRow
from solver import limits
from solver.errors import ConflictError, Fault, InputError, NotFoundError
from solver.travel.cache import Point

Uncovered = Callable[[Iterable[Point]], Iterable[Point]]
"""Picks the points that the map does not reach."""
_MOST_NAMED = 5


def refuse_uncovered(database: Database, uncovered: Uncovered, *, name: str) -> None:
    """One place off the map would keep its whole day from being planned."""
    with database.read() as session:
        places: dict[Point, str] = {}
        for place, what in (*_depots(session), *_stops(session), *_ordered_stops(session)):
            if place and place.get("lat") is not None:
                places.setdefault((place["lat"], place["lon"]), what)
    # The status keeps these, so they name no rider and no position.
    faults = [Fault(name, f"has no road near {places[at]}") for at in islice(uncovered(places), _MOST_NAMED)]
    if faults:
        raise InputError(
            *faults, Fault("", "Take a map of a larger region, or correct or delete these first.")
        )


def _fleets(session: Session) -> list[tuple[str, Json]]:
    """The settings of each template, and of each round that is not over."""
    coming = select(RoundRow).where(RoundRow.end > now()).order_by(RoundRow.start)
    return [
        *((f"the template {row.name!r}", row.document) for row in templates.list_templates(session)),
        *((f"the round {row.name!r}", row.document) for row in session.scalars(coming)),
    ]


def _depots(session: Session) -> Iterator[tuple[Json | None, str]]:
    fleets = _fleets(session)
    for owner, document in fleets:
        for vehicle in document["vehicles"]:
            yield from ((vehicle.get(end), f"the depot of {owner}") for end in ("start", "end"))
    for lat, lon in () if fleets else templates.read_depots(session):
        yield {"lat": lat, "lon": lon}, "the depot of the round that was stored last"


def _stops(session: Session) -> Iterator[tuple[Json | None, str]]:
    query = select(TripRow.request_id, TripRow.date, TripRow.document).join(RoundRow)
    on_roads = RoundRow.document["travel"]["source"].as_string()
    query = query.where(IN_ROUND, RoundRow.end > now(), on_roads.is_(None) | (on_roads == "osrm"))
    for request_id, date, document in session.execute(query.order_by(TripRow.time)):
        for stop, word in (("pickup", "pickup"), ("dropoff", "drop-off")):
            yield document[stop], f"the {word} of trip {request_id!r} on {date}"


def _ordered_stops(session: Session) -> Iterator[tuple[Json | None, str]]:
    """Of the trips that standing orders are still to make."""
    days = [now().date() + timedelta(days=ahead) for ahead in range(7 * limits.MAX_WEEKS_APART)]
    for order, rider in orders.orders_on(session, days):
        for place in filter(None, [*order.places, order.pickup or rider.home]):
            yield place.model_dump(), f"a place of the standing order {order.id!r}"


def remove_map(rounds: Rounds, database: Database) -> None:
    """Days that were planned on it go back to estimates at once, or they would refuse drivers' reports."""
    store = MapStore(rounds.settings)
    lock = store.lock()
    try:
        gave_times = isinstance(rounds.settings.road_source(), Path)
        with database.read() as session:
            coming = session.scalars(select(RoundRow.id).where(RoundRow.end > now())).all()
            for owner, document in _fleets(session) if gave_times else ():
                if document.get("travel", {}).get("source") == "osrm":
                    raise ConflictError(
                        Fault("", f"The map is needed: {owner} has osrm as its travel.source.")
                    )
        store.remove()
    finally:
        lock.release()
    for round_id in coming if gave_times else ():
        with suppress(NotFoundError), database.write() as session:
            context = rounds.lock(session, round_id, SERVICE)
            leave_lost_roads(context)
            context.replan_if_asked()
