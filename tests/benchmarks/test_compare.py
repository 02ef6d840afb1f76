import csv
import subprocess
import sys
from importlib.util import find_spec

import pytest

from benchmarks.days import chattanooga_day, chicago
from benchmarks.instances import known_values, read_document
from benchmarks.runs import Case, run_peer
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


def test_days_are_built_from_the_public_trip_files():
    data = public_data("trips/chattanooga-bookings.csv").parents[1]
    staffed = Round.model_validate(chattanooga_day(data, 2, "staffed"))
    assert (len(staffed.requests), sum(request.wheelchairs for request in staffed.requests)) == (234, 52)
    assert chicago(data, 50, vans=5) == chicago(data, 50, vans=5)
    assert len(Round.model_validate(chicago(data, 50, vans=5)).requests) == 50
