"""What reports are made from. It names no rider and no place, and is erased with its round."""

from datetime import datetime

from sqlalchemy import ForeignKey, Text
from sqlalchemy.orm import Mapped, mapped_column

from app.platform.columns import Row
from app.rounds.tables import RoundRow
from solver.report.figures.tallies import TallyKind


class TallyRow(Row):
    """What was counted before trips were kept. Since then, each trip holds what it counts as."""

    __tablename__ = "tallies"

    round_id: Mapped[str] = mapped_column(ForeignKey(RoundRow.id, ondelete="CASCADE"), primary_key=True)
    kind: Mapped[TallyKind] = mapped_column(Text, primary_key=True)
    hour: Mapped[int] = mapped_column(primary_key=True)
    times: Mapped[int]


class RecordRow(Row):
    """A round's Record. It holds while the round has this `token`, and is as `over` as then."""

    __tablename__ = "records"

    round_id: Mapped[str] = mapped_column(ForeignKey(RoundRow.id, ondelete="CASCADE"), primary_key=True)
    token: Mapped[str]
    over: Mapped[bool]
    format_version: Mapped[int]
    document: Mapped[str]
    trips: Mapped[str | None]
    """The Record's `trips`, which only some reports need."""


class OdometerRow(Row):
    """A vehicle's readings never fall with time."""

    __tablename__ = "odometers"

    round_id: Mapped[str] = mapped_column(ForeignKey(RoundRow.id, ondelete="CASCADE"), primary_key=True)
    vehicle: Mapped[str] = mapped_column(primary_key=True)
    time: Mapped[datetime] = mapped_column(primary_key=True)
    km: Mapped[float]
