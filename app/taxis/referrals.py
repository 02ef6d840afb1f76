"""Refers a trip to a provider, records what came of it, and takes it back."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from pydantic import ConfigDict

from app.booking import trip_changes
from app.booking.locked_trip import WAITING, LockedTrip
from app.booking.schemas import TripChanged, TripChanges
from app.fleet.providers import PROVIDERS, Provider
from app.platform.columns import Json
from app.platform.fields import Text
from app.rounds.commands import Command, Situation
from app.rounds.context import RoundContext, local
from app.rounds.dependencies import Timed
from app.trips.schemas import REFERRAL, ReferralResult
from app.trips.store import Filing
from app.trips.tables import TripRow
from solver.dispatch import bookings
from solver.dispatch.reading import reaching
from solver.documents.fields import Cost, Document
from solver.documents.plan import Result
from solver.documents.policy import NO_ROAD
from solver.documents.request import Request
from solver.documents.taxi import Lack
from solver.errors import ConflictError, Fault, InputError, TravelError
from solver.model.day import Day
from solver.report.figures.tallies import TallyKind
from solver.wording import Sentence

_LACKS: dict[Lack, str] = {
    "wheelchairs": "has no place for this rider's wheelchair",
    "seats": "has too few seats for this party",
    "features": "lacks something that this rider needs",
}
_TALLIES: dict[ReferralResult | None, TallyKind] = {
    None: "referral",
    "done": "referral_done",
    "no_show": "referral_no_show",
    "missed": "referral_missed",
}


class Referral(Timed):
    provider: Text
    """Its name. One that is not among `/v1/providers` is taken as it is written."""
    cost: Cost | None = None
    """By default, the provider's fare."""
    later_legs: bool = False
    """The legs after it go to the same provider, each at its fare, or else at this `cost`."""


class ReferralOutcome(Document):
    result: ReferralResult | None = None
    """`missed` is a taxi that never came. Null takes a result back."""
    cost: Cost | None = None
    """What the provider has charged, if it differs."""


class Quote(Result):
    model_config = ConfigDict(json_schema_extra={"examples": [{"provider": "City Cab", "fare": 9.8}]})

    provider: str
    phone: str | None
    fare: float | None
    """Null where the drive is not known."""
    lacks: Lack | None
    """Why it cannot carry this trip."""


class _Drive(NamedTuple):
    km: float
    minutes: float


@dataclass(frozen=True)
class Refer(Command):
    """The trips leave the round, as cancelled ones do."""

    kind, needs_solve = "refer", True
    trips: Mapping[str, Filing]

    def apply(self, at: Situation) -> Day:
        day = at.day
        for name in reversed([*self.trips]):
            day = bookings.cancel_request(day, name, now=at.now)
        return day

    def filings(self, at: Situation) -> Mapping[str, Filing]:
        return self.trips


def quotes(context: RoundContext, trip: TripRow) -> list[Quote]:
    """Those that can carry it come first, and among them the cheapest."""
    drive = _direct_drive(context, trip)
    found = [_quote(trip, drive, provider) for provider in PROVIDERS.read(context.session).providers]
    return sorted(found, key=lambda quote: (bool(quote.lacks), quote.fare or 0))


def refer(trip: LockedTrip, order: Referral) -> TripChanged:
    """Also a trip that was denied, or that another provider has."""
    row, context = trip.row, trip.context
    trip.check(None)
    if row.state not in (*WAITING, "denied", "referred"):
        raise trip.wrong_state()
    if context is None or not row.document["dropoff"].keys() & {"lat", "index"}:
        raise ConflictError(Fault("", "This denial has no day of service, or no places. Book a new trip."))
    provider = PROVIDERS.read(context.session).named(order.provider)
    legs = [row, *(trip.later_legs((*WAITING, "referred")) if order.later_legs else ())]
    context.notices += _notices(legs, order, provider)
    leaving = {}
    for leg in legs:
        details = _terms(trip, leg, order, provider)
        hour = local(context, leg.time).hour
        tally = _TALLIES[details.get("referral_result", leg.details.get("referral_result"))]
        ending = {"state": "referred", "reason": None, "tally_kind": tally, "tally_hour": hour}
        if leg.position is None:
            trip.revise(leg, "referred", details, ending)
        else:
            leaving[leg.request_id] = Filing(details=details, decides=True, ending=ending)
    if leaving:
        context.do(Refer(leaving), now=order.now)
    return trip.reply(trip.legs_left_in(context))


