"""The commands that read and write files, as a user chains them."""

import gc
import json
import os
import re
import subprocess
import sys

import pytest

from app.cli.main import main
from tests.needs import ROOT
from tests.service.documents import short_round
from tests.solver.formats.test_chicago import HEADER, TRIPS

EXAMPLES = ROOT / "examples/import"


def run(folder, *arguments, expect=0):
    command = [sys.executable, "-m", "app.cli", *arguments]
    environment = os.environ | {"MICROTRANSIT_OSRM_URL": ""}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8")
    assert done.returncode == expect, done.stderr
    return done


def test_from_a_spreadsheet_to_manifests(tmp_path):
    options = ("--where", "Passengers=1", "--save-profile", "singles.json")
    imported = run(tmp_path, "import", EXAMPLES / "bookings.csv", "--into", EXAMPLES / "fleet.json", *options)
    assert "Ignored columns: Notes." in imported.stderr
    assert json.loads((tmp_path / "singles.json").read_text()) == {"where": {"Passengers": ["1"]}}
    (tmp_path / "round.json").write_text(imported.stdout)

    estimated = run(tmp_path, "loads", EXAMPLES / "history.csv", "--into", "round.json")
    assert all(request["load"]["histogram"] for request in json.loads(estimated.stdout)["requests"])
    (tmp_path / "round.json").write_text(estimated.stdout)

    (tmp_path / "plan.json").write_text(run(tmp_path, "solve", "round.json", "--json").stdout)
    written = run(tmp_path, "export", "round.json", "plan.json", "--out", "out").stdout.split()
    assert sorted(tmp_path / name for name in written) == sorted((tmp_path / "out").iterdir())
    assert "Café Peña" in (tmp_path / "out/manifests.csv").read_text("utf-8")


def test_a_bad_booking_file_prints_no_round(tmp_path):
    (tmp_path / "bad.csv").write_text(
        (EXAMPLES / "bookings.csv").read_text("utf-8").replace("7:02 AM", "7:02 PM")
    )
    refused = run(tmp_path, "import", "bad.csv", "--into", EXAMPLES / "fleet.json", expect=2)
    assert refused.stdout == ""
    assert refused.stderr.startswith("row 2, column Requested Pickup Time: '7:02 PM' is outside the round")


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (("check", "bad.json", "fleet.json"), "bad.json: line 1, column 2: not valid JSON"),
        (("check", "fleet.json", "empty.json"), "empty.json: there is nothing in it"),
        (("export", "fleet.json", "fleet.json", "--out", "out"), "fleet.json: status: Field required"),
        (("import", "fleet.json", "--into", "fleet.json", "--profile", "bad.json"), "profile line 1"),
    ],
)
def test_a_fault_says_which_file_holds_it(tmp_path, command, message):
    (tmp_path / "fleet.json").write_bytes((EXAMPLES / "fleet.json").read_bytes())
    (tmp_path / "bad.json").write_text("{,}")
    (tmp_path / "empty.json").touch()
    assert run(tmp_path, *command, expect=2).stderr.startswith(message)


def test_json_in_a_code_page_is_refused_by_its_line(tmp_path):
    fleet = (EXAMPLES / "fleet.json").read_text().replace("Avondale", "Peña")
    (tmp_path / "fleet.json").write_text(fleet, "cp1252")
    refused = run(tmp_path, "import", EXAMPLES / "bookings.csv", "--into", "fleet.json", expect=2)
    assert "fleet.json: line 2: is not utf-8 text; save the file as UTF-8" in refused.stderr


def test_chicago(tmp_path):
    (tmp_path / "trips.csv").write_text(HEADER + TRIPS)
    made = run(tmp_path, "chicago", "trips.csv", "--date", "2024-12-02", "--hours", "7:30-1", "--area", "25")
    assert [request["id"] for request in json.loads(made.stdout)["requests"]] == ["b", "late", "evening"]
    assert "Kept 3 of 10 rows" in made.stderr


STEERING = "\x1b[2J\x9b2J\x07\u202e"


@pytest.mark.parametrize(
    "command",
    [
        "import bookings.csv --into round.json",
        "import bookings.csv --into round.json --where Nowhere=1",
        "loads history.csv --into round.json",
        "loads history.csv --into round.json --estimates",
        "solve key.json",
    ],
)
def test_escape_codes_in_a_file_reach_the_terminal_as_text(tmp_path, monkeypatch, capsys, command):
    for name in ("bookings.csv", "history.csv"):
        text = (EXAMPLES / name).read_text("utf-8")
        (tmp_path / name).write_text(re.sub(r"(?m)(Notes|Actual)$", rf"\1,{STEERING}", text), "utf-8")
    document = json.loads((EXAMPLES / "fleet.json").read_text())
    place = document["vehicles"][0]["start"]
    document["requests"] = [{"id": STEERING, "pickup": place, "dropoff": place}]
    (tmp_path / "round.json").write_text(json.dumps(document))
    (tmp_path / "key.json").write_text(json.dumps(document | {STEERING: 1}))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(gc, "disable", lambda: None)
    monkeypatch.setattr(sys, "argv", ["microtransit", *command.split()])

    with pytest.raises(SystemExit):
        main()

    printed = "".join(capsys.readouterr())
    assert r"\x1b[2J\x9b" in printed and not set(printed) & set("\x1b\x9b\x07\u202e")


def test_a_short_fleet_is_told_how_many_can_be_served(tmp_path):
    (tmp_path / "round.json").write_text(json.dumps(short_round()))
    assert "No plan serves more than 2 of 3." in run(tmp_path, "solve", "round.json").stdout
