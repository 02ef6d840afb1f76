"""`microtransit solve` and `microtransit check`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from app.cli.files import json_in, plan_in, roads_for, round_in
from solver.documents.policy import RiskModel
from solver.engine.options import Method

_ROUND_HELP = "A round document or a benchmark file."


def solve(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(metavar="FILE", help=_ROUND_HELP)],
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the plan document in place of tables.")
    ] = False,
    time_limit: Annotated[
        float,
        typer.Option(
            metavar="SECONDS", help="Stop with the best plan by then. --work-limit lifts the default."
        ),
    ] = 60,
    work_limit: Annotated[
        float | None,
        typer.Option(
            metavar="UNITS",
            help="Stop by work done, so that the solve repeats. A unit is about a second of one core.",
        ),
    ] = None,
    threads: Annotated[int, typer.Option(metavar="N", help="How many cores to use.")] = 2,
    seed: Annotated[int, typer.Option(metavar="N", help="Seeds the search.")] = 0,
    risk_model: Annotated[
        RiskModel | None, typer.Option(help="Use this in place of the round's own.")
    ] = None,
    method: Annotated[
        Method, typer.Option(help="bcp proves its gap; heuristic does not; arc is for small rounds.")
    ] = "bcp",
    previous: Annotated[
        Path | None, typer.Option(metavar="PLAN", help="Start from this plan, and report who moved.")
    ] = None,
) -> None:
    """Plan a round. Ctrl-C prints the best plan so far."""
    from app.cli.display import print_plan, print_risk
    from app.cli.progress import showing_progress
    from solver import solve as solving
    from solver.report.risk import risk_report

    round_ = round_in(file)
    if risk_model is not None:
        round_ = round_.with_risk_model(risk_model)
    start = plan_in(previous) if previous else None
    if (source := context.get_parameter_source("time_limit")) and source.name == "DEFAULT":
        time_limit = solving.UNSTATED_TIME_LIMIT
    with showing_progress(len(round_.requests)) as show:
        plan = solving.solve(
            round_,
            time_limit=time_limit,
            work_limit=work_limit,
            threads=threads,
            seed=seed,
            method=method,
            previous=start,
            roads=roads_for(round_),
            on_progress=show,
        )
    if as_json:
        print(json.dumps(plan.model_dump(mode="json"), indent=2))
    else:
        print_plan(round_, plan)
        print_risk(risk_report(round_, plan))


def check(
    round_file: Annotated[Path, typer.Argument(metavar="ROUND", help=_ROUND_HELP)],
    plan_file: Annotated[Path, typer.Argument(metavar="PLAN", help="A plan document, ours or your own.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print the broken rules as a JSON list.")] = False,
) -> None:
    """List every rule that a plan breaks. Exits 1 if there is any."""
    from app.cli.display import printable
    from solver import check as checking
    from solver.check.stated import stated_plan

    round_ = round_in(round_file)
    plan = json_in(plan_file, lambda document: stated_plan(document, round_))
    violations = checking.check(round_, plan, roads=roads_for(round_))
    if as_json:
        print(json.dumps([violation.model_dump() for violation in violations], indent=2))
    elif not violations:
        print("The plan is valid.")
    else:
        for violation in violations:
            vehicle = f"{violation.vehicle}: " if violation.vehicle else ""
            print(printable(f"{violation.rule}: {vehicle}{violation.detail}"))
    raise typer.Exit(1 if violations else 0)
