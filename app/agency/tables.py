"""The agency's settings."""

from sqlalchemy.orm import Mapped, mapped_column

from app.platform.columns import Json, Row


class SettingRow(Row):
    __tablename__ = "agency_settings"

    name: Mapped[str] = mapped_column(primary_key=True)
    revision: Mapped[str]
    """New with each save, so that a process can tell whether what it has parsed still holds."""
    document: Mapped[Json]
