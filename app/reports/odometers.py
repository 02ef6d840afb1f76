"""Odometer readings: taking, correcting and deleting them, and showing which of them the report counts."""

from collections import defaultdict
from datetime import UTC, datetime

from pydantic import AwareDatetime

from app.reports import store
from app.reports.tables import OdometerRow
from app.rounds.context import RoundContext, checked_time, local
from solver.dispatch.clock import local_time
from solver.documents.plan import Result
from solver.errors import Fault, InputError, NotFoundError
from solver.report.figures import odometers
from solver.report.figures.duties import Stretch
from solver.report.figures.record import Record
from solver.report.figures.report import Source
from solver.wording import Sentence
from solver.wording import clock_time as in_words


class Reading(Result):
    km: float
    time: AwareDatetime


class DoubtfulReadings(Result):
    """Two readings that the report leaves out, since the plan has a very different distance between them."""

    since: AwareDatetime
    until: AwareDatetime
    km: float
    planned_km: float


class Odometer(Result):
    vehicle: str
    readings: list[Reading]
    planned_km: float
    """Between the stops that were reported, and to and from the depot."""
    vehicle_km: float
    """What the report counts."""
    vehicle_km_source: Source
    doubts: list[DoubtfulReadings]


def record_reading(context: RoundContext, vehicle: str, *, km: float, time: datetime) -> None:
    """Refuses one that cannot be true beside the others. The report doubts those that are only unlikely."""
    context.day.vehicle(vehicle)
    time = checked_time(context, time)

    def van_at(moment: datetime) -> str | None:
        crew = context.day.settings.crew_of(vehicle, moment)
        return crew.vehicle if crew else None

    for other in read_readings(context, vehicle):
        if van_at(other.time) == van_at(time) and (
            cause := _contradiction(context, Reading(km=km, time=time), other)
        ):
            theirs = f"the reading at {in_words(other.time.replace(second=0))}, {other.km:,.1f} km"
            text, when = f"is {cause} {theirs}; correct one of the two", f"{other.time:%H:%M}"
            raise InputError(Fault("km", Sentence(text, "contradicts_reading", time=when, km=other.km)))
    store.save_reading(
        context.session, OdometerRow(round_id=context.row.id, vehicle=vehicle, time=time, km=km)
    )


def delete_reading(context: RoundContext, vehicle: str, *, time: datetime) -> None:
    time = local_time(context.day.settings, time, "time")
    if not store.erase_reading(context.session, round_id=context.row.id, vehicle=vehicle, time=time):
        raise NotFoundError(Fault("", "the vehicle has no reading at that time"))


def read_readings(context: RoundContext, vehicle: str) -> list[Reading]:
    rows = store.read_readings(context.session, round_id=context.row.id, vehicle=vehicle)
    return [Reading(km=row.km, time=local(context, row.time)) for row in rows]


def read_odometers(context: RoundContext, record: Record) -> list[Odometer]:
    """Of each vehicle that has a reading or a reported stop."""
    stretches = {duty.vehicle: duty.stretches for duty in record.duties}
    readings = defaultdict[str, list[Reading]](list)
    for row in store.read_readings(context.session, round_id=context.row.id):
        readings[row.vehicle].append(Reading(km=row.km, time=local(context, row.time)))
    names = sorted(stretches.keys() | readings.keys())
    return [_odometer(context, name, stretches.get(name, []), readings[name]) for name in names]


def _odometer(
    context: RoundContext, vehicle: str, stretches: list[Stretch], readings: list[Reading]
) -> Odometer:
    timed = [odometers.OdometerPoint(each.time.timestamp(), each.km) for each in readings]
    distances, doubts = odometers.measure(stretches, timed)
    return Odometer(
        vehicle=vehicle,
        readings=readings,
        planned_km=round(sum(each.km for each in stretches), 3),
        vehicle_km=round(sum(each.km for each in distances), 3),
        vehicle_km_source=odometers.total_source(distances),
        doubts=[
            DoubtfulReadings(
                since=local(context, datetime.fromtimestamp(first.time, UTC)),
                until=local(context, datetime.fromtimestamp(last.time, UTC)),
                km=round(last.km - first.km, 3),
                planned_km=round(planned_km, 3),
            )
            for first, last, planned_km in doubts
        ],
    )


def _contradiction(context: RoundContext, new: Reading, other: Reading) -> str | None:
    """Readings may be typed in together, so the whole round's hours are allowed between any two."""
    later, further = new.time.timestamp() - other.time.timestamp(), new.km - other.km
    side = "below" if further < 0 else "above"
    if later * further < 0:
        return side
    hours = (context.row.end - context.row.start).total_seconds() / 3600
    if later and abs(further) > odometers.TOP_SPEED_KMH * hours:
        return f"more than a vehicle can drive in this round: {abs(further):,.0f} km {side}"
    return None
