"""`keys create`, `keys list` and `keys revoke`."""

from typing import Annotated

import typer

from app.platform.callers import Role
from solver import limits

cli = typer.Typer(no_args_is_help=True, help="Create, list and revoke API keys.")


def printable(name: str) -> str:
    if len(name) > limits.MAX_NAME_LENGTH or not name.isprintable():
        raise typer.BadParameter(f"must be at most {limits.MAX_NAME_LENGTH} printable characters")
    return name


@cli.command()
def create(
    role: Annotated[Role, typer.Option(help="What the key may do.")],
    name: Annotated[str, typer.Option(callback=printable, help="Whose it is, for `keys list`.")] = "",
) -> None:
    """Print a new key. It is stored hashed, so this is the only time that it is shown."""
    from app.accounts.keys import create_key
    from app.log.changes import COMMAND_LINE
    from app.platform.settings import load_settings
    from app.upgrade.schema import open_database

    with open_database(load_settings()).write() as session:
        key = create_key(session, role=role, name=name, by=COMMAND_LINE)
    print(key)


@cli.command("list")
def list_() -> None:
    """List the keys by id, role, date, state and name."""
    from app.accounts.keys import list_keys
    from app.platform.settings import load_settings
    from app.upgrade.schema import open_database

    with open_database(load_settings()).read() as session:
        for key in list_keys(session):
            state = "revoked" if key.revoked_at else "active"
            print(f"{key.id}  {key.role:10}  {key.created_at:%Y-%m-%d}  {state:7}  {key.name}".rstrip())


@cli.command()
def revoke(key: Annotated[str, typer.Argument(help="The id from `keys list`, or the key itself.")]) -> None:
    """Revoke a key, and every rider token that it minted, at once."""
    from app.accounts.keys import revoke_key
    from app.log.changes import COMMAND_LINE
    from app.platform.settings import load_settings
    from app.upgrade.schema import open_database

    with open_database(load_settings()).write() as session:
        revoked = revoke_key(session, key_or_id=key, by=COMMAND_LINE)
    print(f"Revoked the {revoked.role} key {revoked.id}.")
