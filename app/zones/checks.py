"""Says why the agency's rules refuse a ride, and what would work. It stores nothing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta, tzinfo
from typing import NamedTuple

from app.directory.rider import Rider
from app.zones.area import ServiceArea, ZoneService
from app.zones.hours import MIDNIGHT, moment
from solver.dispatch.on_demand import Refusal
from solver.documents.request import Request, StopKind
from solver.wording import Sentence, listed

_DAY, _MINUTE = timedelta(days=1), timedelta(minutes=1)
_DAYS_SEARCHED = 370
_ENDS: dict[StopKind, str] = {"pickup": "origins", "dropoff": "destinations"}
_STOPS: dict[StopKind, str] = {"pickup": "pickup", "dropoff": "drop-off"}


class _Window(NamedTuple):
    """One service's hours on one of its days, in UTC."""

    service: ZoneService
    day: date
    opens: datetime
    closes: datetime


def eligibility_refusal(rider: Rider, day: date) -> Refusal | None:
    if (last := rider.eligible_until) and day > last:
        text = f"The rider's eligibility ends on {last}. The office can renew it."
        return Refusal.of("not_eligible", Sentence(text, "eligibility_ended", date=str(last)))
    if (last := rider.suspended_until) and day <= last:
        text = f"The rider is suspended until {last}. Rides from {last + _DAY} on can be booked."
        return Refusal.of(
            "not_eligible", Sentence(text, "suspended", date=str(last), next_date=str(last + _DAY))
        )
    return None


def services_for(area: ServiceArea, request: Request) -> list[ZoneService] | Refusal:
    """Those that go from its pickup to its drop-off. A place without a position is taken to be anywhere."""
    if not area.features:
        return area.services
    found = area.services
    for kind, ends in _ENDS.items():
        stop = request.stop(kind)
        if stop.lat is None or stop.lon is None:
            continue
        within = {zone.id for zone in area.features if zone.holds(stop.lat, stop.lon)}
        reached = {name for service in found for name in getattr(service, ends)}
        if not within & reached:
            is_served = any(within.intersection(getattr(service, ends)) for service in area.services)
            why = _not_linked(area, reached) if is_served else _outside(area, reached, request, kind)
            return Refusal.of("outside_area", why)
        found = [service for service in found if within.intersection(getattr(service, ends))]
    return found


def _outside(area: ServiceArea, served: set[str], request: Request, kind: StopKind) -> Sentence:
    stop = request.stop(kind)
    assert stop.lat is not None and stop.lon is not None
    nearest = min(zone.nearest(stop.lat, stop.lon) for zone in area.features if zone.id in served)
    km, name = max(round(nearest.km, 1), 0.1), nearest.name
    text = f"The {_STOPS[kind]} is outside the service area."
    if nearest.is_stop:
        text = f"{text} The nearest stop that is served is {name}, {km:,g} km away."
        return Sentence(text, "stop_not_at_stop", stop=kind, name=name, km=km)
    text = f"{text} The nearest zone that is served is {name}, {km:,g} km away."
    return Sentence(text, "stop_outside_area", stop=kind, zone=name, km=km)


def _not_linked(area: ServiceArea, reached: set[str]) -> Sentence:
    names = [zone.name for zone in area.features if zone.id in reached]
    text = f"No service goes between these two zones. From this pickup, rides go to {listed(names)}."
    return Sentence(text, "zones_not_linked", zones=names)


