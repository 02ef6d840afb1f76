"""How a file with certain headers was read last time."""

import hashlib
from collections.abc import Sequence

from sqlalchemy import select
from sqlalchemy.orm import Mapped, Session, mapped_column

from app.platform.batches import upsert
from app.platform.columns import Json, Row
from solver.formats.tables.columns import TableKind, plain
from solver.formats.tables.profile import Profile


class UploadChoicesRow(Row):
    """The profile that a file with these headers was last read by."""

    __tablename__ = "upload_choices"

    digest: Mapped[str] = mapped_column(primary_key=True)
    profile: Mapped[Json]


def digest_of(layout: TableKind, header: Sequence[str]) -> str:
    """The order, case and spacing of the headers do not count. What is required tells the layouts apart."""
    return hashlib.sha256(
        ascii((list(layout.required), sorted(map(plain, filter(None, header))))).encode()
    ).hexdigest()


def save_choices(session: Session, *, digest: str, profile: Profile) -> None:
    """Which rows to skip is chosen for one file, and so are the sheet and encoding that find its headers."""
    for_one_file = {"skip_bad_rows", "hidden_rows", "sheet", "encoding"}
    kept = profile.model_dump(exclude_defaults=True, exclude=for_one_file)
    upsert(session, UploadChoicesRow, [{"digest": digest, "profile": kept}])


def read_choices(session: Session, *, digest: str) -> Profile | None:
    kept = session.scalar(select(UploadChoicesRow.profile).filter_by(digest=digest))
    return None if kept is None else Profile.model_validate(kept)
