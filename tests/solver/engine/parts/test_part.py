"""A part as bytes."""

import numpy as np
import pytest

from benchmarks.synthetic import on_uneven_roads, synthetic_round
from solver.dispatch.reading import read_day
from solver.dispatch.replan.attempt import Replan
from solver.documents.round import Round
from solver.engine.parts.part import Part, PartResult, pack, solve_part, unpack
from solver.travel.sources import travel_times


def problem(source, hourly=False):
    document = synthetic_round(30, seed=1, hours=4) | {"travel": {"speed_kmh": 25}}
    document = on_uneven_roads(document, seed=1) if source == "matrix" else document
    document["travel"] |= {"hourly": [1 + hour / 50 for hour in range(24)]} if hourly else {}
    round_ = Round.from_document(document)
    return Replan(read_day(round_, travel_times(round_)), {}).remaining.problem


def legs(problem):
    rows = [problem.row(place) for place in problem.places]
    return problem.minutes[np.ix_(rows, rows)], problem.cost_scale * problem.cost_table[np.ix_(rows, rows)]


@pytest.mark.parametrize("hourly", [False, True])
@pytest.mark.parametrize("source", ["estimate", "matrix"])
def test_a_part_arrives_as_it_was_sent(source, hourly):
    whole = problem(source, hourly)
    sent = whole.part(whole.trips[:20], whole.vehicle_types)

    arrived = unpack(pack(Part(sent, [], seed=3, effort=0))).problem

    assert (arrived.trips, arrived.vehicle_types) == (sent.trips, sent.vehicle_types)
    assert np.array_equal(legs(arrived.with_tables()), legs(sent.with_tables()))


def test_a_part_is_small_and_is_solved_from_its_bytes_alone():
    data = pack(Part(problem("estimate"), [], seed=3, effort=0))

    outcome = PartResult.model_validate_json(solve_part(data))

    assert len(data) < 4000
    assert sorted(node for tour in outcome.tours for node in tour.nodes) == list(range(60))
