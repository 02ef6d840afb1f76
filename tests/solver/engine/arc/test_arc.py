import os
import threading
from dataclasses import replace

import pytest

from benchmarks.instances import known_values, read_document
from solver.documents.round import Round
from solver.engine.arc import solve_arcs
from solver.engine.arc.formulation import Formulation
from solver.engine.arc.search import _Search
from solver.engine.options import Options
from solver.errors import InputError, SolverError
from solver.model.problem import Tour
from solver.solve import solve
from tests.needs import ROOT
from tests.oracle import all_routes, optimum, problem_of, random_round
from tests.oracle.cases import Case, with_moves

SEEDS = range(*map(int, os.environ.get("MICROTRANSIT_TEST_SEEDS", "0:40").split(":")))
REFERENCE = ROOT / "tests/data/reference"


def additive_round(seed, requests=4):
    return random_round(seed, requests=requests, model=("deterministic", "bounded_support")[seed % 2])


def assert_proven(solution, value):
    assert solution.objective == pytest.approx(value, abs=1e-3)
    assert solution.objective - 1e-3 <= solution.bound <= value + 1e-4


@pytest.mark.parametrize("seed", SEEDS)
def test_it_agrees_with_brute_force(seed):
    document = additive_round(seed)
    assert_proven(solve_arcs(problem_of(document), Options()), optimum(document))


@pytest.mark.parametrize("seed", range(4))
def test_it_agrees_with_branch_cut_and_price(seed):
    round_ = Round.model_validate(additive_round(seed, requests=6))
    by_arcs, by_routes = (solve(round_, method=method, threads=1) for method in ("arc", "bcp"))
    assert by_arcs.status == by_routes.status == "optimal"
    assert by_arcs.objective == pytest.approx(by_routes.objective, abs=2e-3)


@pytest.mark.parametrize("name", ["hard-6-0", "fleet-6-2", "same-place-6-0", "shortcut-6-0"])
def test_a_reference_round_is_proven(name):
    solution = solve_arcs(problem_of(read_document(REFERENCE / f"{name}.json")), Options())
    assert_proven(solution, known_values(REFERENCE / "optima.csv", "optimum")[name])


@pytest.mark.parametrize("seed", range(8))
def test_a_trip_keeps_to_its_only_type(seed):
    document = additive_round(seed)
    problem = problem_of(document)
    trips = [replace(trip, only_type=i % len(problem.vehicle_types)) for i, trip in enumerate(problem.trips)]
    allowed = [
        r for r in all_routes(document) if all(trips[x % 4].only_type == r.vehicle_type for x in r.nodes)
    ]
    assert_proven(solve_arcs(replace(problem, trips=trips), Options()), optimum(document, allowed))


@pytest.mark.parametrize("seed", range(12))
def test_it_knows_moves_features_and_pins(seed):
    document = random_round(seed, requests=4, model="deterministic", rules={"features", "pins"})
    case = with_moves(seed, Case.of(document))
    assert_proven(solve_arcs(case.problem, Options()), case.optimum)


@pytest.mark.parametrize(
    ("rule", "field"),
    [
        *[("duty", "cost_per_duty_min"), ("breaks", "breaks"), ("work", "max_work_min")],
        *[("layouts", "layouts"), ("private", "private"), ("returns", "return_of")],
        *[("wait", "max_wait_min"), ("extra_ride", "extra_ride_cost_per_min")],
    ],
)
def test_a_rule_that_it_does_not_know_is_refused_by_name(rule, field):
    problem = problem_of(random_round(0, requests=12, model="deterministic", rules={rule}))
    with pytest.raises(InputError, match=f"does not know {field}. Use the method bcp"):
        solve_arcs(problem, Options())


def test_a_bound_above_the_best_plan_is_an_error(monkeypatch):
    monkeypatch.setattr(_Search, "_raise_bound", lambda self, bound: setattr(self, "bound", bound + 1))
    with pytest.raises(SolverError, match="lies above a plan"):
        solve_arcs(problem_of(additive_round(0)), Options())


def test_trips_already_aboard_may_overfill_the_vehicle_but_nobody_joins_them():
    def request(name, load):
        pickup = {"index": 0, "latest": "2027-03-02T06:00", "service_min": 0}
        return {"id": name, "pickup": pickup, "dropoff": {"index": 1}, "load": load}

    problem = problem_of(
        {
            "start": "2027-03-02T06:00",
            "end": "2027-03-02T07:00",
            "vehicles": [{"id": "van", "seats": 4, "start": {"index": 0}}],
            "requests": [request("a", 3), request("b", 3), request("new", 1)],
            "risk": {"model": "deterministic"},
            "travel": {"source": "matrix", "minutes": [[0, 5], [5, 0]]},
        }
    )
    aboard = [replace(trip, aboard=True, only_type=0, unserved_cost=1e5) for trip in problem.trips[:2]]
    assert_proven(solve_arcs(replace(problem, trips=[*aboard, problem.trips[2]]), Options()), 10_010)


@pytest.mark.parametrize("seed", range(6))
def test_a_plan_that_only_the_mip_accepts_is_cut_off(seed, monkeypatch):
    monkeypatch.setattr(Formulation, "_add_room", lambda *_: ())
    monkeypatch.setattr(Formulation, "_add_durations", lambda *_: ())
    document = additive_round(seed, requests=3)
    document["vehicles"][0]["max_duration_min"] = 30
    assert_proven(solve_arcs(problem_of(document), Options()), optimum(document))


def test_a_stop_returns_the_start_and_no_bound():
    document, stop = additive_round(1), threading.Event()
    route = all_routes(document)[0]
    stop.set()
    solution = solve_arcs(problem_of(document), Options(), start=[Tour(*route[:2])], stop=stop)
    assert (solution.tours, solution.bound) == ([route[:2]], None)


def test_a_stop_in_mid_search_leaves_a_valid_bound():
    problem, stop = problem_of(read_document(REFERENCE / "overflow-10-4.json")), threading.Event()
    solution = solve_arcs(problem, Options(), on_progress=lambda best: best.bound and stop.set(), stop=stop)
    assert 0 < solution.bound < known_values(REFERENCE / "optima.csv", "optimum")["overflow-10-4"]


@pytest.mark.parametrize("model", ["normal", "mean_variance", "tight", "tight_independent", "histogram"])
def test_a_risk_model_that_is_not_additive_is_refused(model):
    with pytest.raises(InputError, match=f"risk.model: .* {model} is not additive"):
        solve_arcs(problem_of(random_round(0, requests=3, model=model)), Options())


def test_a_large_round_is_refused():
    with pytest.raises(InputError, match="at most 100 requests"):
        solve_arcs(problem_of(additive_round(0, requests=101)), Options())
