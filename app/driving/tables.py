"""What drivers hold, on a phone or on paper, and what they send. All of it is erased with its round."""

from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.platform.columns import Json, Row, Serial
from app.rounds.tables import RoundRow


class PositionRow(Row):
    """Where a vehicle is. Only the latest is kept, so there is no trail of where a driver has been."""

    __tablename__ = "positions"

    round_id: Mapped[str] = mapped_column(ForeignKey(RoundRow.id, ondelete="CASCADE"), primary_key=True)
    vehicle: Mapped[str] = mapped_column(primary_key=True)
    time: Mapped[datetime]
    lat: Mapped[float]
    lon: Mapped[float]
    passed: Mapped[datetime | None]
    """The planned time of the last stop that its positions no longer hold back."""


def _of_round(*, key: bool = True) -> Mapped[str]:
    return mapped_column(ForeignKey(RoundRow.id, ondelete="CASCADE"), primary_key=key, index=not key)


class RunVersionRow(Row):
    __tablename__ = "run_versions"

    round_id: Mapped[str] = _of_round()
    vehicle: Mapped[str] = mapped_column(primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    turn: Mapped[int]
    """The highest is the one in force, which after an undo is not the one with the highest number."""
    outline: Mapped[Json]


class RunSaltRow(Row):
    """The key of a rider's digests in a round's outlines. Once it is erased, they tell nothing."""

    __tablename__ = "run_salts"

    round_id: Mapped[str] = _of_round()
    rider_id: Mapped[str] = mapped_column(primary_key=True, index=True)
    """Empty for the trips that name no rider."""
    salt: Mapped[bytes]


class PrintRow(Row):
    """A vehicle's latest is the sheet that its driver holds."""

    __tablename__ = "prints"

    id: Mapped[int] = mapped_column(Serial, primary_key=True)
    round_id: Mapped[str] = _of_round(key=False)
    vehicle: Mapped[str]
    version: Mapped[int]
    outline: Mapped[Json]
    """The version's, with the times that were on the page."""
    by: Mapped[str]
    at: Mapped[datetime]
    collected_by: Mapped[str | None]
    collected_at: Mapped[datetime | None]


class SeenRunRow(Row):
    """The version that a driver's page last showed."""

    __tablename__ = "seen_runs"

    round_id: Mapped[str] = _of_round()
    vehicle: Mapped[str] = mapped_column(primary_key=True)
    version: Mapped[int]
    at: Mapped[datetime]
