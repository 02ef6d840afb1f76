"""`microtransit speeds`, on synthetic trips through the town of the road server's tests."""

import random

import pytest
from typer.testing import CliRunner

from app.cli.main import cli
from solver.documents.request import Place
from solver.formats.rounds import parse_round, round_text
from solver.model.drives import Drives
from solver.travel.osrm import Osrm
from tests.osrm import ISLAND, SIDE, corner
from tests.solver.history.test_speeds import HEADER, town


@pytest.mark.slow
def test_times_are_learnt_over_the_roads_without_the_trips_that_they_do_not_serve(town_roads, tmp_path):
    rng = random.Random(0)
    places = [corner(rng.randrange(SIDE), rng.randrange(SIDE)) for _ in range(30)]
    round_ = town(vehicles=[{"id": f"van{k}", "seats": 4, "start": place} for k, place in enumerate(places)])
    table = Osrm(town_roads).matrices(round_)
    pairs = [rng.sample(places, 2) for _ in range(400)]
    trips = [(a, b, 90 * table.minutes(Place(**a), Place(**b))) for a, b in pairs]
    trips += [(places[0], ISLAND, 900), ({"lat": 10, "lon": 10}, places[0], 900)]
    rows = (
        f"2027-03-01 {rng.randrange(24)}:10,{seconds:.0f},{a['lat']},{a['lon']},{b['lat']},{b['lon']}"
        for a, b, seconds in trips
    )
    (tmp_path / "trips.csv").write_text("\n".join([HEADER, *rows]))
    (tmp_path / "round.json").write_text(round_text(round_))
    settings = {"MICROTRANSIT_DATA_DIR": str(tmp_path), "MICROTRANSIT_OSRM_URL": town_roads}

    arguments = ["speeds", str(tmp_path / "trips.csv"), "--into", str(tmp_path / "round.json")]
    result = CliRunner().invoke(cli, arguments, env=settings, catch_exceptions=False)

    learned, (a, b) = parse_round(result.stdout.encode()), (Place(**end) for end in pairs[0])
    assert learned.travel.correction.of == "osrm"
    assert Drives(learned, table).at(a, b, 600) == pytest.approx(1.5 * table.minutes(a, b), rel=0.04)
    assert "Past drives: 402" in result.stderr
    assert "Median error on held-out drives" in result.stderr
