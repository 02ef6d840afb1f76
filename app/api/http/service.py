"""What all the calls to one replica share."""

from weakref import WeakValueDictionary

from anyio import CapacityLimiter, Semaphore

from app.api.http.rate_limit import RateLimit
from app.api.http.turns import WritingTurns
from app.api.http.watch import Watch
from app.runtime import queue
from app.runtime.sweeper import Sweeper
from app.services.reports import Recorder
from app.settings import Settings
from app.store.database import READS_AT_ONCE, WRITES_AT_ONCE, Database
from app.store.days import Days
from app.store.glances import open_glances

_SLOW_AT_ONCE, _SEARCHES_AT_ONCE = 16, 8


class Service:
    def __init__(self, settings: Settings, database: Database) -> None:
        self.settings, self.database = settings, database
        self.days = Days()
        self.recorder = Recorder(settings, database, self.days)
        self.glances = open_glances(database)
        self.celery = queue.celery_app(settings)
        self.sweeper = Sweeper(settings, database, beside_calls=True)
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
        self._watches: WeakValueDictionary[str, Watch] = WeakValueDictionary()

    def watch(self, round_id: str) -> Watch:
        return self._watches.setdefault(round_id, Watch(round_id, self.glances))
