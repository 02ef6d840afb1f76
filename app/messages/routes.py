"""Setting up and testing the senders, and the riders whom they could not reach."""

import asyncio
from itertools import groupby
from typing import Annotated

from fastapi import Body
from pydantic import AwareDatetime

from app.directory.rider import Channel
from app.directory.riders import find_rider, read_riders
from app.log.clashes import ThisSeen
from app.messages import told, transport
from app.messages.news import Kind, Known
from app.messages.senders import SENDERS, Senders
from app.messages.tables import RiderToldRow
from app.messages.told import Cause
from app.messages.wording import Line, Writer
from app.notices import endpoints
from app.platform.columns import Json
from app.platform.http.access import BOOKER, DISPATCHER
from app.platform.http.dependencies import ThisCall, Transaction
from app.platform.http.routing import v1_router
from app.trips.schemas import shown_with
from solver.documents.fields import Document, Name
from solver.documents.plan import Result

router = v1_router("messages")
_MISSED: Json = {
    "trip": "9c1f4e7a2b6d8035",
    "kind": "cancelled",
    "cause": "undelivered",
    "time": "2027-03-03T08:30:00-06:00",
    "words": "Wed, Mar 3, pickup 08:30 to 08:45, from 12 Elm St, to Dialysis Center.",
}
_UNREACHED = {"rider_id": "u-17", "name": "Mary Johnson", "phone": "312-555-0142", "language": "en"}


class Recipient(Document):
    to: Name
    """A phone number or an email address."""


class Tested(Result):
    model_config = shown_with({"sent": False, "failure": "the mail server answered 554"})

    sent: bool
    """The mail server or the text provider has taken it."""
    failure: str | None = None


class Missed(Result):
    trip: str
    kind: Kind
    cause: Cause
    """While it is `sender_failing`, the message is tried again."""
    time: AwareDatetime
    """Of the trip."""
    words: str
    """The trip, as the message described it."""


class UnreachedRider(Result):
    rider_id: str
    name: str
    phone: str | None
    language: str
    missed: list[Missed]


class Unreached(Result):
    model_config = shown_with({"items": [_UNREACHED | {"missed": [_MISSED]}], "failing": {}})

    items: list[UnreachedRider]
    """The one with the soonest trip comes first."""
    failing: dict[Channel, str]
    """What is wrong with each sender whose messages wait to be tried again."""


@router.get("/messages/senders", dependencies=[DISPATCHER])
def read_senders(call: ThisCall) -> Senders:
    """Passwords are masked, and keep their value when they are sent back so."""
    return SENDERS.show(call)


@router.put("/messages/senders", dependencies=[DISPATCHER])
def set_senders(
    senders: Annotated[Senders, Body(examples=[{"agency_name": "Valley Transit", "remind_at": "18:30"}])],
    call: ThisCall,
    seen: ThisSeen,
) -> Senders:
    """With the first sender, riders hear of what happens from then on, and not of earlier bookings."""
    had_one = bool(SENDERS.lock(call.session).channels)
    saved = SENDERS.save(call, senders, seen)
    endpoints.open_channels(call.session, saved.channels)
    if saved.channels and not had_one:
        told.start_afresh(call.session)
    return saved


@router.post("/messages/test", dependencies=[DISPATCHER])
def send_test_message(
    recipient: Annotated[Recipient, Body(examples=[{"to": "office@example.org"}])], call: ThisCall
) -> Tested:
    """Sends one message at once, by the saved sender, and says what was wrong if that failed."""
    settings, senders = call.service.settings, SENDERS.read(call.session)
    contact, letter = senders.read_contact(recipient.to, "to"), Writer(settings, senders, "en").test()
    try:
        call.outside_transaction(
            lambda: asyncio.run(transport.send(senders, contact, letter, settings.webhook_timeout_s))
        )
    except transport.NotSent as error:
        return Tested(sent=False, failure=str(error))
    return Tested(sent=True)


@router.get("/messages/unreached", dependencies=[BOOKER])
def list_unreached_riders(call: ThisCall) -> Unreached:
    """Those who have not had news of a coming trip. Of one who takes no messages, only changes count."""
    session, senders = call.session, SENDERS.read(call.session)
    rows = told.read_missed(session)
    riders, writer = (
        read_riders(session, {row.rider_id for row in rows}),
        Writer(call.service.settings, senders, "en"),
    )
    items = [
        UnreachedRider(
            rider_id=rider_id,
            **riders[rider_id].model_dump(include={"name", "phone"}),
            language=riders[rider_id].language,
            missed=[_missed(row, writer) for row in own],
        )
        for rider_id, own in groupby(rows, key=lambda row: row.rider_id)
    ]
    failing = {each.endpoint.id: each.failure for each in endpoints.list_endpoints(session, channels=True)}
    return Unreached(
        items=sorted(items, key=lambda item: item.missed[0].time),
        failing={channel: failure for channel in senders.channels if (failure := failing.get(channel))},
    )


@router.delete("/messages/unreached/{rider_id}", dependencies=[BOOKER], status_code=204)
def mark_rider_told(rider_id: str, session: Transaction) -> None:
    """Somebody has phoned them, so they leave the list. What was still being tried is not sent."""
    find_rider(session, rider_id=rider_id, lock=True)
    told.take_missed_as_told(session, rider_id=rider_id)


def _missed(row: RiderToldRow, writer: Writer) -> Missed:
    known = Known.model_validate(row.missed_known)
    missed = Missed.model_validate(
        {"trip": row.trip_id, "kind": row.missed, "cause": row.cause, "time": known.starts, "words": ""}
    )
    return missed.model_copy(update={"words": writer.trip(Line(missed.kind, known))})
