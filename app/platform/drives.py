"""Keeps calls to the road server out of transactions.

Only a command, under its round's lock, finds out which drives it lacks, and its call may have written by
then. So this is the one reason for which a route breaks off and runs again. All other slow work uses
`Call.outside_transaction`.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field

from sqlalchemy.orm import Session

from solver.errors import InputError, TravelError
from solver.travel.cache import Block

_KEY = "drives"


class DrivesMissing(Exception):
    """Roll back, call `fetch`, and run the route again."""

    def __init__(self, fetch: Callable[[], None]) -> None:
        self.fetch = fetch


@dataclass
class FetchedDrives:
    """What the road server has answered during one call."""

    blocks: defaultdict[Hashable, list[Block]] = field(default_factory=lambda: defaultdict(list))
    """By round."""
    _failures: dict[Hashable, Exception | None] = field(default_factory=dict)
    """By each question that has been asked."""
    _in_route: bool = False

    @staticmethod
    def of(session: Session) -> "FetchedDrives":
        drives: FetchedDrives = session.info.setdefault(_KEY, FetchedDrives())
        return drives

    def serve_route(self, session: Session) -> None:
        session.info[_KEY], self._in_route = self, True

    def require(self, round_key: Hashable, question: Hashable, ask: Callable[[], Iterable[Block]]) -> None:
        """Adds the answer to `blocks`, or raises its failure. Outside a route, it asks on the spot."""

        def fetch() -> None:
            try:
                self.blocks[round_key].extend(ask())
                self._failures[round_key, question] = None
            except (InputError, TravelError) as error:
                self._failures[round_key, question] = error

        if not self._in_route:
            fetch()
        elif (round_key, question) not in self._failures:
            raise DrivesMissing(fetch)
        if failure := self._failures[round_key, question]:
            raise failure
