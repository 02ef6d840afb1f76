"""Searching for places, and correcting them."""

from functools import partial
from typing import Annotated

from anyio import to_thread
from fastapi import Body, Query

from app.directory import places
from app.orders import doubts as record_notices
from app.orders.doubts import Notices
from app.orders.outcomes import Outcomes
from app.orders.revisions import ThisReviser
from app.places import corrections
from app.places.addresses import Addresses, FoundPlace
from app.platform.fields import Text
from app.platform.http.access import DISPATCHER, RIDER
from app.platform.http.dependencies import ThisCaller, ThisService, Transaction
from app.platform.http.examples import agency as examples
from app.platform.http.pages import Items
from app.platform.http.routing import WITHOUT_TURN, v1_router
from app.rounds.dependencies import DRY_RUN
from app.trips.reach import NamedRider
from solver.documents.fields import Label, Name
from solver.documents.location import Location, Point
from solver.documents.plan import Result
from solver.travel.nominatim import Nominatim

router = v1_router("places")


class FoundPlaces(Items[FoundPlace]):
    notice: str | None
    """Set where the geocoder failed, so that only places used before are listed."""
    attribution: str | None = None
    """Set where an item is the geocoder's. Its licence asks that this is shown with the items."""
    attribution_url: str | None = None


class Correction(Point):
    label: Text
    was: Point | None = None
    """Homes, standing orders and their riders' coming trips that have this label at this point move too."""
    rider_id: Name | None = None
    """Makes it hold for one rider only."""


class Corrected(Result):
    riders: int
    """How many homes have moved."""
    standing_orders: int
    notices: Notices
    trips: Outcomes


@router.get("/places", dependencies=[RIDER, WITHOUT_TURN])
async def search_places(
    service: ThisService,
    caller: ThisCaller,
    rider_id: NamedRider,
    q: Annotated[Label, Query(description="An address or a name; for places used before, starts of words.")],
    geocoder: Annotated[bool, Query(description="False searches only the places used before.")] = True,
    limit: Annotated[int, Query(ge=1, le=50)] = 20,
) -> FoundPlaces:
    """Places used before, then the map's or the geocoder's. 503 if that is down and nothing was used.

    A rider finds only their own places, and those that five riders use and that are nobody's home.
    """
    known = places.search_places if caller.is_staff else partial(places.search_as_rider, rider_id=rider_id)
    addresses = Addresses(service.settings, service.database)
    search = partial(addresses.search, q, known, limit=limit, geocoder=geocoder)
    waits = geocoder and service.settings.geocoder_url
    found, notice = await to_thread.run_sync(search, limiter=service.searchers if waits else None)
    if any(place.source == "geocoder" for place in found):
        return FoundPlaces(
            items=found, notice=notice, attribution=Nominatim.CREDIT, attribution_url=Nominatim.CREDIT_URL
        )
    return FoundPlaces(items=found, notice=notice)


@router.put("/places", dependencies=[DISPATCHER, DRY_RUN])
def correct_place(
    correction: Annotated[Correction, Body(examples=[examples.CLINIC])], reviser: ThisReviser
) -> Corrected:
    """From now on the label means this point, in searches and in files."""
    place = Location(label=correction.label, lat=correction.lat, lon=correction.lon)
    homes, orders, trips = corrections.correct_place(
        reviser, place, was=correction.was, rider_id=correction.rider_id
    )
    notices = record_notices.about_places(reviser.session, {"place": place})
    return Corrected(riders=homes, standing_orders=orders, notices=notices, trips=trips)


@router.delete("/places", status_code=204, dependencies=[DISPATCHER])
def forget_place(label: Annotated[Name, Query(description="The whole label.")], session: Transaction) -> None:
    """Forgets a label's corrections and its uses in bookings. Homes and standing orders keep it."""
    places.forget_label(session, label=label)
