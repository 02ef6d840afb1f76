"""Counts denials, in the transaction that causes them. A dry run rolls that back."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from app.reports import refused_calls
from app.reports.refused_calls import RideAsked
from app.reports.store import add_tally
from app.rounds.clock import clock_time
from app.rounds.context import RoundContext
from solver.dispatch.clock import local_time
from solver.dispatch.on_demand import Refusal
from solver.documents.request import Request
from solver.report.figures.tallies import denial
from solver.report.figures.trips import time_wanted

_AT_ONCE, _SAME_CALL = timedelta(minutes=2), timedelta(minutes=15)
"""A ride that is wanted at once is wanted a little later with each repeat of the call."""


def count_refusal(context: RoundContext, request: Request, refusal: Refusal, *, now: datetime | None) -> None:
    """A rider who already has a ride at that time was denied none."""
    if refusal.reason != "rider_busy":
        offered = bool(refusal.earlier_pickup_time or refusal.later_pickup_time)
        _count_once(context, _asked(context, request, now), offered=offered)


def count_denial(context: RoundContext, wanted: datetime, *, offered: bool, rider_id: str | None) -> None:
    """For a ride that a dispatcher turned down. Without a rider, nothing tells a repeat from a new call."""
    wanted = local_time(context.day.settings, wanted, "time")
    if rider_id:
        _count_once(context, RideAsked(rider_id, wanted), offered=offered)
    else:
        add_tally(context.session, row=context.row, tally=denial(wanted, offered=offered))


def withdraw_denials(context: RoundContext, booked: Iterable[Request], *, now: datetime | None) -> None:
    """A caller who gets the ride at the time they asked for was denied none. `booked` is as they asked."""
    if not refused_calls.has_any(context.session, row=context.row):
        return
    for request in booked:
        for tally in refused_calls.forget(
            context.session, row=context.row, asked=_asked(context, request, now)
        ):
            add_tally(context.session, row=context.row, tally=tally, times=-1)


def _count_once(context: RoundContext, asked: RideAsked, *, offered: bool) -> None:
    earlier = refused_calls.forget(context.session, row=context.row, asked=asked)
    tally = earlier[0] if earlier else denial(asked.wanted, offered=offered)
    refused_calls.remember(context.session, row=context.row, asked=asked, tally=tally)
    if not earlier:
        add_tally(context.session, row=context.row, tally=tally)


def _asked(context: RoundContext, request: Request, now: datetime | None) -> RideAsked:
    """A caller without an id is known by the places and the party."""
    places = [(stop.lat, stop.lon, stop.index) for stop in (request.pickup, request.dropoff)]
    caller = request.rider_id or repr((places, request.load.booked, request.wheelchairs))
    now = local_time(context.day.settings, now or clock_time(), "now")
    wanted = local_time(context.day.settings, time_wanted(request.unpromised()) or now, "pickup")
    at_once = abs(wanted - now) <= _AT_ONCE
    return RideAsked(caller, wanted, _SAME_CALL if at_once else timedelta(0))
