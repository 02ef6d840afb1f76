"""Signing a rider in, by a code or by a dispatcher's link, and out again."""

from datetime import timedelta
from typing import Annotated, Literal, Self

from fastapi import Body, Query, Request
from pydantic import AwareDatetime, model_validator

from app.accounts import keys
from app.accounts.throttle import Throttle
from app.directory.rider import Channel, Language, Rider
from app.directory.riders import find_rider
from app.driving.drivers import qr_code
from app.log.changes import Author
from app.messages.senders import SENDERS, Contact
from app.orders.revisions import Reviser
from app.platform.columns import now
from app.platform.fields import Text
from app.platform.http.access import ANYONE, BOOKER, OWN_TOKEN
from app.platform.http.dependencies import ThisCall, Transaction
from app.platform.http.routing import Call, v1_router
from app.riders.service import add_rider
from app.rounds.dependencies import rounds_of
from app.signin import codes
from app.signin.own_record import EXAMPLE, OwnRecord
from app.signin.tables import CodeRow
from app.trips.schemas import shown_with
from app.zones.rules import RULES
from solver.documents.fields import Document, Name, invalid
from solver.documents.plan import Result
from solver.errors import Fault, InputError

router = v1_router("riders' sign-in")
_TOKEN_LASTS = timedelta(days=90)
_OF_A_CONTACT = (
    Throttle("rider codes", most=3, window=timedelta(minutes=15)),
    Throttle("rider codes a day", most=10, window=timedelta(days=1)),
)
_OF_A_CLIENT = Throttle("rider codes from an address", most=60, window=timedelta(hours=1))
"""The residents of one building may share an address."""
_WHEN = "2027-03-02T12:40:00Z"


class SignInOptions(Result):
    model_config = shown_with({"text": True, "email": False, "sign_up": False})

    text: bool
    email: bool
    """A code can be sent that way. With neither, riders need a link from the office."""
    sign_up: bool
    office_phone: str | None = None


class CodeOrder(Document):
    contact: Name
    """A phone number or an email address."""
    language: Language = "en"


class CodeSent(Result):
    model_config = shown_with({"attempt": "qv3…", "channel": "text", "expires_at": _WHEN})

    attempt: str
    """Send it with the code."""
    channel: Channel
    expires_at: AwareDatetime


class RiderProof(Document):
    """Either an `attempt` and its `code`, or a `link`."""

    attempt: Name | None = None
    """Beside a `link`, a random secret of your own. If the answer is lost, the pair works for an hour."""
    code: Name | None = None
    rider_id: Name | None = None
    """After the answer `choose`."""
    name: Text | None = None
    """After the answer `name_needed`."""
    link: Name | None = None
    """What follows `#link=` in the address that a dispatcher gave."""

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if bool(self.link) == bool(self.attempt and self.code):
            raise invalid("give either an attempt and its code, or a link")
        return self


class NamedRider(Result):
    id: str
    name: str


class RiderSignIn(Result):
    model_config = shown_with({"state": "signed_in", "token": "mtr_…", "expires_at": _WHEN, "rider": EXAMPLE})

    state: Literal["signed_in", "choose", "name_needed"]
    """After `choose`, send the code again with an id from `riders`; after `name_needed`, with a name."""
    token: str | None = None
    expires_at: AwareDatetime | None = None
    rider: OwnRecord | None = None
    riders: list[NamedRider] = []  # noqa: RUF012
    """Those who share the phone or the email address."""


class RiderLink(Result):
    model_config = shown_with(
        {"url": "https://rides.example.org/ride#link=qv3…", "qr_code": "data:…", "expires_at": _WHEN}
    )

    url: str
    qr_code: str
    """The `url` as an SVG image, in a `data:` address."""
    expires_at: AwareDatetime


@router.get("/rider-sign-in", dependencies=[ANYONE])
def read_sign_in_options(session: Transaction) -> SignInOptions:
    """How riders can sign in at this agency."""
    senders, sign_up = SENDERS.read(session), RULES.read(session).open_sign_up
    offered = {"text": bool(senders.text), "email": bool(senders.email)}
    return SignInOptions(**offered, sign_up=sign_up, office_phone=senders.office_phone)


