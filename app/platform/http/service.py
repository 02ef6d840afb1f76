"""What all the calls to one replica share."""

from collections.abc import Awaitable, Callable

from anyio import CapacityLimiter, Semaphore

from app.platform import queue
from app.platform.callers import Caller
from app.platform.database import READS_AT_ONCE, WRITES_AT_ONCE, Database
from app.platform.fast_reads import FastReads, open_fast_reads
from app.platform.http.rate_limit import RateLimit
from app.platform.http.turns import WritingTurns
from app.platform.settings import Settings

Identify = Callable[[FastReads, str], Awaitable[Caller | None]]
"""Finds who holds a key or a token."""
_SLOW_AT_ONCE, _SEARCHES_AT_ONCE = 16, 8


class Service:
    def __init__(
        self, settings: Settings, database: Database, identify: Identify, wake_sweeper: Callable[[], None]
    ) -> None:
        self.settings, self.database = settings, database
        self.identify, self.wake_sweeper = identify, wake_sweeper
        self.fast_reads = open_fast_reads(database)
        self.celery = queue.celery_app(settings)
        self.rate_limit = RateLimit(settings.rate_limit_per_s)
        # A call holds its connection across several threads' turns. With more calls than threads or
        # connections, those that wait for a lock could leave its holder no thread to finish on.
        # Each semaphore serves its callers in the order in which they came.
        self.readers = Semaphore(READS_AT_ONCE, fast_acquire=True)
        self.writers = WritingTurns(database.writes_at_once)
        self.preparers = Semaphore(WRITES_AT_ONCE, fast_acquire=True)
        """For parsing a large body, which holds no connection but much memory."""
        self.slow_workers = CapacityLimiter(_SLOW_AT_ONCE)
        self.searchers = CapacityLimiter(_SEARCHES_AT_ONCE)
        """Searches for addresses are many, so a geocoder that hangs would take all the slow workers."""
        self.stopping = False
        """The server sets this, since it would otherwise wait for streams that never end."""
