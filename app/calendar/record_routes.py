"""The records of vans and drivers. They are here since a change to one reaches the calendar's days."""

from typing import Annotated, Any
from urllib.parse import quote

from fastapi import Body, Query, Response

from app.calendar import rosters, store
from app.calendar.routes import update_for
from app.calendar.service import DayChange, Update
from app.calendar.telling import ToTell
from app.directory.rider import with_changes
from app.fleet.records import DRIVERS, VEHICLES, Driver, Fleet, Record, Records, Vehicle
from app.log import clashes
from app.log.changes import Author
from app.log.clashes import Precondition, ThisSeen
from app.platform.columns import Json
from app.platform.http.access import BOOKER, DISPATCHER, VIEWER
from app.platform.http.dependencies import ThisCall, Transaction
from app.platform.http.examples import agency as examples
from app.platform.http.pages import Items
from app.platform.http.patches import changes_to
from app.platform.http.routing import Call, v1_router
from app.rounds.dependencies import DRY_RUN
from app.trips.schemas import shown_with
from solver.errors import Fault, InputError

router = v1_router("vehicles and drivers")
Retired = Annotated[bool, Query(description="Include those that are retired.")]
_NO_DAYS: Json = {"days": [], "to_tell": []}


class SavedVehicle(Vehicle):
    model_config = shown_with(examples.VEHICLE | _NO_DAYS)

    days: list[DayChange]
    """What the change did to each day that it reached."""
    to_tell: list[ToTell]


@router.post("/vehicles", status_code=201, dependencies=[DISPATCHER])
def add_vehicle(
    vehicle: Annotated[Vehicle, Body(examples=[examples.VEHICLE])], call: ThisCall, response: Response
) -> Vehicle:
    """Stores a van, which runs may then name. 409 if the id is taken."""
    return _add(call, VEHICLES, vehicle, response)


@router.get("/vehicles", dependencies=[VIEWER])
def list_vehicles(session: Transaction, retired: Retired = False) -> Items[Vehicle]:
    """The vans, in the order of their ids."""
    return Items(items=[van for van in VEHICLES.read_all(session).values() if van.active or retired])


@router.get("/vehicles/{vehicle_id}", dependencies=[VIEWER])
def read_vehicle(vehicle_id: str, call: ThisCall) -> Vehicle:
    """One van's record."""
    clashes.mark(call, "vehicle", vehicle_id)
    return VEHICLES.find(call.session, vehicle_id)


@router.patch("/vehicles/{vehicle_id}", dependencies=[DISPATCHER, DRY_RUN])
def change_vehicle(
    vehicle_id: str,
    changes: Annotated[
        dict[str, Any], changes_to(Vehicle, "VehiclePatch"), Body(examples=[{"seats": 5, "notes": None}])
    ],
    call: ThisCall,
    seen: ThisSeen,
) -> SavedVehicle:
    """Replaces the fields given; a null restores the default. Its runs follow, until they set off."""
    vehicle, update = _change(call, seen, VEHICLES, vehicle_id, changes)
    return SavedVehicle(**dict(vehicle), days=update.days, to_tell=update.to_tell)


@router.delete("/vehicles/{vehicle_id}", status_code=204, dependencies=[DISPATCHER])
def retire_vehicle(vehicle_id: str, call: ThisCall, seen: ThisSeen) -> None:
    """Sets `active` to false. Past days keep it. 409 while a template or a coming day has a run for it."""
    _change(call, seen, VEHICLES, vehicle_id, {"active": False})


@router.post("/drivers", status_code=201, dependencies=[DISPATCHER])
def add_driver(
    driver: Annotated[Driver, Body(examples=[examples.DRIVER])], call: ThisCall, response: Response
) -> Driver:
    """Stores a driver, whom runs may then name. 409 if the id is taken."""
    return _add(call, DRIVERS, driver, response)


@router.get("/drivers", dependencies=[VIEWER])
def list_drivers(call: ThisCall, retired: Retired = False) -> Items[Driver]:
    """The drivers, in the order of their names. A viewer is shown no phone or notes."""
    found = [driver for driver in DRIVERS.read_all(call.session).values() if driver.active or retired]
    hidden = {} if call.caller.knows_riders else {"phone": None, "notes": None}
    return Items(items=[d.model_copy(update=hidden) for d in sorted(found, key=lambda d: d.name.casefold())])


@router.get("/drivers/{driver_id}", dependencies=[BOOKER])
def read_driver(driver_id: str, call: ThisCall) -> Driver:
    """One driver's record."""
    clashes.mark(call, "driver", driver_id)
    return DRIVERS.find(call.session, driver_id)


@router.patch("/drivers/{driver_id}", dependencies=[DISPATCHER])
def change_driver(
    driver_id: str,
    changes: Annotated[
        dict[str, Any],
        changes_to(Driver, "DriverPatch"),
        Body(examples=[{"phone": "312-555-0177", "notes": None}]),
    ],
    call: ThisCall,
    seen: ThisSeen,
) -> Driver:
    """Replaces the fields given; a null restores the default. Days that are not over take a new name."""
    return _change(call, seen, DRIVERS, driver_id, changes)[0]


@router.delete("/drivers/{driver_id}", status_code=204, dependencies=[DISPATCHER])
def retire_driver(driver_id: str, call: ThisCall, seen: ThisSeen) -> None:
    """Sets `active` to false. Past days keep them. 409 while a template or a coming day gives them a run."""
    _change(call, seen, DRIVERS, driver_id, {"active": False})


def _add(call: Call, records: Records[Record], record: Record, response: Response) -> Record:
    store.lock_agency(call.session)
    records.add(call.session, record, Author.of(call.caller))
    clashes.mark(call, records.part, record.id)
    response.headers["Location"] = f"/v1/{records.part}s/{quote(record.id, safe='')}"
    return record


def _change(
    call: Call, seen: Precondition, records: Records[Record], record_id: str, changes: Json
) -> tuple[Record, Update]:
    session, update = call.session, update_for(call)
    store.lock_agency(session)
    before, old = Fleet.read(session), records.find(session, record_id)
    seen.check(records.part, record_id, changes)
    if (new := with_changes(old, changes)).id != record_id:
        raise InputError(Fault("id", "cannot be changed"))
    if old.active and not new.active:
        rosters.refuse_to_retire(session, records.part, record_id)
    records.save(session, new, update.author)
    update.follow_records(before)
    clashes.mark(call, records.part, record_id)
    return new, update
