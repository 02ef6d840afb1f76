"""Works out what each coming trip should be once its rider or its order has changed. It stores nothing."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple, Self

from app.directory.places import same_point
from app.directory.rider import Rider
from app.orders.order import LEG_NAMES, LegName, StandingOrder
from app.orders.outings import Legs, legs_on, order_legs
from app.orders.steps import (
    PATHS,
    TIMES,
    Action,
    KeptBecause,
    OpenRound,
    OrderStep,
    Part,
    StoredTrip,
    has_passed,
    parts_of,
    with_parts,
)
from app.platform.words import searchable
from app.trips.store import new_trip_id
from solver.documents.location import Location, Point
from solver.documents.request import Request, Stop
from solver.documents.rule_faults import with_returns_opened
from solver.documents.vehicle import spelled_as_in
from solver.report.figures.trips import time_wanted


class Relocation(NamedTuple):
    """A place that is now elsewhere, such as a rider's home."""

    was: Point
    to: Location
    by_label: bool = False
    """Other places may share its old point, so it is known by its label too."""

    def covers(self, place: Location | Stop | None) -> bool:
        if place is None or not same_point(place, self.was):
            return False
        return not self.by_label or searchable(place.label or "") == searchable(self.to.label or "")


class RiderChange(NamedTuple):
    old: Rider
    new: Rider
    moved: Relocation | None = None

    @classmethod
    def between(cls, old: Rider, new: Rider) -> Self:
        """Trips keep a home that is only taken off the record."""
        if old.home and new.home and old.home != new.home:
            return cls(old, new, Relocation(old.home, new.home))
        return cls(old, new)


class OrderChange(NamedTuple):
    """The order is None before it is added, and once it is erased."""

    old: StandingOrder | None
    new: StandingOrder | None
    rider: RiderChange


def rider_step(trip: StoredTrip, change: RiderChange, round_: OpenRound) -> OrderStep | None:
    """For a trip that no order sets. Only what it took from the record follows."""
    request, (old, new, moved) = trip.request, change
    wheelchairs = new.wheelchairs if request.wheelchairs == old.wheelchairs else request.wheelchairs
    load, usual = request.load, old.party_with(wheelchairs=request.wheelchairs)["load"]
    own = new.party_with(wheelchairs=wheelchairs)["load"]
    if load.booked == usual.booked and own != usual:
        load = own
    had, has = ({need.casefold() for need in rider.needs} for rider in (old, new))
    needs = [need for need in request.needs if need.casefold() not in had - has]
    had |= {need.casefold() for need in needs}
    needs += spelled_as_in(round_.settings.vehicles, [n for n in new.needs if n.casefold() not in had])
    ends = {"pickup": _moved(request.pickup, moved), "dropoff": _moved(request.dropoff, moved)}
    wanted = request.model_copy(update=ends | {"load": load, "wheelchairs": wheelchairs, "needs": needs})
    followed, kept = _followed(request, wanted, request, trip.settled, new)
    return _step_in_place(trip, round_, followed, kept)


def order_steps(
    change: OrderChange, trips: Iterable[StoredTrip], rounds: Mapping[str, OpenRound]
) -> Iterator[list[OrderStep]]:
    """The steps of each outing, in the order of its legs. `trips` are the order's own."""
    stored: dict[date, dict[LegName, StoredTrip]] = defaultdict(dict)
    for trip in trips:
        if trip.order_date and trip.leg:
            stored[trip.order_date][trip.leg] = trip
    held: dict[date, dict[str, Legs]] = defaultdict(dict)
    for round_ in rounds.values():
        if change.new and change.rider.new.active and round_.takes_orders:
            for day, legs in order_legs(change.new, change.rider.new, round_.settings).items():
                held[day][round_.id] = _opened(legs)
    for day in sorted(stored.keys() | held.keys()):
        yield list(_Outing(change, day, rounds, held[day]).steps(stored[day]))


