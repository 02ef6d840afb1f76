"""The runs to print, and which version of each has been printed or seen."""

from typing import Annotated

from fastapi import Body
from pydantic import AwareDatetime, ConfigDict, Field

from app.driving import sheets
from app.driving.runs import VehicleRun, read_run
from app.driving.sheets import RunSheets
from app.driving.versions import versioned_runs
from app.platform.http.access import DISPATCHER, DRIVER, VIEWER
from app.platform.http.dependencies import ThisCall
from app.platform.http.routing import v1_router
from app.rounds.clock import clock_time
from app.rounds.context import RoundContext, local
from app.rounds.dependencies import ThisRound, ThisView
from solver.documents.fields import Document, Name
from solver.documents.plan import Result

router = v1_router("drivers")
_VEHICLE = "/rounds/{round_id}/vehicles/{vehicle}"
_Version = Annotated[int, Field(ge=1, lt=2**31)]
_AT = "2027-03-02T06:10:00-05:00"


class Runs(Result):
    model_config = ConfigDict(json_schema_extra={"examples": [{"at": _AT, "items": []}]})

    at: AwareDatetime
    """When they were read, which a sheet should say beside its version."""
    items: list[VehicleRun]


class Sheets(Result):
    model_config = ConfigDict(json_schema_extra={"examples": [{"items": []}]})

    items: list[RunSheets]


class Printed(Document):
    versions: dict[Name, _Version]
    """By vehicle, the version that was on the page."""


class Seen(Document):
    version: _Version


@router.get("/rounds/{round_id}/runs", dependencies=[VIEWER])
def list_runs(view: ThisView, call: ThisCall) -> Runs:
    """The run of each vehicle that has stops, as its manifest shows it."""
    at, runs = local(view, clock_time()), [read_run(view, vehicle) for vehicle in sheets.driving(view)]
    return Runs(at=at, items=[run.shown_to(call.caller) for run in versioned_runs(call, view, runs)])


@router.get("/rounds/{round_id}/sheets", dependencies=[VIEWER])
def list_sheets(view: ThisView) -> Sheets:
    """Each run's printed sheet as current, out of date or void, and what its driver's page has not shown."""
    return _sheets(view)


@router.post("/rounds/{round_id}/sheets", dependencies=[DISPATCHER])
def record_printing(
    printed: Annotated[Printed, Body(examples=[{"versions": {"van-1": 1}}])], context: ThisRound
) -> Sheets:
    """Records that the caller has printed these runs."""
    sheets.record_prints(context, printed.versions)
    return _sheets(context)


@router.post(f"{_VEHICLE}/sheet/collect", dependencies=[DISPATCHER])
def collect_sheet(vehicle: str, context: ThisRound) -> Sheets:
    """Records that a void sheet has been taken back, and its driver told."""
    sheets.collect(context, vehicle)
    return _sheets(context)


@router.post(f"{_VEHICLE}/seen", status_code=204, dependencies=[DRIVER])
def record_seen(
    vehicle: str, seen: Annotated[Seen, Body(examples=[{"version": 1}])], context: ThisRound
) -> None:
    """The driver's page has shown this version, and the driver has confirmed its changes."""
    sheets.record_seen(context, vehicle, seen.version)


def _sheets(context: RoundContext) -> Sheets:
    return Sheets(items=sheets.list_sheets(context))