@dataclass(frozen=True)
class Timing:
    """When a ride is wanted, against the services that go its way."""

    services: Sequence[ZoneService]
    zone: tzinfo
    day: date
    time: datetime | None
    """A will-call has none, and any hour of its day will do."""
    is_appointment: bool = False

    def hours_refusal(self) -> Refusal | None:
        if self._holding():
            return None
        if not (windows := list(self._windows(self.day))):
            return Refusal.of("outside_hours", self._no_service())
        time = self.time
        assert time is not None
        nearest = min(windows, key=lambda window: min(abs(window.opens - time), abs(window.closes - time)))
        start, end = (f"{each.astimezone(self.zone):%H:%M}" for each in (nearest.opens, nearest.closes))
        text = f"On {self.day}, rides between these places run from {start} to {end}."
        return Refusal.of(
            "outside_hours", Sentence(text, "outside_hours", date=str(self.day), start=start, end=end)
        )

    def notice_refusal(self, now: datetime) -> Refusal | None:
        """A ride outside the hours is held to the notice of all its services."""
        openings = []
        for service, day, ride in self._rides():
            opening, deadline = (
                limit(day, ride, self.zone) for limit in (service.notice.opening, service.notice.deadline)
            )
            if opening and now < opening:
                openings.append(opening)
            elif not deadline or now.replace(second=0) <= deadline:
                return None
        if openings:
            when = self._in_words(min(openings))
            text = "This ride is too far ahead. It can be booked from {time} on {date}.".format_map(when)
            return Refusal.of("notice", Sentence(text, "booking_not_open", **when))
        text = "This ride needs more notice."
        if (soonest := self._soonest(now)) is None:
            return Refusal.of("notice", text)
        when = self._in_words(soonest)
        text += " The earliest that can be booked now is at {time} on {date}.".format_map(when)
        return Refusal.of("notice", Sentence(text, "too_soon", **when))

    def can_be_booked(self, now: datetime) -> bool:
        """Whether the hours and the notice allow any ride on its day."""
        midnight = moment(self.day, MIDNIGHT, self.zone)

        def allows(window: _Window) -> bool:
            service, day, opens, closes = window
            first = service.notice.opening(day, max(opens, midnight), self.zone) or now
            last = service.notice.deadline(day, closes, self.zone) or closes
            return midnight < closes and first <= now <= last

        return any(map(allows, (*self._windows(self.day), *self._windows(self.day - _DAY))))

    def _rides(self) -> list[tuple[ZoneService, date, datetime]]:
        held = [(each.service, each.day, self.time or each.closes) for each in self._holding()]
        time = self.time or moment(self.day, "24:00", self.zone)
        return held or [(service, self.day, time) for service in self.services]

    def _holding(self) -> list[_Window]:
        """Hours that run past midnight belong to the day before."""
        if self.time is None:
            return list(self._windows(self.day))
        windows = (*self._windows(self.day), *self._windows(self.day - _DAY))
        return [window for window in windows if window.opens <= self.time <= window.closes]

    def _windows(self, day: date) -> Iterator[_Window]:
        for service in self.services:
            if service.days.has(day):
                pickups, dropoffs = service.hours, service.dropoff_hours or service.hours
                opens = max(pickups.opens, dropoffs.opens) if self.is_appointment else pickups.opens
                closes = dropoffs.closes if self.is_appointment else min(pickups.closes, dropoffs.closes)
                yield _Window(service, day, moment(day, opens, self.zone), moment(day, closes, self.zone))

    def _days_from(self, first: date) -> Iterator[date]:
        return (first + count * _DAY for count in range(_DAYS_SEARCHED))

    def _no_service(self) -> Sentence:
        text = f"There are no rides between these places on {self.day}."
        if following := next((day for day in self._days_from(self.day) if any(self._windows(day))), None):
            text = f"{text} The next day with any is {following}."
            return Sentence(text, "no_service_that_day", date=str(self.day), next_date=str(following))
        return Sentence(text, "no_service_that_day", date=str(self.day))

    def _soonest(self, now: datetime) -> datetime | None:
        """The first ride that has enough notice."""
        now = now.astimezone(UTC).replace(second=0)
        for day in self._days_from(self.day - _DAY):
            rides = []
            for service, _, opens, closes in self._windows(day):
                ride = max(opens, now + (service.notice.min_minutes + 1) * _MINUTE)
                if ride <= closes and now <= (service.notice.deadline(day, ride, self.zone) or now):
                    rides.append(ride)
            if rides:
                return min(rides)
        return None

    def _in_words(self, time: datetime) -> dict[str, str]:
        local = time.astimezone(self.zone)
        return {"date": str(local.date()), "time": f"{local:%H:%M}"}
