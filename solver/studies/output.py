"""Writes a study's table, plot and page."""

import csv
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any, cast, get_args

import matplotlib
from jinja2 import Environment, StrictUndefined
from matplotlib.figure import Figure

from solver.studies.charts import STYLE
from solver.studies.report import Row, StudyReport
from solver.studies.settings import StudyName

_NOT_PROVEN = "Hollow or hatched marks were not proven optimal."


def write_study(name: StudyName, report: StudyReport, round_name: str, folder: Path) -> Path:
    """NAME.csv, NAME.png and NAME.html, which links to the folder's other studies and is index.html too."""
    tables = {name: report.rows} | {f"{name}-{detail}": rows for detail, rows in report.details.items()}
    for stem, rows in tables.items():
        _write_csv(rows, folder / f"{stem}.csv")
    _write_plot(report, round_name, folder / f"{name}.png")
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    template = environment.from_string(Path(__file__).with_name("page.html").read_text(encoding="utf-8"))
    others = [other for other in get_args(StudyName) if other != name and (folder / f"{other}.html").exists()]
    page = template.render(name=name, report=report, round_name=round_name, tables=tables, others=others)
    for stem in (name, "index"):
        (folder / f"{stem}.html").write_text(page, encoding="utf-8")
    return folder / "index.html"


def _write_csv(rows: Sequence[Row], path: Path) -> None:
    def written(value: object) -> object:
        if isinstance(value, bool):
            return "true" if value else "false"
        return round(value, 6) if isinstance(value, float) else value

    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(rows[0])
        writer.writerows(map(written, row.values()) for row in rows)


def _write_plot(report: StudyReport, round_name: str, path: Path) -> None:
    with matplotlib.rc_context(cast(Any, STYLE)), warnings.catch_warnings():
        # The round's name may be in any script.
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        figure = Figure(layout="constrained")
        report.draw(figure, report.rows)
        figure.suptitle(f"{report.title}: {round_name[:70]}", x=0.01, ha="left", weight="bold")
        if not report.proven:
            figure.supxlabel(_NOT_PROVEN, x=0.01, ha="left", size=9)
        figure.savefig(path, dpi=130)
