"""`microtransit speeds`."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli.files import roads_for, round_in, tell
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

if TYPE_CHECKING:
    from solver.history.learning import Learned


def speeds(
    history: Annotated[Path, typer.Argument(help="A CSV, TSV or xlsx file with one timed drive a row.")],
    into: Into,
    column: Column = None,
    where: Where = None,
    code: Code = None,
    profile: SavedProfile = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
    minutes_since_midnight: Minutes = False,
    skip_bad_rows: SkipBadRows = False,
) -> None:
    """Print a round with driving times, and their spread, learnt from past trips."""
    from solver.formats.rounds import round_text
    from solver.formats.text import read_file
    from solver.history.drives import read_drives
    from solver.history.learning import learn
    from solver.travel.cache import MemoryCache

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
    past, notices = read_drives(read_file(history), round_.clock.zone, options)
    learned = learn(round_, past, roads_for(round_, MemoryCache()))
    tell(*notices, *_findings(learned))
    print(round_text(learned.applied(round_)))


def _findings(learned: "Learned") -> Iterator[str]:
    found, boarding = learned.speeds.accuracy, learned.boarding
    yield f"Past drives: {found.drives:,}, of which {found.left_out:,} are too short, untrue or off the map."
    if found.verdict == "learned":
        yield f"Median error on held-out drives: {found.error:.1%}, from {found.error_before:.1%} before."
        yield f"Held-out drives that took longer than the 90th percentile: {found.beyond_90th:.1%}."
    else:
        cause = "are too few" if found.verdict == "too_few" else "disagree too much"
        yield f"They {cause} to learn from, so the driving times stay as they were."
    if boarding.service_min is not None:
        yield f"A stop takes {boarding.service_min:g} min, by {boarding.boardings:,} boardings."
    if boarding.wheelchair_service_min is not None:
        minutes, count = boarding.wheelchair_service_min, boarding.wheelchair_boardings
        yield f"With a wheelchair it takes {minutes:g} min, by {count:,} boardings."
