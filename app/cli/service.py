"""`demo`, `serve`, `worker`, `migrate` and `purge`."""

import re
import sys
from contextlib import suppress
from datetime import timedelta
from typing import Annotated

import typer

_UNITS = {"s": "seconds", "h": "hours", "d": "days", "w": "weeks"}
Host = Annotated[str, typer.Option(help="The address to listen on.")]
Port = Annotated[int, typer.Option(min=0, max=65535, help="0 takes a free one.")]


def demo(
    seconds: Annotated[
        int | None,
        typer.Option(
            min=0,
            max=10**7,
            help="End by itself after this long. By default it runs until Ctrl-C; without a terminal, "
            "it ends after 30 seconds unless a link has been opened.",
        ),
    ] = None,
    browser: Annotated[bool, typer.Option(help="At a terminal, open the desk in the browser.")] = True,
    host: Host = "127.0.0.1",
    port: Port = 0,
) -> None:
    """Run a synthetic agency with today under way. It ignores your settings and data, and keeps nothing."""
    print("Building a synthetic town, and its agency's past week.", file=sys.stderr)
    from app.demo.running import run_demo

    run_demo(host=host, port=port, seconds=seconds, browser=browser)


def serve(host: Host = "127.0.0.1", port: Port = 8000) -> None:
    """Run the API and the dashboard; with no broker configured, also a worker."""
    from app import server
    from app.platform.settings import load_settings

    server.serve(load_settings(), host=host, port=port)


def worker(embedded: Annotated[bool, typer.Option(hidden=True)] = False) -> None:
    """Solve queued rounds, one at a time. Start more workers to solve more at once."""
    from app.platform.settings import load_settings
    from worker.main import work

    work(load_settings(), embedded=embedded)


def migrate() -> None:
    """Bring the database's schema up to this version."""
    from app.platform.settings import load_settings
    from app.upgrade.schema import open_database

    print(f"The schema of {open_database(load_settings()).engine.url} is up to date.")


def _age(text: str) -> timedelta:
    if not (match := re.fullmatch(r"([0-9]{1,4}) ?([shdw]?)", text.strip().lower())):
        raise typer.BadParameter("must be a whole number of up to four digits and a unit: 12h, 30d or 8w")
    return timedelta(**{_UNITS[match[2] or "d"]: int(match[1])})


def purge(
    older_than: Annotated[
        timedelta,
        typer.Option(
            parser=_age, metavar="AGE", help="How long ago a round must have ended: 12h, 30d or 8w."
        ),
    ],
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Count them, and erase nothing.")] = False,
) -> None:
    """Erase the rounds that ended longer ago than an age, with all their riders' data."""
    from app.booking.denials import erase_old_denials
    from app.erasure import service as erasure
    from app.platform.columns import now
    from app.platform.settings import load_settings
    from app.rounds import rounds
    from app.upgrade.schema import open_database
    from solver.errors import NotFoundError

    database = open_database(load_settings())
    moment = now() - older_than
    with database.read() as session:
        old = rounds.rounds_ended_before(session, moment=moment)
    if not dry_run:
        for round_id in old:
            with suppress(NotFoundError), database.write() as session:
                erasure.erase_round(session, rounds.lock_round(session, round_id=round_id))
        with database.write() as session:
            erase_old_denials(session, before=moment)
        database.scrub(patience_s=1)
    verb, noun = "Would erase" if dry_run else "Erased", "round" if len(old) == 1 else "rounds"
    print(f"{verb} {len(old)} {noun} that ended before {moment:%Y-%m-%d %H:%M} UTC.")
    if not database.scrubbed:
        print(
            "Another program is using the database, so its log still holds them. The service will empty it."
        )
