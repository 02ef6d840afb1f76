from datetime import UTC, datetime, timedelta, timezone

import pytest
from sqlalchemy import exc, func, select

from app.platform.batches import insert_rows
from app.platform.database import OUTAGES
from app.trips.tables import TripRow
from tests.service.documents import small_round

AWKWARD = "tab\t line\r\n back\\slash \\N \\. 'é' \"🚐\""
PROMISE = datetime(2027, 3, 2, 7, 30, 0, 250, timezone(timedelta(hours=-6)))


def requests(api, count):
    round_id = api.post(small_round() | {"requests": []}, solve=False).rpartition("/")[2]
    return [
        {
            "round_id": round_id,
            "id": f"{AWKWARD}{k}",
            "request_id": str(k),
            "position": k,
            "rider_id": [None, "", "\\N"][k % 3],
        }
        | {"promised_from": PROMISE, "document": {"label": f"{AWKWARD}\0", "lat": 0.1 + 0.2}}
        | {"details": {}, "decided": [AWKWARD], "timezone": "UTC", "date": PROMISE.date(), "time": PROMISE}
        | {"state": "booked", "unserved": False, "words": ""}
        for k in range(count)
    ]


@pytest.mark.parametrize("count", [0, 3, 100])
def test_few_rows_and_many_are_read_back_as_they_were_given(api, count):
    rows = requests(api, count)
    with api.database.write() as session:
        insert_rows(session, TripRow, rows)

    with api.database.read() as session:
        stored = session.scalars(select(TripRow).order_by(TripRow.position)).all()
    assert [{name: getattr(got, name) for name in row} for got, row in zip(stored, rows, strict=True)] == rows
    assert all((got.vehicle, got.promised_from.tzinfo) == (None, UTC) for got in stored)


def test_many_rows_go_with_their_transaction_and_break_a_constraint_like_one(api):
    rows = requests(api, 100)
    with pytest.raises(exc.IntegrityError), api.database.write() as session:
        insert_rows(session, TripRow, rows)
        insert_rows(session, TripRow, rows)

    with api.database.read() as session:
        assert session.scalars(select(TripRow)).all() == []


def test_a_connection_that_is_cut_before_many_rows_is_an_outage(make_api):
    api = make_api("postgres")
    rows = requests(api, 100)
    with pytest.raises(OUTAGES), api.database.write() as session, api.database.read() as other:
        assert other.scalar(select(func.pg_terminate_backend(session.scalar(func.pg_backend_pid()), 60_000)))
        insert_rows(session, TripRow, rows)

    with api.database.write() as session:
        insert_rows(session, TripRow, rows)
