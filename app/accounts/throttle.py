"""Limits guesses and the like. The counts are in the database, so they hold across processes."""

import math
from dataclasses import dataclass
from datetime import timedelta

from fastapi import HTTPException
from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.accounts import keys
from app.accounts.tables import AttemptsRow
from app.platform.batches import insert_missing
from app.platform.columns import now
from app.platform.database import Database


@dataclass(frozen=True)
class Throttle:
    """Allows each subject, such as an email address, `most` attempts in the `window` after its first."""

    name: str
    most: int
    window: timedelta

    def count(self, database: Database, subject: str) -> None:
        """Answers 429 to one too many. Count before judging a guess, or many at once would all get by.

        It commits on its own, since a refusal rolls the route's transaction back. A route therefore calls it
        within `call.outside_transaction`.
        """
        digest, at = self._digest(subject), now()
        fresh = {"digest": digest, "count": 0, "ends_at": at + self.window}
        with database.write() as session:
            session.execute(delete(AttemptsRow).filter_by(digest=digest).where(AttemptsRow.ends_at <= at))
            insert_missing(session, AttemptsRow, [fresh])
            attempts = session.scalar(select(AttemptsRow).filter_by(digest=digest).with_for_update())
            if attempts is None:
                return  # A right guess has just had them forgotten.
            if attempts.count >= self.most:
                wait_s = math.ceil((attempts.ends_at - at).total_seconds())
                detail = f"There have been too many attempts. Try again in {math.ceil(wait_s / 60)} min."
                raise HTTPException(429, detail, {"Retry-After": str(wait_s)})
            attempts.count += 1

    def forget(self, session: Session, subject: str) -> None:
        session.execute(delete(AttemptsRow).filter_by(digest=self._digest(subject)))

    def _digest(self, subject: str) -> str:
        return keys.digest_of(f"{self.name} {subject}")


def erase_old_attempts(session: Session) -> None:
    session.execute(delete(AttemptsRow).where(AttemptsRow.ends_at <= now()))
