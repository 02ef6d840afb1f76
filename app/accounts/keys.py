"""Keys, and riders' and drivers' tokens. All are 256 random bits, so a plain hash is enough to keep."""

import hashlib
import secrets
from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import bindparam, delete, or_, select
from sqlalchemy.orm import Session

from app.accounts.tables import DriverTokenRow, InvitationRow, KeyRow, SessionRow, TokenRow, UserRow
from app.log.changes import SERVICE, Author, Entry, add_change
from app.platform.callers import Caller, Role
from app.platform.columns import now
from app.platform.fast_reads import FastReads
from app.rounds.clock import OVERTIME
from app.rounds.tables import RoundRow
from solver.errors import Fault, NotFoundError

_KEY_PREFIX = "mt_"
_TOKEN_PREFIX = "mtr_"
_DRIVER_PREFIX = "mtd_"
SESSION_PREFIX = "mts_"
_KEYS = select(KeyRow).where(KeyRow.digest.is_not(None))
_LIVE_SESSION = (
    select(KeyRow.id.label("key_id"), KeyRow.role, KeyRow.name, UserRow.email)
    .join_from(SessionRow, UserRow)
    .join(KeyRow)
    .where(SessionRow.digest == bindparam("digest"), SessionRow.expires_at > bindparam("now"))
)
_LIVE_KEY = select(KeyRow.id, KeyRow.role, KeyRow.name).where(
    KeyRow.digest == bindparam("digest"), KeyRow.revoked_at.is_(None)
)
_LIVE_TOKEN = (
    select(TokenRow.key_id, TokenRow.rider_id)
    .outerjoin(KeyRow)
    .where(TokenRow.digest == bindparam("digest"), TokenRow.expires_at > bindparam("now"))
    .where(KeyRow.revoked_at.is_(None))
)
_LIVE_DRIVER = (
    select(DriverTokenRow.key_id, DriverTokenRow.round_id, DriverTokenRow.vehicle)
    .join(KeyRow)
    .join(RoundRow)
    .where(DriverTokenRow.digest == bindparam("digest"), RoundRow.end > bindparam("over"))
    .where(KeyRow.revoked_at.is_(None))
)


def create_key(session: Session, *, role: Role, name: str = "", by: Author = SERVICE) -> str:
    """The key, which starts with its id. It cannot be read back."""
    key_id = secrets.token_hex(4)
    key = f"{_KEY_PREFIX}{key_id}_{secrets.token_urlsafe(32)}"
    session.add(KeyRow(id=key_id, digest=digest_of(key), role=role, name=name))
    log_change(session, by, "key_created", name=name or key_id, role=role)
    return key


def id_of(key: str) -> str:
    return key.split("_")[1]


def list_keys(session: Session) -> Sequence[KeyRow]:
    return session.scalars(_KEYS.order_by(KeyRow.created_at)).all()


def revoke_key(session: Session, *, key_or_id: str, by: Author = SERVICE) -> KeyRow:
    key = session.scalar(_KEYS.where(or_(KeyRow.id == key_or_id, KeyRow.digest == digest_of(key_or_id))))
    if key is None:
        raise NotFoundError(Fault("", "There is no such key. `microtransit keys list` shows their ids."))
    if key.revoked_at is None:
        key.revoked_at = now()
        log_change(session, by, "key_revoked", name=key.name or key.id, role=key.role)
    return key


def log_change(session: Session, by: Author, kind: str, **facts: str) -> None:
    """In the history that admins read: of users and keys, and of erasures, which leave no other."""
    add_change(session, by, kind, [Entry("staff", "", kind, None, {}, facts)])


def mint_token(session: Session, *, key_id: str | None, rider_id: str, expires_at: datetime) -> str:
    token = f"{_TOKEN_PREFIX}{secrets.token_urlsafe(32)}"
    session.add(TokenRow(digest=digest_of(token), key_id=key_id, rider_id=rider_id, expires_at=expires_at))
    return token


def mint_driver_token(session: Session, *, key_id: str, round_id: str, vehicle: str) -> str:
    token = f"{_DRIVER_PREFIX}{secrets.token_urlsafe(32)}"
    session.add(DriverTokenRow(digest=digest_of(token), key_id=key_id, round_id=round_id, vehicle=vehicle))
    return token


def revoke_rider_tokens(session: Session, *, rider_id: str, token: str | None = None) -> None:
    """That one, or all of them."""
    tokens = delete(TokenRow).filter_by(rider_id=rider_id)
    session.execute(tokens.filter_by(digest=digest_of(token)) if token else tokens)


def revoke_driver_tokens(session: Session, *, round_id: str, vehicle: str) -> int:
    tokens = delete(DriverTokenRow).filter_by(round_id=round_id, vehicle=vehicle)
    return session.connection().execute(tokens).rowcount


def erase_expired_tokens(session: Session) -> None:
    for table in (TokenRow, SessionRow, InvitationRow):
        session.execute(delete(table).where(table.expires_at <= now()))
    over = select(RoundRow.id).where(RoundRow.id == DriverTokenRow.round_id, RoundRow.end <= now() - OVERTIME)
    session.execute(delete(DriverTokenRow).where(over.exists()))


async def identify(fast_reads: FastReads, secret: str) -> Caller | None:
    if secret.startswith(_TOKEN_PREFIX):
        found = await fast_reads.read(_LIVE_TOKEN, digest=digest_of(secret), now=now())
        return Caller(found[0]["key_id"] or "", "rider", found[0]["rider_id"]) if found else None
    if secret.startswith(_DRIVER_PREFIX):
        found = await fast_reads.read(_LIVE_DRIVER, digest=digest_of(secret), over=now() - OVERTIME)
        return Caller(role="driver", **found[0]) if found else None
    if secret.startswith(SESSION_PREFIX):
        found = await fast_reads.read(_LIVE_SESSION, digest=digest_of(secret), now=now())
        return Caller(**found[0]) if found else None
    found = await fast_reads.read(_LIVE_KEY, digest=digest_of(secret))
    return Caller(found[0]["id"], found[0]["role"], name=found[0]["name"]) if found else None


def digest_of(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
