"""A rider's record."""

from datetime import date
from typing import Annotated, Any, Literal, TypeVar, get_args

from email_validator import EmailNotValidError, validate_email
from pydantic import AfterValidator, Field

from app.platform.fields import Date, Text, new_id
from solver.documents.fields import Cost, Document, Label, Name, Note, invalid
from solver.documents.location import Location
from solver.documents.party import UsualParty
from solver.errors import validated

Record = TypeVar("Record", bound=Document)
Language = Literal["en", "es"]
Channel = Literal["text", "email"]
NotifyBy = Literal[Channel, "none"]
Topic = Literal["confirmation", "reminder", "near", "change"]
_TOPICS = list(get_args(Topic))


def email_address(text: str) -> str | None:
    """In lower case. None unless it is one."""
    try:
        found = validate_email(text.strip(), check_deliverability=False, allow_smtputf8=False)
    except EmailNotValidError:
        return None
    return found.ascii_email and found.ascii_email.lower()


def _email(text: str) -> str:
    if not (address := email_address(text)):
        raise invalid("must be an email address, such as mary@example.org")
    return address


Email = Annotated[Label, AfterValidator(_email)]
Topics = Annotated[list[Topic], AfterValidator(lambda given: [topic for topic in _TOPICS if topic in given])]


class Billing(Document):
    """Who pays for a trip, and why it is made. A rider or an order has it for their trips by default."""

    fare: Cost | None = None
    """What the driver collects."""
    funder: Name | None = None
    purpose: Name | None = None

    @property
    def billing(self) -> dict[str, Any]:
        return self.model_dump(include=set(Billing.model_fields), exclude_none=True)


class _Person(Document):
    id: Name = Field(default_factory=new_id)
    """The `rider_id` of their bookings. Left out, it is made up."""
    name: Text
    phone: Label | None = None
    email: Email | None = None
    notes: Note | None = None
    """For the dispatcher and the driver."""
    home: Location | None = None


class Rider(Billing, UsualParty, _Person):
    active: bool = Field(default=True, exclude_if=bool)
    """While it is false, their standing orders make no trips."""
    eligible_until: Date | None = None
    """The last day on which they may ride."""
    suspended_until: Date | None = None
    """The last day on which they may not."""
    language: Language = Field(default="en", exclude_if=lambda language: language == "en")
    notify_by: NotifyBy = Field(default="text", exclude_if=lambda way: way == "text")
    """Where no text can be sent, `text` means an email."""
    notify_of: Topics = Field(default=_TOPICS, exclude_if=lambda topics: topics == _TOPICS)

    def is_eligible(self, day: date) -> bool:
        return (self.suspended_until or date.min) < day <= (self.eligible_until or date.max)

    def has_orders_on(self, day: date) -> bool:
        return self.active and self.is_eligible(day)


def with_changes(record: Record, changes: dict[str, Any]) -> Record:
    """Each field given replaces the old one whole, and a null restores its default."""
    return validated(type(record).model_validate, record.model_dump(exclude_none=True) | changes)
