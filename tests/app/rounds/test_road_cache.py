"""The API and the worker's processes against a real osrm-routed."""

import json
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import select

from app.booking.commands import Book
from app.log.changes import SERVICE
from app.rounds.commands import Situation
from app.rounds.context import Rounds
from app.rounds.tables import RoadBlockRow
from microtransit import Osrm, Round, check
from solver.documents.request import Request
from solver.formats.tables.table import Table
from solver.travel.cache import Block
from solver.travel.osrm_client import OsrmClient
from tests.osrm import ISLAND, corner
from tests.service.documents import at, small_round
from tests.spreadsheets import as_csv, table


def trip(name, pickup):
    return {"id": name, "pickup": pickup, "dropoff": corner(9, 9)}


def town_round(*requests):
    return small_round(requests=requests, vehicles=[{"id": "van", "seats": 4, "start": corner(0, 0)}])


def cells_stored(api):
    with api.database.read() as session:
        return sum(
            Block.from_bytes(data).seconds.size for data in session.scalars(select(RoadBlockRow.block))
        )


def cells_through(monkeypatch, owner, name):
    """The size of each block that this method gives from now on."""
    sizes, original = [], getattr(owner, name)

    def counted(*arguments):
        sizes.append((block := original(*arguments)).seconds.size)
        return block

    monkeypatch.setattr(owner, name, counted)
    return sizes


def ride(name, pickup):
    return {"request": trip(name, pickup), "now": at(0)}


def add_request(api, path, request, *, save):
    with api.database.write() as session:
        context = Rounds(api.settings).lock(session, path.rpartition("/")[2], SERVICE)
        book = Book([Request.model_validate(request)])
        if save:
            context.do(book)
        else:
            book.apply(Situation(context.day, None, context.roads, stale=False))


@pytest.mark.parametrize("kind", ["sqlite", "postgres"])
def test_processes_share_answers_which_go_with_the_round(kind, make_api, town_roads):
    api = make_api(kind, osrm_url=town_roads)
    path = api.solved(town_round(trip("a", corner(3, 5))))
    assert api.viewer.get(f"{path}/schedule").json()["travel_source"] == "osrm"
    assert cells_stored(api) == 3**2

    add_request(api, path, trip("refused", corner(7, 1)), save=False)
    assert cells_stored(api) == 3**2
    add_request(api, path, trip("b", corner(5, 2)), save=True)
    assert cells_stored(api) == 4**2
    api.dispatcher.post(f"{path}/solve")
    api.work()
    assert (api.status(path)["served"], cells_stored(api)) == (2, 4**2)

    streets, straight = (api.viewer.get(f"{path}/routes.geojson?roads={on}").json() for on in (True, False))
    assert len(streets["features"][0]["geometry"]["coordinates"]) > 30
    assert len(straight["features"][0]["geometry"]["coordinates"]) == 6

    api.dispatcher.delete(path)
    assert cells_stored(api) == 0
    assert not (api.settings.data_dir / "roads").exists()


def test_an_unreachable_place_fails_the_round_by_name(make_api, town_roads):
    api = make_api(osrm_url=town_roads)
    path = api.post(town_round(trip("a", corner(3, 5)), trip("castaway", ISLAND)))
    api.work()
    assert api.status(path)["state"] == "failed"
    assert "request 'castaway' is unreachable" in api.status(path)["error"]


def test_a_new_booking_reads_and_asks_for_only_its_own_drives(make_api, town_roads, monkeypatch):
    api = make_api(osrm_url=town_roads)
    path = api.solved(town_round(*(trip(f"r{i}", corner(i, 2)) for i in range(1, 6))))
    api.dispatcher.post(f"{path}/confirm")
    other_process = make_api(osrm_url=town_roads, emptied=False)
    for process in (api, other_process):
        process.viewer.get(f"{path}/at-risk")
    asked, read = (
        cells_through(monkeypatch, OsrmClient, "table"),
        cells_through(monkeypatch, Block, "from_bytes"),
    )

    for process, name, place in ((api, "a", corner(7, 1)), (other_process, "b", corner(1, 7))):
        assert process.dispatcher.post(f"{path}/on-demand", json=ride(name, place)).json()["accepted"]

    assert (sum(asked), sum(read)) == (9**2 - 7**2, 8**2 - 7**2)
    assert cells_stored(api) == 9**2
    document, plan = (api.viewer.get(f"{path}/{part}").json() for part in ("document", "schedule"))
    assert check(Round.model_validate(document), plan, roads=Osrm(town_roads)) == []


@pytest.mark.parametrize("kind", ["sqlite", "postgres"])
def test_bookings_that_race_all_get_their_drives(kind, make_api, town_roads):
    api = make_api(kind, osrm_url=town_roads)
    path = api.solved(town_round(trip("a", corner(3, 5))))

    def book(number):
        return api.dispatcher.post(f"{path}/requests", json=trip(f"n{number}", corner(number, 1))).status_code

    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(book, range(8))) == {201}

    assert cells_stored(api) == 11**2


@pytest.mark.parametrize("kind", ["sqlite", "postgres"])
@pytest.mark.parametrize(
    ("slow", "method", "address", "body"),
    [
        ((OsrmClient, "_send"), "POST", "on-demand", json.dumps(ride("b", corner(5, 2)))),
        ((OsrmClient, "_send"), "GET", "routes.geojson", None),
        ((Table, "batches"), "POST", "requests", as_csv(table({"id": "b"}))),
        ((Table, "batches"), "POST", "loads", b"booked,actual,lat,lon,time\n1,2,41.9,-87.7,7:00"),
    ],
    ids=["ride", "export", "bookings", "history"],
)
def test_a_slow_road_server_or_file_holds_up_no_other_call(
    kind, slow, method, address, body, make_api, town_roads, monkeypatch
):
    api = make_api(kind, osrm_url=town_roads)
    path = api.solved(town_round(trip("a", corner(3, 5))))
    started, released, original = threading.Event(), threading.Event(), getattr(*slow)
    monkeypatch.setattr(
        *slow, lambda *arguments: started.set() or (released.wait(20) and original(*arguments))
    )

    with ThreadPoolExecutor(1) as pool:
        held_up = pool.submit(api.dispatcher.request, method, f"{path}/{address}", content=body)
        assert started.wait(20)
        open_transactions = api.database.engine.pool.checkedout() + api.database.snapshots.pool.checkedout()
        meanwhile = api.dispatcher.post(f"{path}/confirm")
        released.set()

    assert (open_transactions, meanwhile.status_code, held_up.result().is_success) == (0, 200, True)
