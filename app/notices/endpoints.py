"""Adding, listing and removing endpoints."""

import base64
import secrets
from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import delete, func, or_, select
from sqlalchemy.orm import Session

from app.notices import outbox
from app.notices.message_types import MessageType
from app.notices.tables import EndpointRow, MessageRow
from app.platform.batches import insert_new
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
    endpoint_id, secret = secrets.token_hex(4), f"whsec_{base64.b64encode(secrets.token_bytes(32)).decode()}"
    fields = {"id": endpoint_id, "url": url, "secret": secret, "moved_min": moved_min, "ahead_min": ahead_min}
    if not insert_new(session, EndpointRow, fields | {"types": [t for t in MessageType if t in types]}):
        raise ConflictError(Fault("", "This URL is an endpoint already. To change it, remove it first."))
    # In the order in which a move between rounds locks them.
    current = select(RoundRow).where(RoundRow.end >= now()).order_by(RoundRow.id).with_for_update()
    for row in session.scalars(current).all():
        outbox.take_as_told(session, row=row, endpoint_id=endpoint_id)
    return secret


def list_endpoints(session: Session) -> list[Listed]:
    its = MessageRow.endpoint_id == EndpointRow.id
    waiting = select(func.count(MessageRow.id)).where(its)
    failure = select(MessageRow.failure).where(its, MessageRow.failure.is_not(None)).order_by(MessageRow.id)
    query = select(EndpointRow, waiting.scalar_subquery(), failure.limit(1).scalar_subquery())
    return [Listed(*found) for found in session.execute(query.order_by(EndpointRow.created_at))]


def remove_endpoint(session: Session, *, id_or_url: str) -> str:
    """With the messages that wait for it. Returns its id."""
    named = or_(EndpointRow.id == id_or_url, EndpointRow.url == id_or_url)
    endpoint_id = session.scalar(select(EndpointRow.id).where(named))
    if endpoint_id is None:
        cause = "There is no such endpoint. `microtransit webhooks list` shows their ids."
        raise NotFoundError(Fault("", cause))
    session.execute(delete(EndpointRow).filter_by(id=endpoint_id))
    return endpoint_id
