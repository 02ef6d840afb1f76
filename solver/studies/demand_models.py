"""The paper's five models of demand, and three more, at the round's ψ."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import NamedTuple

from matplotlib.figure import Figure

from solver.parts import RiskModel
from solver.studies import charts
from solver.studies.lab import Lab, OnProgress
from solver.studies.measures import Measures, trial
from solver.studies.report import Report, Row, change
from solver.studies.variants import with_risk

_ASSUMED_CORRELATION = 0.5
_NEAR = 0.04  # of an axis: points closer than this share a label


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


def run(lab: Lab, on_progress: OnProgress) -> Report:
    results = dict(zip(MODELS, lab.map(_model, zip(MODELS), on_progress), strict=True))
    own = lab.round.risk
    return Report(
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
    figure.set_size_inches(9, 5.6)
    axes = figure.subplots()
    ours = [row for row in rows if not row["paper_name"]]
    charts.points(axes, [row for row in rows if row["paper_name"]], "cost", "service_rate")
    charts.points(axes, ours, "cost", "service_rate", colour=charts.ORANGE, marker="D")
    axes.plot([], [], "o", color=charts.BLUE, label="the paper's models")
    axes.plot([], [], "D", color=charts.ORANGE, label="ours")
    axes.figure.legend(loc="outside upper right", ncols=2)
    axes.set_title("Service rate")
    axes.margins(x=0.2)
    charts.up_to_everyone(axes)
    for group in _groups(rows, *(high - low for low, high in (axes.get_xlim(), axes.get_ylim()))):
        corner = min(row["cost"] for row in group), min(row["service_rate"] for row in group)
        names = "\n".join(_name(row) for row in group)
        axes.annotate(names, corner, (0, -7), textcoords="offset points", ha="center", va="top", fontsize=9)


def _name(row: Row) -> str:
    notes = [f"{row['unserved']} unserved"] * bool(row["unserved"]) + ["not proven"] * (not row["proven"])
    name: str = row["paper_name"] or row["model"]
    return f"{name} ({', '.join(notes)})" if notes else name


def _groups(rows: Sequence[Row], width: float, height: float) -> list[list[Row]]:
    """Points whose labels would cover each other, each group from the top down."""
    groups: list[list[Row]] = []
    for row in sorted(rows, key=lambda row: -row["service_rate"]):
        for group in groups:
            above = group[-1]
            if (
                abs(row["cost"] - above["cost"]) < _NEAR * width
                and above["service_rate"] - row["service_rate"] < _NEAR * len(group) * height
            ):
                group.append(row)
                break
        else:
            groups.append([row])
    return groups
