"""A solve's `PartRunner`: it passes parts to the workers that assist the run, and takes their outcomes."""

import threading
from collections.abc import Iterator
from concurrent.futures import Future, InvalidStateError
from contextlib import closing, contextmanager, suppress
from queue import SimpleQueue

from app.platform.database import OUTAGES, Database
from app.platform.settings import Settings
from app.solving import parts
from app.solving.leases import Lease

_LOOKS_A_PART, _LEAST_PAUSE_S, _MOST_PAUSE_S = 20, 0.03, 0.25
_AHEAD = 1.25
"""Parts out for each assisting thread, so that one that finishes finds its next waiting.

It is rounded down: among few threads, a waiting part holds back too much of the round.
"""


class PartLostError(RuntimeError):
    """Its assistant has failed or gone."""


class SharedParts:
    """The solve never waits for the database: a thread of its own does, once the solve asks for `slots`."""

    def __init__(self, settings: Settings, lease: Lease) -> None:
        self._settings, self._lease = settings, lease
        self._submitted: SimpleQueue[tuple[bytes, Future[bytes]]] = SimpleQueue()
        self._awaited: dict[int, Future[bytes]] = {}
        self._woken, self._closed = threading.Event(), False
        self._slots, self._pause_s = 0, _MOST_PAUSE_S
        self._assistants: int | None = None

    @property
    def slots(self) -> int:
        if self._assistants is None:
            self._woken.set()
        return self._slots

    def submit(self, part: bytes, seconds: float) -> Future[bytes]:
        future = Future[bytes]()
        self._pause_s = min(max(seconds / _LOOKS_A_PART, _LEAST_PAUSE_S), _MOST_PAUSE_S)
        self._submitted.put((part, future))
        self._woken.set()
        return future

    @contextmanager
    def running(self) -> Iterator["SharedParts"]:
        """Whatever parts are left afterwards are deleted as the run ends."""
        threading.Thread(target=self._run, name="parts", daemon=True).start()
        try:
            yield self
        finally:
            self._closed = True
            self._woken.set()

    def _run(self) -> None:
        self._woken.wait()
        if self._closed:
            return
        with closing(Database(self._settings)) as database:
            while not self._closed:
                self._woken.clear()
                try:
                    self._exchange(database)
                except OUTAGES:
                    self._slots = self._assistants = 0
                self._woken.wait(self._pause_s)

    def _exchange(self, database: Database) -> None:
        given_up = [part_id for part_id, future in self._awaited.items() if future.cancelled()]
        with database.read() as session:
            found = parts.look(session, lease=self._lease, awaited=self._awaited.keys() - given_up)
        new = [self._submitted.get() for _ in range(self._submitted.qsize())]
        ids: list[int] | None = []
        if new or given_up or found.ended or found.assistants != self._assistants:
            with database.write() as session:
                packed = [part for part, _ in new]
                ids = parts.settle(session, lease=self._lease, found=found, given_up=given_up, new=packed)
        self._slots, self._assistants = int(_AHEAD * found.threads), found.assistants
        if ids is None:
            self._slots, self._closed = 0, True
            for future in (*self._awaited.values(), *(future for _, future in new)):
                _end(future, None)
            return
        self._awaited |= {part_id: future for part_id, (_, future) in zip(ids, new, strict=True)}
        for part_id in (*found.ended, *given_up):
            _end(self._awaited.pop(part_id), found.ended.get(part_id))


def _end(future: Future[bytes], outcome: bytes | None) -> None:
    with suppress(InvalidStateError):  # The solve has given it up.
        if outcome is None:
            future.set_exception(PartLostError())
        else:
            future.set_result(outcome)
