"""What must hold of a stored round after every change."""

from datetime import timedelta

from sqlalchemy import select

from app.rounds import rounds
from app.rounds.days import read_day
from app.trips.tables import TripRow
from solver.dispatch.effects import baseline
from solver.report.moves import rides
from solver.report.round import write_round
from tests.solver.dispatch.messy import assert_sound, needlessly_stranded

ROUNDING = timedelta(seconds=1)
REACTION = timedelta(minutes=2)
"""An undo may give a driver back a stop that was due this long ago."""


class Audit:
    """`day` is the Day as last read from the database, and `booked` what the callers were told is booked."""

    def __init__(self, api, round_id):
        self._database, self._round_id = api.database, round_id
        self.trip_ids, self._ever_carried, self._token = {}, set(), None
        self._came_due, self._let_down_beforehand = set(), set()
        self._read()
        self._assert_rows_agree()
        self.booked = set(self.day.requests)

    def after(self, kind, now):
        """`kind` is that of the call, which may have changed nothing."""
        before = self.day
        if not self._read():
            assert self.booked == self.day.requests.keys()
            return
        day = self.day
        assert_sound(write_round(day), day.plan, self.booked)
        self._ever_carried |= day.carriers.keys()
        let_down = set(needlessly_stranded(day, self._ever_carried))
        if day.now is None:  # Until the round has begun, no limit is broken for anyone.
            self._let_down_beforehand |= let_down
        assert let_down <= self._let_down_beforehand, let_down
        self._assert_rows_agree()
        self._assert_nobody_is_planned_in_the_past(before, kind, now)
        self._assert_no_van_is_sent_in_vain(before, kind, now)

    def assert_kept_alike(self, api):
        """The Day that a process has kept, and caught up from the log, is the stored one."""
        with self._database.read() as session:
            row = rounds.find_round(session, round_id=self._round_id)
            kept = api.app.state.rounds.days.load(session, row=row, roads=None)
        assert baseline(kept) == baseline(self.day)
        assert kept.plan.routes == self.day.plan.routes

    def _read(self):
        with self._database.read() as session:
            row = rounds.find_round(session, round_id=self._round_id)
            if row.token == self._token:
                return False
            self._token, self.day = row.token, read_day(session, row, None)
            self._rows = session.scalars(select(TripRow).filter_by(round_id=row.id)).all()
        return True

    def _assert_rows_agree(self):
        day, planned = self.day, rides(self.day.plan)
        assert self.trip_ids.items() <= {row.request_id: row.id for row in self._rows}.items()
        for row in (row for row in self._rows if row.state != "denied"):
            self.trip_ids[name := row.request_id] = row.id
            ride = planned.get(name)
            expected = (ride.vehicle, ride.pickup, ride.dropoff) if ride else (None, None, None)
            assert (name, row.vehicle, row.pickup_time, row.dropoff_time) == (name, *expected)
            assert (name, row.state) == (name, _state(day, name, ride))
            if request := day.requests.get(name):
                assert (row.promised_from, row.promised_until) == (
                    request.promised_from,
                    request.promised_until,
                )

    def _assert_nobody_is_planned_in_the_past(self, before, kind, now):
        """A pickup may lie behind without a report only where its time came while it was on that run."""
        day, had = self.day, rides(before.plan)
        assert day.now is None or day.now <= now
        if kind != "solve" and now > day.settings.start and rides(day.plan) != had:
            assert day.now == now, "it was planned by an old time"
        self._came_due |= {
            (name, ride.vehicle) for name, ride in had.items() if ride.pickup <= now + ROUNDING
        }
        # What a van reports says when it made the stops before and after.
        reports = before.events.keys() ^ day.events.keys()
        for name, ride in rides(day.plan).items():
            was_its_own = name in had and had[name].vehicle == ride.vehicle
            if ride.pickup >= now - (REACTION if kind == "undo" else ROUNDING) or day.reports_and_arrival(
                name
            ):
                continue
            came_due = (name, ride.vehicle) in self._came_due and (was_its_own or kind == "undo")
            assert came_due or (was_its_own and reports), f"{name} is planned in the past"

    def _assert_no_van_is_sent_in_vain(self, before, kind, now):
        """For a rider who has boarded, or who was taken to have, and has since been seen on a later leg."""
        day, had = self.day, rides(before.plan)
        for name in (name for name, ride in rides(day.plan).items() if ride.pickup > now + ROUNDING):
            assert not day.reports(name), f"{name} is fetched again"
            later = (day.events.get((day.returns.get(name), kind)) for kind in ("picked_up", "dropped_off"))
            if kind == "solve" and name in had:
                assert all(seen.time < had[name].pickup for seen in later if seen), f"{name} is home"


def _state(day, name, ride):
    if name not in day.requests:
        return "cancelled"
    for kind, state in (("dropped_off", "done"), ("picked_up", "on_board"), ("no_show", "no_show")):
        if (name, kind) in day.events:
            return state
    return "assigned" if ride else "will_call" if day.requests[name].will_call else "booked"


def facts(day):
    """All that an undo gives back. The time that has passed stays."""
    plan = day.plan
    return {
        "settings": day.settings.model_dump(exclude={"travel"}),
        "requests": dict(day.requests),
        "events": dict(day.events),
        "out of service": set(day.out_of_service),
        "stops": {r.vehicle: [(s.request, s.kind, s.time) for s in r.stops] for r in plan.routes if r.stops},
        "unserved": {entry.request for entry in plan.unserved},
        "breaches": {breach.key for breach in plan.breaches},
    }
