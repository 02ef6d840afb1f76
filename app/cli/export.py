"""`microtransit export`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from app.cli.files import plan_in, round_in, write_file
from solver.errors import Fault, InputError
from solver.wording import inert


def export(
    round_file: Annotated[Path, typer.Argument(metavar="ROUND", help="The round.")],
    plan_file: Annotated[Path, typer.Argument(metavar="PLAN", help="Its plan, from solve --json.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write to.")],
    vehicle: Annotated[str | None, typer.Option(help="Only this vehicle, such as van-3.")] = None,
) -> None:
    """Write a plan's schedule and drivers' manifests as CSV and xlsx, and its routes as GeoJSON."""
    from app.platform.settings import roads
    from solver.formats.exports.files import Export, export_plan
    from solver.report.progress import mark_progress

    round_, plan, server = round_in(round_file), plan_in(plan_file), roads()
    mark_progress(plan, [event.key for event in round_.events], round_.now)
    # All are made first, so that a refusal or an outage leaves no mix of old and new files.
    contents = {file: export_plan(file, round_, plan, vehicle=vehicle, roads=server) for file in Export}
    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(Fault(str(out), f"cannot be made a folder: {error.strerror}")) from error
    if plan.travel_source == "osrm" and server is None:
        print(
            "The routes are straight lines; for streets, add a map or set MICROTRANSIT_OSRM_URL.",
            file=sys.stderr,
        )
    for file, data in contents.items():
        write_file(out / file, data)
        print(inert(str(out / file)))
