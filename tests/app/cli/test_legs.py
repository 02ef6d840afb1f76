"""Round trips and chains, from files."""

import json

import pytest

from tests.app.cli.test_files import run
from tests.needs import ROOT

FIELD = ROOT / "tests/data/field"


def solved(folder, round_):
    """The plan, and the time of day of each of its stops."""
    plan = json.loads(run(folder, "solve", round_, "--json").stdout)
    stops = (stop for route in plan["routes"] for stop in route["stops"])
    return plan, {(stop["request"], stop["kind"]): stop["time"][11:19] for stop in stops}


def test_the_trip_out_goes_first_where_its_return_would_not_wait(tmp_path):
    imported = run(
        tmp_path, "import", FIELD / "return-before-arrival.csv", "--into", FIELD / "fleet-line.json"
    )
    (tmp_path / "round.json").write_text(imported.stdout)
    plan, times = solved(tmp_path, "round.json")
    assert (times["out", "pickup"], times["back", "pickup"]) == ("09:00:00", "09:30:00")
    assert (plan["status"], plan["unserved"]) == ("optimal", [])
    assert plan["objective"] == pytest.approx(100, abs=0.01)


def test_no_plan_and_no_check_lets_a_return_leave_before_its_trip_out(tmp_path):
    round_ = FIELD / "return-planned-before-trip-out.json"
    plan, times = solved(tmp_path, round_)
    assert (plan["status"], plan["unserved"]) == ("optimal", [])
    assert times["A", "dropoff"] < times["B", "pickup"]

    unlinked = json.loads(round_.read_text())
    del unlinked["requests"][1]["return_of"]
    (tmp_path / "unlinked.json").write_text(json.dumps(unlinked))
    (tmp_path / "plan.json").write_text(json.dumps(solved(tmp_path, "unlinked.json")[0]))
    assert "before the drop-off of A" in run(tmp_path, "check", round_, "plan.json", expect=1).stdout


def test_a_chain_is_served_in_order(tmp_path):
    _, times = solved(tmp_path, FIELD / "three-legs-chain.json")
    assert [request for request, _ in sorted(times, key=times.get)] == [*"AABBCC"]
