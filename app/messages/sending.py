"""Words and sends the outbox's messages to riders: their news, and their codes for signing in."""

import asyncio
import json
import logging
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

from fastapi import HTTPException
from sqlalchemy.orm import Session

from app.accounts.throttle import Throttle
from app.directory.riders import read_riders
from app.messages import stopping, told, transport
from app.messages.news import TOPICS
from app.messages.queueing import is_change, to_send
from app.messages.senders import SENDERS, Contact
from app.messages.told import Item
from app.messages.transport import NotSent
from app.messages.wording import Line, Writer
from app.notices import deliveries
from app.notices.deliveries import DeliveryFailure
from app.notices.tables import EndpointRow, MessageRow
from app.platform.columns import Json, now
from app.platform.database import Database
from app.platform.settings import Settings
from app.zones.rules import RULES

log = logging.getLogger(__name__)
_CODES_TO_STRANGERS = Throttle("codes to strangers", most=60, window=timedelta(hours=1))
"""For the whole agency, which pays for each."""
_RECEIPT_WAITS_S = (60, 600)


@dataclass(frozen=True)
class RiderSender:
    """Delivers for the outbox's endpoints `text` and `email`."""

    settings: Settings
    database: Database

    async def __call__(self, _: EndpointRow, messages: Sequence[MessageRow]) -> list[DeliveryFailure | None]:
        return await asyncio.gather(*map(self._deliver, messages))

    async def _deliver(self, message: MessageRow) -> DeliveryFailure | None:
        body = json.loads(message.body)
        if message.expires_at and message.expires_at <= now():
            return None
        steps = {"news": self._send_news, "code": self._send_code, "receipt": self._check_receipt}
        try:
            await steps[body["type"]](body)
        except NotSent as error:
            return DeliveryFailure(str(error)) if error.cause == "sender_failing" else None
        except Exception:
            log.exception("cannot send a message")  # The others of its batch must not be sent twice.
            return DeliveryFailure("the server's log says why")
        return None

    async def _send_news(self, body: Json) -> None:
        rider_id = body["rider_id"]
        with self.database.write() as session:
            rider, senders = read_riders(session, [rider_id], lock=True).get(rider_id), SENDERS.read(session)
            if rider is None or not senders.channels:
                return
            items = to_send(
                session, senders, rider, told.news_by_rider(session, senders, [rider_id])[rider_id]
            )
            if not items or not (contact := senders.chosen_contact(rider)):
                told.forget_failed_tries(session, rider_id=rider_id)
                return
            lines = [Line(item.kind, item.known) for item in items if item.kind]
            by_email = contact.channel == "email"
            stop_url = stopping.link(session, self.settings, rider_id=rider_id) if by_email else None
        letter = Writer(self.settings, senders, rider.language).news(
            rider.name, lines, contact.channel, stop_url
        )
        try:
            sid = await transport.send(senders, contact, letter, self.settings.webhook_timeout_s)
        except NotSent as error:
            self._record(rider_id, items, error=error)
            raise
        self._record(rider_id, items, sid=sid)

    def _record(
        self, rider_id: str, items: Sequence[Item], *, sid: str | None = None, error: NotSent | None = None
    ) -> None:
        """By the time that a dispatcher could call, a van that was near has come."""
        lasting = [item for item in items if item.kind and TOPICS[item.kind] != "near"]
        with self.database.write() as session:
            if not read_riders(session, [rider_id], lock=True):
                return
            told.forget_failed_tries(session, rider_id=rider_id)
            if error is None:
                told.take_as_told(session, [i if i in lasting else i._replace(kind=None) for i in items])
            else:
                if error.cause != "sender_failing":
                    told.take_as_told(session, [item._replace(kind=None) for item in items])
                missed = list(filter(is_change, items)) if error.cause == "opted_out" else lasting
                told.take_as_missed(session, missed, error.cause)
            if sid and lasting:
                trips = {item.trip_id: item.kind for item in lasting}
                body = {"type": "receipt", "rider_id": rider_id, "sid": sid, "trips": trips, "looks": 0}
                _queue_receipt(session, body)

    async def _check_receipt(self, body: Json) -> None:
        """A provider takes a text for a landline or a dead phone, and says only later that it failed."""
        with self.database.read() as session:
            provider = SENDERS.read(session).text
        if provider is None:
            return
        fate = await transport.fate_of_text(provider, body["sid"], self.settings.webhook_timeout_s)
        with self.database.write() as session:
            if fate == "delivered" or not read_riders(session, [body["rider_id"]], lock=True):
                return
            if fate in ("undelivered", "failed"):
                for trip_id, kind in body["trips"].items():
                    told.take_back(session, rider_id=body["rider_id"], trip_id=trip_id, kind=kind)
            elif body["looks"] + 1 < len(_RECEIPT_WAITS_S):
                _queue_receipt(session, body | {"looks": body["looks"] + 1})

    async def _send_code(self, body: Json) -> None:
        """Only here is it asked who is a rider, so that neither an answer nor its timing can tell."""
        contact = Contact(*body["contact"])
        with self.database.read() as session:
            senders, may_sign_up = SENDERS.read(session), RULES.read(session).open_sign_up
            is_rider = bool(senders.riders_at(session, contact))
        if is_rider or (may_sign_up and not senders.is_abroad(contact) and self._admits_stranger()):
            letter = Writer(self.settings, senders, body["language"]).code(body["code"], body["minutes"])
            await transport.send(senders, contact, letter, self.settings.webhook_timeout_s)

    def _admits_stranger(self) -> bool:
        try:
            _CODES_TO_STRANGERS.count(self.database, "")
        except HTTPException:
            log.warning("too many strangers have asked for a code within the hour; this one gets none")
            return False
        return True


def _queue_receipt(session: Session, body: Json) -> None:
    wait_s, until = _RECEIPT_WAITS_S[body["looks"]], now() + timedelta(hours=1)
    deliveries.queue_once(session, "text", body["sid"], body, wait_s=wait_s, until=until)
