"""What happened in a round or on a range of dates, as JSON and as spreadsheets."""

from collections.abc import Iterable
from datetime import date
from typing import Annotated, Literal

from fastapi import Depends, Query, Response

from app.platform.http.access import VIEWER
from app.platform.http.bodies import XLSX
from app.platform.http.dependencies import ThisCall, ThisService
from app.platform.http.pages import Items
from app.platform.http.routing import v1_router
from app.reports import odometers
from app.reports import service as reports
from app.reports.odometers import Odometer
from app.rounds.dependencies import FoundRound, open_round
from app.rounds.rounds import find_round
from solver.formats.exports.report import Unit, report_file
from solver.report.figures.groups import GroupBy
from solver.report.figures.report import ServiceReport

router = v1_router("reports")

MEDIA_TYPES: dict[Literal["csv", "xlsx"], str] = {"csv": "text/csv", "xlsx": XLSX}
_SUMMARIES = {"csv": "A row for each date.", "xlsx": "The totals with their definitions, by day and by hour."}
FirstDate = Annotated[date, Query(alias="from", description="The first date, such as 2027-03-01.")]
LastDate = Annotated[
    date | None, Query(description="The last date, which is included. By default the first.")
]
DistanceUnit = Annotated[Unit | None, Query(description="For distances. By default the service's own.")]
_By = Annotated[
    GroupBy | None, Query(description="Adds `groups`, which a CSV file has in place of the dates.")
]


def _of_round(row: FoundRound, call: ThisCall, by: _By = None) -> ServiceReport:
    return reports.report_rounds(call, [row], by)


def _of_dates(call: ThisCall, first: FirstDate, until: LastDate = None, by: _By = None) -> ServiceReport:
    return reports.report_dates(call, first, until or first, by)


@router.get("/rounds/{round_id}/report", dependencies=[VIEWER])
def report_round(report: Annotated[ServiceReport, Depends(_of_round)]) -> ServiceReport:
    """What has happened in the round so far, by its drivers' reports."""
    return report


@router.get("/report", dependencies=[VIEWER])
def report_dates(report: Annotated[ServiceReport, Depends(_of_dates)]) -> ServiceReport:
    """What happened in the rounds that start on these dates, each by its own clock."""
    return report


@router.get("/rounds/{round_id}/odometers", dependencies=[VIEWER])
def list_odometers(row: FoundRound, call: ThisCall) -> Items[Odometer]:
    """Each vehicle's readings, and what the report makes of them."""
    [record] = reports.read_records(call, [row]).values()
    view = open_round(call, find_round(call.session, round_id=row.id))
    return Items(items=odometers.read_odometers(view, record))


def download_of(data: bytes, name: str, dates: Iterable[date], suffix: Literal["csv", "xlsx"]) -> Response:
    disposition = f'attachment; filename="{"-".join([name, *dict.fromkeys(map(str, dates))])}.{suffix}"'
    return Response(data, media_type=MEDIA_TYPES[suffix], headers={"Content-Disposition": disposition})


def _add_download(path: str, name: str, read: object, suffix: Literal["csv", "xlsx"]) -> None:
    @router.get(
        f"{path}.{suffix}",
        name=f"export_{name}_{suffix}",
        description=_SUMMARIES[suffix],
        dependencies=[VIEWER],
        response_class=Response,
        responses={200: {"content": {MEDIA_TYPES[suffix]: {}}}},
    )
    def download(
        report: Annotated[ServiceReport, read], service: ThisService, unit: DistanceUnit = None
    ) -> Response:
        data = report_file(report, suffix, unit=unit or service.settings.distance_unit)
        return download_of(
            data, "report", (d.date for d in (*report.by_day[:1], *report.by_day[-1:])), suffix
        )


for _suffix in MEDIA_TYPES:
    _add_download("/rounds/{round_id}/report", "round_report", Depends(_of_round), _suffix)
    _add_download("/report", "report", Depends(_of_dates), _suffix)
