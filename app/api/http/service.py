"""What all the calls to one replica share."""

from collections.abc import Awaitable, Callable
from weakref import WeakValueDictionary

from anyio import Semaphore
from fastapi import Request, Response

from app.api.http.rate_limit import RateLimit
from app.api.http.watch import Watch
from app.runtime import queue
from app.runtime.sweeper import Sweeper
from app.settings import Settings
from app.store.database import POOL_SIZE, Database
from app.store.glances import open_glances


class Service:
    def __init__(self, settings: Settings, database: Database) -> None:
        self.settings, self.database = settings, database
        self.glances = open_glances(database)
        self.celery = queue.celery_app(settings)
        self.sweeper = Sweeper(settings, database)
        self.rate_limit = RateLimit(settings.rate_limit_per_s)
        # A call holds its connection across several threads' turns. With more calls than threads or
        # connections, those that wait for a lock could leave its holder no thread to finish on.
        self.readers, self.writers = Semaphore(POOL_SIZE // 2), Semaphore(POOL_SIZE // 3)
        self.stopping: Callable[[], bool] = lambda: False
        """The server sets this, since it would otherwise wait for streams that never end."""
        self.annex: Callable[[Request, bytes], Awaitable[Response]] | None = None
        """The server may set this, to have another process answer the calls with a large body."""
        self._watches: WeakValueDictionary[str, Watch] = WeakValueDictionary()

    def watch(self, round_id: str) -> Watch:
        return self._watches.setdefault(round_id, Watch(round_id, self.glances))
