"""Why a request has no vehicle, and what to change. A reason never mentions another rider."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from solver.dispatch.openings import Openings
from solver.dispatch.own_reasons import OwnReasons, Reason, mistyped
from solver.documents.plan import Unserved
from solver.documents.policy import NO_ROAD, Risk
from solver.documents.request import Request, StopKind
from solver.model.day import Day
from solver.model.problem import Problem
from solver.report.plan import pending

THIRD_PARTY = "third_party_cheaper"
_SAME_PLACE_MIN = 1
_STOPS: dict[StopKind, str] = {"pickup": "pickup", "dropoff": "drop-off"}


class Reasons(OwnReasons):
    """Explains some unserved requests, whose `openings` the caller may have found already."""

    def __init__(self, day: Day, requests: Sequence[str], openings: Openings | None = None) -> None:
        super().__init__(day)
        self._requests, self._given = requests, openings

    def explain(self, request: str) -> Unserved:
        openings, together = self._openings, self._openings.together(request)
        if openings.cost(request) is None:
            return self.entry(request, *(self.of_its_own(request) or self._fleet(request)))
        if openings.worthwhile(request):
            return pending(request)
        others = [leg for leg in together if leg != request]
        if (cost := openings.cost_together(request)) is None:
            part = "the other half" if len(together) == 2 else "another leg"
            detail = f"It has a place, but then {' or '.join(others)}, {part} of the round trip, has none."
            return self.entry(request, "round_trip", f"{detail} Make room for that, or remove return_of.")
        elsewhere = sum(self._day.trips[name].unserved_cost for name in together)
        detail = (
            f"Carrying {' and '.join(['it', *others])} would add {cost:,.2f}, and a third party costs "
            f"{elsewhere:,.2f}. Raise its unserved_cost to have it carried."
        )
        return self.entry(request, THIRD_PARTY, detail)

    def entry(self, request: str, reason: str, detail: str) -> Unserved:
        booked = self._day.requests[request]
        misplaced = next((kind for kind in _STOPS if mistyped(self._day, booked.stop(kind))), None)
        if misplaced:  # No change of times helps such a request.
            detail = f"Its {_STOPS[misplaced]} {mistyped(self._day, booked.stop(misplaced))}"
        if booked.vehicle and reason != "pinned":
            detail += f" It is pinned, so only {booked.vehicle} counts."
        elif booked.needs and reason != "no_feature":
            detail += f" Only vehicles with {' and '.join(booked.needs)} count."
        if out := self._trip_out(booked):
            advice = "" if booked.return_of else " With return_of, both are served or neither."
            detail += f" The rider is taken there by {out}, and is left there without a ride.{advice}"
        direct = self._day.drives.direct(booked)
        direct_min = round(direct, 1) if direct < NO_ROAD else None
        return Unserved(
            request=request, reason=reason, detail=detail, direct_min=direct_min, misplaced=misplaced
        )

    def _fleet(self, request: str) -> Reason:
        trip = self._day.trips[request]
        when = f"{self._at(trip.pickup.earliest)} and {self._at(trip.pickup.deadline)}"
        booked, kinds = self._day.requests[request], [vehicle.type for vehicle in self._kinds]
        if booked.vehicle and self._unpinned.cost(request) is not None:
            return "pinned", (
                f"It is pinned to {booked.vehicle}, which cannot take it, though another vehicle could. "
                "Remove its pin, or change the times."
            )
        limit = self._day.settings.risk.late_limit
        if limit and self._at_any_risk.cost(request) is not None:
            return "late_risk", (
                f"A vehicle has just the time, but a stop could then be late on over {100 * limit:g}% of "
                "days. Widen its windows, raise late_probability, or add a vehicle."
            )
        if self._openings.tries_all and not self._openings.reachable(request):
            rests = any(kind.breaks or kind.max_work < math.inf for kind in kinds)
            return "no_shift", (
                f"No vehicle in service that fits the party can reach the pickup between {when}, deliver it "
                f"and return within its shift and duration limit{', with its breaks' if rests else ''}. "
                "Lengthen a shift, or change the times."
            )
        if booked.private and self._sharing.cost(request) is not None:
            return "private_ride", (
                "It could share a ride, but no vehicle is free to take it alone. "
                "Let it share, add a vehicle, or change the times."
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
        found = (
            f"Every vehicle that could pick it up between {when} is busy or full"
            if self._openings.tries_all
            else f"No vehicle was found with the time and the room to pick it up between {when}"
        )
        return "fleet_busy", f"{found}. Add a vehicle, or widen or soften its windows."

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
    def _at_any_risk(self) -> Openings:
        return Openings(self._day, self._requests, suppose=lambda problem: replace(problem, safe_factor=None))

    @cached_property
    def _without_wheelchairs(self) -> Openings:
        def walking(problem: Problem) -> Problem:
            return replace(problem, trips=[replace(trip, wheelchairs=0) for trip in problem.trips])

        return Openings(self._day, self._requests, suppose=walking)

    @cached_property
    def _unpinned(self) -> Openings:
        return self._if_changed(vehicle=None)

    @cached_property
    def _sharing(self) -> Openings:
        return self._if_changed(private=False)

    def _if_changed(self, **fields: object) -> Openings:
        changed = (self._day.requests[name].model_copy(update=fields) for name in self._requests)
        return Openings(self._day.with_requests(changed), self._requests)

    def _trip_out(self, back: Request) -> str | None:
        """The same rider's last served trip before this one, if it ends where this one begins."""
        day, opens = self._day, self._day.trips[back.id].pickup.deadline
        if other := day.leg_before(back.id):
            return other if other in day.carriers else None
        theirs = day.bookings.get(back.rider_id or "", ())
        served = (name for name in theirs if name in day.carriers and (name, "no_show") not in day.events)
        earlier = [day.requests[name] for name in served if day.trips[name].pickup.earliest < opens]
        last = max(earlier, key=lambda request: day.trips[request.id].pickup.earliest, default=None)
        return last.id if last and day.travel.minutes(last.dropoff, back.pickup) <= _SAME_PLACE_MIN else None
