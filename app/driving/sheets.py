"""What each driver holds, on paper and on the phone, and whether it is still right."""

from collections.abc import Mapping
from typing import Literal

from pydantic import AwareDatetime
from sqlalchemy import delete, select

from app.driving.outlines import RunChange
from app.driving.runs import read_run
from app.driving.tables import PrintRow, SeenRunRow
from app.driving.versions import Versions, find_version
from app.rounds.clock import clock_time
from app.rounds.context import RoundContext, local
from solver.documents.plan import Result
from solver.errors import ConflictError, Fault

Void = Literal["no_run", "out_of_service", "left_fleet", "closed"]


class Printing(Result):
    version: int
    by: str
    at: AwareDatetime


class Sheet(Printing):
    state: Literal["current", "out_of_date", "void", "collected"]
    changes: list[RunChange]
    """Why it is out of date."""
    collected_by: str | None
    collected_at: AwareDatetime | None
    earlier: list[Printing]
    """The sheets that it replaces, oldest first."""


class Phone(Result):
    version: int
    at: AwareDatetime
    current: bool
    changes: list[RunChange]
    """What the driver has not seen."""


class RunSheets(Result):
    vehicle: str
    void: Void | None
    """Why the vehicle has no run to drive."""
    sheet: Sheet | None
    """The one that was printed last."""
    phone: Phone | None
    """What the driver's page showed last."""
    to_print: bool
    """Its sheet no longer holds, or it has neither sheet nor phone while other runs have sheets."""


def list_sheets(context: RoundContext) -> list[RunSheets]:
    """For each vehicle that has a run, or whose driver holds one."""
    prints, phones = _prints(context), _phones(context)
    names = dict.fromkeys([*driving(context), *prints, *phones])
    return [_held(context, name, prints, phones.get(name)) for name in names]


def driving(context: RoundContext) -> list[str]:
    return [route.vehicle for route in context.day.plan.routes if route.stops] if context.day.plan else []


def record_prints(context: RoundContext, versions: Mapping[str, int]) -> None:
    for vehicle, number in versions.items():
        outline = find_version(context, vehicle, number).outline
        # A version's times may drift by a few minutes, and the page showed them as they are now.
        if vehicle in context.day.vehicles:
            stands = Versions(context, read_run(context, vehicle))
            outline = outline if stands.changes_since(outline) else stands.storable()
        by, at = context.author.name, clock_time()
        context.session.add(
            PrintRow(round_id=context.row.id, vehicle=vehicle, version=number, outline=outline, by=by, at=at)
        )


def record_seen(context: RoundContext, vehicle: str, number: int) -> None:
    find_version(context, vehicle, number)
    context.session.merge(
        SeenRunRow(round_id=context.row.id, vehicle=vehicle, version=number, at=clock_time())
    )


def forget_phone(context: RoundContext, vehicle: str) -> None:
    context.session.execute(delete(SeenRunRow).filter_by(round_id=context.row.id, vehicle=vehicle))


def collect(context: RoundContext, vehicle: str) -> None:
    """The driver then knows that the run is off, whatever their phone last showed."""
    held = _prints(context).get(vehicle, [])[-1:]
    if not held and vehicle not in _phones(context):
        raise ConflictError(Fault("", f"no sheet has been printed for {vehicle}"))
    if not _void(context, vehicle):
        raise ConflictError(Fault("", f"{vehicle} has a run, so its sheet is not void"))
    for row in (row for row in held if row.collected_at is None):
        row.collected_by, row.collected_at = context.author.name, clock_time()
    forget_phone(context, vehicle)


def _held(
    context: RoundContext, vehicle: str, prints: Mapping[str, list[PrintRow]], seen: SeenRunRow | None
) -> RunSheets:
    void = _void(context, vehicle)
    matters = seen or vehicle in prints or (prints and not void)
    run = read_run(context, vehicle) if matters and vehicle in context.day.vehicles else None
    versions = Versions(context, run) if run and (seen or vehicle in prints) else None
    sheet = _sheet(context, prints[vehicle], None if void else versions) if vehicle in prints else None
    phone = None
    if seen:
        shown = find_version(context, vehicle, seen.version).outline
        unseen = versions.changes_since(shown) if versions else []
        at, current = local(context, seen.at), bool(versions) and not unseen
        phone = Phone(version=seen.version, at=at, current=current, changes=unseen)
    wanting = sheet.state != "current" if sheet else bool(prints) and not phone
    ahead = run is not None and any(stop.state != "reported" for stop in run.stops)
    return RunSheets(
        vehicle=vehicle, void=void, sheet=sheet, phone=phone, to_print=wanting and ahead and not void
    )


def _sheet(context: RoundContext, rows: list[PrintRow], versions: Versions | None) -> Sheet:
    """Without `versions`, the run is void."""
    *earlier, latest = (Printing(version=row.version, by=row.by, at=local(context, row.at)) for row in rows)
    row = rows[-1]
    changes = versions.changes_since(row.outline) if versions and not row.collected_at else []
    return Sheet(
        **dict(latest),
        state="collected"
        if row.collected_at
        else "out_of_date"
        if changes
        else "current"
        if versions
        else "void",
        changes=changes,
        collected_by=row.collected_by,
        collected_at=row.collected_at and local(context, row.collected_at),
        earlier=earlier,
    )


def _void(context: RoundContext, vehicle: str) -> Void | None:
    day = context.day
    if context.row.closed:
        return "closed"
    if vehicle not in day.vehicles:
        return "left_fleet"
    if vehicle in day.out_of_service:
        return "out_of_service"
    return None if day.plan and day.timetable(vehicle).riders else "no_run"


def _prints(context: RoundContext) -> dict[str, list[PrintRow]]:
    found: dict[str, list[PrintRow]] = {}
    for row in context.session.scalars(
        select(PrintRow).filter_by(round_id=context.row.id).order_by(PrintRow.id)
    ):
        found.setdefault(row.vehicle, []).append(row)
    return found


def _phones(context: RoundContext) -> dict[str, SeenRunRow]:
    found = context.session.scalars(select(SeenRunRow).filter_by(round_id=context.row.id))
    return {row.vehicle: row for row in found}
