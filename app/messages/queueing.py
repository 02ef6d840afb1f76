"""Finds the riders who have news, and puts a message for each in the outbox.

The message names only the rider. Its words are chosen when it is sent.
"""

import time
from collections.abc import Collection, Sequence
from datetime import timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.directory.rider import Rider
from app.directory.riders import read_riders
from app.messages import told
from app.messages.news import TOPICS, Kind
from app.messages.senders import SENDERS, Senders
from app.messages.told import Item
from app.notices import deliveries
from app.platform.columns import now
from app.platform.database import Database
from app.rounds.clock import OVERTIME
from app.rounds.tables import RoundRow
from app.trips.tables import TripRow

_LOOK_EVERY_S, _BY_THE_CLOCK_EVERY_S = 5, 30
_SOON = timedelta(hours=48)
"""The clock brings no news of a round that starts later."""
_WAITS_S: dict[Kind, int] = {"no_vehicle": 180, "late": 60, "changed": 30, "cancelled": 30, "referred": 30}
"""So long is left for an undo, or for a solve to find another van."""
_RIDERS_AT_ONCE = 100


class Lookout:
    """Finds what riders should be told, and queues it.

    It takes no round's lock, so messages slow no booking. Several may run at once.
    """

    def __init__(self, database: Database) -> None:
        self._database = database
        self._tokens: dict[str, str] = {}
        self._look_at = self._by_the_clock_at = 0.0

    def look_if_due(self) -> None:
        if (at := time.monotonic()) >= self._look_at:
            self._look_at = at + _LOOK_EVERY_S
            if by_the_clock := at >= self._by_the_clock_at:
                self._by_the_clock_at = at + _BY_THE_CLOCK_EVERY_S
            self.look(by_the_clock=by_the_clock)

    def look(self, *, by_the_clock: bool = True) -> None:
        """At the rounds that have changed, and `by_the_clock` at those that are soon."""
        with self._database.read() as session:
            if not (senders := SENDERS.read(session)).channels:
                return
            coming = select(RoundRow.id, RoundRow.token, RoundRow.start).where(
                RoundRow.end > now() - OVERTIME
            )
            rounds = session.execute(coming).all()
            due = [
                name
                for name, token, start in rounds
                if token != self._tokens.get(name) or (by_the_clock and start < now() + _SOON)
            ]
            found = told.read_news(session, senders, TripRow.round_id.in_(due)) if due else ()
            lost = told.read_lost_trips(session) if by_the_clock else ()
            rider_ids = sorted({item.rider_id for items in (found, lost) for item in items})
        for first in range(0, len(rider_ids), _RIDERS_AT_ONCE):
            with self._database.write() as session:
                _queue(session, rider_ids[first : first + _RIDERS_AT_ONCE])
        self._tokens = {name: token for name, token, _ in rounds}


def _queue(session: Session, rider_ids: Collection[str]) -> None:
    riders, senders = read_riders(session, rider_ids, lock=True), SENDERS.read(session)
    for rider_id, items in told.news_by_rider(session, senders, riders).items():
        wanted = to_send(session, senders, riders[rider_id], items)
        if wanted and (contact := senders.chosen_contact(riders[rider_id])):
            wait_s = min(_WAITS_S.get(item.kind, 0) for item in wanted if item.kind)
            body = {"type": "news", "rider_id": rider_id}
            deliveries.queue_once(session, contact.channel, f"rider {rider_id}", body, wait_s=wait_s)


def to_send(session: Session, senders: Senders, rider: Rider, items: Sequence[Item]) -> list[Item]:
    """The rest is settled: noted, or left to a dispatcher if it is a change. The rider is locked."""
    reachable = senders.chosen_contact(rider) is not None
    wanted = [item for item in items if reachable and item.kind and TOPICS[item.kind] in rider.notify_of]
    others = [item for item in items if item not in wanted]
    changes = [item for item in others if is_change(item)]
    told.take_as_missed(session, changes, "opted_out" if senders.contacts(rider) else "no_contact")
    told.take_as_told(session, [item._replace(kind=None) for item in others if not is_change(item)])
    return wanted


def is_change(item: Item) -> bool:
    return item.kind is not None and TOPICS[item.kind] == "change"
