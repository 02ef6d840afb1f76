import csv
import subprocess
import sys
from importlib.util import find_spec

import pytest

from benchmarks.days import chattanooga_day, chicago
from benchmarks.instances import known_values, read_document
from benchmarks.peers.plain import PlainProblem, plain_round
from benchmarks.referee.rules import Rules
from benchmarks.runs import Case, Run, run_peer
from benchmarks.suites import SUITES
from benchmarks.synthetic import synthetic_round
from benchmarks.targets import Result
from solver.documents.round import Round
from tests.needs import ROOT, public_data

REFERENCE = ROOT / "tests/data/reference"
# Synthetic. Driving out along the line and back, with both riders, takes 8 minutes.
TWO_RIDERS = """1 2 100 3 30
0 0 0 0 0 0 100
1 1 0 1 1 0 100
2 2 0 1 1 0 100
3 3 0 1 -1 0 100
4 4 0 1 -1 0 100
"""


@pytest.mark.parametrize(("listed", "exit_code"), [(8, 0), (7, 1)])
def test_the_command_checks_each_plan_against_the_known_optimum(tmp_path, listed, exit_code):
    (tmp_path / "cordeau").mkdir()
    (tmp_path / "cordeau/line.txt").write_text(TWO_RIDERS)
    (tmp_path / "cordeau/optima.csv").write_text(f"round,optimum\nline,{listed}\n")
    command = [
        sys.executable,
        "-m",
        "benchmarks.compare",
        "cordeau",
        tmp_path,
        "--peer=none",
        "--out",
        tmp_path,
    ]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, "FAULT" in done.stdout) == (exit_code, bool(exit_code)), done.stderr
    (row,) = csv.DictReader((tmp_path / "cordeau.csv").read_text().splitlines())
    assert (row["objective"], row["gap"]) == ("8.00", "proven")


@pytest.mark.parametrize(("peer", "library", "seconds"), [("milp", "highspy", 60), ("ortools", "ortools", 1)])
def test_a_peer_solves_a_small_round(peer, library, seconds):
    if not find_spec(library):
        pytest.skip("install the dependency group `peers`")
    run = run_peer(Case("hard", read_document(REFERENCE / "hard-6-1.json")), peer, seconds)
    assert run.faults == []
    assert run.objective == pytest.approx(
        known_values(REFERENCE / "optima.csv", "optimum")["hard-6-1"], abs=0.01
    )


# Synthetic, in Li and Lim's format. The loads do not fit together, so the van takes them in turn: 10 minutes.
TWO_LOADS = """2 3 1
0 0 0 0 0 100 0 0 0
1 1 0 2 0 100 1 0 3
2 2 0 2 0 100 1 0 4
3 3 0 -2 0 100 1 1 0
4 4 0 -2 0 100 1 2 0
"""


@pytest.fixture
def li_lim(tmp_path):
    (tmp_path / "li-lim").mkdir()
    (tmp_path / "li-lim/line.txt").write_text(TWO_LOADS)
    (tmp_path / "li-lim/best-known.csv").write_text("round,vehicles,distance\nline,1,10\n")
    (case,) = SUITES["li-lim"].cases(tmp_path)
    return case


@pytest.mark.slow
@pytest.mark.parametrize("peer", ["pyvrp", "vroom"])
def test_a_routing_peer_keeps_the_seats_and_its_result_is_used_again(peer, li_lim, tmp_path):
    if not find_spec(peer):
        pytest.skip("install the dependency group `peers`")
    run = run_peer(li_lim, peer, 0.2, tmp_path / "saved")
    assert (run.faults, run.vehicles, run.objective) == ([], 1, pytest.approx(10_010))
    assert run_peer(li_lim, peer, 0.2, tmp_path / "saved") == run


def test_a_round_is_refused_for_the_routing_peers_until_it_is_plain():
    document = synthetic_round(3, seed=0)
    with pytest.raises(ValueError, match="uncertain loads, ride limits"):
        PlainProblem(Rules(document))
    assert PlainProblem(Rules(plain_round(document))).drives.shape == (7, 7)


def test_distance_counts_only_where_the_fleets_are_equal(li_lim):
    def result(vehicles, distance, matching_limit):
        run = Run(10_000 * vehicles + distance, False, 60, 0, vehicles, [])
        return Result(li_lim, 60, run, {"vroom": run}, matching_limit)

    results = [result(1, 10.1, 1), result(2, 14, 10)]
    assert [target.measure(results) for target in SUITES["li-lim"].targets] == pytest.approx([0.5, 0.01, 10])


def test_days_are_built_from_the_public_trip_files():
    data = public_data("trips/chattanooga-bookings.csv").parents[1]
    staffed = Round.model_validate(chattanooga_day(data, 2, "staffed"))
    assert (len(staffed.requests), sum(request.wheelchairs for request in staffed.requests)) == (234, 52)
    assert chicago(data, 50, vans=5) == chicago(data, 50, vans=5)
    assert len(Round.model_validate(chicago(data, 50, vans=5)).requests) == 50
