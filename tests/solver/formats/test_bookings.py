import pytest

from solver.errors import InputError
from solver.formats.bookings.reader import read_bookings
from solver.formats.rounds import parse_round, read_round, round_text
from solver.formats.tables.profile import Profile
from tests.needs import ROOT, public_data
from tests.spreadsheets import PLACES, as_csv, empty_round, imported, one_request, refusal, table

SWAPPED = {"pickup_lat": -87.72, "pickup_lon": 41.93}


def test_other_names_and_ignored_columns():
    header = "Trip ID,Customer_Id,Origin Lat,Origin Lng,Destination Latitude,Destination Longitude,"
    header += "Requested Dropoff Time,Party Size,Wheelchair Accessible,Notes,"
    result = imported(f"{header}\n007,01,41.93,-87.72,41.94,-87.7,9:00,3,YES,ring twice,x".encode())
    [request] = result.requests
    assert (request.id, request.rider_id, request.load.booked, request.wheelchairs) == ("007", "01", 2, 1)
    assert (f"{request.dropoff.earliest:%H:%M}", request.dropoff.lon) == ("08:30", -87.7)
    assert result.notices == ["Ignored columns: Notes, column K (no header)."]
    assert parse_round(round_text(result.round).encode()) == result.round


@pytest.mark.parametrize(
    ("cells", "load", "wheelchairs"),
    [
        ({}, (1, 1, 1, 1), 0),
        ({"wheelchairs": "Y"}, (0, 0, 0, 0), 1),
        ({"guest_count": 2, "attendant_count": 1, "wheelchairs": 1}, (3, 3, 3, 3), 1),
        ({"passengers": "2.0", "guest_count": 1}, (2, 2, 2, 2), 0),
        ({"passengers": "2.0", "guest_count": 5}, (7, 7, 7, 7), 0),
        (
            {"passengers": 2, "load_min": 1, "load_mean": "2,3", "load_max": 4, "wheelchairs": 1},
            (1, 0, 1.3, 3),
            1,
        ),
    ],
)
def test_people_become_seats(cells, load, wheelchairs):
    request = one_request(**cells)
    party = request.load.party
    assert ((party.booked, party.min, party.mean, party.max), request.wheelchairs) == (load, wheelchairs)


def test_every_problem_is_listed_by_row_and_column():
    wrong = [
        (SWAPPED, "pickup_lat", "swapped"),
        ({"dropoff_lat": 0, "dropoff_lon": 0}, "dropoff_lat", "no real place"),
        ({"pickup_lon": 87.72}, "pickup_lat", "wrong sign on its longitude; -87.72"),
        ({"pickup_lon": 17.72}, "pickup_lat", "too far"),
        ({"dropoff_lat": 42.94}, "dropoff_lat", "111 km"),
        ({"pickup_lon": ""}, "pickup_lon", "is empty"),
        ({"pickup_lat": "NaN"}, "pickup_lat", "not a number"),
        ({"id": "a"}, "id", "duplicate of row 3"),
        ({"rider_id": "x" * 201}, "rider_id", "200 characters"),
        ({"passengers": "1.5"}, "passengers", "whole number"),
        ({"passengers": 0}, "passengers", "1 to 100"),
        ({"passengers": "AM2"}, "passengers", "--code"),
        ({"wheelchairs": 2}, "wheelchairs", "party of 1"),
        ({"load_max": 3}, "load_mean", "is needed"),
        ({"load_max": 3, "load_mean": 4}, "load_mean", "between"),
        ({"pickup_window": "firm"}, "pickup_window", "neither"),
    ]
    faults = refusal(as_csv([["Title"], *table({"id": "a"}, *(cells for cells, _, _ in wrong))])).faults
    assert [(fault.row, fault.column) for fault in faults] == [(i, w[1]) for i, w in enumerate(wrong, 4)]
    for fault, (_, _, words) in zip(faults, wrong, strict=True):
        assert words in fault.cause


def test_a_file_that_is_swapped_throughout():
    swapped = SWAPPED | {"dropoff_lat": -87.7, "dropoff_lon": 41.94}
    assert str(refusal(as_csv(table(swapped, swapped)))).count("swapped") == 4


def test_a_long_trip_can_be_allowed():
    assert (
        imported(as_csv(table({"dropoff_lat": 42.94})), max_distance_km=120).requests[0].dropoff.lat == 42.94
    )


def test_bookings_join_the_requests_already_there():
    first = imported(as_csv(table({}, {}))).round
    assert [r.id for r in imported(as_csv(table({"id": "x"})), first).round.requests] == ["2", "3", "x"]
    assert "duplicate of a request already in the round" in str(refusal(as_csv(table({})), first))


def test_a_profile_maps_picks_and_decodes_and_options_override_it():
    data = as_csv(
        table(
            {"Ref": "a", "id": "ignored", "Day": "Mon", "Type": "am2"},
            {"Ref": "b", "Day": "Tue", "Type": "WC"},
            {"Ref": "c", "Day": "Wed", "Type": "unknown"},
        )
    )
    saved = b"""{"columns": {"id": "ref", "passengers": "Type", "wheelchairs": "Type"},
                 "where": {"Day": "Wed"},
                 "codes": {"passengers": {"AM2": 2, "WC": 1}, "wheelchairs": {"AM2": 0}}}"""
    requests = imported(data, saved=saved, where=["Day=mon", "Day=Tue"], code=["wheelchairs:WC=yes"]).requests
    assert [(r.id, r.load.booked, r.wheelchairs) for r in requests] == [("a", 2, 0), ("b", 0, 1)]


