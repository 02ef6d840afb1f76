import pytest
from sqlalchemy import Engine, event, text

from app.trips.finding import TripFilter
from tests.service.agency import CLINIC, HOME, MARKET, MONDAY, TUESDAY, WEDNESDAY, faults, ok
from tests.service.documents import booking, small_round
from tests.service.trip_office import TripOffice


@pytest.mark.slow
def test_trips_are_found_however_they_were_booked_in_order_of_time_and_page_by_page(api, monkeypatch):
    office = TripOffice(api, monkeypatch)
    office.order(weekdays=["wed"])
    [late] = office.book("15:00", date=TUESDAY, dropoff=MARKET)
    out, back = office.book("09:00", return_time="will_call")
    window = {"earliest": f"{TUESDAY}T07:00", "latest": f"{TUESDAY}T07:15"}
    request = {"id": "broker-17", "rider_id": "u1", "pickup": HOME | window, "dropoff": CLINIC}
    ok(office.desk.post(f"{office.path(TUESDAY)}/requests", json=request))
    office.fill_the_van("12:00")
    office.act(late, "cancel")

    theirs = office.trips(rider_id="u1")
    assert [(trip["date"], trip["state"]) for trip in theirs[:4]] == [
        (MONDAY, "assigned"),
        (MONDAY, "will_call"),
        (TUESDAY, "booked"),
        (TUESDAY, "cancelled"),
    ]
    assert [trip["date"] for trip in theirs[4:]] == [WEDNESDAY]
    assert [(trip["previous_leg"], trip["next_leg"]) for trip in theirs[:2]] == [(None, back), (out, None)]
    ids = [trip["id"] for trip in theirs]

    def found(**filters):
        return [trip["id"] for trip in office.trips(**filters)]

    for order, expected in (("asc", ids), ("desc", ids[::-1])):
        seen, page = [], {"next": ""}
        while page["next"] is not None:
            params = {"rider_id": "u1", "limit": 2, "order": order} | (
                {"cursor": page["next"]} if seen else {}
            )
            page = ok(office.desk.get("/v1/trips", params=params))
            seen += [trip["id"] for trip in page["items"]]
        assert seen == expected
    assert found(**{"from": TUESDAY, "until": TUESDAY}) == found(round_id=theirs[2]["round_id"]) == ids[2:4]
    assert found(state=["will_call", "cancelled"]) == [back, late]
    assert found(q="JOHNSON, mar") == found(q="555-0142") == found(q="u1") == ids
    assert found(q="johnson corner") == found(q=late) == [late]
    assert (found(q="broker-17"), found(q="%")) == ([ids[2]], [])


@pytest.mark.slow
def test_bad_filters_are_refused_by_name(phones):
    def refused(**params):
        return faults(phones.desk.get("/v1/trips", params=params))[0].partition(":")[0]

    assert refused(**{"from": TUESDAY, "until": MONDAY}) == "until"
    assert [refused(cursor="17"), refused(rider_id="a\0b"), refused(q="x" * 999)] == [
        "cursor",
        "rider_id",
        "q",
    ]
    assert refused(state="lost").startswith("state")
    assert phones.desk.get("/v1/trips/nothing").status_code == 404


def test_a_viewer_learns_no_name_phone_or_note(phones):
    [trip] = phones.book()
    phones.change(trip, notes="Hard of hearing")
    viewer = phones.api.viewer

    seen = [viewer.get(path).text for path in ("/v1/trips", f"/v1/trips/{trip}", f"/v1/trips/{trip}/history")]

    assert [("Johnson" in text, "hearing" in text) for text in seen] == [(False, False)] * 3
    assert trip in seen[0]
    assert [ok(viewer.get("/v1/trips", params={"q": q}))["items"] for q in ("johnson", "0142")] == [[], []]
    assert (phones.trip(trip)["rider_name"], phones.trip(trip)["notes"]) == (
        "Mary Johnson",
        "Hard of hearing",
    )


def test_a_riders_trips_are_read_through_their_index(api):
    others = [booking(1) | {"id": f"r{k}", "rider_id": f"u{k}"} for k in range(1000)]
    api.post(small_round(requests=others), solve=False)
    query = TripFilter(rider_id="u1").query().limit(51)
    with api.database.write() as session:
        dialect = session.connection().dialect
        if dialect.name == "postgresql":  # Or it would plan by what other tests had stored.
            session.execute(text("ANALYZE trips"))
        explain = "EXPLAIN" if dialect.name == "postgresql" else "EXPLAIN QUERY PLAN"
        sql = query.compile(dialect=dialect, compile_kwargs={"literal_binds": True})
        plan = str(session.execute(text(f"{explain} {sql}")).all())

    assert "ix_trips_rider_id_date_time" in plan


def test_listing_a_riders_trips_reads_no_whole_table(sqlite_api):
    api, asked = sqlite_api, []
    api.post(
        small_round(requests=[booking(1) | {"id": f"r{k}", "rider_id": f"u{k}"} for k in range(200)]),
        solve=False,
    )
    with api.database.write() as session:
        session.execute(text("ANALYZE trips"))

    def note(connection, cursor, sql, values, *_):
        if "FROM trips" in sql:
            asked.append(str(cursor.connection.execute(f"EXPLAIN QUERY PLAN {sql}", values).fetchall()))

    event.listen(Engine, "before_cursor_execute", note)
    try:
        ok(api.dispatcher.get("/v1/trips", params={"rider_id": "u1"}))
    finally:
        event.remove(Engine, "before_cursor_execute", note)

    assert (len(asked) > 1, [plan for plan in asked if "SCAN trips" in plan]) == (True, [])


def test_a_search_of_all_trips_reads_only_an_index_until_it_finds_one(sqlite_api):
    query = TripFilter(text="mary johnson", by_name=True).query()
    with sqlite_api.database.read() as session:
        sql = query.compile(session.bind, compile_kwargs={"literal_binds": True})
        plan = str(session.execute(text(f"EXPLAIN QUERY PLAN {sql}")).all())
    assert "ix_trips_search" in plan
