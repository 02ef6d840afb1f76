import csv

import pytest

from app.cli.study import study
from solver.errors import InputError
from tests.app.cli.test_files import run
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
