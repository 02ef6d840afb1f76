"""A round's current plan as files."""

from functools import partial
from typing import Annotated

from fastapi import Query, Response

from app.platform import settings
from app.platform.http.access import VIEWER
from app.platform.http.bodies import XLSX
from app.platform.http.dependencies import ThisCall
from app.platform.http.routing import v1_router
from app.rounds import plans, rounds
from app.rounds.dependencies import FoundRound
from app.rounds.service import read_schedule
from app.trips.contacts import read_contacts
from solver.formats.exports.files import Export, export_plan

router = v1_router("exports")

_MEDIA_TYPES = {"csv": "text/csv", "xlsx": XLSX, "geojson": "application/geo+json"}
_SUMMARIES = {
    "schedule": "A row for each request: its vehicle and times, or why it is unserved.",
    "manifests": "Each driver's stops in order. The workbook has a sheet for each vehicle.",
    "routes": "A line for each route and a point for each stop. A plan made on roads follows them.",
}
Vehicle = Annotated[str | None, Query(description="Only this vehicle, such as `van-3`.")]
OnRoads = Annotated[
    bool, Query(description="For GeoJSON: false draws straight lines, without the road server.")
]


def _add_route(file: Export) -> None:
    name, suffix = file.split(".")

    @router.get(
        f"/rounds/{{round_id}}/{file}",
        name=f"export_{name}_{suffix}",
        description=f"{_SUMMARIES[name]} The file's name says `stale` where the round has changed since.",
        dependencies=[VIEWER],
        response_class=Response,
        responses={200: {"content": {_MEDIA_TYPES[suffix]: {}}}},
    )
    def download(row: FoundRound, call: ThisCall, vehicle: Vehicle = None, roads: OnRoads = True) -> Response:
        stored = plans.find_plan(call.session, row=row)
        round_, plan = (
            rounds.load_round(call.session, row=row),
            read_schedule(call.session, row=row, stored=stored),
        )
        server = settings.roads(call.service.settings) if roads else None
        contacts = read_contacts(call.session, row.id) if call.caller.knows_riders else None
        export = partial(export_plan, file, round_, plan, vehicle=vehicle, roads=server, contacts=contacts)
        data = call.outside_transaction(export) if server and suffix == "geojson" else export()
        stale = "-stale" if stored.stale else ""
        disposition = f'attachment; filename="{name}-{round_.start:%Y-%m-%d}{stale}.{suffix}"'
        return Response(data, media_type=_MEDIA_TYPES[suffix], headers={"Content-Disposition": disposition})


for _file in Export:
    _add_route(_file)