@dataclass
class _Outing:
    """An order's trips of one date."""

    change: OrderChange
    day: date
    rounds: Mapping[str, OpenRound]
    held: Mapping[str, Legs]
    """The legs that each round's hours hold."""
    before: tuple[str | None, str] | None = None
    """The round and the request of the last leg so far that takes place."""
    set_out: bool = False
    """The rider has left on the leg before."""
    left: set[str] = field(default_factory=set)
    """The requests that leave their rounds."""
    missed: bool = False
    """The leg before was wanted, but its time has passed."""

    def steps(self, trips: Mapping[LegName, StoredTrip]) -> Iterator[OrderStep]:
        for leg in LEG_NAMES:
            trip = trips.get(leg)
            if trip and trip.state == "referred":
                yield from self._with_provider(leg, trip)
            elif trip is None or not trip.in_round:
                yield from self._bring_in(leg, trip)
            elif (round_ := self.rounds.get(trip.round_id or "")) and trip.is_ahead(round_.now):
                yield from self._follow(leg, trip, round_)
            else:
                self.before = trip.round_id, trip.request.id
                self.set_out = not (trip.state == "no_show" or trip.unserved)

    def _with_provider(self, leg: LegName, trip: StoredTrip) -> Iterator[OrderStep]:
        """It stays as the provider has it, and the dispatcher is told if the order now differs."""
        if (round_ := self.rounds.get(trip.round_id or "")) is None:
            return
        old, new, rider = self.change
        self.set_out = bool(round_.now and (time := time_wanted(trip.request)) and time <= round_.now)
        was, now = (
            self._wanted(*pair, leg, round_, like=trip.request)
            for pair in ((old, rider.old), (new, rider.new))
        )
        if was != now and not self.set_out:
            yield self._step(leg, round_, trip.id, "keep", trip.request, None, because="referred")

    def _bring_in(self, leg: LegName, trip: StoredTrip | None) -> Iterator[OrderStep]:
        holders = self._holders(leg)
        if not holders or (trip and trip.state != "cancelled"):
            return
        round_ = self.rounds[trip.round_id if trip and trip.round_id in holders else holders[0]]
        wanted = self.held[round_.id][leg]
        if has_passed(wanted, round_.now) or (self.missed and wanted.return_of):
            self.missed = True
        elif trip and trip.state_decided:
            if wanted != self._wanted(self.change.old, self.change.rider.old, leg, round_, like=wanted):
                yield self._step(leg, round_, trip.id, "keep", trip.request, None, because="cancelled")
        elif trip:
            yield self._reinstated(leg, trip, round_)
        elif self._link(round_) or not wanted.return_of:
            request = wanted.model_copy(update={"return_of": self._link(round_)})
            self.before = round_.id, request.id
            step = self._step(leg, round_, new_trip_id(), "book", None, request)
            yield replace(step, details=self.change.new.details if self.change.new else {})

    def _reinstated(self, leg: LegName, trip: StoredTrip, round_: OpenRound) -> OrderStep:
        wanted = self.held[round_.id][leg]
        request, kept = _followed(trip.request, wanted, None, trip.settled, self.change.rider.new)
        pins = {name for vehicle in round_.settings.vehicles for name in vehicle.names}
        pin = request.vehicle if request.vehicle in pins else None
        own = {"id": wanted.id, "return_of": self._link(round_), "vehicle": pin}
        request = request.unpromised().model_copy(update=own)
        self.before = round_.id, request.id
        return self._step(leg, round_, trip.id, "reinstate", None, request, kept)

    def _follow(self, leg: LegName, trip: StoredTrip, round_: OpenRound) -> Iterator[OrderStep]:
        (old, new, rider), request, set_out = self.change, trip.request, self.set_out
        wanted = self._wanted(new, rider.new, leg, round_, like=request)
        former = self._wanted(old, rider.old, leg, round_, like=request)
        holders, self.set_out = self._holders(leg), False
        if wanted is None:
            # Whoever has been taken somewhere keeps their way home, unless the order drops just that.
            needed = set_out and not (new and rider.new.has_orders_on(self.day) and new.runs_on(self.day))
            if not (needed or trip.state_decided):
                self.left.add(request.id)
                yield self._step(leg, round_, trip.id, "cancel", request, None)
                return
            self.set_out = needed
            step = rider_step(trip, rider, round_) or self._step(
                leg, round_, trip.id, "keep", request, request
            )
            if former or step.action != "keep":
                yield replace(step, kept_because="under_way" if needed else "placed")
        elif round_.id in holders or trip.state_decided or trip.settled & {*TIMES}:
            yield from self._changed(trip, round_, wanted, former, set_out=set_out)
        elif has_passed(wanted, round_.now) or (set_out and not holders):
            yield self._step(leg, round_, trip.id, "keep", request, request, [*TIMES], "too_late")
        else:
            self.left.add(request.id)
            yield replace(self._step(leg, round_, trip.id, "cancel", request, None), moves_on=bool(holders))
            if holders:
                yield self._reinstated(leg, trip, self.rounds[holders[0]])
            return
        self.before = round_.id, request.id

    def _changed(
        self, trip: StoredTrip, round_: OpenRound, wanted: Request, former: Request | None, *, set_out: bool
    ) -> Iterator[OrderStep]:
        request, settled = trip.request, trip.settled
        in_place = round_.id in self._holders(trip.leg)
        if trip.state_decided:  # Whatever else it differs in was set by the move.
            own, was = parts_of(request), parts_of(former or wanted)
            settled |= {part for part in PATHS if own[part] != was[part]}
        if not in_place:
            settled |= {*TIMES}
        fixed: list[Part] = ["pickup"] if set_out else []
        fixed += TIMES if has_passed(wanted, round_.now) else ()
        followed, kept = _followed(request, wanted, former, {*settled, *fixed}, self.change.rider.new)
        if (in_place and "return_of" not in trip.decided) or request.return_of in self.left:
            followed = followed.model_copy(update={"return_of": self._link(round_)})
        if step := _step_in_place(trip, round_, followed, kept):
            if kept and not settled & {*kept}:
                step.kept_because = "under_way" if kept == ["pickup"] else "too_late"
            yield step

    def _wanted(
        self, order: StandingOrder | None, rider: Rider, leg: LegName, round_: OpenRound, *, like: Request
    ) -> Request | None:
        """The leg as that order has it, whatever the round's hours."""
        if not (
            order and rider.has_orders_on(self.day) and order.runs_on(self.day) and leg in order.leg_names
        ):
            return None
        if order is self.change.new and rider is self.change.rider.new and round_.id in self._holders(leg):
            return self.held[round_.id][leg]
        request = _opened(legs_on(order, rider, round_.settings.clock.zone, self.day, str))[leg]
        needs = spelled_as_in(round_.settings.vehicles, request.needs)
        return request.model_copy(update={"id": like.id, "return_of": like.return_of, "needs": needs})

    def _holders(self, leg: LegName | None) -> list[str]:
        """The round of the leg before comes first, so that an outing stays together."""
        holders = [round_id for round_id, legs in self.held.items() if leg in legs]
        return sorted(holders, key=lambda round_id: not (self.before and self.before[0] == round_id))

    def _link(self, round_: OpenRound) -> str | None:
        return self.before[1] if self.before and self.before[0] == round_.id else None

    def _step(
        self,
        leg: LegName,
        round_: OpenRound,
        trip_id: str,
        action: Action,
        old: Request | None,
        new: Request | None,
        kept: Sequence[Part] = (),
        because: KeptBecause | None = None,
    ) -> OrderStep:
        order = self.change.new or self.change.old
        because = because or ("edited" if kept else None)
        return OrderStep(
            round_, trip_id, action, old, new, order.id if order else None, self.day, leg, [*kept], because
        )


