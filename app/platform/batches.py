"""Statements about many rows at once, on either database."""

from collections.abc import Collection, Iterator, Sequence

from sqlalchemy import inspect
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
        connection.execute(_insert(session, table), rows)


def upsert(session: Session, table: type[Row], rows: Sequence[Json]) -> None:
    """Writes the rows whether or not they exist."""
    if rows:
        insert = _insert(session, table)
        keys = [column.name for column in inspect(table).primary_key]
        others = {name: insert.excluded[name] for name in rows[0] if name not in keys}
        session.connection().execute(insert.on_conflict_do_update(index_elements=keys, set_=others), rows)


def insert_missing(session: Session, table: type[Row], rows: Sequence[Json]) -> None:
    if rows:
        session.connection().execute(_insert(session, table).on_conflict_do_nothing(), rows)


def insert_new(session: Session, table: type[Row], row: Json) -> bool:
    """False where its key is taken."""
    insert = _insert(session, table).on_conflict_do_nothing().execution_options(preserve_rowcount=True)
    return bool(session.connection().execute(insert, row).rowcount)


def _insert(session: Session, table: type[Row]) -> sqlite.Insert | postgresql.Insert:
    return sqlite.insert(table) if session.connection().dialect.name == "sqlite" else postgresql.insert(table)
