import gzip
from datetime import date, timedelta

import pytest

from solver.errors import InputError
from solver.formats.chicago.convert import chicago_round
from solver.formats.chicago.trips import Selection
from tests.needs import public_data

DAY = date(2024, 12, 2)
MORNING = (timedelta(hours=6), timedelta(hours=8))
# Synthetic trips, spelled as the city's portal spells them.
HEADER = (
    "Trip ID,Trip Start Timestamp,Company,Pickup Community Area,Dropoff Community Area,"
    "Pickup Centroid Latitude,Pickup Centroid Longitude,"
    "Dropoff Centroid Latitude,Dropoff Centroid Longitude\n"
)
TRIPS = """b,12/02/2024 07:45:00 AM,"Cabs, Inc.",25,23,41.89,-87.76,41.90,-87.72
a,12/02/2024 06:00:00 AM,,25,25,41.89,-87.76,41.88,-87.75
a,12/02/2024 06:00:00 AM,,25,25,41.89,-87.76,41.88,-87.75
late,12/02/2024 08:00:00 AM,,25,23,41.89,-87.76,41.90,-87.72
evening,12/02/2024 06:15:00 PM,,25,23,41.89,-87.76,41.90,-87.72
february,02/12/2024 06:15:00 AM,,25,23,41.89,-87.76,41.90,-87.72
elsewhere,12/02/2024 06:15:00 AM,,8,32,41.89,-87.63,41.88,-87.62
suburb,12/02/2024 06:15:00 AM,,25,,41.89,-87.76,,
circle,12/02/2024 06:15:00 AM,,25,25,41.89,-87.76,41.89,-87.76
cut,12/02/2024 06:15:00 AM,,25
"""


@pytest.fixture
def export(tmp_path):
    (tmp_path / "trips.csv").write_text(HEADER + TRIPS)
    return tmp_path / "trips.csv"


def ids(conversion):
    return [request.id for request in conversion.round.requests]


def test_every_row_is_a_request_or_has_a_reason(export):
    made = chicago_round(export, Selection(DAY, MORNING, {25}))
    assert ids(made) == ["a", "b"]
    assert made.round.requests[1].pickup.earliest.isoformat() == "2024-12-02T07:45:00-06:00"
    assert made.round.vehicles[0].start.lon == -87.7744
    assert (made.left_out.total(), len(made.left_out), made.left_out["start at other hours"]) == (8, 7, 2)
    assert any("no party sizes" in assumption for assumption in made.assumptions)


def test_both_ends(export):
    assert ids(chicago_round(export, Selection(DAY, MORNING, {25}, both_ends=True))) == ["a"]


@pytest.mark.parametrize(
    "save", [lambda text: gzip.compress(text.encode()), lambda text: text.encode("utf-16")]
)
def test_compressed_and_utf16_exports(export, save):
    plain = chicago_round(export, Selection(DAY))
    export.write_bytes(save(HEADER + TRIPS))
    assert chicago_round(export, Selection(DAY)) == plain


def test_a_sample_depends_on_the_seed_and_not_on_the_order_of_rows(export):
    rows = [f"t{i},2024-12-02T06:15:00.000,,25,23,41.89,-87.76,41.90,-87.72\n" for i in range(200)]
    export.write_text(HEADER + "".join(rows))
    first, other = (chicago_round(export, Selection(DAY, sample=21, seed=seed)) for seed in (1, 2))
    export.write_text(HEADER + "".join(reversed(rows)))
    assert chicago_round(export, Selection(DAY, sample=21, seed=1)) == first
    assert len(ids(first)) == len(ids(other)) == 21
    assert ids(first) != ids(other)


@pytest.mark.parametrize(
    ("cell", "start"),
    [("45628", "00:00"), ("45628.25", "06:00"), ("02.12.2024 06:00", "06:00"), ("12/2/24 6:00", "06:00")],
)
def test_start_times_as_a_spreadsheet_saves_them(export, cell, start):
    export.write_text(f"{HEADER}a,{cell},,25,25,41.89,-87.76,41.88,-87.75\n")
    [request] = chicago_round(export, Selection(DAY)).round.requests
    assert request.pickup.earliest.isoformat() == f"2024-12-02T{start}:00-06:00"


def test_refusals(export):
    with pytest.raises(InputError, match="depot: is far from Chicago"):
        chicago_round(export, Selection(DAY), depot=(-87.77, 41.88))
    with pytest.raises(InputError, match=r"no trip is left.* 9 start on other days"):
        chicago_round(export, Selection(date(2020, 1, 1)))
    export.write_text(HEADER.replace("Trip ID,", ""))
    with pytest.raises(InputError, match="row 1, column trip_id: is missing"):
        chicago_round(export, Selection(DAY))


@pytest.mark.parametrize(
    ("name", "day", "rows", "kept"),
    [("taxi-2022-03-01", date(2022, 3, 1), 14_636, 550), ("tnp-2019-02-14", date(2019, 2, 14), 500, 6)],
)
def test_the_citys_files(name, day, rows, kept):
    made = chicago_round(public_data(f"trips/chicago-{name}.csv"), Selection(day, MORNING))
    assert (len(ids(made)), made.left_out.total()) == (kept, rows - kept)
