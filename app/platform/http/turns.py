"""The order in which a process's changes get at the database."""

from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from weakref import WeakValueDictionary

from anyio import Semaphore, current_time, move_on_after
from fastapi import HTTPException

from app.platform.http.problems import TRY_AGAIN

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
