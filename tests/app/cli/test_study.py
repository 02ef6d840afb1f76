import csv
import json
import re
import sys

import pytest

from app.cli.study import study
from app.platform.errors import SetupError
from solver.errors import InputError
from tests.app.cli.test_files import run
from tests.needs import ROOT
from tests.service.documents import hard_round
from tests.solver.studies.test_studies import pair


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "pair.json").write_text(pair().model_dump_json(exclude_none=True))
    return tmp_path


@pytest.mark.slow
def test_a_study_writes_its_table_plot_and_page(folder):
    done = run(folder, "study", "services", "pair.json", "--out", "a/b", "--stress", "--seed", "7")
    assert "50% fewer than ride-hailing's 2" in done.stdout
    assert "100%" in done.stderr
    with (folder / "a/b/services.csv").open() as file:
        assert [row["vehicles"] for row in csv.DictReader(file)] == ["2", "1", "1", "2", "1"]
    assert (folder / "a/b/services.png").read_bytes().startswith(b"\x89PNG")
    page = (folder / "a/b/index.html").read_text("utf-8")
    assert "The seed is 7" in page and "a uniform draw from −1 to 4" in page


@pytest.mark.parametrize(
    ("out", "time_limit", "message"),
    [("pair.json", None, "--out: cannot write"), ("o", float("nan"), "--time-limit: must be above 0")],
)
def test_a_bad_option_is_refused_before_any_solve(folder, out, time_limit, message):
    with pytest.raises(InputError, match=message):
        study("services", folder / "pair.json", folder / out, time_limit=time_limit)


@pytest.mark.slow
def test_a_study_whose_solves_all_ran_out_of_time_says_so_in_place_of_its_rows(tmp_path, capsys):
    (file := tmp_path / "round.json").write_text(json.dumps(hard_round(24)))
    study("price-of-robustness", file, tmp_path, time_limit=1e-6, workers=1)
    verdict, _, _ = capsys.readouterr().out.splitlines()
    page = (tmp_path / "index.html").read_text("utf-8")
    assert verdict.startswith("Every solve ran out of time with the same figures")
    assert verdict in page and "<td>" not in page


def test_without_its_extra_a_study_names_the_install_step(folder, monkeypatch):
    monkeypatch.delitem(sys.modules, "solver.studies.output", raising=False)
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(SetupError, match=r"needs matplotlib.*pip install 'microtransit\[studies\]'"):
        study("services", folder / "pair.json", folder / "out")


def test_only_the_papers_studies_import_their_extra():
    sources = [
        path for top in ("app", "worker", "solver", "microtransit") for path in (ROOT / top).rglob("*.py")
    ]
    extra = re.compile(r"(from|import) (matplotlib|jinja2|solver\.studies\b(?!\.(pool|settings)))")
    users = {path for path in sources if "node_modules" not in path.parts and extra.search(path.read_text())}
    assert {path for path in users if path.parent != ROOT / "solver/studies"} == {ROOT / "app/cli/study.py"}
    assert users.isdisjoint(ROOT / f"solver/studies/{name}.py" for name in ("__init__", "pool", "settings"))
