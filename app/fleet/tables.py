"""Vans, drivers, templates, and the rounds made from those."""

from datetime import date

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from app.platform.columns import Json, Row
from app.rounds.tables import RoundRow


class VehicleRow(Row):
    __tablename__ = "vehicles"

    id: Mapped[str] = mapped_column(primary_key=True)
    document: Mapped[Json]


class DriverRow(Row):
    __tablename__ = "drivers"

    id: Mapped[str] = mapped_column(primary_key=True)
    document: Mapped[Json]


class TemplateRow(Row):
    __tablename__ = "templates"

    name: Mapped[str] = mapped_column(primary_key=True)
    document: Mapped[Json]


class TemplateRoundRow(Row):
    """The round that a template made for a date. It outlasts the template."""

    __tablename__ = "template_rounds"
    __table_args__ = (UniqueConstraint("template", "day"),)

    round_id: Mapped[str] = mapped_column(ForeignKey(RoundRow.id, ondelete="CASCADE"), primary_key=True)
    template: Mapped[str]
    day: Mapped[date]
