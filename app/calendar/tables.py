"""The calendar, and the round of each of its dates."""

import datetime as dt

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.platform.columns import Json, Row
from app.rounds.tables import RoundRow


class CalendarRow(Row):
    """There is only one. Whoever makes, closes or reshapes a day locks it before any round."""

    __tablename__ = "calendar"

    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    document: Mapped[Json]
    """Empty until a calendar is set."""
    timezone: Mapped[str]


class DayRow(Row):
    __tablename__ = "days"

    date: Mapped[dt.date] = mapped_column(primary_key=True)
    round_id: Mapped[str] = mapped_column(ForeignKey(RoundRow.id, ondelete="CASCADE"), unique=True)
    template: Mapped[str]
    given: Mapped[Json] = mapped_column(deferred=True)
    """The settings that the template last gave the round. Where the round differs, a person set that."""
