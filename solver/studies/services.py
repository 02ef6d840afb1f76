"""Ride-hailing against four kinds of microtransit."""

from collections.abc import Sequence
from dataclasses import asdict

from matplotlib.figure import Figure

from solver.studies import charts
from solver.studies.lab import Lab
from solver.studies.measures import WAITING, Measures, trial
from solver.studies.pool import OnProgress
from solver.studies.report import Row, StudyReport, change
from solver.studies.ride_hailing import RideHailing, ride_hailing
from solver.studies.variants import StopKey, draw_stops, soft_stops, with_risk, with_soft_stops
from solver.wording import counted

STRATEGIES = {
    "microtransit": (False, False),
    "flexible": (True, False),
    "robust": (False, True),
    "flexible and robust": (True, True),
}
"""Whether each has soft windows, and whether it holds seats back."""


def run(lab: Lab, on_progress: OnProgress) -> StudyReport:
    shared, hailing = lab.map(_strategy, STRATEGIES.values(), on_progress), ride_hailing(lab)
    named = zip(["ride-hailing", *STRATEGIES], [hailing.measures, *shared], strict=True)
    stops = counted(len(_flexible_stops(lab)), "stop")
    soft = (
        "those that are soft in the round"
        if soft_stops(lab.round)
        else "both of half the requests, at random"
    )
    return StudyReport(
        title="Services",
        question="What do sharing, flexible times and spare seats each change?",
        rows=[{"strategy": name, **asdict(measures)} for name, measures in named],
        shown=[
            *("strategy", "unserved", "vehicles", "km", "travel_min", "depot_min"),
            *("waiting_min", "total_min", "solve_seconds", "service_rate"),
        ],
        findings=_findings(hailing, *shared),
        assumptions=[
            "Ride-hailing takes each party alone and directly, at the time it asked for, in a car of "
            f"{lab.settings.car_seats} seats (or as many as it booked). A car is waiting at each door, "
            "and takes a second party only where it left the first. The paper too counts nearly one car a "
            "request.",
            "Microtransit has hard windows only, and plans for the booked party sizes.",
            f"Flexible lets {stops} be late, at the round's cost a minute: {soft}.",
            f"Robust holds seats back by the {lab.robust.model} model at ψ = "
            f"{lab.robust.violation_probability:.3g}.",
            "Distance and travel time leave out the depot legs, which ride-hailing does not have. "
            "The plans minimise the round's own objective, which includes them.",
            WAITING,
        ],
        draw=_draw,
        baselines=1,
        details={
            "repositioning": [{"vehicles": hailing.cars_when_repositioning, "empty_min": hailing.empty_min}]
        },
    )


def _flexible_stops(lab: Lab) -> set[StopKey]:
    return soft_stops(lab.round) or draw_stops(lab.round, 0.5, lab.settings.seed)


def _strategy(lab: Lab, flexible: bool, robust: bool) -> Measures:
    variant = with_risk(lab.round, lab.robust, model=lab.robust.model if robust else "deterministic")
    return trial(lab, with_soft_stops(variant, _flexible_stops(lab) if flexible else ()), depot_legs=False)


def _findings(
    hailing: RideHailing, plain: Measures, flexible: Measures, robust: Measures, both: Measures
) -> list[str]:
    cars, moving = hailing.measures.vehicles, hailing.cars_when_repositioning
    return [
        f"Flexible microtransit uses {counted(flexible.vehicles, 'vehicle')}, "
        f"{change(flexible.vehicles, cars, 'fewer')} than ride-hailing's {cars}.",
        f"If hailed cars drove empty, the nearest to each next party, {moving} would do, for "
        f"{hailing.empty_min:,.0f} more minutes of driving. Flexible microtransit uses "
        f"{change(flexible.vehicles, moving, 'fewer')} than that.",
        f"Flexible costs {change(flexible.cost, plain.cost)} than plain microtransit, and robust costs "
        f"{change(robust.cost, plain.cost)}.",
        f"Flexible and robust uses {change(both.vehicles, flexible.vehicles, 'fewer')} vehicles than "
        f"flexible and costs {change(both.cost, flexible.cost)}, for a service rate of "
        f"{both.service_rate:.2%} against {flexible.service_rate:.2%}.",
    ]


def _draw(figure: Figure, rows: Sequence[Row]) -> None:
    figure.set_size_inches(11, 5.4)
    columns = ("vehicles", "km", "travel_min", "waiting_min", "total_min", "service_rate")
    for axes, column in zip(figure.subplots(2, 3, sharey=True).flat, columns, strict=True):
        charts.bars(axes, rows, column, [charts.GREY] + [charts.BLUE] * len(STRATEGIES))
