"""Erasing a round, or a rider with their trips."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from functools import partial

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.accounts.tables import TokenRow
from app.booking import requests as bookings
from app.directory import places, riders
from app.directory.rider import Rider
from app.directory.riders import read_riders
from app.directory.tables import RiderRow
from app.driving import versions
from app.erasure import mentions, trips
from app.log import changes
from app.log.changes import Author
from app.notices import outbox
from app.orders import store as orders
from app.places import geocodes
from app.platform.database import ERASED
from app.platform.http.routing import Call
from app.platform.http.service import Service
from app.reports import store as reports
from app.reports.service import Recorder
from app.rounds import rounds
from app.rounds.clock import clock_in, clock_time, present
from app.rounds.context import RoundContext, Rounds
from app.rounds.days import read_day
from app.rounds.road_cache import roads_as_stored
from app.rounds.tables import RoundRow
from app.signin import codes
from app.trips.tables import TripRow
from solver.dispatch.clock import at_time
from solver.documents.request import Request
from solver.errors import ConflictError, Fault, InputError, NotFoundError, TravelError
from solver.model.day import Day
from solver.report.figures.record import record_day
from solver.travel.cache import Point

_LONGEST_OVERTIME = timedelta(days=1)


def erase_round(session: Session, row: RoundRow) -> None:
    """The caller holds its lock."""
    outbox.tell_of_erased_round(session, row=row)
    rounds.erase_round(session, round_id=row.id)


@dataclass(frozen=True)
class RiderErasure:
    """Cancels a rider's coming trips, leaves the others without a name, and erases all else of them."""

    rider_id: str
    service: Service
    recorder: Recorder
    rounds: Rounds
    author: Author

    def carry_out(self, call: Call, *, cancel_trips: bool) -> None:
        """Nothing is erased before the checks pass. They are made again once the past rounds are done."""
        session = call.session
        rider, live, _ = self._lock_and_check(session, cancel_trips=cancel_trips)
        if not (rider or trips.rounds_with_trips(session, rider_id=self.rider_id) or self._denied(session)):
            raise NotFoundError(riders.NO_SUCH_RIDER)
        near_home = call.outside_transaction(partial(self._leave_past_rounds, {*live}, _homes(rider)))

        rider, live, coming = self._lock_and_check(session, cancel_trips=cancel_trips)
        erase_rider(session, rider_id=self.rider_id, rider=rider)
        for name in live.keys() & {*coming, *near_home}:
            self._leave_live_round(live[name], coming.get(name, []), _homes(rider))
        trips.anonymize_trips(session, self._denied(session))
        changes.scrub_rider(session, rider_id=self.rider_id)
        outbox.forget_rider(session, rider_id=self.rider_id)

    def _lock_and_check(
        self, session: Session, *, cancel_trips: bool
    ) -> tuple[Rider | None, dict[str, RoundContext], dict[str, list[Request]]]:
        """Their record, the rounds that are not over, and their coming trips in those that know them."""
        rider = lock_for_erasure(session, rider_id=self.rider_id)
        # Bookings that are being made end first, and later ones find no record.
        current = trips.lock_rounds(session, ending_after=clock_time() - _LONGEST_OVERTIME)
        booked = trips.rounds_with_trips(session, rider_id=self.rider_id)
        live = {row.id: self.rounds.open(session, row, self.author) for row in current if clock_in(row)}
        coming = {name: self._coming_trips(context) for name, context in live.items() if name in booked}
        if not cancel_trips and any(coming.values()):
            raise ConflictError(Fault("cancel_trips", "is false, and the rider has trips to come"))
        return rider, live, coming

    def _denied(self, session: Session) -> Sequence[TripRow]:
        """Their trips that have no round."""
        return session.scalars(select(TripRow).filter_by(rider_id=self.rider_id, round_id=None)).all()

    def _coming_trips(self, context: RoundContext) -> list[Request]:
        day = at_time(context.day, context.time(None))
        own = [request for request in day.requests.values() if request.rider_id == self.rider_id]
        if riding := next((request.id for request in own if _may_be_riding(day, request)), None):
            where = f"trip {riding} of {context.row.name or 'round ' + context.row.id}"
            cause = f"The rider may be on board, on {where}. Report how it ended, and erase them then."
            raise ConflictError(Fault("", cause))
        referred = select(TripRow).filter_by(
            round_id=context.row.id, rider_id=self.rider_id, state="referred"
        )
        awaited = referred.where(TripRow.tally_kind == "referral", TripRow.time >= clock_time())
        if trip := context.session.scalar(awaited):  # Without the name, nobody could call it off.
            cause = f"{trip.details['provider']} has a trip of this rider on {trip.date}. Cancel that first."
            raise ConflictError(Fault("", cause))
        return [request for request in own if _is_to_come(day, request)]

    def _leave_live_round(
        self, context: RoundContext, coming: list[Request], homes: Collection[Point]
    ) -> None:
        for request in coming:
            bookings.cancel_request(context, request.id, now=None)
        at = clock_time()
        record = (
            record_day(context.day, present(context.row), over=context.row.end < at)
            if context.day.now
            else None
        )
        self._anonymize(context, homes)
        if record:
            reports.save_record(context.session, row=context.row, record=record, at=at)

    def _anonymize(self, context: RoundContext, homes: Collection[Point]) -> None:
        roads = roads_as_stored(context.session, settings=self.service.settings, row=context.row)
        try:
            context.day = read_day(context.session, context.row, roads)
        except (InputError, TravelError):
            context.day = read_day(context.session, context.row, None, estimated=True)
        trips.anonymize_round(context, roads, rider_id=self.rider_id, homes=homes)

    def _leave_past_rounds(self, live: set[str], homes: Collection[Point]) -> set[str]:
        """A transaction each, so that years of them hold up no call. Returns the live ones that hold a home.

        Each keeps its record, which the rounded places would change a little.
        """
        with self.service.database.read() as session:
            near_home = {name for home in homes for name in trips.rounds_with_point(session, home)}
            past = (trips.rounds_with_trips(session, rider_id=self.rider_id) | near_home) - live
        for round_id in past:
            self.recorder.record(round_id)
            with suppress(NotFoundError), self.service.database.write() as session:
                row, at = rounds.lock_round(session, round_id=round_id), clock_time()
                if clock_in(row):  # It was stored a moment ago.
                    continue
                records = reports.read_records(session, [row], at=at, with_trips=True)
                self._anonymize(self.rounds.open(session, row, self.author), homes)
                for record in records.values():
                    reports.save_record(session, row=row, record=record, at=at)
        return near_home


