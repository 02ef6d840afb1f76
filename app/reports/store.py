"""Tallies and stored records, and all that a report reads of its rounds."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from datetime import UTC, date, datetime, time, timedelta

from pydantic import TypeAdapter
from sqlalchemy import ColumnElement, and_, func, null, select
from sqlalchemy.orm import Session

from app.platform.batches import batches, upsert
from app.reports.tables import OdometerRow, RecordRow, TallyRow
from app.rounds.tables import PlanRow, RoundRow
from app.trips.tables import TripRow
from solver.documents.zones import Zone
from solver.report.figures.odometers import OdometerPoint
from solver.report.figures.record import Record, TripRecord
from solver.report.figures.tallies import Tally
from solver.report.figures.totals import RoundRecord

FORMAT_VERSION = 4
"""Raise it whenever a Day would give another Record, so that the stored ones are taken again."""
_TRIPS = TypeAdapter(dict[str, TripRecord])
_FIRST, _LAST = date(1970, 1, 1), date(9001, 1, 1)
"""No round lies beyond these, where adding days could overflow."""


def rounds_starting(session: Session, *, first: date, last: date) -> list[RoundRow]:
    """On these dates and between them, each by its own clock."""
    since, until = (datetime.combine(min(max(day, _FIRST), _LAST), time(), UTC) for day in (first, last))
    near = select(RoundRow).where(RoundRow.start.between(since - timedelta(1), until + timedelta(2)))
    rows = session.scalars(near.order_by(RoundRow.start, RoundRow.id))
    return [row for row in rows if first <= _date(row) <= last]


def read_records(
    session: Session, rows: Sequence[RoundRow], *, at: datetime, with_trips: bool = False
) -> dict[str, Record]:
    """Those that are stored and still hold."""
    query = select(RecordRow.round_id, RecordRow.document, RecordRow.trips if with_trips else null())
    query, records = query.join(RoundRow, _holds(at)), {}
    for batch in batches([row.id for row in rows]):
        for round_id, document, trips in session.execute(query.where(RoundRow.id.in_(batch))):
            records[round_id] = record = Record.model_validate_json(document)
            record.trips = _TRIPS.validate_json(trips) if trips else {}
    return records


def save_record(session: Session, *, row: RoundRow, record: Record, at: datetime) -> None:
    """`row` is the round as it was when the record was taken, `at` that time."""
    key = {"round_id": row.id, "token": row.token, "over": row.end < at}
    texts = {"document": record.model_dump_json(), "trips": _TRIPS.dump_json(record.trips).decode()}
    upsert(session, RecordRow, [key | texts | {"format_version": FORMAT_VERSION}])


def unrecorded_rounds(session: Session, *, at: datetime) -> list[tuple[str, str]]:
    """The id and token of each round outside its hours whose record is missing. Oldest first."""
    query = select(RoundRow.id, RoundRow.token).outerjoin(RecordRow, _holds(at))
    query = query.where(RecordRow.round_id.is_(None), (RoundRow.end < at) | (RoundRow.start > at))
    return [(name, token) for name, token in session.execute(query.order_by(RoundRow.start))]


def read_entries(
    session: Session, rows: Sequence[RoundRow], records: Mapping[str, Record]
) -> list[RoundRecord]:
    tallies = defaultdict[str, Counter[Tally]](Counter)
    ended = TripRow.round_id, TripRow.tally_kind, TripRow.tally_hour
    odometers = defaultdict[str, dict[str, list[OdometerPoint]]](dict)
    counted = select(TallyRow.round_id, TallyRow.kind, TallyRow.hour, TallyRow.times).where(
        TallyRow.times > 0
    )
    read = select(OdometerRow.round_id, OdometerRow.vehicle, OdometerRow.time, OdometerRow.km)
    charged = select(TripRow.round_id, TripRow.tally_hour, TripRow.details).filter_by(state="referred")
    costs = defaultdict[str | None, dict[int, float]](lambda: defaultdict(float))
    expected, forecasts = select(PlanRow.round_id, PlanRow.forecast), dict[str, float | None]()
    for batch in batches([row.id for row in rows]):
        forecasts |= dict(session.execute(expected.where(PlanRow.round_id.in_(batch))).all())
        for round_id, hour, details in session.execute(charged.where(TripRow.round_id.in_(batch))):
            costs[round_id][hour or 0] += details.get("cost", 0)
        of_trips = select(*ended, func.count()).where(TripRow.round_id.in_(batch), TripRow.position.is_(None))
        for query in (counted.where(TallyRow.round_id.in_(batch)), of_trips.group_by(*ended)):
            for round_id, kind, hour, times in session.execute(query):
                if round_id and kind and hour is not None:
                    tallies[round_id][Tally(kind, hour)] += times
        in_order = read.where(OdometerRow.round_id.in_(batch)).order_by(OdometerRow.time)
        for round_id, vehicle, moment, km in session.execute(in_order):
            odometers[round_id].setdefault(vehicle, []).append(OdometerPoint(moment.timestamp(), km))
    return [
        RoundRecord(
            _date(row),
            row.request_count,
            records[row.id],
            tallies[row.id],
            odometers[row.id],
            costs[row.id],
            forecasts.get(row.id),
        )
        for row in rows
    ]


def _date(row: RoundRow) -> date:
    return row.start.astimezone(Zone(row.timezone)).date()


def _holds(at: datetime) -> ColumnElement[bool]:
    return and_(
        RecordRow.round_id == RoundRow.id,
        RecordRow.token == RoundRow.token,
        RecordRow.over == (RoundRow.end < at),
        RecordRow.format_version == FORMAT_VERSION,
    )


def save_reading(session: Session, reading: OdometerRow) -> None:
    """It replaces one of the same time."""
    session.merge(reading)


def erase_reading(session: Session, *, round_id: str, vehicle: str, time: datetime) -> bool:
    """False where there is none."""
    if reading := session.get(OdometerRow, (round_id, vehicle, time)):
        session.delete(reading)
    return reading is not None


def read_readings(session: Session, *, round_id: str, vehicle: str | None = None) -> Sequence[OdometerRow]:
    readings = select(OdometerRow).filter_by(round_id=round_id).order_by(OdometerRow.time)
    return session.scalars(readings if vehicle is None else readings.filter_by(vehicle=vehicle)).all()
