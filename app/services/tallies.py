"""Counts cancellations and denials, in the transaction that causes them. A dry run rolls that back."""

from collections.abc import Iterable
from datetime import datetime
from zoneinfo import ZoneInfo

from app.services.clock import clock_time
from app.services.editing import Edit
from app.store.reports import add_tally
from solver.dispatch.on_demand import Refusal
from solver.documents.request import Request
from solver.model.day import Day
from solver.report.figures.tallies import cancellation, denial
from solver.report.figures.trips import time_wanted


def count_cancellations(
    edit: Edit, day: Day, requests: Iterable[str], *, now: datetime | None = None
) -> None:
    """`day` still holds the requests. Notice is measured by the clock even in a round without a plan."""
    now = edit.time(now) or (clock_time() if clock_time() <= edit.row.end else None)
    for request in requests:
        add_tally(edit.session, row=edit.row, tally=cancellation(day, request, now))


def count_refusal(edit: Edit, request: Request, refusal: Refusal, *, now: datetime | None) -> None:
    """A rider who already has a ride at that time was denied none."""
    if refusal.reason != "rider_busy":
        offered = bool(refusal.earlier_pickup_time or refusal.later_pickup_time)
        count_denial(edit, time_wanted(request) or now or clock_time(), offered=offered)


def count_denial(edit: Edit, wanted: datetime, *, offered: bool) -> None:
    add_tally(edit.session, row=edit.row, tally=denial(wanted, ZoneInfo(edit.row.timezone), offered=offered))
