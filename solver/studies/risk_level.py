"""Vehicles and service rate over the paper's eleven values of ψ."""

from collections.abc import Sequence
from dataclasses import asdict

from matplotlib.figure import Figure

from solver.studies import charts
from solver.studies.lab import Lab
from solver.studies.measures import Measures, trial
from solver.studies.pool import OnProgress
from solver.studies.report import Row, StudyReport, change
from solver.studies.settings import RISK_LEVELS
from solver.studies.variants import with_risk
from solver.wording import counted


def run(lab: Lab, on_progress: OnProgress) -> StudyReport:
    results = dict(zip(RISK_LEVELS, lab.map(_level, zip(RISK_LEVELS), on_progress), strict=True))
    loosest = results[max(RISK_LEVELS)]
    best = max(results, key=lambda psi: (results[psi].service_rate, psi))
    return StudyReport(
        title="Risk level",
        question="What does a stricter limit on the chance of overflow cost, and what does it buy?",
        rows=[{"violation_probability": psi, **asdict(measures)} for psi, measures in results.items()],
        shown=[
            "violation_probability",
            "unserved",
            "vehicles",
            "travel_min",
            "cost",
            "solve_seconds",
            "service_rate",
        ],
        findings=[
            f"At ψ = 50%, the plan uses {counted(loosest.vehicles, 'vehicle')} for a service rate of "
            f"{loosest.service_rate:.2%}.",
            *(
                f"At ψ = {psi:.0%}, it uses {results[psi].vehicles} for {results[psi].service_rate:.2%}, and "
                f"costs {change(results[psi].cost, loosest.cost)}."
                for psi in (0.05, 0.01)
            ),
            f"The best service rate is {results[best].service_rate:.2%}, first reached at ψ = {best:.0%}.",
        ],
        assumptions=[
            f"Seats are held back by the {lab.robust.model} model. ψ limits the chance of overflow at each "
            "stop.",
            "Windows and the fleet are the round's own. The plans minimise cost, not the number of vehicles.",
        ],
        draw=_draw,
    )


def _level(lab: Lab, psi: float) -> Measures:
    return trial(lab, with_risk(lab.round, lab.robust, violation_probability=psi))


def _draw(figure: Figure, rows: Sequence[Row]) -> None:
    figure.set_size_inches(12, 4)
    vehicles, cost, service = panels = figure.subplots(1, 3)
    for axes, column in zip(panels, ("vehicles", "cost", "service_rate"), strict=True):
        charts.line(axes, rows, "violation_probability", column)
        axes.set_xlabel("ψ, the limit on the chance of overflow")
    charts.from_zero(vehicles)
    charts.from_zero(cost)
    charts.up_to_everyone(service)
