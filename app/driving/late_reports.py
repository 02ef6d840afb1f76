"""Puts a ride on record that a driver without signal gave after its trip had been cancelled."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

from sqlalchemy import select

from app.driving.commands import RecordReport
from app.rounds import timetables
from app.rounds.commands import Situation
from app.rounds.context import RoundContext
from app.trips.finding import standing_neighbours
from app.trips.store import Filing
from app.trips.tables import TripRow
from solver.dispatch.bookings import with_changed_requests
from solver.dispatch.clock import at_time
from solver.dispatch.events import record_event
from solver.documents.events import Event
from solver.documents.request import Request
from solver.errors import InputError
from solver.model.day import Day


@dataclass(frozen=True)
class ReportAfterCancellation(RecordReport):
    """One change, so that taking the report back cancels the trip again."""

    trip_id: str
    request: Request
    next_leg: str | None

    def apply(self, at: Situation) -> Day:
        day = self._with_request(at_time(at.day, at.now), at)
        return record_event(day, self.event.model_copy(update={"after_cancellation": True}))

    def _with_request(self, day: Day, at: Situation) -> Day:
        """In its chain, unless the other legs have since been given times that rule that out."""
        later = [day.requests[self.next_leg]] if self.next_leg else []
        linked = [leg.model_copy(update={"return_of": self.request.id}) for leg in later]
        with suppress(InputError):
            return with_changed_requests(day, [self.request, *linked], at.roads)
        return with_changed_requests(day, [self.request.model_copy(update={"return_of": None})], at.roads)

    def filings(self, at: Situation) -> Mapping[str, Filing]:
        return {self.request.id: Filing(self.trip_id, decides=True)}


def report_after_cancellation(context: RoundContext, event: Event) -> RecordReport | None:
    """None unless the event says that a vehicle carried a cancelled trip which had been on its run."""
    if event.request in context.day.requests or not event.counts_party:
        return None
    session, row = context.session, context.row
    if event.vehicle not in timetables.former_vehicles(session, row=row, request_id=event.request):
        return None
    cancelled = select(TripRow).filter_by(round_id=row.id, request_id=event.request, state="cancelled")
    if (trip := session.scalar(cancelled.order_by(TripRow.time.desc()).limit(1))) is None:
        return None
    before, after = standing_neighbours(session, trip)
    changes = {"return_of": before, "vehicle": None, "will_call": False}
    request = Request.model_validate(trip.document).model_copy(update=changes)
    return ReportAfterCancellation(event, True, trip.id, request, after)
