"""`microtransit loads`."""

import gc
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli.files import round_in, tell
from app.cli.tables import (
    Code,
    Column,
    Encoding,
    Into,
    Minutes,
    SavedProfile,
    Sheet,
    SkipBadRows,
    Where,
    profile_of,
)
from solver.wording import inert

if TYPE_CHECKING:
    from solver.history.estimate import LoadEstimate

_SHOWN = 20


def loads(
    history: Annotated[Path, typer.Argument(help="A CSV, TSV or xlsx file with one past trip a row.")],
    into: Into,
    estimates: Annotated[
        bool,
        typer.Option("--estimates", help="Print the estimates and the trips behind each, not the round."),
    ] = False,
    column: Column = None,
    where: Where = None,
    code: Code = None,
    profile: SavedProfile = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
    minutes_since_midnight: Minutes = False,
    skip_bad_rows: SkipBadRows = False,
) -> None:
    """Print a round with each request's load estimated from past trips."""
    from pydantic import TypeAdapter

    from solver.formats.rounds import round_text
    from solver.formats.text import read_file
    from solver.history.estimate import LoadEstimate, cautions, estimate_loads, with_loads
    from solver.history.trips import read_history

    gc.disable()  # reading makes no cycles, and looking for them would take a third of its time
    options = profile_of(
        profile,
        column,
        where,
        code,
        sheet=sheet,
        encoding=encoding,
        minutes_since_midnight=minutes_since_midnight,
        skip_bad_rows=skip_bad_rows,
    )
    round_ = round_in(into)
    trips, notices = read_history(read_file(history), round_.clock.zone, options)
    found = estimate_loads(round_, trips)
    tell(*notices, f"Past trips read: {len(trips):,}.", *cautions(found))
    if estimates:
        print(TypeAdapter(list[LoadEstimate]).dump_json(found, indent=2, ensure_ascii=True).decode())
    else:
        print(round_text(with_loads(round_, found)))
        _show(found)


def _show(estimates: "list[LoadEstimate]") -> None:
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table("Request", box=None)
    for heading in ("Booked", "Mean", "Variance", "Range", "Trips alike", "Wider trips"):
        table.add_column(heading, justify="right")
    for item in estimates[:_SHOWN]:
        wider = sum(item.trips.model_dump().values()) - item.trips.area
        figures = (str(item.booked), f"{item.mean:.2f}", f"{item.variance:.2f}", f"{item.min}–{item.max}")
        table.add_row(Text(inert(item.request)), *figures, f"{item.trips.area:,}", f"{wider:,}")
    console = Console(stderr=True, highlight=False)
    console.print(table)
    if len(estimates) > _SHOWN:
        console.print(f"… and {len(estimates) - _SHOWN:,} more; --estimates prints them all.")
