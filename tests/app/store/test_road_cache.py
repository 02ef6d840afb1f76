"""The API and the worker's processes against a real osrm-routed."""

import pytest
from sqlalchemy import select

from app.store import rounds
from app.store.road_cache import roads_for_edit
from app.store.tables import RoadBlockRow
from solver.travel.cache import Block
from tests.osrm import ISLAND, corner
from tests.service.documents import small_round
from tests.service.edits import save_requests


def trip(name, pickup):
    return {"id": name, "pickup": pickup, "dropoff": corner(9, 9)}


def town_round(*requests):
    return small_round(requests=requests, vehicles=[{"id": "van", "seats": 4, "start": corner(0, 0)}])


def cells_stored(api):
    with api.database.read() as session:
        return sum(
            Block.from_bytes(data).seconds.size for data in session.scalars(select(RoadBlockRow.block))
        )


def add_request(api, path, request, *, save):
    with api.database.write() as session:
        row = rounds.lock_round(session, round_id=path.rpartition("/")[2])
        round_ = rounds.load_round(session, row=row)
        round_ = round_.replace(requests=[*round_.requests, request])
        roads_for_edit(session, settings=api.settings, row=row).matrices(round_)
        if save:
            save_requests(session, row, round_.requests)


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
