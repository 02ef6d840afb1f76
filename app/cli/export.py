"""`microtransit export`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from app.cli.files import write_file
from solver.errors import Fault, InputError


def export(
    round_file: Annotated[Path, typer.Argument(metavar="ROUND", help="The round.")],
    plan_file: Annotated[Path, typer.Argument(metavar="PLAN", help="Its plan, from solve --json.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write to.")],
    vehicle: Annotated[str | None, typer.Option(help="Only this vehicle, such as van-3.")] = None,
) -> None:
    """Write a plan's schedule and drivers' manifests as CSV and xlsx, and its routes as GeoJSON."""
    from app.settings import roads
    from solver.formats.exports.files import Export, export_plan
    from solver.formats.jsontext import parse_json
    from solver.formats.rounds import read_round
    from solver.formats.text import read_file
    from solver.plan import Plan

    round_ = read_round(round_file)
    plan = Plan.from_document(parse_json(read_file(plan_file)))
    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(Fault(str(out), f"cannot be made a folder: {error.strerror}")) from error
    server = roads()
    if plan.travel_source == "osrm" and server is None:
        print("The routes are straight lines; set MICROTRANSIT_OSRM_URL for the streets.", file=sys.stderr)
    for file in Export:
        write_file(out / file, export_plan(file, round_, plan, vehicle=vehicle, roads=server))
        print(out / file)
