"""A driver's link, and the vehicle's position."""

from datetime import datetime

import segno
from pydantic import AwareDatetime

from app.services.clock import clock_time, present, refuse_the_future
from app.services.editing import Edit
from app.store import drivers, keys
from app.store.driver_tables import PositionRow
from solver.dispatch.clock import local_time
from solver.documents.clock import localize
from solver.documents.past_faults import event_time_fault
from solver.documents.plan import Result
from solver.documents.zones import Zone
from solver.errors import ConflictError, Fault, InputError


class DriverLink(Result):
    token: str
    """Send it in place of a key. It cannot be read back."""
    url: str
    """The driver's page. The token follows the #, which a browser sends to no server."""
    qr_code: str
    """The `url` as an SVG image, in a `data:` address."""
    expires_at: AwareDatetime
    """Two hours after the round's end. It moves if that does."""


class Position(Result):
    vehicle: str
    lat: float
    lon: float
    time: AwareDatetime
    age_s: int


def make_link(edit: Edit, vehicle: str, *, key_id: str, site: str) -> DriverLink:
    edit.day.vehicle(vehicle)
    if (expires_at := edit.row.end + keys.OVERTIME) <= clock_time():
        raise ConflictError(Fault("", "the round is over, so a driver's link would not work"))
    token = keys.mint_driver_token(edit.session, key_id=key_id, round_id=edit.row.id, vehicle=vehicle)
    url = f"{site.rstrip('/')}/driver/#{token}"
    qr_code = segno.make_qr(url, error="m").svg_data_uri(light="#fff", omitsize=True)
    return DriverLink(token=token, url=url, qr_code=qr_code, expires_at=local(edit, expires_at))


def revoke_links(edit: Edit, vehicle: str) -> int:
    """Returns how many there were. A vehicle that has left the fleet may still have some."""
    if not (count := keys.revoke_driver_tokens(edit.session, round_id=edit.row.id, vehicle=vehicle)):
        edit.day.vehicle(vehicle)
    return count


def record_position(edit: Edit, vehicle: str, *, lat: float, lon: float, time: datetime) -> Position:
    edit.day.vehicle(vehicle)
    sent = PositionRow(round_id=edit.row.id, vehicle=vehicle, time=checked_time(edit, time), lat=lat, lon=lon)
    return _position(edit, drivers.save_position(edit.session, sent))


def forget_position(edit: Edit, vehicle: str) -> None:
    edit.day.vehicle(vehicle)
    drivers.erase_position(edit.session, round_id=edit.row.id, vehicle=vehicle)


def read_positions(edit: Edit) -> list[Position]:
    return [_position(edit, row) for row in drivers.read_positions(edit.session, round_id=edit.row.id)]


def _position(edit: Edit, row: PositionRow) -> Position:
    age = max(clock_time(), present(edit.row) or row.time, row.time) - row.time
    time = local(edit, row.time)
    return Position(vehicle=row.vehicle, lat=row.lat, lon=row.lon, time=time, age_s=int(age.total_seconds()))


def checked_time(edit: Edit, time: datetime) -> datetime:
    """The time of a position or a reading. One that lay far ahead would outrank all that follow it."""
    refuse_the_future(edit.row, time := local_time(edit.day.settings, time, "time"), "time")
    if time > max(clock_time(), edit.row.end) and (cause := event_time_fault(edit.day.settings, time)):
        raise InputError(Fault("time", cause))
    return time


def local(edit: Edit, time: datetime) -> datetime:
    return localize(time, Zone(edit.row.timezone))
