"""The `microtransit` command. Each command imports what is slow to load inside its own body."""

import sys
from importlib.metadata import version
from typing import Annotated

import typer

from app.cli import (
    bookings,
    chicago,
    export,
    keys,
    loads,
    maps,
    service,
    size,
    solve,
    speeds,
    study,
    users,
    webhooks,
)
from app.cli.files import tell
from app.platform.errors import SetupError
from solver.errors import GeocoderError, InputError, SolverError, TravelError

cli = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
cli.command("demo")(service.demo)
cli.command("solve")(solve.solve)
cli.command("check")(solve.check)
cli.command("study")(study.study)
cli.command("size")(size.size)
cli.command("import")(bookings.import_bookings)
cli.command("loads")(loads.loads)
cli.command("speeds")(speeds.speeds)
cli.command("chicago")(chicago.chicago)
cli.command("export")(export.export)
cli.command("serve")(service.serve)
cli.command("worker")(service.worker)
cli.command("migrate")(service.migrate)
cli.command("purge")(service.purge)
cli.add_typer(users.cli, name="users")
cli.add_typer(keys.cli, name="keys")
cli.add_typer(maps.cli, name="map")
cli.add_typer(webhooks.cli, name="webhooks")


def _print_version(asked: bool) -> None:
    if asked:
        print(version("microtransit"))
        raise typer.Exit


@cli.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Plans shared van rides, and states each plan's gap and its risk of running out of seats."""


def main() -> None:
    try:
        cli(prog_name="microtransit")
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
    except (GeocoderError, SetupError, SolverError, TravelError) as error:
        tell(*str(error).split("\n"))
        sys.exit(1)
    except Exception as error:
        from app.platform.database import (
            OUTAGES,  # Slow, and most commands need no database.
            describe_outage,  # Slow, and most commands need no database.
        )

        if not isinstance(error, OUTAGES):
            raise
        tell(describe_outage(error))
        sys.exit(1)
