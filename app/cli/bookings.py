"""`microtransit import`."""

import gc
from pathlib import Path
from typing import Annotated

import typer

from app.cli.files import round_in, tell, write_file
from app.cli.tables import (
    Code,
    Column,
    Encoding,
    HiddenRows,
    Ignore,
    Into,
    Minutes,
    SavedProfile,
    Sheet,
    SkipBadRows,
    Source,
    Where,
    profile_of,
)


def import_bookings(
    bookings: Annotated[Path, typer.Argument(help="A CSV, TSV or xlsx file with one booking a row.")],
    into: Into,
    column: Column = None,
    ignore: Ignore = None,
    where: Where = None,
    code: Code = None,
    profile: SavedProfile = None,
    save_profile: Annotated[
        Path | None, typer.Option(metavar="PROFILE.json", help="Save these options for next time.")
    ] = None,
    sheet: Sheet = None,
    source: Source = None,
    hidden_rows: HiddenRows = None,
    encoding: Encoding = None,
    max_distance_km: Annotated[
        float | None, typer.Option(help="How far a place may lie from the nearest depot.")
    ] = None,
    minutes_since_midnight: Minutes = False,
    skip_bad_rows: SkipBadRows = False,
    skip_other_days: Annotated[
        bool, typer.Option("--skip-other-days", help="Leave out the rows for other days than the round's.")
    ] = False,
) -> None:
    """Print a round with a spreadsheet's bookings added, changed or cancelled."""
    from solver.formats.bookings.layout import BOOKINGS, ENDS
    from solver.formats.bookings.reader import bookings_in
    from solver.formats.rounds import round_text
    from solver.formats.tables.table import Table
    from solver.formats.text import read_file

    gc.disable()  # reading makes no cycles, and looking for them takes a sixth of its time
    options = profile_of(
        profile,
        column,
        where,
        code,
        ignore,
        sheet=sheet,
        source=source,
        hidden_rows=hidden_rows,
        encoding=encoding,
        minutes_since_midnight=minutes_since_midnight,
        skip_bad_rows=skip_bad_rows,
        skip_other_days=skip_other_days,
        max_distance_km=max_distance_km,
    )
    data, round_ = read_file(bookings), round_in(into)
    table, addresses = Table(data, BOOKINGS, options), None
    if any(f"{end}_label" in table.indexes for end in ENDS):
        from app.cli.geocoding import address_book

        addresses = address_book(round_)
    imported = bookings_in(table, round_, addresses)
    text = round_text(imported.round)
    if save_profile:
        write_file(save_profile, f"{options.model_dump_json(indent=2, exclude_defaults=True)}\n".encode())
    print(text)
    updates = {"Changed": list(imported.changed), "Cancelled": imported.cancelled}
    tell(
        *imported.notices,
        *(f"{done}: {', '.join(ids)}." for done, ids in updates.items() if ids),
        f"Bookings added: {len(imported.requests):,}.",
    )
