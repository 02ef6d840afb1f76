"""Why a request has no vehicle, and what to change. A reason never mentions another rider."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from solver import limits
from solver.dispatch.openings import Openings
from solver.documents.plan import Unserved
from solver.documents.policy import Risk
from solver.model.day import Day
from solver.model.problem import Problem, Trip
from solver.model.timetable import NOISE_MIN
from solver.report.plan import pending
from solver.rules.seats import fits, seats_needed
from solver.wording import clock_time, counted, duration

Reason = tuple[str, str]
THIRD_PARTY = "third_party_cheaper"


class Reasons:
    """For some unserved requests, whose `openings` the caller may have found already."""

    def __init__(self, day: Day, requests: Sequence[str], openings: Openings | None = None) -> None:
        self._day, self._requests, self._given = day, requests, openings
        self._sizes = {(vehicle.type.seats, vehicle.type.wheelchairs) for vehicle in day.vehicles.values()}
        self._limit = f"{day.settings.risk.violation_probability * 100:g}%"

    def explain(self, request: str) -> Unserved:
        trip = self._day.trips[request]
        if (cost := self._openings.cost(request)) is None:
            reason, detail = self.of_its_own(request) or self._fleet(request)
        elif self._openings.worthwhile(request):
            return pending(request)
        else:
            reason = THIRD_PARTY
            detail = (
                f"Carrying it would add {cost:,.2f}, and a third party costs {trip.unserved_cost:,.2f}. "
                "Raise its unserved_cost to have it carried."
            )
        return Unserved(request=request, reason=reason, detail=detail)

    def of_its_own(self, request: str) -> Reason | None:
        """A reason that holds whatever the other riders do."""
        return self._size(self._day.trips[request]) or self._own_times(request)

    def _size(self, trip: Trip) -> Reason | None:
        if not self._sizes:
            return "no_shift", "The round has no vehicles. Add one."
        party, risk = trip.party, self._day.settings.risk
        seats = max((seats for seats, places in self._sizes if places >= trip.wheelchairs), default=None)
        if seats is not None and fits([party], seats, risk):
            return None
        largest = max(self._sizes)[0]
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
        direct = self._day.minutes(booked.pickup, booked.dropoff)
        last_pickup = min(pickup.deadline, dropoff.deadline - direct - pickup.service)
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
        if now > last_pickup + NOISE_MIN:
            return "too_late", (
                f"It had to be picked up by {self._at(last_pickup)}, and it is now {self._at(now)}. "
                "Book a later time."
            )
        return None

    def _fleet(self, request: str) -> Reason:
        trip = self._day.trips[request]
        when = f"{self._at(trip.pickup.earliest)} and {self._at(trip.pickup.deadline)}"
        if not self._openings.reachable(request):
            return "no_shift", (
                f"No vehicle in service that fits the party can reach the pickup between {when}, deliver it "
                "and return within its shift and duration limit. Lengthen a shift, or change the times."
            )
        if self._as_booked and self._as_booked.cost(request) is not None:
            return "risk_limit", (
                "There are seats for it as booked, but taking them would put the risk of overflow above the "
                f"limit of {self._limit}. Confirm party sizes, raise violation_probability, or add a vehicle."
            )
        if trip.wheelchairs and self._without_wheelchairs.cost(request) is not None:
            return "no_wheelchair_place", (
                "No vehicle that could come has a wheelchair place free then. "
                "Add an accessible vehicle, or change the times."
            )
        return "fleet_busy", (
            f"Every vehicle that could pick it up between {when} is busy or full. "
            "Add a vehicle, or widen or soften its windows."
        )

    @cached_property
    def _openings(self) -> Openings:
        return self._given or Openings(self._day, self._requests)

    @cached_property
    def _as_booked(self) -> Openings | None:
        day, booked = self._day, Risk(model="deterministic")
        certain = all(trip.party.min == trip.party.max for trip in day.trips.values())
        if certain or day.settings.risk.model == booked.model:
            return None
        return Openings(day, self._requests, suppose=lambda problem: replace(problem, risk=booked))

    @cached_property
    def _without_wheelchairs(self) -> Openings:
        def walking(problem: Problem) -> Problem:
            return replace(problem, trips=[replace(trip, wheelchairs=0) for trip in problem.trips])

        return Openings(self._day, self._requests, suppose=walking)

    def _at(self, minute: float) -> str:
        """A time on another day than the round's first says which."""
        moment = self._day.clock.moment(minute)
        if moment.date() == self._day.clock.moment(0).date():
            return clock_time(moment)
        return f"{clock_time(moment)} on {moment.date()}"
