"""The road server's answers about a stored round, shared by every process and erased with the round."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, replace

from sqlalchemy import event, exc, select
from sqlalchemy.orm import Session

from app.platform.database import OUTAGES, Database
from app.platform.drives import FetchedDrives
from app.platform.settings import Settings, roads
from app.rounds.tables import RoadBlockRow, RoundRow
from solver.documents.round import Round
from solver.errors import TravelError
from solver.travel.cache import Block, MemoryCache, Point
from solver.travel.osrm import Osrm
from solver.travel.road_table import Gap, RoadTable
from solver.travel.sources import Roads

_NOT_STORED = "The round's drives are not all stored."


def roads_for_edit(session: Session, *, settings: Settings, row: RoundRow) -> Roads | None:
    """For a route. The server is asked outside its transaction, and new answers are kept if it saves."""
    osrm = roads(settings, _EditCache(session, row))
    return osrm and _EditRoads(**vars(osrm), session=session, round_key=(row.name, row.start))


def roads_for_position(session: Session, *, settings: Settings) -> Roads | None:
    """They keep no answer, which would be a driver's trail, and give up soon: another position will come."""
    osrm = roads(settings, MemoryCache())
    osrm = osrm and replace(osrm, timeout_s=2, retry_pauses_s=())
    return osrm and _EditRoads(**vars(osrm), session=session, round_key="position")


def stored_roads(session: Session, *, settings: Settings, row: RoundRow) -> Roads | None:
    """For a report. They raise TravelError where they would have to ask the server."""
    osrm = roads(settings, _EditCache(session, row))
    return osrm and _StoredRoads(**vars(osrm))


def roads_as_stored(session: Session, *, settings: Settings, row: RoundRow) -> Roads:
    """The drives that were kept with the round, whichever server gave them and whether or not it is set."""
    return _StoredRoads("", time_factor=settings.osrm_time_factor, cache=_AnyServerCache(session, row))


@contextmanager
def roads_for_solve(settings: Settings, *, round_id: str) -> Iterator[Roads | None]:
    """For a solve's process. Each answer is kept at once, so a second attempt need not ask again."""
    if settings.road_source() is None:
        yield None
        return
    with closing(Database(settings)) as database:
        yield roads(settings, _SolveCache(database, round_id))


def _stored_blocks(session: Session, round_id: str, server: str | None, skip: int) -> Iterator[Block]:
    query = select(RoadBlockRow.block).filter_by(round_id=round_id)
    query = query.filter_by(server=server) if server else query
    query = query.order_by(RoadBlockRow.id).offset(skip)
    return map(Block.from_bytes, session.scalars(query.execution_options(yield_per=100)))


@dataclass(frozen=True, kw_only=True)
class _EditRoads(Osrm):
    session: Session
    round_key: Hashable
    """Not its id, since a round that the call itself makes has another each time that the route runs."""

    def _answers(self, gaps: Callable[[], list[Gap]], round_: Round) -> Iterator[Block]:
        """Where another booking came in meanwhile, only that one's drives are asked for next."""
        fetched = FetchedDrives.of(self.session)
        answers = fetched.blocks[self.round_key]
        yield from answers
        if lacking := gaps():
            given, ask = len(answers), super()._answers
            question = len(round_.requests), repr(lacking)
            fetched.require(self.round_key, question, lambda: ask(lambda: lacking, round_))
            yield from answers[given:]


class _StoredRoads(Osrm):
    def _answers(self, gaps: Callable[[], list[Gap]], round_: Round) -> Iterator[Block]:
        if gaps():
            raise TravelError(_NOT_STORED)
        yield from ()

    def _table(self, origins: list[Point], destinations: list[Point]) -> RoadTable:
        raise TravelError(_NOT_STORED)


class _EditCache:
    def __init__(self, session: Session, row: RoundRow) -> None:
        self._session, self._row, self._token = session, row, row.token
        self._new: dict[int, tuple[str, Block]] = {}

    def blocks(self, server: str, skip: int = 0) -> Iterator[Block]:
        return _stored_blocks(self._session, self._row.id, server, skip)

    def add(self, server: str, block: Block) -> None:
        if not self._new:
            event.listen(self._session, "before_commit", self._keep, once=True)
        self._new[id(block)] = server, block

    def _keep(self, session: Session) -> None:
        # A refused request must leave no trace of its places.
        if self._row.token != self._token:
            for server, block in self._new.values():
                session.add(RoadBlockRow(round_id=self._row.id, server=server, block=block.to_bytes()))


class _AnyServerCache(_EditCache):
    def blocks(self, server: str, skip: int = 0) -> Iterator[Block]:
        return _stored_blocks(self._session, self._row.id, None, skip)


@dataclass(frozen=True)
class _SolveCache:
    """A database that is down, or a round that was erased meanwhile, is for the worker to deal with."""

    database: Database
    round_id: str

    def blocks(self, server: str, skip: int = 0) -> Iterator[Block]:
        with suppress(*OUTAGES), self.database.read() as session:
            yield from _stored_blocks(session, self.round_id, server, skip)

    def add(self, server: str, block: Block) -> None:
        with suppress(exc.IntegrityError, *OUTAGES), self.database.write() as session:
            session.add(RoadBlockRow(round_id=self.round_id, server=server, block=block.to_bytes()))