def _homes(rider: Rider | None) -> list[Point]:
    return [(rider.home.lat, rider.home.lon)] if rider and rider.home else []


def _is_to_come(day: Day, request: Request) -> bool:
    """A trip that has no vehicle and can no longer get one stays, and counts as unserved."""
    if day.reports(request.id):
        return False
    if request.id in day.carriers:
        return not _has_begun(day, request)
    return (
        request.will_call or day.promised(request.id) or day.trips[request.id].pickup.deadline >= day.minute
    )


def _may_be_riding(day: Day, request: Request) -> bool:
    """Where the driver reports, only a report ends a ride. Elsewhere, its planned time does."""
    if any(event.kind in ("dropped_off", "no_show") for event in day.reports(request.id)):
        return False
    if not _has_begun(day, request):
        return False
    if request.id not in day.carriers:
        return True
    activities = day.timetable(day.carriers[request.id]).activities
    end = next(k for k, activity in enumerate(activities) if activity.key == (request.id, "dropoff"))
    reported = [k for k, activity in enumerate(activities) if activity.reported]
    return reported[-1] < end if reported else activities[end].time > day.minute


def _has_begun(day: Day, request: Request) -> bool:
    """A vehicle that is on its way to the door, or waits there, can still be turned away."""
    if request.first_leg or day.reports(request.id):
        return True
    past = day.timetable(day.carriers[request.id]).past if request.id in day.carriers else ()
    overtaken = False
    for activity in reversed(past):
        if activity.key == (request.id, "pickup"):
            return overtaken or (activity.time < day.minute and not day.arrival(request.id))
        overtaken |= activity.reported
    return False


def lock_for_erasure(session: Session, *, rider_id: str) -> Rider | None:
    """It waits for any round that is being made from their orders."""
    rider = read_riders(session, [rider_id], lock=True).get(rider_id)
    orders.lock_orders(session, alone=False)
    return rider


def erase_rider(session: Session, *, rider_id: str, rider: Rider | None) -> None:
    """With their orders, places and tokens, and whatever was kept that may repeat their record, `rider`."""
    places.forget_rider(session, rider_id=rider_id, home=rider.home if rider else None)
    for order in orders.orders_of(session, [rider_id]):
        orders.erase_order(session, order_id=order.id)
    session.execute(delete(RiderRow).filter_by(id=rider_id))
    session.execute(delete(TokenRow).filter_by(rider_id=rider_id))
    if rider:
        codes.forget_rider(session, rider)
    versions.forget_rider(session, rider_id=rider_id)
    geocodes.erase_answers(session)
    mentions.erase_replies(session, rider_id=rider_id, rider=rider)
    mentions.erase_upload_choices(session, rider_id=rider_id, rider=rider)
    session.info[ERASED] = True
