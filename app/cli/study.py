"""`microtransit study`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli.files import make_folder, roads_for, round_in
from app.platform.errors import SetupError
from solver import limits
from solver.documents.policy import RiskModel
from solver.errors import Fault, InputError
from solver.studies.settings import StudyName, StudySettings

if TYPE_CHECKING:
    from solver.studies.report import StudyReport


def study(
    name: Annotated[StudyName, typer.Argument(metavar="NAME", help="Which study; see above.")],
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A round document or a benchmark file.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where NAME.csv, NAME.png and index.html go.")],
    seed: Annotated[int, typer.Option(min=0, max=2**63 - 1, help="Seeds every draw and every solve.")] = 0,
    stress: Annotated[
        bool, typer.Option("--stress", help="Simulate as the paper does: booked + a draw from -1 to 4.")
    ] = False,
    scenarios: Annotated[
        int | None, typer.Option(min=1, max=1_000_000, help="By default 5,000, or 50 with --stress.")
    ] = None,
    risk_model: Annotated[
        RiskModel | None,
        typer.Option(
            metavar="NAME", help="By default the round's own, or bounded_support for deterministic."
        ),
    ] = None,
    spread: Annotated[
        int, typer.Option(min=0, max=limits.MAX_PEOPLE, help="Take each certain load as booked ± this.")
    ] = 0,
    draws: Annotated[
        int, typer.Option(min=1, max=1000, help="For flexibility: random draws at each share.")
    ] = StudySettings.draws,
    car_seats: Annotated[
        int, typer.Option(min=1, max=limits.MAX_PEOPLE, help="For services: seats in a hailed car.")
    ] = StudySettings.car_seats,
    time_limit: Annotated[
        float | None,
        typer.Option(metavar="SECONDS", help="For each solve. By default they share a few minutes."),
    ] = None,
    workers: Annotated[int, typer.Option(min=1, max=60, help="Solves at a time.")] = StudySettings.workers,
) -> None:
    """Compare ways to run a round, and write a table, a plot and a page.

    \b
    services             ride-hailing against four kinds of microtransit
    flexibility          from no soft windows to all
    risk-level           vehicles and service rate for limits from 1% to 50%
    demand-models        cost against service rate for every risk model
    price-of-robustness  the seats and vehicles needed as the limit falls
    """
    from app.cli.display import printable
    from app.cli.progress import showing_share

    try:
        from solver.studies.output import write_study
        from solver.studies.study import run_study
    except ModuleNotFoundError as error:
        advice = "Install the studies' extra: pip install 'microtransit[studies]'"
        raise SetupError(f"A study needs {error.name}. {advice}") from None

    if time_limit is not None and not 0 < time_limit <= limits.MAX_TIME_LIMIT_S:
        raise InputError(
            Fault("--time-limit", f"must be above 0 and at most {limits.MAX_TIME_LIMIT_S:,} seconds")
        )
    round_ = round_in(file)
    make_folder(out)
    settings = StudySettings(
        seed=seed,
        workers=workers,
        time_limit=time_limit,
        stress=stress,
        scenarios=scenarios,
        risk_model=risk_model,
        spread=spread,
        draws=draws,
        car_seats=car_seats,
    )
    with showing_share(name) as show:
        report = run_study(
            name,
            round_,
            settings,
            roads=roads_for(round_),
            on_progress=lambda done, total: show(done / total),
        )
    _print_report(report, write_study(name, report, round_.name or printable(file.stem), out))


def _print_report(report: "StudyReport", page: Path) -> None:
    from app.cli.display import printable

    columns = []
    for number, cells in enumerate(zip(report.header, *report.cells, strict=True)):
        width = max(map(len, cells))
        columns.append([cell.rjust(width) if number else cell.ljust(width) for cell in cells])
    table = [*("  ".join(line) for line in zip(*columns, strict=True)), ""] if report.compares else []
    last = "The plot and the assumptions" if report.compares else "The assumptions"
    for line in (*table, *report.findings, "", f"{last} are in {page}"):
        print(printable(line))
