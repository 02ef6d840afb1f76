"""The order in which a process's changes get at the database."""

from collections.abc import AsyncIterator, Callable
from contextlib import AbstractAsyncContextManager, AsyncExitStack, asynccontextmanager
from typing import TypeVar
from weakref import WeakValueDictionary

from anyio import CapacityLimiter, Semaphore, current_time, move_on_after, to_thread
from fastapi import HTTPException

from app.platform.http.problems import TRY_AGAIN

T = TypeVar("T")
_FOR_ONE_ROUND = 2
"""One holds the round's lock, and the next is ready to take it."""


class WritingTurns:
    """Calls to one round queue apart first, so that a round that is held up cannot take all the turns."""

    def __init__(self, at_once: int) -> None:
        self._turns = Semaphore(at_once, fast_acquire=True)
        self._rounds: WeakValueDictionary[str, Semaphore] = WeakValueDictionary()

    @asynccontextmanager
    async def take(self, round_id: str | None, *, deadline: float) -> AsyncIterator[None]:
        async with AsyncExitStack() as held:
            with move_on_after(deadline - current_time()) as waiting:
                if round_id:
                    its_own = Semaphore(_FOR_ONE_ROUND, fast_acquire=True)
                    await held.enter_async_context(self._rounds.setdefault(round_id, its_own))
                await held.enter_async_context(self._turns)
            if waiting.cancelled_caught:
                raise HTTPException(503, "The database is busy with other changes. Try again.", TRY_AGAIN)
            yield


class Turn:
    """One call's turn at the database, which it gives up while it does slow work."""

    def __init__(self, take: Callable[[], AbstractAsyncContextManager[object]]) -> None:
        self._take, self._held = take, AsyncExitStack()

    async def take(self) -> None:
        await self._held.enter_async_context(self._take())

    async def give_up(self) -> None:
        await self._held.aclose()

    async def pause_for(self, work: Callable[[], T], workers: CapacityLimiter) -> T:
        """The route's own thread only waits meanwhile, so it is not counted among those that run routes."""
        threads = to_thread.current_default_thread_limiter()
        await self.give_up()
        threads.total_tokens += 1
        try:
            return await to_thread.run_sync(work, limiter=workers)
        finally:
            threads.total_tokens -= 1
            await self.take()
