"""`users add`, `users list`, `users reset` and `users remove`."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli.files import tell
from app.cli.keys import printable
from app.platform.callers import StaffRole

if TYPE_CHECKING:
    from sqlalchemy.orm import Session

    from app.accounts.users import Invitation

cli = typer.Typer(no_args_is_help=True, help="Add, list, reset and remove the people who sign in.")
Email = Annotated[str, typer.Argument(callback=printable, help="The address by which they sign in.")]
_DEFAULT_SITE = "http://127.0.0.1:8000"


@cli.command()
def add(
    email: Email,
    role: Annotated[StaffRole, typer.Option(help="What they may do.")],
    name: Annotated[
        str, typer.Option(callback=printable, help="For the history; by default the address.")
    ] = "",
) -> None:
    """Add a user, and print the one-time link on which they choose a password."""
    from app.accounts import users
    from app.log.changes import COMMAND_LINE

    with _transaction() as session:
        user = users.add_user(session, COMMAND_LINE, email=email, role=role, name=name.strip())
        invitation = users.invite(session, user)
    _print_link(user.email, invitation)


@cli.command("list")
def list_() -> None:
    """List the users by address, role, last sign-in and name."""
    from app.accounts import users

    with _transaction() as session:
        found = users.list_users(session)
    width = max((len(user.email) for user in found), default=0)
    for user in found:
        seen = f"{user.signed_in_at:%Y-%m-%d}" if user.signed_in_at else "invited"
        name = "" if user.key.name == user.email else user.key.name
        print(f"{user.email:{width}}  {user.key.role:10}  {seen:10}  {name}".rstrip())


@cli.command()
def reset(email: Email) -> None:
    """End a user's password and sessions, and print a new one-time link."""
    from app.accounts import users
    from app.log.changes import COMMAND_LINE

    with _transaction() as session:
        user = users.lock_user(session, email)
        invitation = users.reset_user(session, COMMAND_LINE, user)
    _print_link(user.email, invitation)


@cli.command()
def remove(
    email: Email,
    end_driver_links: Annotated[
        bool, typer.Option("--end-driver-links", help="Also end the drivers' links that they made.")
    ] = False,
) -> None:
    """Remove a user, and end their sessions at once. The history keeps their name."""
    from app.accounts import users
    from app.log.changes import COMMAND_LINE

    with _transaction() as session:
        user = users.lock_user(session, email)
        users.remove_user(session, COMMAND_LINE, user, end_driver_links=end_driver_links)
    print(f"Removed {user.email}.")


@contextmanager
def _transaction() -> Iterator["Session"]:
    from app.platform.settings import load_settings
    from app.upgrade.schema import open_database

    with closing(open_database(load_settings())) as database, database.write() as session:
        yield session


def _print_link(email: str, invitation: "Invitation") -> None:
    from app.platform.settings import load_settings

    site = load_settings().public_url
    tell(f"Give {email} this link. It works once, until {invitation.expires_at:%Y-%m-%d %H:%M} UTC.")
    if site is None:
        tell(f"If the service is not at {_DEFAULT_SITE}, put its address in place of that.")
    print(invitation.url(site or _DEFAULT_SITE))
