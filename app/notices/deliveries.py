"""What a sender may do with the messages that wait. It waits for no lock on one, so senders may race."""

import json
import uuid
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy import ColumnElement, delete, select, update
from sqlalchemy.orm import Session, aliased

from app.notices.tables import EndpointRow, MessageRow
from app.platform.columns import Json, now

AT_ONCE = 8
GIVE_UP_AFTER = timedelta(days=3)
_LONGEST_PAUSE_S, _PAUSE_WHEN_DOWN_S = 300, 5
_earlier = aliased(MessageRow)
_OVERTAKES = (
    select(_earlier.id)
    .where(_earlier.round_id == MessageRow.round_id, _earlier.request_id == MessageRow.request_id)
    .where(_earlier.endpoint_id == MessageRow.endpoint_id, _earlier.id < MessageRow.id)
    .exists()
)


class DeliveryFailure(NamedTuple):
    cause: str
    """It holds nothing of the message, the URL or the reply, so it may be logged."""
    retry_after_s: float = 0
    gone: bool = False
    overloaded: bool = False


def queue_once(
    session: Session, channel: str, subject: str, body: Json, *, wait_s: float, until: datetime | None = None
) -> None:
    """For a channel to riders. An untried message on that subject will do in its place, and is hurried."""
    due_at = now() + timedelta(seconds=wait_s)
    about = {"round_id": "", "request_id": subject, "endpoint_id": channel}
    untried = select(MessageRow).filter_by(**about, attempts=0).with_for_update(skip_locked=True)
    if waiting := session.scalar(untried):
        waiting.due_at = min(waiting.due_at, due_at)
    else:
        times = {"created_at": now(), "due_at": due_at, "expires_at": until}
        session.add(MessageRow(webhook_id=new_message_id(), body=json.dumps(body), **about, **times))


def withdraw_subject(session: Session, subject: str) -> None:
    session.execute(delete(MessageRow).filter_by(round_id="", request_id=subject))


def new_message_id() -> str:
    return f"msg_{uuid.uuid4().hex}"


def endpoints_with_work(session: Session) -> Sequence[EndpointRow]:
    work = select(MessageRow.id).where(MessageRow.endpoint_id == EndpointRow.id, _is_due()).exists()
    return session.scalars(select(EndpointRow).where(_is_open(), work)).all()


def claim(session: Session, *, endpoint_id: str, lease_s: float) -> Sequence[MessageRow]:
    """The next to send. Of those about one request, or about the round itself, only the oldest can be.

    An endpoint that was overloaded gets one at a time, until it has recovered.
    """
    overloads = session.scalar(select(EndpointRow.overloads).where(EndpointRow.id == endpoint_id, _is_open()))
    if overloads is None:
        return ()
    due = select(MessageRow).where(MessageRow.endpoint_id == endpoint_id, _is_due())
    first = due.order_by(MessageRow.due_at, MessageRow.id).limit(1 if overloads else AT_ONCE)
    messages = session.scalars(first.with_for_update(skip_locked=True)).all()
    for message in messages:
        message.attempts, message.due_at = message.attempts + 1, now() + timedelta(seconds=lease_s)
    return messages


def record(session: Session, *, endpoint_id: str, outcomes: Mapping[int, DeliveryFailure | None]) -> None:
    """By the messages' ids; None for one that was delivered."""
    failures = [failure for failure in outcomes.values() if failure]
    endpoint = update(EndpointRow).filter_by(id=endpoint_id)
    if any(failure.gone for failure in failures):
        session.execute(endpoint.values(disabled=True))
        _erase(session, MessageRow.endpoint_id == endpoint_id)
        return
    pauses_s = [failure.retry_after_s for failure in failures]
    if any(failure.overloaded for failure in failures):
        session.execute(endpoint.values(overloads=EndpointRow.overloads + 1))
        overloads = session.scalars(select(EndpointRow.overloads).filter_by(id=endpoint_id))
        pauses_s += map(_pause_s, overloads)
    elif len(failures) < len(outcomes):
        session.execute(endpoint.where(EndpointRow.overloads > 0).values(overloads=0))
    if pause_s := max([*pauses_s, _PAUSE_WHEN_DOWN_S if len(failures) == AT_ONCE else 0]):
        until = now() + timedelta(seconds=pause_s)
        session.execute(endpoint.where(EndpointRow.paused_until < until).values(paused_until=until))
    sent = select(MessageRow).where(MessageRow.id.in_(outcomes)).with_for_update(skip_locked=True)
    for message in session.scalars(sent).all():
        if failure := outcomes[message.id]:
            pause = timedelta(seconds=_pause_s(message.attempts))
            message.failure, message.due_at = failure.cause, now() + pause
        else:
            session.delete(message)


def give_up_old_messages(session: Session) -> int:
    _erase(session, MessageRow.expires_at <= now())
    return _erase(session, MessageRow.created_at < now() - GIVE_UP_AFTER)


def _pause_s(failures: int) -> int:
    return min(1 << failures, _LONGEST_PAUSE_S)


def _erase(session: Session, condition: ColumnElement[bool]) -> int:
    free = select(MessageRow.id).where(condition).with_for_update(skip_locked=True)
    return session.connection().execute(delete(MessageRow).where(MessageRow.id.in_(free))).rowcount


def _is_open() -> ColumnElement[bool]:
    return ~EndpointRow.disabled & (EndpointRow.paused_until <= now())


def _is_due() -> ColumnElement[bool]:
    return (MessageRow.due_at <= now()) & ~_OVERTAKES
