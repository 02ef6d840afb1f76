"""Adding, listing and removing endpoints, and changing their secrets."""

import base64
import secrets
from collections.abc import Collection
from datetime import timedelta
from typing import NamedTuple

from sqlalchemy import delete, func, or_, select, update
from sqlalchemy.orm import Session

from app.notices import outbox
from app.notices.message_types import MessageType
from app.notices.tables import EndpointRow, MessageRow
from app.platform.batches import insert_missing, insert_new
from app.platform.columns import now
from app.rounds.tables import RoundRow
from solver.errors import ConflictError, Fault, NotFoundError


class Listed(NamedTuple):
    endpoint: EndpointRow
    waiting: int
    failure: str | None
    """Why the oldest message that has failed did."""


def add_endpoint(
    session: Session, *, url: str, types: Collection[MessageType], moved_min: int, ahead_min: int
) -> str:
    """Returns its secret."""
    endpoint_id, secret = secrets.token_hex(4), _new_secret()
    fields = {"id": endpoint_id, "url": url, "secret": secret, "moved_min": moved_min, "ahead_min": ahead_min}
    if not insert_new(session, EndpointRow, fields | {"types": [t for t in MessageType if t in types]}):
        raise ConflictError(Fault("", "This URL is an endpoint already. To change it, remove it first."))
    # In the order in which a move between rounds locks them.
    current = select(RoundRow).where(RoundRow.end >= now()).order_by(RoundRow.id).with_for_update()
    for row in session.scalars(current).all():
        outbox.take_as_told(session, row=row, endpoint_id=endpoint_id)
    return secret


def open_channels(session: Session, channels: Collection[str]) -> None:
    """What waits for one of them is tried again at once. What waits for any other is erased."""
    unused = {"secret": "", "types": [], "moved_min": 0, "ahead_min": 0, "is_channel": True}
    insert_missing(session, EndpointRow, [{"id": name, "url": f"{name}:"} | unused for name in channels])
    session.execute(delete(EndpointRow).where(EndpointRow.is_channel, EndpointRow.id.not_in(channels)))
    session.execute(update(EndpointRow).where(EndpointRow.is_channel).values(paused_until=now()))
    failed = MessageRow.endpoint_id.in_(channels), MessageRow.failure.is_not(None)
    session.execute(update(MessageRow).where(*failed).values(due_at=now(), failure=None))


def list_endpoints(session: Session, *, channels: bool = False) -> list[Listed]:
    its = MessageRow.endpoint_id == EndpointRow.id
    waiting = select(func.count(MessageRow.id)).where(its)
    failure = select(MessageRow.failure).where(its, MessageRow.failure.is_not(None)).order_by(MessageRow.id)
    query = select(EndpointRow, waiting.scalar_subquery(), failure.limit(1).scalar_subquery())
    query = query.where(EndpointRow.is_channel == channels)
    return [Listed(*found) for found in session.execute(query.order_by(EndpointRow.created_at))]


def rotate_secret(session: Session, *, id_or_url: str, overlap: timedelta) -> str:
    """Returns the new one. The old one signs too for `overlap`, so that the receiver can change over."""
    endpoint = _find_endpoint(session, id_or_url)
    endpoint.old_secret, endpoint.old_secret_until = endpoint.secret, now() + overlap
    endpoint.secret = _new_secret()
    return endpoint.secret


def remove_endpoint(session: Session, *, id_or_url: str) -> str:
    """With the messages that wait for it. Returns its id."""
    endpoint_id = _find_endpoint(session, id_or_url).id
    session.execute(delete(EndpointRow).filter_by(id=endpoint_id))
    return endpoint_id


def _find_endpoint(session: Session, id_or_url: str) -> EndpointRow:
    named = or_(EndpointRow.id == id_or_url, EndpointRow.url == id_or_url)
    if endpoint := session.scalar(select(EndpointRow).where(named, ~EndpointRow.is_channel)):
        return endpoint
    raise NotFoundError(Fault("", "There is no such endpoint. `microtransit webhooks list` shows their ids."))


def _new_secret() -> str:
    return f"whsec_{base64.b64encode(secrets.token_bytes(32)).decode()}"