def _followed(
    request: Request, wanted: Request, former: Request | None, settled: Collection[Part], rider: Rider
) -> tuple[Request, list[Part]]:
    """The request with the wanted parts, and those settled ones that this change would have set."""
    own, new, was = parts_of(request), parts_of(wanted), parts_of(former) if former else {}
    differing = [part for part in PATHS if own[part] != new[part]]
    party = request.load.party
    is_estimate = party.min < party.max and request.load.booked == wanted.load.booked
    if is_estimate and was.get("load") == new["load"]:
        differing = [part for part in differing if part != "load"]
    followed = with_parts(request, new, [part for part in differing if part not in settled])
    if followed is not request:
        followed = followed.model_copy(
            update=rider.party_with(followed.load, followed.wheelchairs, followed.needs)
        )
    return followed, [part for part in differing if part in settled and was.get(part) != new[part]]


def _step_in_place(trip: StoredTrip, round_: OpenRound, new: Request, kept: list[Part]) -> OrderStep | None:
    if new == trip.request and not kept:
        return None
    action: Action = "keep" if new == trip.request else "change"
    origin = trip.order_id, trip.order_date, trip.leg
    return OrderStep(round_, trip.id, action, trip.request, new, *origin, kept, "edited" if kept else None)


def _moved(stop: Stop, moved: Relocation | None) -> Stop:
    if not (moved and moved.covers(stop)):
        return stop
    place = moved.to
    index = stop.index if same_point(stop, place) else None
    return stop.model_copy(update={"lat": place.lat, "lon": place.lon, "label": place.label, "index": index})


def _opened(legs: Legs) -> Legs:
    """As a round stores them."""
    return dict(zip(legs, with_returns_opened([*legs.values()], ()), strict=True))
