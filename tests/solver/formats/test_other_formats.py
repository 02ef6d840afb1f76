import json

import numpy as np
import pytest

from microtransit import InputError, Round, Travel, build_round, check, read_round, solve
from solver.formats.rounds import parse_round
from tests.needs import public_data

NODES = """0 0 0 0 0 9000 0 0 0
1 3 4 600 0 9000 10 0 3
2 3 4 700 0 9000 10 0 4
3 3 0 -600 8000 8100 10 1 0
4 3 0 -700 0 9000 10 2 0
"""
LI_LIM = "25 1000 1\n" + NODES
EDGES = "0 5 5 3 3\n5 0 0 4 4\n5 0 0 4 4\n3 4 4 0 0\n3 4 4 0 0\n"
SARTORI = f"NAME: made-up\nSIZE: 5\nROUTE-TIME: 9000\nCAPACITY: 1000\nNODES\n{NODES}EDGES\n{EDGES}EOF\n"


def vroom(vehicle=None, shipment=None, step=None, **fields):
    def one(number, amount):
        pickup = {"id": number, "location_index": 1, "service": 600} | (step or {})
        return {"amount": [amount], "pickup": pickup, "delivery": {"id": number, "location_index": 2}}

    van = {"id": 7, "start_index": 0, "end_index": 0, "capacity": [1000]}
    return json.dumps(
        {
            "vehicles": [van | {"id": 6}, van | (vehicle or {})],
            "shipments": [one(11, 600), one(12, 700) | (shipment or {})],
            "matrices": {"car": {"durations": [[0, 300, 180], [300, 0, 240], [180, 240, 0]]}},
        }
        | fields
    ).encode()


@pytest.mark.parametrize("text", [LI_LIM, SARTORI, LI_LIM.replace(" ", "\t").replace("\n", "\r\n")])
def test_one_vehicle_goes_twice_rather_than_two_at_once(text):
    round_ = parse_round(text.encode())

    plan = solve(round_, threads=1)

    assert (plan.status, len(plan.routes), plan.costs.travel) == ("optimal", 1, 5 + 4 + 4 + 4 + 3)
    assert [stop.request for stop in plan.routes[0].stops if stop.kind == "pickup"] in (
        ["1", "2"],
        ["2", "1"],
    )
    assert check(round_, plan) == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LI_LIM.replace("10 0 4", "10 0 9"), "line 4: must name either"),
        (LI_LIM.replace("10 2 0", "10 1 0"), "line 4: names the stop on line 6"),
        (LI_LIM.replace("-700", "-70"), "line 4: picks up 700"),
        (LI_LIM.replace("8100 10", "8100"), "line 5: has 8 values where a Li-Lim file has 9"),
        ("25 1000 1\n", "line 1: has no depot"),
        (SARTORI.replace("CAPACITY: 1000\n", ""), "starts with CAPACITY"),
        (SARTORI.replace("3 4 4 0 0\nEOF\n", ""), "line 11: has 4 rows after it, where SIZE is 5"),
        (SARTORI.replace("0 5 5 3 3", "0 5 5 x 3"), "line 12: must hold 5 numbers"),
    ],
)
def test_a_broken_benchmark_file_is_refused_by_its_line(text, message):
    with pytest.raises(InputError, match=message):
        parse_round(text.encode())


def test_a_published_file_with_a_long_horizon_is_read_whole():
    round_ = read_round(public_data("li-lim") / "lrc2_4_6.txt")

    assert (round_.vehicles[0].seats, round_.clock.minute(round_.end)) == (1000, 3060)
    assert (round_.requests[0].id, round_.requests[0].dropoff.index) == ("1", 406)


def test_vrooms_input_costs_what_vroom_would_count():
    round_ = parse_round(vroom())

    plan = solve(round_, threads=1)

    assert [(kind.id, kind.count) for kind in round_.vehicles] == [("6", 2)]
    assert (plan.status, plan.objective) == ("optimal", pytest.approx(300 + 3 * 240 + 180))


