"""What all the calls to one replica share."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar
from weakref import WeakValueDictionary

from anyio import Semaphore
from sqlalchemy.orm import Session

from app import queue
from app.api.rate_limit import RateLimit
from app.api.watch import Watch
from app.settings import Settings
from app.store.database import GLANCE_POOL_SIZE, POOL_SIZE, Database
from app.sweeper import Sweeper

T = TypeVar("T")


class Service:
    def __init__(self, settings: Settings, database: Database) -> None:
        self.settings, self.database = settings, database
        self.celery = queue.celery_app(settings)
        self.sweeper = Sweeper(settings, database)
        self.rate_limit = RateLimit(settings.rate_limit_per_s)
        # A call holds its connection across several threads' turns. With more calls than threads or
        # connections, those that wait for a lock could leave its holder no thread to finish on.
        self.readers, self.writers = Semaphore(POOL_SIZE // 2), Semaphore(POOL_SIZE // 3)
        self.stopping: Callable[[], bool] = lambda: False
        """The server sets this, since it would otherwise wait for streams that never end."""
        self._watches: WeakValueDictionary[str, Watch] = WeakValueDictionary()
        self._glancers = ThreadPoolExecutor(GLANCE_POOL_SIZE, thread_name_prefix="glance")

    async def glance(self, read: Callable[[Session], T]) -> T:
        """Keys, lookups and polls have their own threads and connections, so slow calls cannot delay them."""
        return await asyncio.get_running_loop().run_in_executor(self._glancers, self.database.glance, read)

    def watch(self, round_id: str) -> Watch:
        return self._watches.setdefault(round_id, Watch(round_id, self.glance))
