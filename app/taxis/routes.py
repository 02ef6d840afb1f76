"""The providers, referring trips to them, and their lists."""

from datetime import date
from typing import Annotated, Literal

from fastapi import Body, Depends, Query, Response

from app.booking.locked_trip import LockedTrip
from app.booking.schemas import TripChanged
from app.calendar.routes import update_for
from app.calendar.store import lock_agency, read_agency
from app.fleet.providers import EXAMPLE, PROVIDERS, Providers
from app.log.clashes import ThisSeen
from app.platform.http.access import BOOKER, DISPATCHER, VIEWER
from app.platform.http.bodies import XLSX
from app.platform.http.dependencies import ThisCall, Transaction
from app.platform.http.pages import Items
from app.platform.http.routing import v1_router
from app.rounds import rounds
from app.rounds.dependencies import DRY_RUN, Now, Timed, open_round
from app.taxis import lists, referrals
from app.taxis.lists import ReferredTrip
from app.taxis.referrals import Quote, Referral, ReferralOutcome
from app.trips.finding import find_trip
from app.trips.schemas import shown_with
from app.zones.gate import OVERRIDE
from solver.documents.fields import Name
from solver.formats.exports.spreadsheets import to_csv, to_xlsx

router = v1_router("taxis")
_MEDIA_TYPES = {"csv": "text/csv", "xlsx": XLSX}


class Quotes(Items[Quote]):
    model_config = shown_with({"items": []})


class ReferredTrips(Items[ReferredTrip]):
    model_config = shown_with({"items": []})


@router.get("/providers", dependencies=[VIEWER])
def read_providers(call: ThisCall) -> Providers:
    """The providers and their tariffs, as a PUT takes them."""
    return PROVIDERS.show(call)


@router.put("/providers", dependencies=[DISPATCHER, DRY_RUN])
def save_providers(
    sent: Annotated[Providers, Body(examples=[EXAMPLE])], call: ThisCall, seen: ThisSeen
) -> Providers:
    """Replaces them. From now on, every coming day prices its unserved trips by their tariffs."""
    lock_agency(call.session)
    before, saved = PROVIDERS.lock(call.session), PROVIDERS.save(call, sent, seen)
    if saved.policy != before.policy:
        update_for(call).set_policy(saved.policy)
    return saved


@router.get("/trips/{trip_id}/quotes", dependencies=[DISPATCHER])
def list_quotes(trip_id: str, call: ThisCall) -> Quotes:
    """What each provider would charge for the trip. Those that can carry it are first, by their fares."""
    if (trip := find_trip(call.session, trip_id)).round_id is None:
        return Quotes(items=[])
    context = open_round(call, rounds.find_round(call.session, round_id=trip.round_id))
    return Quotes(items=referrals.quotes(context, trip))


@router.post("/trips/{trip_id}/refer", dependencies=[DISPATCHER, DRY_RUN, OVERRIDE])
def refer_trip(
    trip_id: str,
    order: Annotated[Referral, Body(examples=[{"provider": "City Cab", "cost": 18.5}])],
    call: ThisCall,
    seen: ThisSeen,
) -> TripChanged:
    """Gives a waiting or denied trip to a provider. 409 if that cannot carry it, unless overridden."""
    return referrals.refer(LockedTrip.open(call, seen, trip_id, None), order)


@router.delete("/trips/{trip_id}/refer", dependencies=[DISPATCHER, DRY_RUN])
def take_trip_back(trip_id: str, call: ThisCall, seen: ThisSeen, now: Now = None) -> TripChanged:
    """Fits it into the plan again. If no vehicle is free, it is refused, and the provider keeps it."""
    return referrals.take_back(LockedTrip.open(call, seen, trip_id, None), Timed(now=now))


@router.post("/trips/{trip_id}/refer/result", dependencies=[DISPATCHER, DRY_RUN])
def record_referral_result(
    trip_id: str,
    outcome: Annotated[ReferralOutcome, Body(examples=[{"result": "done", "cost": 21}])],
    call: ThisCall,
    seen: ThisSeen,
) -> TripChanged:
    """What the provider says became of the trip. Its state stays `referred`."""
    return referrals.record(LockedTrip.open(call, seen, trip_id, None), outcome)


def _wanted(
    session: Transaction,
    first: Annotated[
        date | None, Query(alias="from", description="The first date; today by default.")
    ] = None,
    until: Annotated[date | None, Query(description="The last date; the first by default.")] = None,
    provider: Annotated[Name | None, Query(description="Only this one's, by its name.")] = None,
) -> list[ReferredTrip]:
    first = first or read_agency(session).today
    return lists.referred_trips(session, first, until or first, provider)


Wanted = Annotated[list[ReferredTrip], Depends(_wanted)]


@router.get("/referrals", dependencies=[BOOKER])
def list_referrals(trips: Wanted) -> ReferredTrips:
    """Each provider's trips, with those that were cancelled after it got them."""
    return ReferredTrips(items=trips)


def _add_export(suffix: Literal["csv", "xlsx"]) -> None:
    @router.get(
        f"/referrals.{suffix}",
        name=f"export_referrals_{suffix}",
        dependencies=[BOOKER],
        response_class=Response,
        responses={200: {"content": {_MEDIA_TYPES[suffix]: {}}}},
    )
    def download(trips: Wanted) -> Response:
        """The list as a spreadsheet. Name a `provider` in one that is to be sent to it."""
        data = (to_csv if suffix == "csv" else to_xlsx)(lists.sheets(trips))
        headers = {"Content-Disposition": f'attachment; filename="referrals.{suffix}"'}
        return Response(data, media_type=_MEDIA_TYPES[suffix], headers=headers)


_add_export("csv")
_add_export("xlsx")
