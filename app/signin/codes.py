"""Hands out and checks the codes and links by which riders sign in."""

import secrets
from datetime import datetime, timedelta

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.accounts.keys import digest_of
from app.directory.rider import Language, Rider
from app.messages.senders import SENDERS, Contact
from app.notices import deliveries
from app.platform.batches import upsert
from app.platform.columns import now
from app.platform.database import QUEUED
from app.platform.words import digits
from app.signin.tables import CodeRow, LinkRow
from solver.errors import Fault, InputError
from solver.wording import Sentence

_CODE_MIN, _MOST_WRONG_TRIES = 10, 5
_LINK_LASTS, _RETRY_LASTS = timedelta(days=7), timedelta(hours=1)
_AHEAD_OF_OTHERS_S = -24 * 3600
"""A code must not wait behind an evening's reminders."""
WRONG_CODE = Fault("code", Sentence("is not the code that was sent", "wrong_code"))
_CODE_EXPIRED = Fault("code", Sentence("no longer works; ask for a new one", "code_expired"))
_LINK_EXPIRED = Fault("link", Sentence("has been used, or is too old; ask for a new one", "link_expired"))


def send_code(session: Session, contact: Contact, language: Language) -> tuple[str, datetime]:
    """Returns the attempt's secret and its end. It does the same for a rider as for a stranger."""
    attempt, code = secrets.token_urlsafe(24), f"{secrets.randbelow(10**6):06}"
    expires_at = now() + timedelta(minutes=_CODE_MIN)
    digests = {"attempt": digest_of(attempt), "digest": digest_of(attempt + code)}
    session.add(CodeRow(**digests, **contact._asdict(), language=language, expires_at=expires_at))
    body = {"type": "code", "contact": contact, "code": code, "minutes": _CODE_MIN, "language": language}
    deliveries.withdraw_subject(session, _subject(contact.address))
    deliveries.queue_once(
        session, contact.channel, _subject(contact.address), body, wait_s=_AHEAD_OF_OTHERS_S, until=expires_at
    )
    session.info[QUEUED] = True
    return attempt, expires_at


def check_code(session: Session, *, attempt: str, code: str) -> CodeRow:
    """A wrong try is committed here, since the refusal rolls the rest back. The lock makes tries queue."""
    row = session.scalar(select(CodeRow).filter_by(attempt=digest_of(attempt)).with_for_update())
    if row is None or row.expires_at <= now() or row.wrong_tries >= _MOST_WRONG_TRIES:
        raise InputError(_CODE_EXPIRED)
    if not secrets.compare_digest(row.digest, digest_of(attempt + digits(code))):
        row.wrong_tries += 1
        session.commit()
        raise InputError(WRONG_CODE if row.wrong_tries < _MOST_WRONG_TRIES else _CODE_EXPIRED)
    return row


def make_link(session: Session, *, rider_id: str) -> tuple[str, datetime]:
    """Returns its secret and its end. It takes the place of the rider's earlier one."""
    secret, expires_at = secrets.token_urlsafe(24), now() + _LINK_LASTS
    upsert(session, LinkRow, [{"rider_id": rider_id, "digest": digest_of(secret), "expires_at": expires_at}])
    return secret, expires_at


def use_link(session: Session, *, secret: str, attempt: str | None) -> str:
    """Returns its rider's id. The answer may be lost, so the same `attempt` can use it again for a while."""
    unused, taken = digest_of(secret), digest_of(f"{secret} {attempt or ''}")
    live = select(LinkRow).where(LinkRow.digest.in_((unused, taken)), LinkRow.expires_at > now())
    if (row := session.scalar(live.with_for_update())) is None:
        raise InputError(_LINK_EXPIRED)
    if attempt:
        row.digest, row.expires_at = taken, min(row.expires_at, now() + _RETRY_LASTS)
    else:
        session.delete(row)
    return row.rider_id


def end_link(session: Session, *, rider_id: str) -> None:
    session.execute(delete(LinkRow).filter_by(rider_id=rider_id))


def forget_rider(session: Session, rider: Rider) -> None:
    for address in filter(None, (rider.email, SENDERS.read(session).phone_number(rider.phone))):
        session.execute(delete(CodeRow).filter_by(address=address))
        deliveries.withdraw_subject(session, _subject(address))


def erase_expired(session: Session) -> None:
    for table in (CodeRow, LinkRow):
        session.execute(delete(table).where(table.expires_at <= now()))


def _subject(address: str) -> str:
    return f"code {address}"
