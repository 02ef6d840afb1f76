"""Whatever rules the system has, times follow the `tzdata` package."""

import copy
import json
import pickle
import re
import zoneinfo
from datetime import datetime
from importlib.resources import files

import pytest

from microtransit import Round
from solver.documents.zones import Zone
from tests.needs import ROOT
from tests.service.documents import small_round
from tests.service.running import run_command

VANCOUVER = small_round(timezone="America/Vancouver")
"""In early March 2027, when older rules have it eight hours behind UTC."""


@pytest.fixture(autouse=True)
def old_system(tmp_path, monkeypatch):
    """Its Vancouver still turns the clocks back in winter, as Los Angeles does."""
    (tmp_path / "America").mkdir()
    rules = files("tzdata.zoneinfo").joinpath("America/Los_Angeles").read_bytes()
    (tmp_path / "America/Vancouver").write_bytes(rules)
    before = zoneinfo.TZPATH
    monkeypatch.setenv("PYTHONTZPATH", str(tmp_path))
    zoneinfo.reset_tzpath()
    zoneinfo.ZoneInfo.clear_cache()
    yield
    zoneinfo.reset_tzpath(before)
    zoneinfo.ZoneInfo.clear_cache()


def offsets(text):
    return set(re.findall(r"T[\d:.]+([-+]\d\d:\d\d)", text))


def test_the_library_follows_it_and_leaves_its_callers_zones_alone():
    round_ = Round.model_validate(VANCOUVER)

    assert offsets(round_.model_dump_json()) == {"-07:00"}
    assert offsets(datetime(2027, 1, 15, tzinfo=zoneinfo.ZoneInfo("America/Vancouver")).isoformat()) == {
        "-08:00"
    }


def test_the_command_follows_it(tmp_path):
    (tmp_path / "round.json").write_text(json.dumps(VANCOUVER))

    plan = run_command("solve", tmp_path / "round.json", "--json")

    assert offsets(plan.stdout) == {"-07:00"}, plan.stderr


def test_the_service_follows_it(sqlite_api):
    path = sqlite_api.solved(VANCOUVER)

    for part in ("/document", "/schedule", "/requests/r1/pickup"):
        assert offsets(sqlite_api.dispatcher.get(path + part).text) == {"-07:00"}
    assert sqlite_api.status(path)["start"] == "2027-03-02T06:00:00-07:00"


def test_no_source_asks_the_system():
    sources = [file for folder in ("app", "solver", "worker") for file in (ROOT / folder).rglob("*.py")]

    assert [file.name for file in sources if "zoneinfo" in file.read_text()] == ["zones.py"]


def test_a_zone_survives_a_copy_and_the_way_to_another_process():
    zone = Zone("America/Vancouver")

    assert copy.deepcopy(zone) is zone is pickle.loads(pickle.dumps(zone))


@pytest.mark.parametrize("name", ["America", "../zones", "localtime", "tzdata.zi"])
def test_a_name_that_it_does_not_list_is_refused(name):
    with pytest.raises(ValueError, match="is not an IANA time zone"):
        Round.model_validate(small_round(timezone=name))