@pytest.mark.parametrize(
    ("cells", "options", "message"),
    [
        ({}, {"column": ["pickup_tim=Sch"]}, "not one of our columns; try pickup_time"),
        ({}, {"column": ["pickup_time=Sch"]}, "row 1, column Sch: is not in the header"),
        ({}, {"column": ["pickup_time"]}, "OURS=THEIRS"),
        ({}, {"where": ["day=1"]}, "column day: is not in the header"),
        ({"day": 2}, {"where": ["day=1"]}, "no row where day is 1"),
        ({}, {"saved": b'{"colums": {}}'}, "profile colums"),
        ({"id": 1, "Trip ID": 2}, {}, "both mean id"),
    ],
)
def test_refused_options_and_headers(cells, options, message):
    assert message in str(refusal(as_csv(table(cells)), **options))


def test_a_column_or_a_placeholder_can_be_left_unread():
    data = as_csv(table({"Date": "2026-12-24", "pickup_time": "7:30", "appointment_time": "N/A"}))
    result = imported(data, column=["date="], code=["appointment_time:n/a="])
    assert (result.requests[0].dropoff.latest, result.notices) == (None, ["Ignored columns: Date."])


def test_missing_columns_are_named():
    faults = refusal(as_csv([list(PLACES)[:2], [41.9, -87.7]])).faults
    assert [fault.column for fault in faults] == ["dropoff_lat", "dropoff_lon"]


def test_rounds_that_cannot_take_the_rows():
    ranged = as_csv(table({"load_max": 2, "load_mean": 1.5}))
    assert "row 2, column load_mean" in str(refusal(ranged, empty_round(risk={"model": "histogram"})))
    with pytest.raises(InputError, match="its own matrix"):
        read_bookings(ranged, read_round(ROOT / "tests/data/reference/shortcut-6-0.json"))


def test_a_month_of_chattanooga():
    folder = ROOT / "examples/chattanooga"
    data = public_data("trips/chattanooga-bookings.csv").read_bytes()
    profile = Profile.from_options((folder / "profile.json").read_bytes(), ignore=["ldate"])
    requests = read_bookings(data, read_round(folder / "fleet.json"), profile).requests
    assert len(requests) == 3896
    assert sum(request.wheelchairs for request in requests) == 559 + 211
    assert sum(request.load.booked for request in requests) == 2843 + 2 * 283 + 211


def test_a_riders_rules_are_read():
    van = empty_round().vehicles[0].model_copy(update={"features": ["lift"]})
    out = {"id": "out", "appointment_time": "8:00", "needs": "Lift; oxygen", "private": "Yes"}
    back = {"id": "back", "pickup_time": "9:00", "return_of": "out", "vehicle": "van-2", "will_call": "no"}
    result = imported(as_csv(table(out, back)), empty_round().replace(vehicles=[van]))
    out, back = result.requests
    assert (out.needs, out.private, out.vehicle, out.return_of) == (["lift", "oxygen"], True, None, None)
    assert (back.needs, back.private, back.vehicle, back.return_of) == ([], False, "van-2", "out")
    assert ["feature 'oxygen'" in result.notices[0], "Pinned 1 booking" in result.notices[1]] == [True, True]


@pytest.mark.parametrize(
    ("cells", "column", "cause"),
    [
        ({"vehicle": "van-99"}, "vehicle", "no vehicle 'van-99'"),
        ({"return_of": "gone"}, "return_of", "no request 'gone'"),
        ({"return_of": "out", "pickup_time": "7:45"}, "pickup_time", "08:00 or later"),
        ({"will_call": "no", "pickup_time": "will call"}, "will_call", "says that it is one"),
        ({"will_call": "maybe"}, "will_call", "neither yes nor no"),
    ],
)
def test_a_wrong_rule_is_refused_by_row_and_column(cells, column, cause):
    with pytest.raises(InputError) as refused:
        imported(as_csv(table({"id": "out", "appointment_time": "8:00"}, {"id": "back"} | cells)))
    [fault] = refused.value.faults
    assert (fault.row, fault.column, cause in fault.cause) == (3, column, True)


@pytest.mark.parametrize("text", ["Will Call", "WILL-CALL", "willcall"])
def test_a_will_call_may_stand_in_place_of_a_time(text):
    request = one_request(pickup_time=text)
    assert (request.will_call, request.pickup.earliest) == (True, None)


def test_another_programs_vehicle_column_pins_nobody():
    result = imported(as_csv(table({"vehicle": "Bus 12", "pickup_time": "7:45"})))
    assert result.requests[0].vehicle is None
    assert "names none of this round's vehicles" in result.notices[0]


def test_a_will_call_is_the_return_of_its_riders_trip_the_other_way():
    field = ROOT / "tests/data/field"
    result = read_bookings((field / "will-call-return.csv").read_bytes(), read_round(field / "fleet.json"))
    assert [(r.will_call, r.return_of) for r in result.requests] == [(False, None), (True, "17-A")]
    assert result.notices == ["Linked 1 will-call to the same rider's trip the other way."]
