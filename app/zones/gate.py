"""Holds each booking to the agency's zones, hours, notice and eligibility, whichever door it comes by."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from itertools import islice
from typing import Annotated, Self

from fastapi import Depends, HTTPException, Query
from sqlalchemy.orm import Session

from app.directory.rider import Rider
from app.directory.riders import read_riders
from app.platform.http.dependencies import ThisCall
from app.platform.http.routing import Call
from app.rounds.clock import clock_in
from app.rounds.commands import Command, Refused
from app.rounds.context import RoundContext
from app.zones.area import AREA, ServiceArea
from app.zones.checks import Timing, eligibility_refusal, services_for
from solver.dispatch.clock import local_moment
from solver.dispatch.on_demand import Refusal
from solver.documents.request import Request
from solver.documents.zones import Zone
from solver.errors import Fault, InputError
from solver.wording import Sentence

_MOST_FAULTS = 50
_NONE: Mapping[str, Request] = {}


@dataclass
class Gate:
    """For one call. With `override`, it lets all through, and has each trip's history say what it broke."""

    session: Session
    override: bool = False

    @classmethod
    def of(cls, call: Call) -> Self:
        return cls(call.session, call.override)

    @cached_property
    def area(self) -> ServiceArea:
        return AREA.read(self.session)

    def do(
        self, context: RoundContext, command: Command, requests: Sequence[Request], now: datetime | None
    ) -> Refused | None:
        """Carries out the command that books these requests, unless the rules or the plan refuse one."""
        if refused := self.refused(context, requests, now):
            return refused
        return (refused := context.do(command, now=now)) and self.offering(context, requests, refused, now)

    def refused(
        self,
        context: RoundContext,
        requests: Sequence[Request],
        now: datetime | None,
        before: Mapping[str, Request] = _NONE,
    ) -> Refused | None:
        """The first refusal. `before` has the requests that are only being changed, as they were."""
        return next(self._refusals(context, requests, now, before, with_notice=True), None)

    def require(
        self,
        context: RoundContext,
        requests: Sequence[Request],
        now: datetime | None,
        before: Mapping[str, Request] = _NONE,
        *,
        with_notice: bool = True,
    ) -> None:
        """422 with each refusal, for a door that has no other way to say no."""
        refusals = self._refusals(context, requests, now, before, with_notice=with_notice)
        if faults := [fault(f"request {name}", why) for name, why in islice(refusals, _MOST_FAULTS)]:
            raise InputError(*faults)

    def offering(
        self, context: RoundContext, requests: Sequence[Request], refused: Refused, now: datetime | None
    ) -> Refused:
        """The plan's refusal, without the other times that these rules would refuse in their turn."""
        if self.override or not self.area.services:
            return refused
        request, why = next(each for each in requests if each.id == refused.request), refused.why

        def allowed(time: datetime | None) -> datetime | None:
            moved = request.model_copy(
                update={"pickup": request.pickup.model_copy(update={"earliest": time})}
            )
            return None if time is None or self.refused(context, [moved], now) else time

        earlier, later = allowed(why.earlier_pickup_time), allowed(why.later_pickup_time)
        nearest = why.nearest_pickup_time if why.nearest_pickup_time in (earlier, later) else earlier or later
        times = {"earlier_pickup_time": earlier, "later_pickup_time": later, "nearest_pickup_time": nearest}
        if all(getattr(why, name) == time for name, time in times.items()):
            return refused
        detail = (
            "No vehicle is free for this ride at that time."  # The solver's names the times that it found.
        )
        return Refused(request.id, why.model_copy(update=times | {"detail": detail}))

    def _refusals(
        self,
        context: RoundContext,
        requests: Sequence[Request],
        now: datetime | None,
        before: Mapping[str, Request],
        *,
        with_notice: bool,
    ) -> Iterator[Refused]:
        riders = read_riders(self.session, {request.rider_id for request in requests if request.rider_id})
        zone, clock = Zone(context.row.timezone), clock_in(context.row)
        # A round that is over is only being replayed, and has no clock to measure notice by.
        now = max(filter(None, (clock, context.time(now))), default=None)
        for request in requests:
            old, rider = before.get(request.id), riders.get(request.rider_id or "")
            same_time = old and (
                _times(old, zone) == _times(request, zone) or (old.will_call and request.will_call)
            )
            if old and same_time and _ends(old) == _ends(request):
                continue
            # Whoever has been taken somewhere needs no notice for the way home.
            asked = now if with_notice and not (same_time or request.return_of) else None
            start = max(context.row.start, now or context.row.start)
            broken = list(broken_rules(self.area, request, rider, zone, soonest=start, asked=asked))
            if broken and self.override:
                context.overrides[request.id] = [why.reason for why in broken]
                context.notices += (_overridden(why) for why in broken if len(requests) <= _MOST_FAULTS)
            elif broken:
                yield Refused(request.id, broken[0].model_copy(update={"overridable": True}))


def broken_rules(
    area: ServiceArea,
    request: Request,
    rider: Rider | None,
    zone: Zone,
    *,
    soonest: datetime,
    asked: datetime | None = None,
) -> Iterator[Refusal]:
    """A ride without a time is wanted at `soonest`. Notice is counted from when it was `asked` for."""
    leaves, closes, opens, due = _times(request, zone)
    is_appointment = not (leaves or closes) and bool(due or opens)
    time = leaves or closes or due or opens or soonest
    if rider and (why := eligibility_refusal(rider, time.astimezone(zone).date())):
        yield why
    if not area.services:
        return
    if isinstance(services := services_for(area, request), Refusal):
        yield services
        services = area.services
    zone = Zone(area.agency.timezone) if area.agency.timezone else zone
    timing = Timing(
        services, zone, time.astimezone(zone).date(), None if request.will_call else time, is_appointment
    )
    yield from filter(None, (timing.hours_refusal(), asked and timing.notice_refusal(asked)))


def _overridden(why: Refusal) -> Sentence:
    return Sentence(f"Overridden: {why.detail}", "overridden", **why.values, rule=why.code or why.reason)


def fault(place: str, why: Refusal) -> Fault:
    return Fault(
        place, Sentence(why.detail, why.code or why.reason, **why.values, reason=why.reason, overridable=1)
    )


def _times(request: Request, zone: Zone) -> list[datetime | None]:
    stops = {"pickup": request.pickup, "dropoff": request.dropoff}
    ends = ((f"{kind}.{end}", getattr(stops[kind], end)) for kind in stops for end in ("earliest", "latest"))
    return [time and local_moment(time, zone, place) for place, time in ends]


def _ends(request: Request) -> tuple[object, ...]:
    return request.rider_id, *((stop.lat, stop.lon) for stop in (request.pickup, request.dropoff))


async def _gate(
    call: ThisCall,
    override: Annotated[
        bool,
        Query(description="For a dispatcher: book it whatever the zones, hours, notice and eligibility."),
    ] = False,
) -> Gate:
    if override and not call.caller.dispatches:
        raise HTTPException(403, "Only a dispatcher may override the agency's rules.")
    call.override = override
    return Gate.of(call)


OVERRIDE = Depends(_gate)
"""Among the dependencies of a route that goes on to ask `Gate.of(call)`."""
ThisGate = Annotated[Gate, OVERRIDE]
