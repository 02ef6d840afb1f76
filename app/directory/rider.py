"""A rider's record."""

from datetime import date
from typing import Any, TypeVar

from pydantic import Field, ValidationError

from app.platform.fields import Date, Text, new_id
from solver.documents.fields import Document, Label, Name, Note
from solver.documents.location import Location
from solver.documents.party import UsualParty
from solver.errors import InputError

Record = TypeVar("Record", bound=Document)


class _Person(Document):
    id: Name = Field(default_factory=new_id)
    """The `rider_id` of their bookings. Left out, it is made up."""
    name: Text
    phone: Label | None = None
    notes: Note | None = None
    """For the dispatcher and the driver."""
    home: Location | None = None


class Rider(UsualParty, _Person):
    active: bool = Field(default=True, exclude_if=bool)
    """While it is false, their standing orders make no trips."""
    eligible_until: Date | None = None
    """The last day on which they may ride."""
    suspended_until: Date | None = None
    """The last day on which they may not."""

    def is_eligible(self, day: date) -> bool:
        return (self.suspended_until or date.min) < day <= (self.eligible_until or date.max)

    def has_orders_on(self, day: date) -> bool:
        return self.active and self.is_eligible(day)


def with_changes(record: Record, changes: dict[str, Any]) -> Record:
    """Each field given replaces the old one whole, and a null restores its default."""
    try:
        return type(record).model_validate(record.model_dump(exclude_none=True) | changes)
    except ValidationError as error:
        raise InputError.from_validation(error) from error
