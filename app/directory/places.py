"""The places used before: in bookings, as homes, in standing orders, or put on the map by a dispatcher."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from sqlalchemy import ColumnElement, case, delete, func, select, tuple_, update
from sqlalchemy.orm import InstrumentedAttribute, Session, aliased

from app.directory.rider import Rider
from app.directory.tables import PlaceKind, PlaceRow
from app.platform.batches import batches, insert_rows
from app.platform.columns import Json
from app.platform.words import matches, searchable
from solver.documents.location import Location, Point
from solver.documents.request import Place, Request

PUBLIC_FROM_RIDERS = 5
"""A place that this many riders use, such as a clinic, tells of none of them."""
_PLACE = PlaceRow.words, PlaceRow.lat, PlaceRow.lon
_CORRECTED = func.max(case((PlaceRow.kind == "correction", 1), else_=0))
# Of several precisions the best counts, and "address" comes first in the alphabet too.
_DISTINCT = select(*_PLACE, func.max(PlaceRow.label), func.min(PlaceRow.precision), _CORRECTED).group_by(
    *_PLACE
)
_BY_RIDER = _DISTINCT.add_columns(PlaceRow.rider_id).group_by(PlaceRow.rider_id)
_NO_OWNER = dict.fromkeys(("rider_id", "order_id", "round_id", "request_id"))


class Use(NamedTuple):
    """A place as one rider has used it, or as bookings without a rider have."""

    place: Location
    rider_id: str | None
    corrected: bool


def remember_bookings(
    session: Session, *, round_id: str, changed: Mapping[str, tuple[Request | None, Request | None]]
) -> None:
    """`changed` holds each request before a change and after it."""
    moved = {name: (old, new) for name, (old, new) in changed.items() if _stops(old) != _stops(new)}
    _forget(
        session,
        PlaceRow.request_id,
        [name for name in moved if moved[name][0]],
        PlaceRow.round_id == round_id,
    )
    uses = (
        (stop, {"round_id": round_id, "request_id": request.id, "rider_id": request.rider_id})
        for _, request in moved.values()
        if request
        for stop in (request.pickup, request.dropoff)
    )
    _remember(session, "booking", uses)


def remember_homes(session: Session, riders: Sequence[Rider]) -> None:
    _forget(session, PlaceRow.rider_id, [rider.id for rider in riders], PlaceRow.kind == "home")
    _remember(session, "home", ((rider.home, {"rider_id": rider.id}) for rider in riders))


def remember_orders(session: Session, orders: Mapping[str, tuple[str, Sequence[Location]]]) -> None:
    """`orders` holds each one's rider and places, by its id."""
    _forget(session, PlaceRow.order_id, [*orders])
    uses = (
        (place, {"order_id": order_id, "rider_id": rider_id})
        for order_id, (rider_id, used) in orders.items()
        for place in used
    )
    _remember(session, "order", uses)


def remember_correction(session: Session, place: Location, *, rider_id: str | None) -> None:
    earlier = PlaceRow.kind == "correction", PlaceRow.rider_id == rider_id
    _forget(session, PlaceRow.words, [searchable(place.label or "")], *earlier)
    _remember(session, "correction", [(place, {"rider_id": rider_id})])


def forget_label(session: Session, *, label: str) -> None:
    """Homes and orders keep theirs."""
    _forget(session, PlaceRow.words, [searchable(label)], PlaceRow.kind.in_(("booking", "correction")))


def forget_rider(session: Session, *, rider_id: str, home: Location | None) -> None:
    """Also the corrections for everyone that are at their home or of their places, unless others use them."""
    theirs: ColumnElement[bool] = PlaceRow.words.in_(select(PlaceRow.words).filter_by(rider_id=rider_id))
    if home:
        theirs |= (PlaceRow.lat == home.lat) & (PlaceRow.lon == home.lon)
    corrected = select(PlaceRow.words).filter_by(kind="correction", rider_id=None).where(theirs)
    labels = set(session.scalars(corrected))
    session.execute(delete(PlaceRow).filter_by(rider_id=rider_id))
    used = select(PlaceRow.words).where(PlaceRow.words.in_(labels), PlaceRow.kind != "correction")
    _forget(session, PlaceRow.words, [*labels - set(session.scalars(used))], PlaceRow.rider_id.is_(None))


