"""Statements about many rows at once, on either database."""

from collections.abc import Collection, Iterator, Sequence
from functools import cache

from sqlalchemy import Insert, inspect
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.orm import Session

from app.platform import postgres
from app.platform.columns import Json, Row

_BATCH = 900
_WORTH_A_COPY = 20


def batches(keys: Collection[str]) -> Iterator[list[str]]:
    """Sorted, so that two callers lock their rows in the same order."""
    ordered = sorted(set(keys))
    for start in range(0, len(ordered), _BATCH):
        yield ordered[start : start + _BATCH]


def insert_rows(session: Session, table: type[Row], rows: Sequence[Json]) -> None:
    """Each row must give every column that has a default in Python."""
    connection = session.connection()
    if connection.dialect.name == "postgresql" and len(rows) >= _WORTH_A_COPY:
        postgres.copy_rows(connection, table.__tablename__, rows)
    elif rows:
        connection.execute(_insert(connection.dialect.name, table), rows)


def upsert(session: Session, table: type[Row], rows: Sequence[Json]) -> None:
    """Writes the rows whether or not they exist."""
    if rows:
        connection = session.connection()
        connection.execute(_upsert(connection.dialect.name, table, tuple(rows[0])), rows)


def insert_missing(session: Session, table: type[Row], rows: Sequence[Json]) -> None:
    if rows:
        connection = session.connection()
        connection.execute(_insert_missing(connection.dialect.name, table), rows)


def insert_new(session: Session, table: type[Row], row: Json) -> bool:
    """False where its key is taken."""
    connection = session.connection()
    insert = _insert_missing(connection.dialect.name, table).execution_options(preserve_rowcount=True)
    return bool(connection.execute(insert, row).rowcount)


# Each statement is kept, since building one takes longer than running it.
@cache
def _insert(dialect: str, table: type[Row]) -> sqlite.Insert | postgresql.Insert:
    return sqlite.insert(table) if dialect == "sqlite" else postgresql.insert(table)


@cache
def _insert_missing(dialect: str, table: type[Row]) -> Insert:
    return _insert(dialect, table).on_conflict_do_nothing()


@cache
def _upsert(dialect: str, table: type[Row], columns: tuple[str, ...]) -> Insert:
    insert = _insert(dialect, table)
    keys = [column.name for column in inspect(table).primary_key]
    others = {name: insert.excluded[name] for name in columns if name not in keys}
    return insert.on_conflict_do_update(index_elements=keys, set_=others)
