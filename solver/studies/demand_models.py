"""The paper's five models of demand, and three more, at the round's ψ."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from solver.documents.policy import RiskModel
from solver.studies import charts
from solver.studies.lab import Lab
from solver.studies.measures import Measures, trial
from solver.studies.pool import OnProgress
from solver.studies.report import Row, StudyReport, change
from solver.studies.variants import with_risk

_ASSUMED_CORRELATION = 0.5


class Model(NamedTuple):
    name: RiskModel
    in_paper: str | None = None


MODELS = [
    Model("deterministic", "D"),
    Model("normal", "JIND"),
    Model("normal", "JDND"),
    Model("mean_variance", "AS"),
    Model("bounded_support", "BS"),
    Model("tight"),
    Model("tight_independent"),
    Model("histogram"),
]


def run(lab: Lab, on_progress: OnProgress) -> StudyReport:
    results = dict(zip(MODELS, lab.map(_model, zip(MODELS), on_progress), strict=True))
    own = lab.round.risk
    return StudyReport(
        title="Demand models",
        question="Which way of holding seats back gives the most service for its cost?",
        rows=[
            {"model": model.name, "paper_name": model.in_paper, "correlation": _correlation(lab, model)}
            | asdict(measures)
            for model, measures in results.items()
        ],
        shown=["model", "paper_name", "unserved", "vehicles", "km", "cost", "solve_seconds", "service_rate"],
        findings=_findings({model.in_paper or model.name: measures for model, measures in results.items()}),
        assumptions=[
            f"Every model but the deterministic one plans for ψ = {own.violation_probability:.3g}, with the "
            "round's own windows and fleet. Distance includes the depot legs.",
            "JIND takes parties as independent, JDND as correlated by "
            f"{own.correlation or _ASSUMED_CORRELATION:g}, and AS as correlated by {own.correlation:g}.",
            "For the histogram model, a load without a histogram gets a law with its range, mean and "
            "variance.",
        ],
        draw=_draw,
    )


def _correlation(lab: Lab, model: Model) -> float:
    own = lab.round.risk.correlation
    return {"JDND": own or _ASSUMED_CORRELATION, "AS": own}.get(model.in_paper or "", 0)


def _model(lab: Lab, model: Model) -> Measures:
    return trial(
        lab, with_risk(lab.round, lab.round.risk, model=model.name, correlation=_correlation(lab, model))
    )


def _findings(results: dict[str, Measures]) -> list[str]:
    plain, paper, tight = results["D"], results["BS"], results["tight"]
    highest = max(measures.service_rate for measures in results.values())
    leaders = [name for name, measures in results.items() if measures.service_rate == highest]
    cheapest = min(leaders, key=lambda name: results[name].cost)
    return [
        f"Planning for the booked sizes alone (D) gives a service rate of {plain.service_rate:.2%}.",
        f"The highest service rate is {highest:.2%}, from {', '.join(leaders)}. It costs "
        f"{change(results[cheapest].cost, plain.cost)} than D"
        + (f", with {cheapest}." if leaders[1:] else "."),
        "tight makes the same promise as bounded_support (BS) from the same figures. It costs "
        f"{change(tight.cost, paper.cost)}, uses {tight.vehicles} vehicles against {paper.vehicles}, and "
        f"has a service rate of {tight.service_rate:.2%} against {paper.service_rate:.2%}.",
    ]


def _draw(figure: Figure, rows: Sequence[Row]) -> None:
    figure.set_size_inches(11, 8)
    grid = figure.add_gridspec(2, height_ratios=[4, 3])
    above, below = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    _draw_trade_off(above.subplots(), rows)
    named = [row | {"strategy": _name(row)} for row in rows]
    columns = ("cost", "vehicles", "service_rate")
    for axes, column in zip(below.subplots(1, 3, sharey=True), columns, strict=True):
        charts.bars(axes, named, column, [_colour(row) for row in rows])


def _draw_trade_off(axes: Axes, rows: Sequence[Row]) -> None:
    """Models often land on one point, so the names stand beside the plot, with a line to each."""
    ours = [row for row in rows if not row["paper_name"]]
    charts.points(axes, [row for row in rows if row["paper_name"]], "cost", "service_rate", size=12)
    charts.points(axes, ours, "cost", "service_rate", colour=charts.ORANGE, marker="D")
    axes.set_title("Service rate against cost: the paper's models in circles, ours in diamonds")
    charts.up_to_everyone(axes)
    ranked = sorted(rows, key=lambda row: (-row["service_rate"], -row["cost"]))
    for rank, row in enumerate(ranked):
        axes.annotate(
            _name(row) + (f" ({row['unserved']} unserved)" if row["unserved"] else ""),
            (row["cost"], row["service_rate"]),
            (1.08, 1 - (rank + 0.5) / len(rows)),
            textcoords="axes fraction",
            va="center",
            color=_colour(row),
            zorder=1.8,
            arrowprops={"arrowstyle": "-", "color": charts.GREY, "linewidth": 0.5, "relpos": (0, 0.5)},
        )


def _name(row: Row) -> str:
    return str(row["paper_name"] or row["model"])


def _colour(row: Row) -> str:
    return charts.BLUE if row["paper_name"] else charts.ORANGE