def users_of(session: Session, *, label: str, at: Point) -> set[str]:
    query = select(PlaceRow.rider_id).filter_by(words=searchable(label), lat=at.lat, lon=at.lon).distinct()
    return {rider_id for rider_id in session.scalars(query) if rider_id}


def move_uses(session: Session, place: Location, *, was: Point, rider_id: str | None) -> None:
    """The bookings themselves stay as they are."""
    same = update(PlaceRow).filter_by(words=searchable(place.label or ""), lat=was.lat, lon=was.lon)
    same = same.filter_by(rider_id=rider_id) if rider_id else same
    session.connection().execute(same.values(lat=place.lat, lon=place.lon, precision="address"))


def search_places(session: Session, *, text: str, limit: int) -> list[Location]:
    """Corrected places first, then the most used."""
    query = _DISTINCT.where(matches(PlaceRow.words, text)).order_by(
        _CORRECTED.desc(), func.count().desc(), *_PLACE
    )
    return [_location(*found[1:5]) for found in session.execute(query.limit(limit))]


def search_as_rider(session: Session, *, text: str, limit: int, rider_id: str | None) -> list[Location]:
    """The rider's own places, then those that many riders use and that are nobody's home."""
    named = _DISTINCT.where(matches(PlaceRow.words, text)).limit(limit)
    own = named.filter_by(rider_id=rider_id).order_by(func.count().desc(), *_PLACE)
    home = aliased(PlaceRow)
    homes = select(home.lat, home.lon).filter_by(kind="home")
    public = named.where(tuple_(PlaceRow.lat, PlaceRow.lon).not_in(homes)).order_by(*_PLACE)
    public = public.having(func.count(PlaceRow.rider_id.distinct()) >= PUBLIC_FROM_RIDERS)
    found = [*(session.execute(own) if rider_id else ()), *session.execute(public)]
    return [_location(*place[1:5]) for place in {place[:3]: place for place in found}.values()][:limit]


def places_of(session: Session, rider_ids: Collection[str]) -> dict[str, list[Location]]:
    """Each rider's, the most used first."""
    query = _BY_RIDER.where(PlaceRow.rider_id.in_(rider_ids)).order_by(func.count().desc(), *_PLACE)
    used: dict[str, list[Location]] = {rider_id: [] for rider_id in rider_ids}
    for _, *place, _, rider_id in session.execute(query):
        used[rider_id].append(_location(*place))
    return used


def uses_of(session: Session, labels: Collection[str]) -> dict[str, list[Use]]:
    """By the `searchable` form of each label."""
    query = _BY_RIDER.order_by(*_PLACE)
    uses: dict[str, list[Use]] = {searchable(label): [] for label in labels}
    for batch in batches(uses):
        for words, *place, corrected, rider_id in session.execute(query.where(PlaceRow.words.in_(batch))):
            uses[words].append(Use(_location(*place), rider_id, bool(corrected)))
    return uses


def _location(*fields: object) -> Location:
    return Location.model_validate(dict(zip(("lat", "lon", "label", "precision"), fields, strict=True)))


def _stops(request: Request | None) -> object:
    return request and (
        request.rider_id,
        [(s.label, s.lat, s.lon) for s in (request.pickup, request.dropoff)],
    )


def _remember(
    session: Session, kind: PlaceKind, uses: Iterable[tuple[Place | Location | None, Json]]
) -> None:
    rows = [
        {"kind": kind, "words": words, "label": place.label, "lat": place.lat, "lon": place.lon}
        | {"precision": getattr(place, "precision", None) or "address"}
        | _NO_OWNER
        | owner
        for place, owner in uses
        if place and place.label and place.lat is not None and (words := searchable(place.label))
    ]
    insert_rows(session, PlaceRow, rows)


def _forget(
    session: Session,
    column: InstrumentedAttribute[str | None],
    keys: list[str],
    *conditions: ColumnElement[bool],
) -> None:
    for batch in batches(keys):
        session.connection().execute(delete(PlaceRow).where(column.in_(batch), *conditions))


def same_point(one: Point | Place | None, other: Point | None) -> bool:
    return bool(one and other and (one.lat, one.lon) == (other.lat, other.lon))