def record(trip: LockedTrip, outcome: ReferralOutcome) -> TripChanged:
    _require_referred(trip)
    given = outcome.model_dump(exclude_unset=True)
    details = {"referral_result": outcome.result} if outcome.result or outcome.cost is None else {}
    details |= {"cost": given["cost"]} if "cost" in given else {}
    trip.check(details)
    result = details.get("referral_result", trip.row.details.get("referral_result"))
    trip.revise(trip.row, "referral_result", details, {"tally_kind": _TALLIES[result]})
    return trip.reply()


def take_back(trip: LockedTrip, order: Timed) -> TripChanged:
    _require_referred(trip)
    return trip_changes.reinstate(trip, TripChanges(now=order.now))


def _require_referred(trip: LockedTrip) -> None:
    if trip.row.state != "referred":
        raise ConflictError(Fault("", Sentence("No provider has this trip.", "not_referred")))


def _terms(trip: LockedTrip, leg: TripRow, order: Referral, provider: Provider | None) -> Json:
    """The details to set. The same provider again changes only a given cost, unless its taxi never came."""
    assert trip.context is not None
    drive = _direct_drive(trip.context, leg)
    quote = provider and _quote(leg, drive, provider)
    name, fare = (quote.provider, quote.fare) if quote else (order.provider, None)
    cost = order.cost if fare is None or (leg is trip.row and order.cost is not None) else fare
    is_missed = leg.details.get("referral_result") == "missed"
    if leg.state == "referred" and leg.details["provider"] == name and not is_missed:
        return {"cost": cost} if leg is trip.row and order.cost is not None else {}
    if quote and quote.lacks and not trip.call.override:
        cause = Sentence(
            f"{name} {_LACKS[quote.lacks]}.",
            "provider_unfit",
            provider=name,
            lacks=quote.lacks,
            overridable=1,
        )
        raise ConflictError(Fault("", cause))
    if quote and quote.lacks:
        trip.context.overrides[leg.request_id] = ["provider_unfit"]
    terms = {"provider": name, "provider_phone": quote and quote.phone, "cost": cost}
    return dict.fromkeys(REFERRAL) | terms | {"referred_km": round(drive.km, 3) if drive else None}


def _notices(legs: list[TripRow], order: Referral, provider: Provider | None) -> Iterator[str]:
    if provider is None:
        chair = " Check that it takes a wheelchair." * any(leg.document.get("wheelchairs") for leg in legs)
        yield f"{order.provider} is not among the agency's providers.{chair}"
    for leg in legs:
        if leg.state == "referred" and leg.details["provider"].casefold() != order.provider.casefold():
            yield trip_changes.call_off(leg)


def _direct_drive(context: RoundContext, trip: TripRow) -> _Drive | None:
    """By the round's own source, also for a trip that is not in it. None where that knows no way."""
    request, day = Request.model_validate(trip.document), context.day
    ends = request.pickup, request.dropoff
    if trip.position is None:
        if any(end.lat is None for end in ends):
            return None
        try:
            day = reaching(day, [request], context.roads)
        except (InputError, TravelError):
            return None
    minutes = day.travel.minutes(*ends)
    return _Drive(day.travel.km(*ends), minutes) if minutes < NO_ROAD else None


def _quote(trip: TripRow, drive: _Drive | None, provider: Provider) -> Quote:
    request = Request.model_validate(trip.document)
    fare = provider.fare(request, km=drive.km, minutes=drive.minutes) if drive else None
    return Quote(provider=provider.name, phone=provider.phone, fare=fare, lacks=provider.lack(request))
