"""`microtransit chicago`."""

import re
from datetime import datetime, timedelta
from pathlib import Path
from typing import Annotated

import typer

from app.cli.files import tell
from solver import limits
from solver.errors import Fault, InputError


def chicago(
    trips: Annotated[Path, typer.Argument(help="The city's taxi or ride-hailing trips, as CSV or CSV.gz.")],
    date: Annotated[datetime, typer.Option(formats=["%Y-%m-%d"], help="The day to take.")],
    hours: Annotated[str, typer.Option(help="When trips start, as in 6-8, 16:30-18 or 22-2.")] = "0-24",
    area: Annotated[
        list[int] | None, typer.Option(min=1, max=77, help="A community area; 25 is Austin. May be repeated.")
    ] = None,
    both_ends: Annotated[
        bool, typer.Option("--both-ends", help="Need both ends of a trip in the areas, not just one.")
    ] = False,
    sample: Annotated[
        int | None, typer.Option(min=1, max=limits.MAX_REQUESTS, help="Draw this many of the trips.")
    ] = None,
    seed: Annotated[int, typer.Option(help="For the sample and the party sizes.")] = 0,
    vehicles: Annotated[int | None, typer.Option(min=1, help="By default, one for each request.")] = None,
    seats: Annotated[int, typer.Option(min=1)] = 10,
    depot: Annotated[str | None, typer.Option(metavar="LAT,LON", help="Where the vans start.")] = None,
) -> None:
    """Print a round made from the City of Chicago's trip export."""
    from solver.formats.chicago.convert import chicago_round
    from solver.formats.chicago.trips import Selection
    from solver.formats.rounds import round_text

    selection = Selection(date.date(), _hours(hours), frozenset(area or ()), both_ends, sample, seed)
    made = chicago_round(trips, selection, vehicles=vehicles, seats=seats, depot=_depot(depot))
    print(round_text(made.round))
    kept = len(made.round.requests)
    report = [f"Kept {kept:,} of {kept + made.left_out.total():,} rows. Left out:"]
    report += [f"{count:>9,} that {reason}" for reason, count in made.left_out.most_common()] or ["  none"]
    if sample and kept < sample:
        report.append(f"That is fewer than the {sample:,} asked for; widen --hours or --area.")
    tell(*report, "Assumed:", *(f"  {line}" for line in made.assumptions))


def _hours(text: str) -> tuple[timedelta, timedelta]:
    clock = r"([01]?\d|2[0-4])(?::([0-5]\d))?"
    if not (match := re.fullmatch(f"{clock} ?[-–] ?{clock}", text.strip())):
        raise InputError(Fault("--hours", "must be a span such as 6-8 or 16:30-18"))
    opens, closes = (timedelta(hours=int(match[i]), minutes=int(match[i + 1] or 0)) for i in (1, 3))
    return opens, closes if closes > opens else closes + timedelta(days=1)


def _depot(text: str | None) -> tuple[float, float] | None:
    if text is None:
        return None
    try:
        lat, lon = map(float, text.split(","))
    except ValueError:
        raise InputError(Fault("--depot", "must be LAT,LON, such as 41.8871,-87.7744")) from None
    return lat, lon
