"""Stores the records of rounds that have come to rest, so that a report on a long time finds them ready."""

import logging
import random
import time

from app.platform.database import OUTAGES, Database
from app.reports import store as reports
from app.reports.service import Recorder
from app.rounds.clock import clock_time

log = logging.getLogger(__name__)
_LOOK_EVERY_S = 20
_CHOICE = 16
"""It takes any of the latest so many, or several workers would each record every round."""
_State = tuple[str, str]


class Backlog:
    def __init__(self, database: Database, recorder: Recorder) -> None:
        self._database, self._recorder = database, recorder
        self._due: list[_State] = []
        self._seen: set[_State] | None = None
        self._failed: set[_State] = set()
        self._look_at = 0.0

    def record_one(self) -> bool:
        """False where none is due."""
        if not self._due and time.monotonic() >= self._look_at:
            self._look()
        if not self._due:
            return False
        state = self._due.pop(-random.randint(1, min(_CHOICE, len(self._due))))
        try:
            self._recorder.record(state[0])
        except OUTAGES:
            raise
        except Exception:
            self._failed.add(state)
            log.exception("cannot record the round", extra={"round_id": state[0]})
        return True

    def _look(self) -> None:
        """A round that has changed since the last look may well change again."""
        with self._database.read() as session:
            found = reports.unrecorded_rounds(session, at=clock_time())
        resting = (set(found) if self._seen is None else self._seen) - self._failed
        self._due = [state for state in found if state in resting]
        self._seen, self._look_at = set(found), time.monotonic() + _LOOK_EVERY_S
