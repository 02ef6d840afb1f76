"""`microtransit size`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli.files import make_folder, roads_for, round_in, write_file
from solver.errors import Fault, InputError
from solver.wording import counted

if TYPE_CHECKING:
    from solver.rosters.findings import RosterFindings, Staffing


def size(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="ROUND...", help="Past days. The first gives the vans and the rules."),
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where template.json and findings.json go.")],
    own_share: Annotated[
        float, typer.Option(help="The share of trips that your own vans must carry.")
    ] = 0.97,
    hourly_cost: Annotated[
        float | None, typer.Option(help="Of a shift. By default the vans' duty rate, or else 60.")
    ] = None,
    taxi_cost: Annotated[
        float | None, typer.Option(help="Of a trip. By default the round's unserved_cost, or else 45.")
    ] = None,
    shortest_hours: Annotated[float, typer.Option(help="Of a shift.")] = 4,
    longest_hours: Annotated[
        float | None, typer.Option(help="By default the vans' max_duration_min, or else 10 hours.")
    ] = None,
    break_after_hours: Annotated[
        float | None, typer.Option(help="By default the vans' max_work_min, or else 5 hours.")
    ] = None,
    break_min: Annotated[float | None, typer.Option(help="By default the vans' own, or else 30.")] = None,
    most_vans: Annotated[int | None, typer.Option(help="On duty at one time.")] = None,
    demand: Annotated[float, typer.Option(help="Size for this multiple of the days' trips.")] = 1,
    workers: Annotated[int, typer.Option(min=1, max=60, help="Solves at a time.")] = 2,
) -> None:
    """Propose vans and shifts from past days, and show their cost beside their share of taxis."""
    from pydantic import ValidationError

    from app.cli.display import print_table
    from app.cli.progress import showing_share
    from solver.rosters.size import size_roster
    from solver.rosters.terms import Terms

    try:
        terms = Terms(
            own_share=own_share,
            hourly_cost=hourly_cost,
            taxi_cost=taxi_cost,
            shortest_hours=shortest_hours,
            longest_hours=longest_hours,
            break_after_hours=break_after_hours,
            break_min=break_min,
            most_vans=most_vans,
            demand=demand,
        )
    except ValidationError as error:
        faults = InputError.from_validation(error).faults
        raise InputError(
            *(Fault(f.place and f"--{f.place.replace('_', '-')}", f.cause) for f in faults)
        ) from error
    days = [round_in(file) for file in files]
    make_folder(out)
    with showing_share("Sizing") as show:
        on_roads = roads_for(days[0])
        template, findings = size_roster(days, terms, workers=workers, roads=on_roads, on_progress=show)
    for name, document in (("template", template), ("findings", findings)):
        text = document.model_dump_json(indent=2, exclude_none=True, exclude={"requests", "events"})
        write_file(out / f"{name}.json", text.encode())
    shifts = [
        (
            shift.id,
            f"{shift.available_from:%H:%M}–{shift.available_until:%H:%M}",
            ", ".join(f"{due.earliest:%H:%M}–{due.latest:%H:%M}" for due in shift.breaks),
            str(shift.seats),
        )
        for shift in template.vehicles
    ]
    print_table("Proposed shifts", ("Run", "Hours", "A break starts", ">Seats"), shifts)
    header = ("Roster", ">Vans", ">Paid hours", ">Trips", ">Cost", ">By taxi", ">On time")
    print_table("An average day", header, _rows(findings))
    print(_verdict(findings, len(days)), f"The proposal is in {out / 'template.json'}", sep="\n")


def _rows(findings: "RosterFindings") -> list[Sequence[str]]:
    named: list[tuple[str, Staffing | None]] = [
        ("Proposed" if place == findings.proposed else "Another", option)
        for place, option in enumerate(findings.options)
    ]
    named += [("The first day's own", findings.present), ("Free duties, with hindsight", findings.hindsight)]
    return [
        (
            *(
                (name, str(way.vans), f"{way.paid_hours:.1f}")
                if day.demand == 1
                else (f"  demand × {day.demand:g}", "", "")
            ),
            f"{day.trips:,.0f}",
            f"{day.cost:,.0f}",
            f"{day.taxi_share:.1%}",
            "" if day.on_time is None else f"{day.on_time:.1%}",
        )
        for name, way in named
        if way
        for day in way.figures
    ]


def _verdict(findings: "RosterFindings", days: int) -> str:
    terms = findings.terms
    basis = f"From {counted(days, 'day')}, at {terms.hourly_cost:g} an hour and {terms.taxi_cost:g} a taxi."
    if findings.carries_the_share:
        return basis
    return f"{basis} No roster was found that carries {terms.own_share:.1%} of the trips; this comes nearest."
