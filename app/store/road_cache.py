"""The road server's answers about a stored round, shared by every process and erased with the round."""

from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass

from sqlalchemy import event, exc, select
from sqlalchemy.orm import Session

from app.settings import Settings, roads
from app.store.database import OUTAGES, Database
from app.store.tables import RoadBlockRow, RoundRow
from solver.travel.cache import Block, MemoryCache
from solver.travel.sources import Roads


def roads_for_edit(session: Session, *, settings: Settings, row: RoundRow) -> Roads | None:
    """For a route that holds the round's lock. New answers are kept only if the round is then saved."""
    return roads(settings, _EditCache(session, row))


@contextmanager
def roads_for_solve(settings: Settings, *, round_id: str) -> Iterator[Roads | None]:
    """For a solve's process. Each answer is kept at once, so a second attempt need not ask again."""
    if settings.osrm_url is None:
        yield None
        return
    with closing(Database(settings)) as database:
        yield roads(settings, _SolveCache(database, round_id))


def _stored_blocks(session: Session, round_id: str, server: str) -> Iterator[Block]:
    query = select(RoadBlockRow.block).filter_by(round_id=round_id, server=server)
    return map(Block.from_bytes, session.scalars(query.execution_options(yield_per=100)))


class _EditCache:
    def __init__(self, session: Session, row: RoundRow) -> None:
        self._session, self._row, self._version = session, row, row.version
        self._new = MemoryCache()

    def blocks(self, server: str) -> Iterator[Block]:
        yield from _stored_blocks(self._session, self._row.id, server)
        yield from self._new.blocks(server)

    def add(self, server: str, block: Block) -> None:
        self._new.add(server, block)

        @event.listens_for(self._session, "before_commit", once=True)
        def keep(session: Session) -> None:
            # A refused request must leave no trace of its places.
            if self._row.version != self._version:
                session.add(RoadBlockRow(round_id=self._row.id, server=server, block=block.to_bytes()))


@dataclass(frozen=True)
class _SolveCache:
    """A database that is down, or a round that was erased meanwhile, is for the worker to deal with."""

    database: Database
    round_id: str

    def blocks(self, server: str) -> Iterator[Block]:
        with suppress(*OUTAGES), self.database.read() as session:
            yield from _stored_blocks(session, self.round_id, server)

    def add(self, server: str, block: Block) -> None:
        with suppress(exc.IntegrityError, *OUTAGES), self.database.write() as session:
            session.add(RoadBlockRow(round_id=self.round_id, server=server, block=block.to_bytes()))
