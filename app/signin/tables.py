"""The codes and links that have been handed out, and not yet used."""

from datetime import datetime

from sqlalchemy import ForeignKey, Text
from sqlalchemy.orm import Mapped, mapped_column

from app.directory.rider import Channel
from app.directory.tables import RiderRow
from app.platform.columns import Row


class CodeRow(Row):
    __tablename__ = "sign_in_codes"

    attempt: Mapped[str] = mapped_column(primary_key=True)
    """A hash of the secret that only the page which asked for the code has."""
    digest: Mapped[str]
    """Of that secret and the code together, so that trying every code against it finds nothing."""
    channel: Mapped[Channel] = mapped_column(Text)
    address: Mapped[str] = mapped_column(index=True)
    language: Mapped[str]
    wrong_tries: Mapped[int] = mapped_column(default=0)
    expires_at: Mapped[datetime]


class LinkRow(Row):
    __tablename__ = "sign_in_links"

    rider_id: Mapped[str] = mapped_column(ForeignKey(RiderRow.id, ondelete="CASCADE"), primary_key=True)
    digest: Mapped[str] = mapped_column(unique=True)
    expires_at: Mapped[datetime]
