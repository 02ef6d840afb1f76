"""What a driver's phone reads and sends, beside the reports of stops."""

from contextlib import suppress
from typing import Annotated

from fastapi import Body, Query, Request
from pydantic import BeforeValidator, Field

from app.driving import dispatch, drivers, sheets
from app.driving.drivers import DriverLink, Position
from app.driving.runs import VehicleRun, read_run
from app.driving.versions import versioned_runs
from app.platform.database import OUTAGES
from app.platform.http.access import DISPATCHER, DRIVER, VIEWER, VIEWER_OR_DRIVER
from app.platform.http.dependencies import ThisCall, ThisCaller
from app.platform.http.examples import day as examples
from app.platform.http.pages import Items
from app.platform.http.routing import v1_router
from app.reports import odometers
from app.reports.odometers import Reading
from app.rounds.clock import clock_time
from app.rounds.dependencies import ThisRound, ThisView, plus_restored
from app.rounds.replies import Changed
from app.rounds.road_cache import roads_for_position
from solver.dispatch.positions import Fix
from solver.documents.fields import Document, Moment, Numeric
from solver.documents.location import Point
from solver.documents.plan import Result
from solver.documents.request import Place

router = v1_router("drivers")
_VEHICLE = "/rounds/{round_id}/vehicles/{vehicle}"
_ROUGHEST_M = 500
Readings = Items[Reading]
_QueryMoment = Annotated[Moment, BeforeValidator(plus_restored)]


class Revoked(Result):
    revoked: int


class BreakReport(Document):
    time: Moment = Field(default_factory=clock_time)
    """When it began. By default, the clock's time."""
    until: Moment | None = None
    """By default it lasts as long as the next break that the driver is owed."""


class PositionReport(Point):
    time: Moment = Field(default_factory=clock_time)
    accuracy_m: Annotated[float, Field(ge=0), Numeric] = 0
    """As the phone states it. Beyond 500 m, the position moves no times and replaces no other."""


class OdometerReport(Document):
    km: Annotated[float, Field(ge=0, le=10**7), Numeric]
    time: Moment = Field(default_factory=clock_time)


@router.post(f"{_VEHICLE}/tokens", status_code=201, dependencies=[DISPATCHER])
def make_driver_link(vehicle: str, context: ThisRound, call: ThisCall, request: Request) -> DriverLink:
    """A token for this vehicle in this round only, and the address of the driver's page."""
    call.keep_reply = False
    site = call.service.settings.public_url or str(request.base_url)
    return drivers.make_link(context, vehicle, key_id=call.caller.key_id, site=site)


@router.delete(f"{_VEHICLE}/tokens", dependencies=[DISPATCHER])
def revoke_driver_links(vehicle: str, context: ThisRound) -> Revoked:
    """All of the vehicle's tokens stop working at once."""
    sheets.forget_phone(context, vehicle)
    return Revoked(revoked=drivers.revoke_links(context, vehicle))


@router.get(f"{_VEHICLE}/run", dependencies=[VIEWER_OR_DRIVER])
def read_vehicle_run(vehicle: str, view: ThisView, call: ThisCall) -> VehicleRun:
    """The vehicle's stops and breaks in order, with what its driver needs to know."""
    runs = [read_run(view, vehicle)]
    with suppress(*OUTAGES):  # A driver needs the run more than its version.
        runs = versioned_runs(call, view, runs)
    return runs[0].shown_to(call.caller)


@router.post(f"{_VEHICLE}/breaks", dependencies=[DRIVER])
def report_break(
    vehicle: str,
    report: Annotated[BreakReport, Body(examples=[examples.BREAK])],
    context: ThisRound,
    caller: ThisCaller,
) -> Changed:
    """Later stops wait for it. Send the same `time` with an `until` to say when it really ended."""
    dispatch.report_break(context, vehicle, report.time, report.until)
    return Changed.after(context).shown_to(caller)


@router.delete(f"{_VEHICLE}/breaks", dependencies=[DRIVER])
def take_break_back(
    vehicle: str,
    time: Annotated[_QueryMoment, Query(description="When the break began.")],
    context: ThisRound,
    caller: ThisCaller,
) -> Changed:
    """The driver is owed the break again."""
    dispatch.take_break_back(context, vehicle, time)
    return Changed.after(context).shown_to(caller)


@router.post(f"{_VEHICLE}/position", dependencies=[DRIVER])
def report_position(
    vehicle: str,
    report: Annotated[PositionReport, Body(examples=[examples.POSITION])],
    context: ThisRound,
    call: ThisCall,
) -> Position:
    """Only the latest is kept, and returned. Where it moves the next stop by three minutes, times follow."""
    fix = Fix(Place(lat=report.lat, lon=report.lon), report.time)
    roads = roads_for_position(context.session, settings=call.service.settings)
    return drivers.record_position(context, vehicle, fix, roads, rough=report.accuracy_m > _ROUGHEST_M)


@router.delete(f"{_VEHICLE}/position", status_code=204, dependencies=[DRIVER])
def forget_position(vehicle: str, context: ThisRound) -> None:
    """For a driver who stops sharing it."""
    drivers.forget_position(context, vehicle)


@router.get("/rounds/{round_id}/positions", dependencies=[VIEWER])
def list_positions(view: ThisView) -> Items[Position]:
    """The latest position of each vehicle that has sent one."""
    return Items(items=drivers.read_positions(view))


@router.post(f"{_VEHICLE}/odometer", dependencies=[DRIVER])
def report_odometer(
    vehicle: str, report: Annotated[OdometerReport, Body(examples=[examples.READING])], context: ThisRound
) -> Readings:
    """Returns the vehicle's readings. One with the `time` of an earlier one corrects it."""
    odometers.record_reading(context, vehicle, **dict(report))
    return Items(items=odometers.read_readings(context, vehicle))


@router.delete(f"{_VEHICLE}/odometer", dependencies=[DRIVER])
def delete_reading(
    vehicle: str, time: Annotated[_QueryMoment, Query(description="The reading's own.")], context: ThisRound
) -> Readings:
    """Returns the readings that are left."""
    odometers.delete_reading(context, vehicle, time=time)
    return Items(items=odometers.read_readings(context, vehicle))
