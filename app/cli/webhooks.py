"""`webhooks add`, `webhooks list`, `webhooks rotate` and `webhooks remove`."""

from datetime import timedelta
from typing import Annotated
from urllib.parse import urlsplit

import typer

from app.notices.message_types import MessageType

cli = typer.Typer(no_args_is_help=True, help="Add, list and remove the endpoints that are sent webhooks.")


def _web_address(url: str) -> str:
    from app.platform.settings import is_web_address

    if not is_web_address(url):
        raise typer.BadParameter("must look like https://HOST/PATH")
    return url


@cli.command()
def add(
    url: Annotated[str, typer.Argument(callback=_web_address, help="Where messages are posted.")],
    types: Annotated[
        list[MessageType] | None,
        typer.Option(
            "--type", metavar="TYPE", help=f"Send only these; repeat it. One of {', '.join(MessageType)}."
        ),
    ] = None,
    moved_min: Annotated[
        int, typer.Option(min=1, max=1440, help="Send pickup.changed once the time has moved this far.")
    ] = 5,
    ahead_min: Annotated[
        int, typer.Option(min=1, max=1440, help="Send pickup.approaching this long before the pickup.")
    ] = 15,
) -> None:
    """Add an endpoint, and print the secret that signs its messages. It is shown only this once."""
    from app.notices.endpoints import add_endpoint
    from app.platform.settings import load_settings
    from app.upgrade.schema import open_database

    with open_database(load_settings()).write() as session:
        wanted = types or list(MessageType)
        secret = add_endpoint(session, url=url, types=wanted, moved_min=moved_min, ahead_min=ahead_min)
    print(secret)


@cli.command("list")
def list_() -> None:
    """List the endpoints by id, URL, options and state."""
    from app.notices.endpoints import list_endpoints
    from app.platform.settings import load_settings
    from app.upgrade.schema import open_database

    with open_database(load_settings()).read() as session:
        for endpoint, waiting, failure in list_endpoints(session):
            types = "all types" if endpoint.types == list(MessageType) else ",".join(endpoint.types)
            options = f"{types}  moved {endpoint.moved_min} min  ahead {endpoint.ahead_min} min"
            state = f"{waiting} waiting" + (f": {failure}" if failure else "")
            state = "disabled: it answered 410" if endpoint.disabled else state
            print(f"{endpoint.id}  {_without_secrets(endpoint.url)}  {options}  {state}")


@cli.command()
def rotate(
    endpoint: Annotated[str, typer.Argument(help="The id from `webhooks list`, or the URL.")],
    overlap_hours: Annotated[
        int,
        typer.Option(min=0, max=720, help="The old secret signs too for so long. Give 0 if it has leaked."),
    ] = 24,
) -> None:
    """Give an endpoint a new secret, and print it. It is shown only this once."""
    from app.notices.endpoints import rotate_secret
    from app.platform.settings import load_settings
    from app.upgrade.schema import open_database

    with open_database(load_settings()).write() as session:
        secret = rotate_secret(session, id_or_url=endpoint, overlap=timedelta(hours=overlap_hours))
    print(secret)


@cli.command()
def remove(
    endpoint: Annotated[str, typer.Argument(help="The id from `webhooks list`, or the URL.")],
) -> None:
    """Remove an endpoint, and erase the messages that wait for it."""
    from app.notices.endpoints import remove_endpoint
    from app.platform.settings import load_settings
    from app.upgrade.schema import open_database

    with open_database(load_settings()).write() as session:
        removed = remove_endpoint(session, id_or_url=endpoint)
    print(f"Removed the endpoint {removed}.")


def _without_secrets(url: str) -> str:
    """A receiver's own password or token may be in it."""
    parts = urlsplit(url)
    return f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path}{'?…' if parts.query else ''}"
