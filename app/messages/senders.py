"""The agency's mail server and text provider, and how each rider is reached through them."""

from typing import Annotated, Literal, NamedTuple

import phonenumbers
from pydantic import AfterValidator, ConfigDict, Field
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.agency.settings import Secret, Setting
from app.directory.rider import Channel, Email, Rider, email_address
from app.directory.riders import read_riders
from app.directory.tables import RiderRow
from app.platform.columns import Json
from app.platform.fields import Text, TimeOfDay
from app.platform.settings import is_web_address
from app.platform.words import has_number
from solver.documents.fields import Document, Label, invalid
from solver.errors import Fault, InputError
from solver.wording import Sentence

_LAST_DIGITS = 7
"""So many end a phone number however it is written."""


def _web_address(url: str) -> str:
    if not is_web_address(url):
        raise invalid("must look like https://HOST")
    return url.rstrip("/")


def _host(name: str) -> str:
    if "/" in name or not is_web_address(f"http://{name}:25"):
        raise invalid("must be a server's name alone, such as smtp.example.org")
    return name


def _country(code: str) -> str:
    if code.upper() not in phonenumbers.SUPPORTED_REGIONS:
        raise invalid("must be a country's two letters, such as US")
    return code.upper()


class MailServer(Document):
    host: Annotated[Text, AfterValidator(_host)]
    port: Annotated[int, Field(ge=1, le=65535)] = 587
    security: Literal["starttls", "tls", "none"] = "starttls"
    username: Text | None = None
    password: Secret | None = None
    from_address: Email


class TextProvider(Document):
    """An account with Twilio, or with a provider that has the same API."""

    account_sid: Annotated[str, Field(pattern="^[A-Za-z0-9-]{1,64}$")]
    auth_token: Secret
    from_number: Text
    api_url: Annotated[Text, AfterValidator(_web_address)] = "https://api.twilio.com"


class Contact(NamedTuple):
    channel: Channel
    address: str
    """An email address in lower case, or a phone number in E.164."""


_EXAMPLE: Json = {
    "agency_name": "Valley Transit",
    "office_phone": "312-555-0100",
    "email": {"host": "smtp.example.org", "from_address": "rides@example.org"},
}


class Senders(Document):
    """How riders' messages are sent. Nothing is sent until it has `email` or `text`."""

    model_config = ConfigDict(json_schema_extra={"examples": [_EXAMPLE]})

    agency_name: Text | None = None
    """Opens each message."""
    office_phone: Label | None = None
    """The number that messages tell riders to call."""
    country: Annotated[str, AfterValidator(_country)] = "US"
    """Of phone numbers that are written without a country code."""
    remind_at: TimeOfDay = "18:00"
    """On the day before a trip."""
    near_min: Annotated[int, Field(ge=1, le=60)] = 10
    """How long before a pickup its rider hears that the van is near."""
    email: MailServer | None = None
    text: TextProvider | None = None

    @property
    def channels(self) -> list[Channel]:
        offered: dict[Channel, object] = {"text": self.text, "email": self.email}
        return [channel for channel, sender in offered.items() if sender]

    def read_contact(self, text: str, place: str) -> Contact:
        """A phone number or an email address as somebody typed it, where there is a sender for it."""
        channel: Channel = "email" if "@" in text else "text"
        if not (address := email_address(text) if channel == "email" else self.phone_number(text)):
            cause = "must be a phone number with its area code, or an email address"
            raise InputError(Fault(place, Sentence(cause, "bad_contact")))
        if channel not in self.channels:
            cause = f"the agency has not set up a sender for {channel}s"
            raise InputError(Fault(place, Sentence(cause, "no_sender", channel=channel)))
        return Contact(channel, address)

    def phone_number(self, text: str | None) -> str | None:
        """The first in the text, which may read "312-555-0142 (cell)"."""
        found = phonenumbers.PhoneNumberMatcher(text or "", self.country, phonenumbers.Leniency.POSSIBLE)
        for match in found:
            verdict = phonenumbers.is_possible_number_with_reason(match.number)
            if verdict == phonenumbers.ValidationResult.IS_POSSIBLE:
                return phonenumbers.format_number(match.number, phonenumbers.PhoneNumberFormat.E164)
        return None

    def is_abroad(self, contact: Contact) -> bool:
        if contact.channel == "email":
            return False
        return phonenumbers.region_code_for_number(phonenumbers.parse(contact.address)) != self.country

    def contacts(self, rider: Rider) -> list[Contact]:
        """Those for which there is a sender, a phone first."""
        addresses = {"text": self.phone_number(rider.phone), "email": rider.email}
        return [Contact(channel, address) for channel in self.channels if (address := addresses[channel])]

    def chosen_contact(self, rider: Rider) -> Contact | None:
        """One who would be texted gets an email where no text can be sent."""
        allowed = {"text": ("text", "email"), "email": ("email",), "none": ()}[rider.notify_by]
        return next((contact for contact in self.contacts(rider) if contact.channel in allowed), None)

    def riders_at(self, session: Session, contact: Contact) -> list[Rider]:
        """In the order of their names. A household may share a phone."""
        like = RiderRow.document["email"].as_string() == contact.address
        if contact.channel == "text":
            like = has_number(RiderRow.words, contact.address[-_LAST_DIGITS:])
        found = read_riders(session, session.scalars(select(RiderRow.id).where(like)).all()).values()
        return sorted((rider for rider in found if contact in self.contacts(rider)), key=lambda r: r.name)


SENDERS = Setting("senders", Senders)
