"""A study's results, and how its figures are named and written."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from matplotlib.figure import Figure

Row = dict[str, Any]
"""Its keys are the CSV's columns. Every row has `proven`."""

_COLUMNS = {
    "strategy": ("Strategy", ""),
    "model": ("Model", ""),
    "paper_name": ("In the paper", ""),
    "violation_probability": ("ψ", ".0%"),
    "soft_share": ("Flexible requests", ".0%"),
    "draws": ("Draws", "d"),
    "unserved": ("Unserved", ".4g"),
    "vehicles": ("Vehicles", ".4g"),
    "km": ("Distance, km", ",.1f"),
    "travel_min": ("Travel, min", ",.1f"),
    "depot_min": ("Depot legs, min", ",.1f"),
    "waiting_min": ("Mean wait, min", ".1f"),
    "late_min": ("Late, min", ",.1f"),
    "total_min": ("Total time, min", ",.1f"),
    "cost": ("Cost", ",.1f"),
    "service_rate": ("Service rate", ".2%"),
    "solve_seconds": ("Solve, s", ".2f"),
    "labels": ("Labels", ",.0f"),
    "seats": ("Seats, own fleet", "d"),
    "seats_smallest_fleet": ("Seats, smallest fleet", "d"),
    "too_large": ("Parties too large", "d"),
}
_NO_RESULTS = {"strategy", "model", "paper_name", "violation_probability", "soft_share", "draws"}
_NO_RESULTS |= {"solve_seconds", "labels", "too_large"}


@dataclass(frozen=True, kw_only=True)
class StudyReport:
    title: str
    question: str
    rows: Sequence[Row]
    shown: Sequence[str]
    """The columns for the page and the terminal; the CSV has them all."""
    findings: Sequence[str]
    assumptions: Sequence[str]
    draw: Callable[[Figure, Sequence[Row]], None]
    details: Mapping[str, Sequence[Row]] = field(default_factory=dict)
    """Further tables, each for a CSV of its own."""
    baselines: int = 0
    """How many of the first rows take no solve."""

    @property
    def ran_out_of_time(self) -> bool:
        """In every row."""
        return not any(row["proven"] for row in self.rows[self.baselines :])

    @property
    def compares(self) -> bool:
        """False where the rows are equal only because no solve got anywhere."""
        results = [column for column in self.shown if column not in _NO_RESULTS]
        figures = {tuple(cell(row, column) for column in results) for row in self.rows[self.baselines :]}
        return len(figures) > 1 or not self.ran_out_of_time

    @property
    def proven(self) -> bool:
        return all(row["proven"] for row in self.rows)

    @property
    def header(self) -> list[str]:
        return [*map(label, self.shown), "Optimal"]

    @property
    def cells(self) -> list[list[str]]:
        return [[*(cell(row, column) for column in self.shown), _proof(row)] for row in self.rows]


def label(column: str) -> str:
    return _COLUMNS[column][0]


def cell(row: Row, column: str) -> str:
    """With the standard deviation, where the row is a mean that has one."""
    if row[column] is None:
        return "–"
    form, deviation = _COLUMNS[column][1], row.get(f"{column}_sd")
    return format(row[column], form) + (f" ± {deviation:{form}}" if deviation and deviation > 0.05 else "")


def change(value: float, baseline: float, less: str = "less") -> str:
    """Such as "12% less"."""
    if abs(value - baseline) < 1e-6:
        return "no more"
    share = abs(value / baseline - 1) if baseline else None
    amount = "" if share is None else f"{share:.1%} " if share < 0.1 else f"{share:.0%} "
    return amount + (less if value < baseline else "more")


def _proof(row: Row) -> str:
    if row["proven"]:
        return "proven"
    return "not proven" if row.get("gap") is None else f"not proven, gap {row['gap']:.2%}"
