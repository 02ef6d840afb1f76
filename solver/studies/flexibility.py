"""From no soft windows to all, over random choices of the flexible requests."""

from collections.abc import Sequence
from dataclasses import asdict
from statistics import fmean, pstdev

from matplotlib.figure import Figure

from solver.studies import charts
from solver.studies.lab import Lab
from solver.studies.measures import WAITING, Measures, trial
from solver.studies.pool import OnProgress
from solver.studies.report import Row, StudyReport, change
from solver.studies.variants import draw_stops, with_risk, with_soft_stops

SHARES = [tenths / 10 for tenths in range(11)]
_SPREAD = ("travel_min", "total_min", "labels", "cost")
_MEAN_ONLY = ("vehicles", "unserved", "late_min", "objective", "service_rate", "solve_seconds")


def _jobs(draws: int) -> list[tuple[float, int]]:
    """At 0% and at 100% every draw is the same round."""
    return [(share, draw) for share in SHARES for draw in range(draws if 0 < share < 1 else 1)]


def run(lab: Lab, on_progress: OnProgress) -> StudyReport:
    drawn = _jobs(lab.settings.draws)
    solves = [
        {"soft_share": share, "draw": draw + 1, **asdict(measures)}
        for (share, draw), measures in zip(drawn, lab.map(_draw_and_solve, drawn, on_progress), strict=True)
    ]
    rows = [_summary([row for row in solves if row["soft_share"] == share]) for share in SHARES]
    return StudyReport(
        title="Flexibility",
        question="What is gained as more riders accept being late?",
        rows=rows,
        shown=[
            "soft_share",
            "draws",
            "unserved",
            "vehicles",
            "travel_min",
            "late_min",
            "total_min",
            "cost",
            "labels",
        ],
        findings=_findings(rows[0], rows[len(rows) // 2], rows[-1]),
        assumptions=[
            "Each draw makes a random share of the requests flexible: both their stops are soft, and all "
            "other stops are hard. Within a draw, a flexible request stays so at every larger share.",
            "A soft stop may be late at the round's cost a minute, up to its own max_late_min if it has one.",
            "Figures are means over the draws, ± one standard deviation; the bands run from the least to "
            "the most. A share is proven only if all its draws are.",
            f"Seats are planned by the {lab.settings.risk_model or lab.round.risk.model} model. "
            "Travel time includes the depot legs.",
            WAITING,
        ],
        draw=_draw,
        details={"draws": solves},
    )


def _draw_and_solve(lab: Lab, share: float, draw: int) -> Measures:
    variant = with_risk(lab.round, lab.robust if lab.settings.risk_model else lab.round.risk)
    return trial(lab, with_soft_stops(variant, draw_stops(variant, share, lab.settings.seed, draw)))


def _summary(solves: Sequence[Row]) -> Row:
    row = {"soft_share": solves[0]["soft_share"], "draws": len(solves)}
    for column in _SPREAD:
        values = [solve[column] for solve in solves]
        row |= {column: fmean(values), f"{column}_sd": pstdev(values)}
        row |= {f"{column}_least": min(values), f"{column}_most": max(values)}
    row |= {column: fmean(solve[column] for solve in solves) for column in _MEAN_ONLY}
    gaps = [solve["gap"] for solve in solves]
    return row | {
        "proven": all(solve["proven"] for solve in solves),
        "gap": None if None in gaps else max(gaps),
    }


def _findings(rigid: Row, half: Row, full: Row) -> list[str]:
    findings = [
        f"With {name} requests flexible, driving is {change(row['travel_min'], rigid['travel_min'])} than "
        f"with none, cost is {change(row['cost'], rigid['cost'])} and total time is "
        f"{change(row['total_min'], rigid['total_min'])}."
        for name, row in (("half the", half), ("all", full))
    ]
    if (gain := rigid["objective"] - full["objective"]) > 0.01:
        share = (rigid["objective"] - half["objective"]) / gain
        findings.append(f"The first half brings {share:.0%} of the whole fall in the objective.")
    return [
        *findings,
        f"The solver weighs {rigid['labels']:,.0f} labels (partial routes) with no request flexible, and "
        f"{full['labels']:,.0f} with all.",
    ]


def _draw(figure: Figure, rows: Sequence[Row]) -> None:
    figure.set_size_inches(10, 6.6)
    for axes, column in zip(
        figure.subplots(2, 2).flat, ("travel_min", "total_min", "cost", "labels"), strict=True
    ):
        charts.line(axes, rows, "soft_share", column)
