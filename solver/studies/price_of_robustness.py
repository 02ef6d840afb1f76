"""The seats and the vehicles needed to serve everyone, as ψ falls."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from solver.errors import Fault, InputError
from solver.studies import charts
from solver.studies.lab import Lab
from solver.studies.pool import OnProgress
from solver.studies.report import Row, StudyReport
from solver.studies.settings import RISK_LEVELS
from solver.studies.sizing import FewestVehicles, fewest_seats, fewest_vehicles
from solver.studies.variants import with_risk
from solver.wording import counted

LEVELS = [None, *reversed(RISK_LEVELS)]
"""None plans for the booked sizes alone."""


def run(lab: Lab, on_progress: OnProgress) -> StudyReport:
    as_booked = with_risk(lab.round, lab.robust, model="deterministic")
    (smallest,) = lab.map(fewest_vehicles, [(as_booked,)], lambda *_: on_progress(0, len(LEVELS)))
    if not smallest.counts:
        raise InputError(Fault("requests", "no vehicle of this round can serve any of them, even as booked"))
    rows = lab.map(_level, [(psi, smallest) for psi in LEVELS], on_progress)
    own, least = sum(vehicle.count for vehicle in lab.round.vehicles), sum(smallest.counts.values())
    left_out = f"{counted(len(smallest.unserved), 'request')} that no vehicle serves even as booked"
    return StudyReport(
        title="Price of robustness",
        question="How many more seats, or how many more vehicles, does a stricter promise need?",
        rows=rows,
        shown=["model", "violation_probability", "vehicles", "too_large", "seats", "seats_smallest_fleet"],
        findings=[
            _finding(row, least) for row in rows if row["violation_probability"] in (None, 0.5, 0.05, 0.01)
        ],
        assumptions=[
            "Vehicles is the fewest that serve everyone, with the round's own types and seats in any number. "
            "A party that is too large for every vehicle once seats are held back is counted apart.",
            "Seats is the smallest size, the same for every vehicle, with which a fleet serves everyone: "
            f"the round's own fleet of {own}, or the smallest fleet of {least} that serves everyone as "
            "booked. A dash means that no size was found to be enough.",
            "Windows, ride limits, shifts and breaks are the round's own, and so are the seats that fold "
            "away for a wheelchair. Pins are released. Costs are ignored, so a soft stop may be as late as "
            "it allows. A figure that is not proven is enough, but a smaller one might do.",
            *([f"Everyone leaves out {left_out}."] if smallest.unserved else []),
        ],
        draw=_draw,
    )


def _level(lab: Lab, psi: float | None, smallest: FewestVehicles) -> Row:
    changes = {"model": "deterministic"} if psi is None else {"violation_probability": psi}
    requests = [request for request in lab.round.requests if request.id not in smallest.unserved]
    round_ = with_risk(lab.round.model_copy(update={"requests": requests}), lab.robust, **changes)
    fleet = smallest if psi is None else fewest_vehicles(lab, round_)
    own_counts = {vehicle.id: vehicle.count for vehicle in round_.vehicles if vehicle.count}
    own = fewest_seats(lab, round_, own_counts, smallest)
    least = own if own_counts == smallest.counts else fewest_seats(lab, round_, smallest.counts, smallest)
    return {
        "model": round_.risk.model,
        "violation_probability": psi,
        "vehicles": sum(fleet.counts.values()),
        "too_large": len(fleet.unserved - smallest.unserved),
        "seats": own.seats,
        "seats_smallest_fleet": least.seats,
        "proven": smallest.proven and fleet.proven and own.proven and least.proven,
    }


def _finding(row: Row, least: int) -> str:
    psi, seats, too_large = row["violation_probability"], row["seats_smallest_fleet"], row["too_large"]
    vehicles = f"{counted(row['vehicles'], 'vehicle')} of the round's size"
    if too_large:
        vehicles += f" for all but {too_large} too large for it"
    larger = f", or {least} with {counted(seats, 'seat')} each" if seats is not None else ""
    return f"{'As booked' if psi is None else f'At ψ = {psi:.0%}'}, it takes {vehicles}{larger}."


def _draw(figure: Figure, rows: Sequence[Row]) -> None:
    figure.set_size_inches(11, 4.6)
    seats, vehicles = figure.subplots(1, 2)
    booked, *levels = rows
    for axes, column, colour, marker, size in (
        (seats, "seats_smallest_fleet", charts.BLUE, "o", 10),
        (seats, "seats", charts.ORANGE, "s", 5),
        (vehicles, "vehicles", charts.BLUE, "o", 6),
    ):
        charts.line(axes, levels, "violation_probability", column, colour=colour, marker=marker, size=size)
        if booked[column] is not None:
            axes.axhline(booked[column], color=colour, linestyle=":")
    for row in levels:
        if row["too_large"]:
            point, text = (row["violation_probability"], row["vehicles"]), f"{row['too_large']} too\nlarge"
            vehicles.annotate(text, point, (0, -8), textcoords="offset points", ha="center", va="top", size=7)
    for axes, title in (
        (seats, "Seats that each vehicle needs"),
        (vehicles, "Vehicles needed, at their present size"),
    ):
        axes.plot([], [], ":", color=charts.GREY, label="As booked")
        axes.set(title=title, xlim=(0.53, -0.02), xlabel="ψ (stricter to the right)")
        axes.legend(loc="lower right")
        charts.from_zero(axes)
