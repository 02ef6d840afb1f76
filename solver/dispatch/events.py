"""Drivers' reports: arrivals, pickups, drop-offs and no-shows."""

from dataclasses import replace
from typing import get_args

from solver.dispatch import apply_reports
from solver.dispatch.clock import local_time, with_time
from solver.dispatch.legs import holding_returns
from solver.dispatch.publish import publish
from solver.dispatch.repair import carrying_late
from solver.documents.events import Event, EventKind
from solver.documents.past_faults import event_time_fault, with_party
from solver.errors import ConflictError, Fault, InputError
from solver.model.day import Day
from solver.model.timetable import SAME_TIME_MIN
from solver.wording import Sentence

_MOST_EARLY_MIN = 30
_NOUNS = {"arrived": "arrival", "picked_up": "pickup", "dropped_off": "drop-off", "no_show": "no-show"}


def record_event(day: Day, event: Event, *, on_the_spot: bool = False) -> Day:
    """Keeps each vehicle's stop order, moves its later times, and lists the limits that they now break.

    The first report of a kind stands: a repeat can only add the party's size. Reports may come in any order.
    A no-show that is reported `on_the_spot` stays on its vehicle's route, however early that was there.
    """
    request = day.request(event.request)
    if event.vehicle:
        day.vehicle(event.vehicle, "vehicle")
    time = local_time(day.settings, event.time, "time")
    event = event.model_copy(update={"time": time, "booked": None, "booked_load": None})
    if cause := event_time_fault(day.settings, event.time):
        raise InputError(Fault("time", cause))
    if _disproves_a_no_show(day, event):
        day = _without_no_show(day, request.id)
    if event.kind == "arrived" and _overtakes_an_arrival(day, event):
        day = day.without_arrival(request.id)
    earlier = day.reports(request.id)
    if not event.counts_party or any(other.party is not None for other in earlier):
        event.party = None
    if first := day.events.get(event.key):
        if first.vehicle and event.vehicle not in (None, first.vehicle):
            raise ConflictError(Fault("vehicle", f"the request has already been reported on {first.vehicle}"))
        if event.party is None:
            return day
        event = first.model_copy(update={"party": event.party})
    else:
        _refuse_contradiction(event, earlier)
        event = _placed(day, event, on_the_spot)
        if on_the_spot and event.off_plan:
            _refuse_call_before_time(day, event)
        _refuse_wrong_order(event, day.reports_and_arrival(request.id))
    event, request = with_party(event, request)
    vehicles = [name for name in dict.fromkeys([day.carriers.get(request.id), event.vehicle]) if name]
    later = with_time(day, max(event.time, day.now or event.time))
    changed = replace(later, events={**day.events, event.key: event}).with_requests([request])
    timetables = [apply_reports.following(changed, day.timetable(name), event) for name in vehicles]
    changed, held = holding_returns(later, changed.with_timetables(timetables))
    changed, late = carrying_late(later, changed)
    late = {*late, *held} - {*vehicles}
    return publish(later, changed, lambda _, breach: breach.vehicle in {None, *vehicles, *late})


def _disproves_a_no_show(day: Day, event: Event) -> bool:
    """A rider whom one vehicle has carried was not there for the other that called."""
    no_show = day.events.get((event.request, "no_show"))
    return bool(no_show and event.counts_party and event.vehicle not in (None, no_show.vehicle))


def _without_no_show(day: Day, request: str) -> Day:
    """The vehicle that called in vain has still been there."""
    events = {key: event for key, event in day.events.items() if event.request != request}
    day = replace(day, events=events, stated_now=day.now)
    if (vehicle := day.carriers.get(request)) is None:
        return day
    activities = apply_reports.without(day.timetable(vehicle).activities, request)
    return day.with_timetables([apply_reports.revised(day, vehicle, activities)])


def _overtakes_an_arrival(day: Day, event: Event) -> bool:
    """A second vehicle can come to a door, as long as the first has not settled the matter."""
    first = day.arrival(event.request)
    return first is None or (event.vehicle not in (None, first.vehicle) and not day.reports(event.request))


def _refuse_contradiction(event: Event, earlier: list[Event]) -> None:
    for other in earlier:
        if "no_show" in (event.kind, other.kind) and not (event.kind == "arrived" and other.vehicle):
            cause = Sentence(f"the request has already been reported as {other.kind}", "already_reported")
            raise ConflictError(Fault("kind", cause))
        if event.vehicle not in (None, other.vehicle):
            raise ConflictError(Fault("vehicle", f"the request has already been reported on {other.vehicle}"))


def _refuse_wrong_order(event: Event, earlier: list[Event]) -> None:
    for other in earlier:
        first, second = sorted([event, other], key=lambda each: get_args(EventKind).index(each.kind))
        if second.time < first.time and event.vehicle in (None, other.vehicle):
            cause = f"this would put the {_NOUNS[second.kind]} before the {_NOUNS[first.kind]}"
            raise ConflictError(Fault("time", cause))


def _refuse_call_before_time(day: Day, event: Event) -> None:
    """A driver who goes by an old run must not cost a rider a trip that has been put off since."""
    opens = day.trips[event.request].pickup.earliest
    early = opens - day.clock.minute(event.time) > (_MOST_EARLY_MIN if event.kind == "arrived" else 0)
    if not event.counts_party and (early or day.requests[event.request].will_call):
        raise ConflictError(Fault("time", "this rider's pickup has been put off, and is no longer yours"))


def _placed(day: Day, event: Event, on_the_spot: bool) -> Event:
    """With its vehicle and its planned time. A no-show known before a vehicle was due there has neither."""
    planned = day.carriers.get(event.request)
    vehicle = event.vehicle or planned
    if vehicle is None and event.kind != "no_show":
        cause = "the request is on no vehicle's route; say which one carried it"
        raise ConflictError(Fault("vehicle", cause))
    if vehicle != planned:
        event = event.model_copy(update={"off_plan": True, "planned_vehicle": planned})
    if planned is None:
        return event.model_copy(update={"planned": None})
    calls = [activity for activity in day.timetable(planned).activities if activity.request == event.request]
    stop = calls[-1] if event.kind == "dropped_off" else calls[0]
    ahead = event.kind == "no_show" and day.clock.minute(event.time) < stop.arrival - SAME_TIME_MIN
    if ahead and not (on_the_spot or stop.reported) and vehicle == planned:
        return event.model_copy(update={"vehicle": None, "planned": None})
    return event.model_copy(update={"vehicle": vehicle, "planned": day.clock.exact_moment(stop.time)})
