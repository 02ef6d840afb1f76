"""What a rider may see and change of their own record."""

from typing import Annotated, Any, Self

from fastapi import Body
from sqlalchemy.orm import Session

from app.booking.schemas import Patch
from app.directory.rider import Channel, Language, NotifyBy, Rider, Topic
from app.directory.riders import find_rider
from app.messages.senders import SENDERS
from app.orders.revisions import ThisReviser
from app.platform.http.access import OWN_TOKEN
from app.platform.http.dependencies import ThisCall
from app.platform.http.routing import v1_router
from app.riders.service import change_rider
from app.trips.schemas import shown_with
from solver.documents.load import Load
from solver.documents.location import Location
from solver.documents.plan import Result
from solver.errors import ConflictError, Fault
from solver.wording import Sentence

router = v1_router("riders' sign-in")
EXAMPLE: dict[str, Any] = {
    "id": "u-204",
    "name": "Mary Johnson",
    "phone": "312-555-0142",
    "email": "mary@example.org",
    "home": {"label": "12 Elm St", "lat": 41.895, "lon": -87.77},
    "load": {"booked": 1},
    "wheelchairs": 0,
    "needs": [],
    "language": "en",
    "notify_by": "text",
    "notify_of": ["reminder", "near", "change"],
    "channels": ["text"],
}


class OwnRecord(Result):
    """The office's notes are not part of it."""

    model_config = shown_with(EXAMPLE)

    id: str
    name: str
    phone: str | None
    email: str | None
    home: Location | None
    load: Load
    wheelchairs: int
    needs: list[str]
    language: Language
    notify_by: NotifyBy
    notify_of: list[Topic]
    channels: list[Channel]
    """Those by which the agency can reach the rider."""

    @classmethod
    def of(cls, session: Session, rider: Rider) -> Self:
        senders = SENDERS.read(session)
        chosen = senders.chosen_contact(rider)
        reach = {"channels": [contact.channel for contact in senders.contacts(rider)]}
        return cls.model_validate(dict(rider) | reach | ({"notify_by": chosen.channel} if chosen else {}))


class OwnChanges(Patch):
    """A rider's changes to their own record.

    Only the fields that are given change. A phone or an email address is changed by the office.
    """

    language: Language | None = None
    notify_by: NotifyBy | None = None
    notify_of: list[Topic] | None = None
    home: Location | None = None
    """Only where the record has none, since a new home moves standing orders and booked trips."""


@router.get("/me/rider", dependencies=[OWN_TOKEN])
def read_own_record(call: ThisCall) -> OwnRecord:
    """Of the rider whose token you sent."""
    return OwnRecord.of(call.session, find_rider(call.session, rider_id=call.caller.rider_id or ""))


@router.patch("/me/rider", dependencies=[OWN_TOKEN])
def change_own_record(
    changes: Annotated[OwnChanges, Body(examples=[{"language": "es", "notify_by": "none"}])],
    call: ThisCall,
    reviser: ThisReviser,
) -> OwnRecord:
    """The rider's language, and which messages they get."""
    old = find_rider(call.session, rider_id=call.caller.rider_id or "", lock=True)
    given = changes.model_dump(exclude_unset=True)
    if old.home and "home" in given and changes.home != old.home:
        raise ConflictError(
            Fault("home", Sentence("is on record; ask the office to change it", "home_is_set"))
        )
    return OwnRecord.of(call.session, change_rider(reviser, old, given)[0])
