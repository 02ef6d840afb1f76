"""The calendar as a document: a weekly pattern, its exceptions, and how far ahead callers may book."""

from datetime import date
from typing import Annotated, Self

from pydantic import ConfigDict, Field

from app.platform.columns import Json
from app.platform.fields import WEEKDAYS, Date, Weekday
from solver.documents.fields import Document, Name, Numeric

MOST_DAYS = 366
EXAMPLE: Json = {
    "weekly": dict.fromkeys(WEEKDAYS[:5], "weekday") | {"sat": "saturday"},
    "dates": {"2027-05-31": "saturday", "2027-12-25": None},
    "horizon_days": 14,
}


class Calendar(Document):
    model_config = ConfigDict(json_schema_extra={"examples": [EXAMPLE]})

    weekly: dict[Weekday, Name | None] = Field(default={})
    """Each weekday's template. One that is left out, or null, is closed."""
    dates: Annotated[dict[Date, Name | None], Field(max_length=10 * MOST_DAYS)] = Field(default={})
    """The dates that differ: another template, or null for a closed day."""
    horizon_days: Annotated[int, Field(ge=0, le=MOST_DAYS), Numeric] = 14
    """Callers may book today, and this many days after it."""

    def template_on(self, day: date) -> str | None:
        """None where the agency is closed."""
        return self.dates.get(day, self.weekly.get(WEEKDAYS[day.weekday()]))

    def uses(self, since: date) -> dict[str, str]:
        """The templates that it needs from that date on, by the path of the field that names each."""
        weekly = {f"weekly.{weekday}": self.weekly.get(weekday) for weekday in WEEKDAYS}
        dates = {f"dates.{day}": name for day, name in sorted(self.dates.items()) if day >= since}
        return {place: name for place, name in (weekly | dates).items() if name}

    def as_logged(self) -> Json:
        """In the log, null means left out, so a closed date is false there."""
        dates = {str(day): name or False for day, name in sorted(self.dates.items())}
        return {"weekly": dict(self.weekly), "dates": dates, "horizon_days": self.horizon_days}

    @classmethod
    def from_log(cls, logged: Json) -> Self:
        return cls.model_validate(
            logged | {"dates": {day: name or None for day, name in logged["dates"].items()}}
        )
