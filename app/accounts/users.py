"""The staff: adding, changing and removing users, and the one-time links by which they first get in."""

import re
import secrets
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from app.accounts.keys import digest_of, log_change
from app.accounts.tables import DriverTokenRow, InvitationRow, KeyRow, SessionRow, TokenRow, UserRow
from app.log.changes import Author
from app.platform.callers import StaffRole
from app.platform.columns import now
from solver.errors import ConflictError, Fault, InputError, NotFoundError

INVITATION_LIFETIME = timedelta(days=3)
_ADVISORY_LOCK = int.from_bytes(b"mt users")


class Invitation(NamedTuple):
    token: str
    expires_at: datetime

    def url(self, site: str) -> str:
        """The token follows the `#`, so it enters no log or referrer."""
        return f"{site.rstrip('/')}/#/welcome/{self.token}"


def lock(session: Session) -> None:
    """Before any change to users, so that two admins cannot remove each other. SQLite needs none."""
    if session.get_bind().dialect.name == "postgresql":
        session.execute(select(func.pg_advisory_xact_lock(_ADVISORY_LOCK)))


def any_exist(session: Session) -> bool:
    return session.scalar(select(UserRow.id).limit(1)) is not None


def list_users(session: Session) -> Sequence[UserRow]:
    return session.scalars(select(UserRow).order_by(UserRow.email)).all()


def with_email(session: Session, email: str) -> UserRow | None:
    return session.scalar(select(UserRow).filter_by(email=email.strip().lower()))


def lock_user(session: Session, id_or_email: str) -> UserRow:
    lock(session)
    if user := session.get(UserRow, id_or_email) or with_email(session, id_or_email):
        return user
    raise NotFoundError(Fault("", "There is no such user. `microtransit users list` shows them."))


def add_user(session: Session, by: Author, *, email: str, role: StaffRole, name: str | None) -> UserRow:
    email = email.strip().lower()
    # No mail is sent to it, so an address within the agency's own network will do.
    if not (email.isprintable() and re.fullmatch(r"[^\s@<>,;:]+@[^\s@<>,;:]+", email)):
        raise InputError(Fault("email", "must be one email address, such as name@example.org"))
    lock(session)
    if with_email(session, email):
        raise ConflictError(Fault("email", "belongs to a user already"))
    user = UserRow(email=email, key=KeyRow(id=secrets.token_hex(4), role=role, name=name or email))
    session.add(user)
    # The first admin's link must not come back to life if all users are removed.
    session.execute(delete(InvitationRow).filter_by(user_id=None))
    session.flush()
    _log(session, by, "user_added", user)
    return user


def change_user(
    session: Session, by: Author, user: UserRow, *, role: StaffRole | None, name: str | None
) -> None:
    if role not in (None, "admin"):
        keep_an_admin(session, without=user)
    wanted = role or user.key.role, name or user.key.name
    if wanted != (user.key.role, user.key.name):
        user.key.role, user.key.name = wanted
        _log(session, by, "user_changed", user)


def reset_user(session: Session, by: Author, user: UserRow) -> Invitation:
    """Ends every way in that they had, and gives a new one."""
    user.password_hash = user.issuer = user.subject = user.signed_in_at = None
    end_sessions(session, user)
    _log(session, by, "user_reset", user)
    return invite(session, user)


def remove_user(session: Session, by: Author, user: UserRow, *, end_driver_links: bool) -> None:
    """Their drivers' links are on vans' phones and printed sheets, so by default those last to their end."""
    keep_an_admin(session, without=user)
    session.execute(delete(TokenRow).filter_by(key_id=user.id))
    if end_driver_links:
        session.execute(delete(DriverTokenRow).filter_by(key_id=user.id))
    _log(session, by, "user_removed", user)
    session.delete(user)


def keep_an_admin(session: Session, *, without: UserRow) -> None:
    """One who has never signed in does not count, since their link may be lost or their address mistyped."""
    admins = [user for user in list_users(session) if user.key.role == "admin" and user.signed_in_at]
    if admins == [without]:
        cause = "This is the last admin who can sign in. Add another admin, and let them sign in first."
        raise ConflictError(Fault("", cause))


def end_sessions(session: Session, user: UserRow) -> None:
    session.execute(delete(SessionRow).filter_by(user_id=user.id))


def count_driver_links(session: Session) -> dict[str, int]:
    """By the id of whoever made them."""
    counts = select(DriverTokenRow.key_id, func.count()).group_by(DriverTokenRow.key_id)
    return dict(session.execute(counts).all())


def invite(session: Session, user: UserRow | None) -> Invitation:
    """Without a user, the link makes the first admin. It takes the place of any earlier link."""
    invitation = Invitation(secrets.token_hex(32), now() + INVITATION_LIFETIME)
    user_id = user.id if user else None
    session.execute(delete(InvitationRow).filter_by(user_id=user_id))
    session.add(
        InvitationRow(digest=digest_of(invitation.token), user_id=user_id, expires_at=invitation.expires_at)
    )
    return invitation


def invited(session: Session, token: str) -> UserRow | None:
    """None where the link is to make the first admin."""
    live = (
        select(InvitationRow.user_id)
        .filter_by(digest=digest_of(token))
        .where(InvitationRow.expires_at > now())
    )
    found = session.execute(live).first()
    if found and found.user_id:
        return session.get_one(UserRow, found.user_id)
    if found and not any_exist(session):
        return None
    raise NotFoundError(Fault("", "This link has been used or has expired. Ask an admin for another."))


def _log(session: Session, by: Author, kind: str, user: UserRow) -> None:
    log_change(session, by, kind, name=user.key.name, email=user.email, role=user.key.role)