def test_a_vroom_vehicle_may_end_anywhere_and_keeps_its_skills_and_hours():
    hours = {"end_index": None, "skills": [3], "time_window": [1_800_000_000, 1_800_009_000]}
    round_ = parse_round(vroom(hours, {"skills": [3]}, {"time_windows": [[1_800_003_600, 1_800_007_200]]}))

    [route] = solve(round_, threads=1).routes

    assert (route.vehicle, route.stops[0].time.timestamp()) == ("7-1", 1_800_003_600)
    assert route.end_time == route.stops[-1].time


def test_vrooms_coordinates_are_longitude_first():
    here, there = [-85.3, 35.0], [-85.2, 35.1]
    shipment = {"pickup": {"id": 1, "location": here}, "delivery": {"id": 1, "location": there}}
    document = {"vehicles": [{"id": 1, "start": here, "end": here}], "shipments": [shipment]}

    round_ = parse_round(json.dumps(document).encode())

    assert (round_.requests[0].dropoff.lat, solve(round_, threads=1).unserved) == (35.1, [])


@pytest.mark.parametrize(
    ("data", "place"),
    [
        (vroom(jobs=[{"id": 1}]), "jobs"),
        (vroom({"breaks": [{"id": 1}]}), "vehicles[1].breaks"),
        (vroom({"max_tasks": 4}), "vehicles[1].max_tasks"),
        (vroom({"speed_factor": 0.8}), "vehicles[1].speed_factor"),
        (vroom({"profile": "bike"}), "vehicles[1].profile"),
        (vroom({"costs": {"per_hour": 10}}), "vehicles[1].costs"),
        (vroom(shipment={"priority": 5}), "shipments[1].priority"),
        (vroom(shipment={"amount": [1, 1, 1]}), "shipments[1].amount"),
        (vroom(step={"time_windows": [[0, 5], [9, 20]]}), "shipments[0].pickup.time_windows"),
        (vroom(step={"setup": 60}), "shipments[0].pickup.setup"),
    ],
    ids=range(10),
)
def test_what_a_round_cannot_keep_is_refused_by_name(data, place):
    with pytest.raises(InputError, match="cannot be kept") as refusal:
        parse_round(data)

    assert refusal.value.faults[0].place == place


def test_the_builder_takes_arrays():
    minutes = np.array([[0, 5, np.inf], [5, 0, 4], [3, 4, 0]])
    windows = np.array([[0, 5000], [4000, 4010], [0, np.inf]])

    round_ = build_round(
        np.array([[1, 2]]),
        minutes=minutes,
        windows=windows,
        loads=np.array([900]),
        vehicles=1,
        seats=np.int64(1000),
    )
    plan = solve(round_, threads=1)

    assert (plan.objective, round_.clock.minute(plan.routes[0].stops[0].time)) == (12, 4000)
    assert Travel(source="matrix", minutes=np.eye(2, dtype=int)).minutes == [[1, 0], [0, 1]]
    assert Round.model_validate(round_.model_dump()) == round_


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"trips": [(1, 3)]}, "trips: must hold the numbers of places, from 0 to 2"),
        ({"trips": [1, 2]}, "trips: must be a table of n × 2"),
        ({"service": [1, 2]}, "service: must be a table of 3"),
        ({"windows": [(0, 9), (0, np.nan), (0, 9)]}, r"windows\[1, 1\]: is not a number"),
        ({"minutes": np.zeros((3, 3))}, "either this or coordinates"),
        ({"loads": 1.5}, "integer"),
    ],
)
def test_the_builder_names_a_bad_table(change, message):
    given = {"trips": [(1, 2)], "coordinates": [(0, 0), (3, 4), (3, 0)], "vehicles": 1, "seats": 4}

    with pytest.raises(InputError, match=message):
        build_round(**given | change)
