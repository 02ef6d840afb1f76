"""Stores the records of rounds that have come to rest, so that a report on a long time finds them ready."""

import logging
import time

from app.services.clock import clock_time
from app.services.reports import Recorder
from app.store import reports
from app.store.database import OUTAGES, Database

log = logging.getLogger(__name__)
_LOOK_EVERY_S = 20
_REST = 4
"""After a record it rests this many times as long, since it shares its process with live calls."""
_State = tuple[str, int, str]


class Backlog:
    def __init__(self, database: Database, recorder: Recorder) -> None:
        self._database, self._recorder = database, recorder
        self._due: list[_State] = []
        self._seen: set[_State] = set()
        self._failed: set[_State] = set()
        self._resume_at = 0.0

    def record_one(self) -> None:
        if (began := time.monotonic()) < self._resume_at:
            return
        if not self._due:
            self._look()
            self._resume_at = began + (0 if self._due else _LOOK_EVERY_S)
            return
        state = self._due.pop()
        try:
            self._recorder.record(state[0])
        except OUTAGES:
            raise
        except Exception:
            self._failed.add(state)
            log.exception("cannot record the round", extra={"round_id": state[0]})
        self._resume_at = time.monotonic() + _REST * (time.monotonic() - began)

    def _look(self) -> None:
        """A round that has changed since the last look may well change again."""
        with self._database.read() as session:
            found = reports.unrecorded_rounds(session, at=clock_time())
        self._due = [state for state in found if state in self._seen and state not in self._failed]
        self._seen = set(found)
