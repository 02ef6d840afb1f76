"""`map add`, `map show` and `map remove`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli.files import tell
from solver.errors import Fault, InputError
from solver.wording import counted, inert

if TYPE_CHECKING:
    from app.maps.store import MapFacts, MapProgress

cli = typer.Typer(no_args_is_help=True, help="Road times, addresses and streets from one OpenStreetMap file.")


@cli.command()
def add(
    file: Annotated[Path, typer.Argument(help="An OpenStreetMap extract, such as region.osm.pbf.")],
) -> None:
    """Prepare a map, and use it from now on in place of any other. The service may keep running."""
    from app.maps.adding import Addition
    from app.platform.settings import load_settings
    from app.upgrade.schema import open_database

    settings = load_settings()
    try:
        opened = file.open("rb")
    except OSError as error:
        raise InputError(Fault(str(file), f"cannot be read: {error.strerror}")) from None
    with opened:
        name = file.name.encode(errors="replace").decode()
        addition = Addition(settings, open_database(settings), opened, name=name, by="the command line")
        _describe(addition.run(lambda progress: print(_step(progress), file=sys.stderr, flush=True)))


@cli.command()
def show() -> None:
    """Describe the map in use, and any that is being prepared."""
    from app.maps.store import MapStore
    from app.platform.settings import load_settings

    store = MapStore(load_settings())
    if facts := store.facts():
        _describe(facts)
    else:
        print("There is no map. Add one with `microtransit map add FILE.osm.pbf`.")
    if progress := store.progress():
        print(
            inert(
                f"{progress.name} was not added." if progress.error else f"{progress.name} is being prepared."
            )
        )
        print(progress.error or _step(progress))


@cli.command()
def remove() -> None:
    """Erase the map. Driving times go back to estimates, also in the days that are planned."""
    from app.maps.coverage import remove_map
    from app.notices.outbox import telling_of_change
    from app.platform.settings import load_settings
    from app.rounds.context import Rounds
    from app.upgrade.schema import open_database

    settings = load_settings()
    remove_map(Rounds(settings, telling_of_change), open_database(settings))
    print("There is no map now.")


def _step(progress: "MapProgress") -> str:
    return f"Step {progress.step} of {progress.steps}: {progress.doing}"


def _describe(facts: "MapFacts") -> None:
    from app.maps.store import CREDIT, CREDIT_URL
    from app.platform.settings import PREFIX, load_settings

    west, south, east, north = facts.bounds
    print(inert(f"The map in use is {facts.name}, added on {facts.added_at:%Y-%m-%d} by {facts.added_by}."))
    print(
        f"It has {counted(facts.streets, 'street')} and {counted(facts.addresses, 'house number')},", end=" "
    )
    print(f"from {south:.3f}, {west:.3f} to {north:.3f}, {east:.3f}.\nMap data {CREDIT}, {CREDIT_URL}")
    for name, value in load_settings().model_dump(include={"osrm_url", "geocoder_url", "tile_url"}).items():
        if value:
            tell(f"{PREFIX}{name.upper()} is set, so that server is used in place of the map.")
