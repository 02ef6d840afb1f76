"""What is wrong with a request itself, whatever the other riders do."""

from collections.abc import Sequence

from solver import limits
from solver.documents.policy import NO_ROAD
from solver.documents.request import Place
from solver.model.cabin import seats_beside, wheelchair_places
from solver.model.day import Day
from solver.model.problem import Trip, VehicleType
from solver.model.timetable import NOISE_MIN
from solver.rules.carriers import barriers
from solver.rules.seats import fits, seats_needed
from solver.travel.estimate import great_circle_km
from solver.wording import clock_time, counted, duration

Reason = tuple[str, str]
_FAR_KM = 500


def mistyped(day: Day, place: Place) -> str | None:
    if day.travel.source == "matrix" or place.lat is None or place.lon is None:
        return None
    starts = (kind.start for kind in day.settings.vehicles)
    return slip_in(place.lat, place.lon, [(at.lat, at.lon or 0.0) for at in starts if at.lat is not None])


def slip_in(lat: float, lon: float, depots: Sequence[tuple[float, float]]) -> str | None:
    """What to say of a place that a slip of the pen has put on another continent."""
    if not depots:
        return None
    stated, negated, swapped = (
        great_circle_km([point], depots).min() for point in ((lat, lon), (lat, -lon), (lon, lat))
    )
    if not stated > _FAR_KM > min(negated, swapped) * 2:
        return None
    slip = "the sign of its longitude" if negated <= swapped else "the order of its lat and lon"
    return f"is {stated:,.0f} km from the nearest depot. Check {slip}."


class OwnReasons:
    def __init__(self, day: Day) -> None:
        self._day = day
        self._kinds = list({vehicle.type_id: vehicle for vehicle in day.vehicles.values()}.values())
        self._limit = f"{day.settings.risk.violation_probability * 100:g}%"

    def of_its_own(self, request: str) -> Reason | None:
        return self.at_any_time(request) or self._own_times(request)

    def at_any_time(self, request: str) -> Reason | None:
        """Why no vehicle could take the party, whatever its times."""
        booked, vehicles = self._day.requests[request], self._day.vehicles
        candidates = [vehicles[booked.vehicle]] if booked.vehicle else self._kinds
        if not candidates:
            return "no_shift", "The round has no vehicles. Add one."
        if not (kinds := [vehicle.type for vehicle in candidates if not barriers(booked, vehicle)]):
            needs = " and ".join(booked.needs)
            return (
                "no_feature",
                f"No vehicle has {needs}. Add that to a vehicle's features, or change its needs.",
            )
        return self._size(self._day.trips[request], kinds)

    def _size(self, trip: Trip, kinds: Sequence[VehicleType]) -> Reason | None:
        party, risk = trip.party, self._day.settings.risk
        accessible = (kind for kind in kinds if wheelchair_places(kind) >= trip.wheelchairs)
        seats = max((seats_beside(trip.wheelchairs, kind) for kind in accessible), default=None)
        if seats is not None and fits([party], seats, risk):
            return None
        largest = max(seats_beside(0, kind) for kind in kinds)
        if party.booked > largest and not fits([party], largest, risk):
            return "party_too_large", (
                f"The party needs {counted(party.booked, 'seat')}, and the largest vehicle has {largest}. "
                "Split the booking, or add a larger vehicle."
            )
        if seats is None or party.booked > seats:
            return "no_wheelchair_place", (
                f"No vehicle has {counted(trip.wheelchairs, 'wheelchair place')} "
                f"and {counted(party.booked, 'seat')}. Add one that does."
            )
        needed = seats_needed([party], risk, at_most=limits.MAX_PEOPLE)
        return "risk_limit", (
            f"The party is booked as {party.booked} but may be {party.max}. With {counted(seats, 'seat')} "
            f"the risk of overflow is above the limit of {self._limit}. Confirm its size, raise "
            f"violation_probability, or add a vehicle with {needed or 'more'} seats."
        )

    def _own_times(self, request: str) -> Reason | None:
        trip, booked, now = self._day.trips[request], self._day.requests[request], self._day.minute
        pickup, dropoff = trip.pickup, trip.dropoff
        direct = self._day.drives.direct(booked)
        last_pickup = min(pickup.deadline, dropoff.deadline - direct - pickup.service)
        if direct >= NO_ROAD:
            return "no_road", "The matrix has no road from its pickup to its drop-off. Check both places."
        if direct > trip.max_ride + NOISE_MIN:
            return "ride_limit", (
                f"The direct ride takes {duration(direct)}, and its ride limit is {duration(trip.max_ride)}. "
                "Raise max_ride_min."
            )
        if pickup.earliest > pickup.deadline + NOISE_MIN:
            return "impossible_windows", "Its promise lies outside its pickup window. Change one of them."
        if pickup.earliest > last_pickup + NOISE_MIN:
            return "impossible_windows", (
                f"A pickup at {self._at(pickup.earliest)} reaches the drop-off at "
                f"{self._at(pickup.earliest + pickup.service + direct)}, after its limit of "
                f"{self._at(dropoff.deadline)}. Open the pickup earlier, or close the drop-off later."
            )
        if (ride := dropoff.earliest - pickup.deadline - pickup.service) > trip.max_ride + NOISE_MIN:
            return "ride_limit", (
                f"Its windows are {duration(ride)} apart, and its ride limit is {duration(trip.max_ride)}. "
                "Bring the windows closer, or raise max_ride_min."
            )
        if (most := self._day.settings.policy.max_wait_min) is not None and ride - direct > most + NOISE_MIN:
            return "wait_limit", (
                f"The rider would wait {duration(ride - direct)} on board for the drop-off to open, and the "
                f"limit is {duration(most)}. Bring the windows closer, or raise max_wait_min."
            )
        if now > last_pickup + NOISE_MIN:
            return "too_late", (
                f"It had to be picked up by {self._at(last_pickup)}, and it is now {self._at(now)}. "
                "Book a later time."
            )
        return None

    def _at(self, minute: float) -> str:
        """A time on another day than the round's first says which."""
        moment = self._day.clock.moment(minute)
        if moment.date() == self._day.clock.moment(0).date():
            return clock_time(moment)
        return f"{clock_time(moment)} on {moment.date()}"
