"""A report as a spreadsheet."""

from collections.abc import Sequence
from typing import Literal

from solver.formats.exports.sheets import Cell, Worksheet
from solver.formats.exports.spreadsheets import to_csv, to_xlsx
from solver.report.figures.report import (
    DayFigures,
    Figures,
    GroupFigures,
    HourFigures,
    Service,
    ServiceReport,
)

Unit = Literal["km", "mi"]
KM_IN = {"km": 1, "mi": 1.609344}
_FIRST = (
    *("on_time_share", "appointment_on_time_share", "van_cost", "cost_per_trip", "referred_cost"),
    *("completed", "trips_per_revenue_hour"),
)
_LAST = ("seat_checks", "overflows", "promised_overflows", "overflow_share", "promised_risk", "risk_limit")


def report_file(report: ServiceReport, suffix: Literal["csv", "xlsx"], *, unit: Unit = "km") -> bytes:
    days = _table("By day", "date", DayFigures, report.by_day, unit)
    groups = [] if report.groups is None else [_table("Groups", "key", GroupFigures, report.groups, unit)]
    if suffix == "csv":
        return to_csv(groups or [days])
    totals: list[tuple[Cell, ...]] = [
        (_heading(name, unit), _cell(report, name, unit), Figures.model_fields[name].description)
        for name in _in_order(Figures)
    ]
    hours = _table("By hour", "hour", HourFigures, report.by_hour, unit)
    return to_xlsx([Worksheet("Totals", ("figure", "value", "definition"), totals), *groups, days, hours])


def _table(title: str, key: str, kind: type[Service], rows: Sequence[Service], unit: Unit) -> Worksheet:
    names = sorted(_in_order(kind), key=lambda name: (name != key, name != "name"))
    header = tuple(_heading(name, unit) for name in names)
    return Worksheet(title, header, [tuple(_cell(row, name, unit) for name in names) for row in rows])


def _in_order(kind: type[Service]) -> list[str]:
    """Punctuality and cost lead, and seats come last."""
    others = (name for name in kind.model_fields if name not in (*_FIRST, *_LAST))
    return [name for name in (*_FIRST, *others, *_LAST) if name in kind.model_fields]


def _heading(name: str, unit: Unit) -> str:
    return name.replace("_km", f"_{unit}")


def _cell(figures: Service, name: str, unit: Unit) -> Cell:
    value: Cell = getattr(figures, name)
    if isinstance(value, float):
        return round(value / KM_IN[unit] if name.endswith("_km") else value, 4)
    return value
