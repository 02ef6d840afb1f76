import json

import pytest

from solver import limits
from solver.documents.policy import NO_ROAD
from solver.errors import InputError, LimitError
from solver.formats.rounds import parse_round, read_round, round_text
from tests.needs import public_data
from tests.spreadsheets import empty_round

CORDEAU = """2 2 100 6 30
0 0 0 0 0 0 120
1 3 4 1 2 0 1440
2 -1.5 0 1 1 10 25
3 3 0 1 -2 40 55
4 0 2 1 -1 0 1440
"""
END_DEPOT = "5 0 0 0 0 0 120\n"


def test_a_cordeau_file():
    round_ = parse_round((CORDEAU + END_DEPOT).encode())
    [vehicle], first = round_.vehicles, round_.requests[0]
    assert (round_.start.isoformat(), round_.clock.minute(round_.end)) == ("2000-01-01T00:00:00+00:00", 120)
    assert (vehicle.id, vehicle.count, vehicle.seats, vehicle.max_duration_min) == ("vehicle", 2, 6, 100)
    assert (first.id, first.load.booked, first.max_ride_min, first.dropoff.index) == ("1", 2, 30, 3)
    assert round_.clock.minute(first.dropoff.earliest) == 40
    assert (round_.travel.minutes[0][1], round_.risk.model) == (5, "deterministic")


@pytest.mark.parametrize(
    "text", [CORDEAU, CORDEAU.replace("2 2", "2 4", 1), CORDEAU.replace(" ", "\t").replace("\n", "\r\n\r\n")]
)
def test_cordeau_dialects(text):
    assert parse_round(text.encode()).requests == parse_round((CORDEAU + END_DEPOT).encode()).requests


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("10 25", "10 25v", "line 4: latest '25v'"),
        ("10 25", "25 10", "line 4: latest is before"),
        ("10 25", "10", "line 4: has 6 values"),
        ("-2 40", "-1 40", "line 3: picks up 2, but its drop-off on line 5"),
        ("2 2 100", "2 3 100", "line 6: the file ends after 5 stops"),
        ("3 3 0", "7 3 0", "line 5: has the id 7"),
    ],
)
def test_broken_cordeau_files(old, new, message):
    with pytest.raises(InputError, match=message):
        parse_round(CORDEAU.replace(old, new).encode())


def test_published_dialects():
    folder = public_data("cordeau-dialects")
    for path in folder.glob("[ab]*.txt"):
        assert (
            read_round(path).requests == read_round(folder.parent / f"cordeau/{path.name[:5]}.txt").requests
        )
    with pytest.raises(InputError, match="line 242"):
        read_round(folder / "R5b-typo.txt")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
def test_json_encodings(encoding):
    round_ = empty_round(name="Café [[[ “Peña”")
    text = json.dumps(json.loads(round_text(round_)), ensure_ascii=False)
    assert parse_round(text.encode(encoding)) == round_


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "is empty"),
        (b"id,pickup_lat", "microtransit import"),
        (b"[]", "a JSON object"),
        (b'{"name": "NaN",\n "seats": NaN}', "line 2, column 11: .* seats is NaN"),
        (b'{"name": 1, "name": 2}', "name: is given twice"),
        (b'{"name": }', "line 1, column 10"),
        (b'{"name": ' + b"9" * 5000 + b"}", "too many digits"),
        (b'{"start": "2027-03-02T06:00", "vehicles": []}', "end: Field required"),
    ],
    ids=range(8),
)
def test_broken_json(data, message):
    with pytest.raises(InputError, match=message):
        parse_round(data)


def test_limits_and_missing_files(tmp_path):
    with pytest.raises(LimitError, match="32 levels"):
        parse_round(b"[" * 100_000)
    with pytest.raises(LimitError, match="commas"):
        parse_round(b"[" + b"0," * 2**24 + b"0,0]")
    with (tmp_path / "big.json").open("wb") as file:
        file.truncate(limits.MAX_JSON_BYTES + 1)
    with pytest.raises(LimitError, match="128 MB"):
        read_round(tmp_path / "big.json")
    with pytest.raises(InputError, match=r"none\.json: cannot be read"):
        read_round(tmp_path / "none.json")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"name": "a",\n}', "not valid JSON: .* comma before"),
        ('{\n// Monday\n"name": "a"}', "line 2, column 1: not valid JSON: remove this comment"),
        ('{"name": \u201ca\u201d}', "line 1, column 10: not valid JSON: use straight double quotes"),
    ],
)
def test_a_slip_in_json_that_was_edited_by_hand_is_named(text, message):
    with pytest.raises(InputError, match=message):
        parse_round(text.encode())


def on_a_matrix(cell, last):
    rows = [[cell] * 300 for _ in range(300)]
    rows[-1][-1] = last
    document = {"start": "2027-03-02T06:00", "end": "2027-03-02T10:00"}
    document |= {"vehicles": [{"id": "van", "seats": 4, "start": {"index": 0}}]}
    return json.dumps(document | {"travel": {"source": "matrix", "minutes": rows}}).encode()


@pytest.mark.parametrize("cell", [1, 300, 2.5, None])
def test_a_matrix_keeps_one_object_for_equal_cells(cell):
    cells = [x for row in parse_round(on_a_matrix(cell, 7)).travel.minutes for x in row]
    assert (set(cells), set(map(type, cells))) == ({cell or NO_ROAD, 7}, {float})
    assert len(set(map(id, cells))) <= 3


@pytest.mark.parametrize("last", [-1, True, "1", [1], 10**400, 1e7])
def test_a_matrix_is_refused_at_its_bad_cell(last):
    with pytest.raises(InputError) as refusal:
        parse_round(on_a_matrix(1, last))
    assert [fault.place for fault in refusal.value.faults] == ["travel.minutes[299][299]"]
