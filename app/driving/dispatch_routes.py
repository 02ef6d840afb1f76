"""Promises, drivers' reports, and vehicles that drop out."""

from typing import Annotated

from fastapi import Body, Query
from pydantic import ConfigDict, Field

from app.driving import dispatch
from app.driving.commands import ReturnToService
from app.platform.callers import Caller
from app.platform.http.access import DISPATCHER, DRIVER, VIEWER
from app.platform.http.dependencies import ThisCaller
from app.platform.http.examples import day as examples
from app.platform.http.pages import Page
from app.platform.http.routing import v1_router
from app.rounds.clock import clock_time, runs_by_the_clock
from app.rounds.commands import Confirm
from app.rounds.context import RoundContext
from app.rounds.dependencies import DRY_RUN, Now, QueryTime, ThisRound, ThisView, Timed
from app.rounds.pickups import Pickup, read_cancelled_pickup, read_pickup
from app.rounds.replies import Changed
from solver import limits
from solver.dispatch.clock import at_time
from solver.documents.events import Event, EventKind
from solver.documents.fields import Document, Moment, People, VehicleName
from solver.documents.request import Place
from solver.report.limits import USUAL_MARGIN_MIN, AtRisk, limits_at_risk

router = v1_router("dispatch")
When = Annotated[Timed | None, Body(examples=[{"now": examples.NOW}])]
_MOST_FOR_ALL_AT_RISK = 5_000


class Confirmed(Changed):
    model_config = ConfigDict(json_schema_extra={"examples": [examples.CHANGED | {"promised": 2}]})

    promised: int
    """How many requests now hold a promise."""


class Report(Document):
    kind: EventKind
    time: Moment = Field(default_factory=clock_time)
    """When the vehicle arrived, or service at the stop started. By default, the clock's time."""
    party: People | None = None
    """The seats that the party really took."""
    vehicle: VehicleName | None = None
    """Needed only where it is not the plan's."""


class Recorded(Changed):
    model_config = ConfigDict(
        json_schema_extra={
            "examples": [examples.CHANGED | {"pickup": examples.PICKUP, "at_risk": [examples.AT_RISK]}]
        }
    )

    pickup: Pickup
    """It is `unserved` where taking a report back has left the trip cancelled, as it had been."""
    at_risk: list[AtRisk]
    """The limits ahead with less than five minutes to spare. Above 5,000 requests, only this vehicle's."""


@router.post("/rounds/{round_id}/confirm", dependencies=[DISPATCHER])
def confirm_plan(context: ThisRound) -> Confirmed:
    """Promises each served rider a pickup near the planned one, as the round's policy says."""
    context.do(Confirm())
    context.row.confirmed = True
    promised = sum(request.promised for request in context.day.requests.values())
    return Confirmed.after(context, promised=promised)


@router.post("/rounds/{round_id}/requests/{request_id}/events", dependencies=[DRIVER])
def report_event(
    request_id: str,
    report: Annotated[Report, Body(examples=[examples.EVENT])],
    context: ThisRound,
    caller: ThisCaller,
) -> Recorded:
    """Records an arrival, pickup, drop-off or no-show, and moves later times. Repeats do no harm."""
    dispatch.report_event(context, Event.model_construct(request=request_id, **dict(report)), caller=caller)
    return _recorded(context, request_id, caller)


@router.delete("/rounds/{round_id}/requests/{request_id}/events/{kind}", dependencies=[DRIVER])
def take_report_back(request_id: str, kind: EventKind, context: ThisRound, caller: ThisCaller) -> Recorded:
    """Undoes the change that made the report, and the solves that it caused."""
    dispatch.take_report_back(context, request_id, kind, caller=caller)
    return _recorded(context, request_id, caller)


def _recorded(context: RoundContext, request_id: str, caller: Caller) -> Recorded:
    read = read_pickup if request_id in context.day.requests else read_cancelled_pickup
    pickup = read(context.session, round_id=context.row.id, request_id=request_id, caller=caller)
    day, own = context.day, caller.vehicle or context.day.carriers.get(request_id, "")
    whole_day = caller.vehicle is None and len(day.requests) <= _MOST_FOR_ALL_AT_RISK
    at_risk = limits_at_risk(day, vehicles=None if whole_day else [own])
    return Recorded.after(context, pickup=pickup, at_risk=at_risk).shown_to(caller)


@router.put("/rounds/{round_id}/now", dependencies=[DISPATCHER, DRY_RUN])
def correct_time(when: Annotated[Timed, Body(examples=[{}])], context: ThisRound) -> Changed:
    """Turns back a round whose time has been put ahead. Stops after it are no longer assumed or reported."""
    dispatch.correct_time(context, when.now)
    return Changed.after(context)


@router.get("/rounds/{round_id}/at-risk", dependencies=[VIEWER])
def list_limits_at_risk(
    view: ThisView,
    margin_min: Annotated[
        float, Query(ge=0, le=limits.MAX_MINUTES, description="List limits with less than this to spare.")
    ] = USUAL_MARGIN_MIN,
) -> Page[AtRisk]:
    """The windows, promises, ride limits and shifts ahead that are broken or nearly so, the worst first."""
    day = view.planned_day
    if runs_by_the_clock(view.row):
        day = at_time(day, clock_time())
    return Page(items=limits_at_risk(day, margin_min=margin_min), next=None)


@router.post("/rounds/{round_id}/vehicles/{vehicle}/out-of-service", dependencies=[DISPATCHER])
def take_out_of_service(
    vehicle: str,
    context: ThisRound,
    when: When = None,
    now: Now = None,
    since: Annotated[QueryTime, Query(description="When it stopped, if that was before now.")] = None,
    lat: Annotated[
        float | None, Query(ge=-90, le=90, description="Where it stands, with riders on board.")
    ] = None,
    lon: Annotated[float | None, Query(ge=-180, le=180)] = None,
    index: Annotated[
        int | None, Query(ge=0, le=10**6, description="That place's row in the matrices.")
    ] = None,
) -> Changed:
    """The vehicle picks up nobody else, and its other riders move. It delivers those on board, unless you say
    where it stands: then other vehicles collect them there.
    """
    place = None if lat is lon is index is None else Place(lat=lat, lon=lon, index=index)
    dispatch.take_out_of_service(context, vehicle, now=(when and when.now) or now, since=since, place=place)
    return Changed.after(context)


@router.post("/rounds/{round_id}/vehicles/{vehicle}/in-service", dependencies=[DISPATCHER])
def return_to_service(vehicle: str, context: ThisRound, when: When = None, now: Now = None) -> Changed:
    """The next solve, and any on-demand request, may use the vehicle again."""
    context.do(ReturnToService(vehicle), now=(when and when.now) or now)
    return Changed.after(context)
