import json

import pytest

from solver.formats.rounds import validate_round
from solver.solve import solve
from tests.service.documents import at, booking, small_round
from tests.service.running import run_command


@pytest.mark.slow
def test_its_template_carries_a_later_day(tmp_path):
    files = [tmp_path / "monday.json", tmp_path / "tuesday.json"]
    files[0].write_text(json.dumps(small_round(3)))
    files[1].write_text(json.dumps(small_round(4)).replace("2027-03-02", "2027-03-23"))

    done = run_command("size", *files, "--out", tmp_path / "out", "--workers", "1", data_dir=tmp_path)

    assert (done.returncode, "Proposed" in done.stdout) == (0, True), done.stderr
    template = json.loads((tmp_path / "out/template.json").read_text())
    late = booking(5, pickup=booking(5)["pickup"] | {"earliest": at(900), "latest": at(920)})
    plan = solve(validate_round(template | {"requests": [booking(2), late]}))
    assert ("requests" in template, [each.request for each in plan.unserved]) == (False, ["r5"])
    findings = json.loads((tmp_path / "out/findings.json").read_text())
    assert findings["options"][findings["proposed"]]["figures"][0]["trips"] == 3.5


def test_a_bad_term_is_named_as_its_option(command, tmp_path):
    refused = command("size", "day.json", "--out", str(tmp_path), "--own-share", "97")

    assert str(refused.exception).startswith("--own-share: Input should be less than or equal to 1")
