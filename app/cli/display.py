"""Plans and risk reports as tables for a terminal."""

import sys
from collections.abc import Iterable, Sequence
from datetime import datetime

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from solver.documents.plan import Move, Plan, PlannedBreak, PlannedStop, Route
from solver.documents.request import Request
from solver.documents.round import Round
from solver.formats.exports.sheets import stops_with_breaks
from solver.report.risk import RiskReport
from solver.wording import counted, inert


def printable(text: str) -> str:
    """Users' text, with whatever would steer a terminal or cannot be encoded for it written out."""
    encoding = sys.stdout.encoding or "utf-8"
    return inert(text).encode(encoding, "backslashreplace").decode(encoding)


def print_plan(round_: Round, plan: Plan) -> None:
    requests = {request.id: request for request in round_.requests}
    for route in plan.routes:
        _print_route(round_, route, requests)
    print_table(
        "Unserved",
        ("Request", "Reason", "What to change"),
        [(u.request, u.reason, u.detail) for u in plan.unserved],
    )
    print_table(
        "Breaches",
        ("Rule", "Vehicle", "Detail"),
        [(b.rule, b.vehicle or "", b.detail) for b in plan.breaches],
    )
    print_table(
        "Moved", ("Request", "From", "To", ">Pickup", ">Drop-off"), [_move_row(move) for move in plan.moves]
    )
    _print_summary(round_, plan)


def print_risk(report: RiskReport) -> None:
    if report.expected_on_time is not None:
        _print_late_risks(report)
    rows = [
        (r.vehicle, *map(_percent, (r.max_risk, r.max_tight, r.max_hoeffding, r.overflow_probability)))
        for r in report.routes
    ]
    limit = f"{report.violation_probability * 100:g}%"
    title = f"Risk of running out of seats ({report.model} model, limit {limit} a stop)"
    print_table(
        title, ("Vehicle", ">Worst stop", ">Tight bound", ">Hoeffding bound", ">Anyone left behind"), rows
    )
    print(f"Requests carried whole in {report.scenarios:,} simulated days: {report.service_rate:.1%}")


def _print_late_risks(report: RiskReport) -> None:
    """Each vehicle's worst stop. The plan's own tables have every stop's."""
    worst = (
        (r.vehicle, max(r.stops, key=lambda stop: stop.late_risk or 0)) for r in report.routes if r.stops
    )
    rows = [
        (name, stop.request, stop.kind, _percent(stop.late_risk)) for name, stop in worst if stop.late_risk
    ]
    limit = f" (limit {100 * report.late_probability:g}% a stop)" if report.late_probability else ""
    print_table(f"Risk of being late{limit}", ("Vehicle", "Worst request", "Stop", ">Late risk"), rows)
    most = max(route.max_late_risk or 0 for route in report.routes)
    print(f"Pickups on time: {report.expected_on_time:.1%}. The worst stop is late on {most:.1%} of days.\n")


def _print_route(round_: Round, route: Route, requests: dict[str, Request]) -> None:
    def row(stop: PlannedStop) -> tuple[str, ...]:
        return (
            _clock(stop.time, round_),
            "pickup" if stop.kind == "pickup" else "drop-off",
            stop.request,
            str(stop.on_board),
            _percent(stop.risk) if stop.risk else "",
            f"{stop.late_min:.1f} min" if stop.late_min >= 0.05 else "",
            _percent(stop.late_risk) if stop.late_risk else "",
            f"{stop.idle_min:.0f} min" if stop.idle_min >= 1 else "",
            requests[stop.request].stop(stop.kind).label or "",
        )

    def break_row(taken: PlannedBreak) -> tuple[str, ...]:
        return (_clock(taken.start_time, round_), "break", f"to {_clock(taken.end_time, round_)}", *[""] * 6)

    rows = [x for stop, breaks in stops_with_breaks(route) for x in (row(stop), *map(break_row, breaks))]
    title = f"{route.vehicle}  {_clock(route.start_time, round_)} to {_clock(route.end_time, round_)}"
    header = ("Time", "Stop", "Request", ">On board", ">Risk", ">Late", ">Late risk", ">Idle before", "Place")
    print_table(title + (f", {route.km:.1f} km" if route.km else ""), header, rows)


def _print_summary(round_: Round, plan: Plan) -> None:
    served = len(round_.requests) - len(plan.unserved) - len(plan.no_shows) - len(plan.will_call)
    requests, vehicles = counted(len(round_.requests), "request"), counted(len(plan.routes), "vehicle")
    _heading(round_.name or "Plan")
    print(f"{served:,} of {requests} served by {vehicles}.")
    if plan.most_served is not None:
        print(f"No plan serves more than {plan.most_served:,} of {served + len(plan.unserved):,}.")
    if plan.will_call:
        print(f"Waiting for the rider to phone: {printable(', '.join(plan.will_call))}.")
    if plan.costs.duty:
        hours = [(route.end_time - route.start_time).total_seconds() / 3600 for route in plan.routes]
        rate, longest = served / sum(hours), max(hours)
        print(
            f"{sum(hours):,.1f} paid hours, at {rate:.1f} trips an hour. The longest duty is {longest:.1f} h."
        )
    parts = ", ".join(f"{name.replace('_', ' ')} {cost:,.2f}" for name, cost in plan.costs if cost)
    print(f"Cost {plan.objective:,.2f}{f' ({parts})' if parts else ''}.")
    if plan.status == "optimal":
        print(f"Proven optimal in {plan.stats.seconds:.2f} s.")
    elif plan.bound is not None:
        print(f"Bound {plan.bound:,.2f}, a gap of {plan.gap:.2%} after {plan.stats.seconds:.1f} s.")
    else:
        print(f"The best found in {plan.stats.seconds:.1f} s, with no proven bound.")
    print(f"Times are in {round_.timezone}; travel times are from the {plan.travel_source} source.\n")


def _move_row(move: Move) -> tuple[str, ...]:
    shifts = (
        "" if shift is None else f"{shift:+.1f} min"
        for shift in (move.pickup_shift_min, move.dropoff_shift_min)
    )
    return (move.request, move.from_vehicle or "unserved", move.to_vehicle or "unserved", *shifts)


def _clock(moment: datetime, round_: Round) -> str:
    return f"{moment:%H:%M}" if moment.date() == round_.start.date() else f"{moment:%a %H:%M}"


def _percent(share: float) -> str:
    return "<0.1%" if 0 < share < 0.0005 else f"{share:.1%}"


def _heading(text: str) -> None:
    Console(soft_wrap=True).print(Text(printable(text), style="bold"))


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """A column whose name starts with > is aligned right, and an empty one is left out.

    Rich's own tables take seconds for a large round, and cut ids short on a narrow terminal.
    """
    columns = []
    for name, *cells in zip(header, *rows, strict=True):
        if any(cells):
            texts = [name.lstrip(">"), *map(printable, cells)]
            width = max(map(cell_len, texts))
            pads = (" " * (width - cell_len(text)) for text in texts)
            columns.append(
                [pad + text if name[0] == ">" else text + pad for pad, text in zip(pads, texts, strict=True)]
            )
    if columns:
        _heading(title)
        print(*(f"  {'  '.join(line)}".rstrip() for line in zip(*columns, strict=True)), "", sep="\n")
