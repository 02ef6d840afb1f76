"""Keeps slow work, such as reading a file or asking another server, out of transactions.

A call finds out only under its round's lock what it needs. So it breaks off there, the work is done with
nothing held, and the call runs again from its start and finds the result.
"""

from collections.abc import Callable, Hashable
from concurrent.futures import Future
from typing import Any, TypeVar

from sqlalchemy.orm import Session

T = TypeVar("T")
_KEY = "slow work"


class Postponed(Exception):
    """Roll back, call `do`, and run the call again."""

    def __init__(self, work: Callable[[], Any], outcome: Future[Any]) -> None:
        self._work, self._outcome = work, outcome

    def do(self) -> None:
        try:
            self._outcome.set_result(self._work())
        except Exception as error:
            self._outcome.set_exception(error)


class SlowWork:
    """What one call keeps from each of its transactions for the next."""

    def __init__(self) -> None:
        self.outcomes: dict[Hashable, Future[Any]] = {}
        self.lists: dict[Hashable, list[Any]] = {}

    def attend(self, session: Session) -> None:
        session.info[_KEY] = self


def slow_work(session: Session, key: Hashable, work: Callable[[], T]) -> T:
    """What `work` returns or raises. It must not use the session, and is done once for each key in a call.

    The round may have changed since, so the key should hold whatever would make the result wrong.
    Outside a call to the API, the work is done on the spot.
    """
    if _KEY not in session.info:
        return work()
    outcomes = session.info[_KEY].outcomes
    if key not in outcomes:
        raise Postponed(work, outcomes.setdefault(key, Future()))
    result: T = outcomes[key].result()
    return result


def lasting_list(session: Session, key: Hashable) -> list[Any]:
    """For slow work that is done in parts: the same list each time that the call runs."""
    lists: dict[Hashable, list[Any]] = session.info[_KEY].lists if _KEY in session.info else session.info
    return lists.setdefault(key, [])
