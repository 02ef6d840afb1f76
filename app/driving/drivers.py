"""A driver's link, and the vehicle's position."""

import segno
from pydantic import AwareDatetime

from app.accounts import keys
from app.driving import store as drivers
from app.driving.commands import FollowPosition
from app.driving.tables import PositionRow
from app.log.changes import SERVICE
from app.rounds.clock import OVERTIME, clock_time, has_run_out, present, runs_by_the_clock
from app.rounds.context import RoundContext, checked_time, local
from solver.dispatch.positions import Fix, Sighting
from solver.documents.plan import Result
from solver.documents.request import Place
from solver.errors import ConflictError, Fault
from solver.travel.sources import Roads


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


def make_link(context: RoundContext, vehicle: str, *, key_id: str, site: str) -> DriverLink:
    context.day.vehicle(vehicle)
    if (expires_at := context.row.end + OVERTIME) <= clock_time():
        raise ConflictError(Fault("", "the round is over, so a driver's link would not work"))
    token = keys.mint_driver_token(context.session, key_id=key_id, round_id=context.row.id, vehicle=vehicle)
    url = f"{site.rstrip('/')}/driver/#{token}"
    return DriverLink(token=token, url=url, qr_code=qr_code(url), expires_at=local(context, expires_at))


def qr_code(url: str) -> str:
    """An SVG image, in a `data:` address."""
    return segno.make_qr(url, error="m").svg_data_uri(light="#fff", omitsize=True)


def revoke_links(context: RoundContext, vehicle: str) -> int:
    """Returns how many there were. A vehicle that has left the fleet may still have some."""
    if not (count := keys.revoke_driver_tokens(context.session, round_id=context.row.id, vehicle=vehicle)):
        context.day.vehicle(vehicle)
    return count


def record_position(
    context: RoundContext, vehicle: str, fix: Fix, roads: Roads | None, *, rough: bool
) -> Position:
    """Returns the vehicle's latest, which is another where this one was overtaken or is too `rough`."""
    context.day.vehicle(vehicle)
    time, (lat, lon) = checked_time(context, fix.time), (fix.place.lat, fix.place.lon)
    if runs_by_the_clock(context.row):  # A phone's fast clock must not put the round's time ahead.
        time = min(time, clock_time())
    known = drivers.find_position(context.session, round_id=context.row.id, vehicle=vehicle)
    if known and (known.time > time or rough):
        return _position(context, known)
    passed = known.passed if known else None
    if context.stored_plan and not rough and not has_run_out(context.row):
        previous = Fix(Place(lat=known.lat, lon=known.lon), known.time) if known else None
        command = FollowPosition(Sighting(vehicle, Fix(fix.place, time), previous, passed), roads)
        context.do(command, author=SERVICE)
        passed = command.passed
    latest = PositionRow(round_id=context.row.id, vehicle=vehicle, time=time, lat=lat, lon=lon, passed=passed)
    return _position(context, context.session.merge(latest))


def forget_position(context: RoundContext, vehicle: str) -> None:
    context.day.vehicle(vehicle)
    drivers.erase_position(context.session, round_id=context.row.id, vehicle=vehicle)


def read_positions(context: RoundContext) -> list[Position]:
    return [
        _position(context, row) for row in drivers.read_positions(context.session, round_id=context.row.id)
    ]


def _position(context: RoundContext, row: PositionRow) -> Position:
    age = max(clock_time(), present(context.row) or row.time, row.time) - row.time
    time = local(context, row.time)
    return Position(vehicle=row.vehicle, lat=row.lat, lon=row.lon, time=time, age_s=int(age.total_seconds()))
