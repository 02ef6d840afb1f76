import csv
from dataclasses import replace

import pytest
from matplotlib.figure import Figure
from matplotlib.image import imread

from solver.formats.rounds import read_round
from solver.studies.output import write_study
from solver.studies.report import change
from solver.studies.settings import StudySettings
from solver.studies.study import run_study
from tests.needs import ROOT
from tests.solver.studies.test_studies import pair

HOSTILE = "<script>alert(1)</script> $\\oops$ 朝"


def hollow_or_hatched(report):
    figure = Figure()
    report.draw(figure, report.rows)
    hollow = [line for axes in figure.axes for line in axes.lines if line.get_markerfacecolor() == "white"]
    return hollow + [bar for axes in figure.axes for bar in axes.patches if bar.get_hatch()]


@pytest.mark.parametrize("name", ["flexibility", "risk-level", "demand-models", "price-of-robustness"])
def test_a_row_that_is_not_proven_is_marked_everywhere(name, tmp_path):
    report = run_study(name, pair(), StudySettings(draws=1))
    assert not hollow_or_hatched(report)
    report = replace(report, rows=[*report.rows[:-1], report.rows[-1] | {"proven": False, "gap": 0.0123}])
    assert hollow_or_hatched(report)

    page = write_study(name, report, HOSTILE, tmp_path).read_text("utf-8")
    assert page.count('class="unproven"') == page.count("not proven, gap 1.23%") == 1
    assert "<script>" not in page and "&lt;script&gt;" in page
    with (tmp_path / f"{name}.csv").open(encoding="utf-8") as file:
        assert [row["proven"] for row in csv.DictReader(file)][-2:] == ["true", "false"]
    assert imread(tmp_path / f"{name}.png").std() > 0


def test_a_solve_that_runs_out_of_time_is_reported():
    report = run_study("services", read_round(ROOT / "examples/morning.json"), StudySettings(time_limit=1e-6))
    assert [row["proven"] for row in report.rows] == [True, False, False, False, False]
    assert report.findings[0].startswith("Every solve ran out of time")
    assert hollow_or_hatched(report)


@pytest.mark.parametrize(
    ("value", "baseline", "words"),
    [(75, 100, "25% less"), (101.5, 100, "1.5% more"), (3, 3, "no more"), (1, 0, "more")],
)
def test_a_change_in_words(value, baseline, words):
    assert change(value, baseline) == words
