"""Why a request has no vehicle, and what to change. A reason never mentions another rider."""

from dataclasses import replace
from functools import cached_property

from solver import limits
from solver.documents.plan import Unserved
from solver.documents.policy import Risk
from solver.model.problem import Problem, Trip
from solver.planning.openings import Openings
from solver.rules.seats import fits, seats_needed
from solver.schedule.situation import Orders, Situation
from solver.wording import clock_time, counted, duration

Reason = tuple[str, str]
PENDING = "pending"
_TOLERANCE_MIN = 1e-6


def pending(request: str) -> Unserved:
    return Unserved(
        request=request, reason=PENDING, detail="It has not been planned yet. Solve the round again."
    )


class Reasons:
    def __init__(self, situation: Situation, orders: Orders, openings: Openings | None = None) -> None:
        self.situation, self.orders = situation, orders
        self.openings = openings or Openings(situation, orders)
        self._sizes = {
            (vehicle_type.seats, vehicle_type.wheelchairs)
            for vehicle_type in situation.problem.vehicle_types
            if vehicle_type.count
        }
        self._limit = f"{situation.round.risk.violation_probability * 100:g}%"

    def explain(self, number: int) -> Unserved:
        trip, request = self.situation.trips[number], self.situation.request(number)
        if (cost := self.openings.cost(number)) is None:
            reason, detail = self._size(trip) or self._own_times(trip) or self._fleet(number)
        elif cost < trip.unserved_cost or number in self.situation.promised:
            return pending(request.id)
        else:
            reason = "third_party_cheaper"
            detail = (
                f"Carrying it would add {cost:,.2f}, and a third party costs {trip.unserved_cost:,.2f}. "
                "Raise its unserved_cost to have it carried."
            )
        return Unserved(request=request.id, reason=reason, detail=detail)

    def _size(self, trip: Trip) -> Reason | None:
        if not self._sizes:
            return "no_shift", "The round has no vehicles. Add one."
        party, risk = trip.party, self.situation.round.risk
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

    def _own_times(self, trip: Trip) -> Reason | None:
        pickup, dropoff, now = trip.pickup, trip.dropoff, self.situation.now
        direct = self.situation.minutes(pickup.place, dropoff.place)
        last_pickup = min(pickup.deadline, dropoff.deadline - direct - pickup.service)
        if direct > trip.max_ride + _TOLERANCE_MIN:
            return "ride_limit", (
                f"The direct ride takes {duration(direct)}, and its ride limit is {duration(trip.max_ride)}. "
                "Raise max_ride_min."
            )
        if pickup.earliest > pickup.deadline + _TOLERANCE_MIN:
            return "impossible_windows", "Its promise lies outside its pickup window. Change one of them."
        if pickup.earliest > last_pickup + _TOLERANCE_MIN:
            return "impossible_windows", (
                f"A pickup at {self._at(pickup.earliest)} reaches the drop-off at "
                f"{self._at(pickup.earliest + pickup.service + direct)}, after its limit of "
                f"{self._at(dropoff.deadline)}. Open the pickup earlier, or close the drop-off later."
            )
        if (ride := dropoff.earliest - pickup.deadline - pickup.service) > trip.max_ride + _TOLERANCE_MIN:
            return "ride_limit", (
                f"Its windows are {duration(ride)} apart, and its ride limit is {duration(trip.max_ride)}. "
                "Bring the windows closer, or raise max_ride_min."
            )
        if now > last_pickup + _TOLERANCE_MIN:
            return "too_late", (
                f"It had to be picked up by {self._at(last_pickup)}, and it is now {self._at(now)}. "
                "Book a later time."
            )
        return None

    def _fleet(self, number: int) -> Reason:
        trip = self.situation.trips[number]
        when = f"{self._at(trip.pickup.earliest)} and {self._at(trip.pickup.deadline)}"
        if not self.openings.reachable(number):
            return "no_shift", (
                f"No vehicle in service that fits the party can reach the pickup between {when}, deliver it "
                "and return within its shift and duration limit. Lengthen a shift, or change the times."
            )
        if self._as_booked and self._as_booked.cost(number) is not None:
            return "risk_limit", (
                "There are seats for it as booked, but taking them would put the risk of overflow above the "
                f"limit of {self._limit}. Confirm party sizes, raise violation_probability, or add a vehicle."
            )
        if trip.wheelchairs and self._without_wheelchairs.cost(number) is not None:
            return "no_wheelchair_place", (
                "No vehicle that could come has a wheelchair place free then. "
                "Add an accessible vehicle, or change the times."
            )
        return "fleet_busy", (
            f"Every vehicle that could pick it up between {when} is busy or full. "
            "Add a vehicle, or widen or soften its windows."
        )

    @cached_property
    def _as_booked(self) -> Openings | None:
        situation = self.situation
        if situation.round.risk.model == "deterministic" or all(
            t.party.min == t.party.max for t in situation.trips
        ):
            return None
        return Openings(
            situation, self.orders, lambda problem: replace(problem, risk=Risk(model="deterministic"))
        )

    @cached_property
    def _without_wheelchairs(self) -> Openings:
        def walking(problem: Problem) -> Problem:
            return replace(problem, trips=[replace(trip, wheelchairs=0) for trip in problem.trips])

        return Openings(self.situation, self.orders, walking)

    def _at(self, minute: float) -> str:
        """A time on another day than the round's first says which."""
        moment = self.situation.clock.moment(minute)
        if moment.date() == self.situation.clock.moment(0).date():
            return clock_time(moment)
        return f"{clock_time(moment)} on {moment.date()}"