@router.post("/rider-sign-in/codes", dependencies=[ANYONE], status_code=202)
def send_sign_in_code(
    order: Annotated[CodeOrder, Body(examples=[{"contact": "312-555-0142"}])],
    call: ThisCall,
    request: Request,
) -> CodeSent:
    """Answers alike for a rider and a stranger, who gets a code only where they may sign up.

    A phone or an email address gets 3 codes in 15 minutes, and 10 in a day.
    """
    contact = SENDERS.read(call.session).read_contact(order.contact, "contact")

    def count() -> None:
        _OF_A_CLIENT.count(call.service.database, request.client.host if request.client else "")
        for throttle in _OF_A_CONTACT:
            throttle.count(call.service.database, contact.address)

    call.outside_transaction(count)
    attempt, expires_at = codes.send_code(call.session, contact, order.language)
    return CodeSent(attempt=attempt, channel=contact.channel, expires_at=expires_at)


@router.post("/rider-sign-in", dependencies=[ANYONE])
def sign_rider_in(
    proof: Annotated[RiderProof, Body(examples=[{"attempt": "qv3…", "code": "408113"}])], call: ThisCall
) -> RiderSignIn:
    """Gives a rider's token that lasts 90 days. A code allows five tries, and a code or a link works once."""
    session = call.session
    if proof.link:
        rider_id = codes.use_link(session, secret=proof.link, attempt=proof.attempt)
        return _signed_in(call, find_rider(session, rider_id=rider_id))
    row = codes.check_code(session, attempt=proof.attempt or "", code=proof.code or "")
    riders = SENDERS.read(session).riders_at(session, Contact(row.channel, row.address))
    if not riders:
        if not RULES.read(session).open_sign_up:
            raise InputError(codes.WRONG_CODE)
        if not proof.name:
            return RiderSignIn(state="name_needed")
        riders = [_sign_up(call, row, proof.name)]
    if not (chosen := [rider for rider in riders if proof.rider_id in (None, rider.id)]):
        raise InputError(Fault("rider_id", "is none of the riders at this phone or email address"))
    if len(chosen) > 1:
        return RiderSignIn(state="choose", riders=[NamedRider(id=each.id, name=each.name) for each in chosen])
    session.delete(row)
    return _signed_in(call, chosen[0])


@router.delete("/me/token", dependencies=[OWN_TOKEN], status_code=204)
def sign_rider_out(
    call: ThisCall,
    request: Request,
    everywhere: Annotated[bool, Query(description="End the rider's other tokens too.")] = False,
) -> None:
    """Ends the rider's token that you sent."""
    token = None if everywhere else request.headers["authorization"].partition(" ")[2].strip()
    keys.revoke_rider_tokens(call.session, rider_id=call.caller.rider_id or "", token=token)


@router.post("/riders/{rider_id}/link", dependencies=[BOOKER], status_code=201)
def make_rider_link(rider_id: str, call: ThisCall, request: Request) -> RiderLink:
    """Signs in whoever first opens it within 7 days. It needs no sender, and ends any earlier link."""
    call.keep_reply = False
    find_rider(call.session, rider_id=rider_id, lock=True)
    secret, expires_at = codes.make_link(call.session, rider_id=rider_id)
    url = f"{(call.service.settings.public_url or str(request.base_url)).rstrip('/')}/ride#link={secret}"
    return RiderLink(url=url, qr_code=qr_code(url), expires_at=expires_at)


@router.delete("/riders/{rider_id}/tokens", dependencies=[BOOKER], status_code=204)
def revoke_rider_tokens(rider_id: str, session: Transaction) -> None:
    """Signs the rider out on every phone, and ends their unused link."""
    keys.revoke_rider_tokens(session, rider_id=rider_id)
    codes.end_link(session, rider_id=rider_id)


def _sign_up(call: Call, row: CodeRow, name: str) -> Rider:
    reached = {"phone" if row.channel == "text" else "email": row.address, "notify_by": row.channel}
    rider = Rider.model_validate({"name": name, "language": row.language} | reached)
    add_rider(Reviser(call.session, rounds_of(call), Author("rider")), rider)
    return rider


def _signed_in(call: Call, rider: Rider) -> RiderSignIn:
    expires_at = now() + _TOKEN_LASTS
    token = keys.mint_token(call.session, key_id=None, rider_id=rider.id, expires_at=expires_at)
    own = OwnRecord.of(call.session, rider)
    return RiderSignIn(state="signed_in", token=token, expires_at=expires_at, rider=own)
