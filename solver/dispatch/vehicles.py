"""Taking a vehicle out of service, and bringing it back."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from solver.dispatch import apply_reports
from solver.dispatch.bookings import confirm
from solver.dispatch.clock import at_time, local_time
from solver.dispatch.own_reasons import mistyped
from solver.dispatch.reading import reaching_places
from solver.dispatch.repair import mend, publish_mended, repair
from solver.documents.past_faults import event_time_fault
from solver.documents.request import FirstLeg, Place, Request, Stop
from solver.errors import Fault, InputError
from solver.model.day import Day
from solver.model.timetable import Activity
from solver.travel.sources import Roads


def take_out_of_service(
    day: Day,
    vehicle: str,
    *,
    now: datetime | None = None,
    since: datetime | None = None,
    place: Place | None = None,
    roads: Roads | None = None,
) -> Day:
    """From `since` on it picks up nobody. Its other riders move at once, and their pins are released.

    It delivers those on board, unless it stands at a `place`, where other vehicles collect them.
    Without `since`, a vehicle that reports its stops has picked up nobody since it was last heard of.
    """
    day.vehicle(vehicle)
    if vehicle in day.out_of_service and not since and not place:
        return day
    since = since and local_time(day.settings, since, "since")
    if since and (cause := event_time_fault(day.settings, since)):
        raise InputError(Fault("since", cause))
    before = at_time(at_time(day, now), since)
    day = replace(before, out_of_service=tuple(dict.fromkeys([*day.out_of_service, vehicle])))
    collected, cut_short = list[Request](), False
    if day.plan and vehicle in day.timetables:
        unmade = None if since else _first_unmade_stop(day, vehicle, dropoffs_too=place is not None)
        day, cut_short = _without_holds(day, vehicle), bool(since or place) or unmade is not None
        if cut_short:
            activities, minute = day.timetable(vehicle).activities, day.clock.minute(since, day.minute)
            past = (
                apply_reports.made_by(activities, minute)
                if unmade is None
                else _stuck(activities, unmade, minute)
            )
            day, collected = _stopped(day, vehicle, past, minute, place, roads)
        else:
            day = day.with_timetables(
                [apply_reports.revised(day, vehicle, day.timetable(vehicle).activities)]
            )
    pinned = (r for r in day.requests.values() if r.vehicle == vehicle and not day.boarded(r.id))
    released = [request.model_copy(update={"vehicle": None}) for request in pinned]
    day, changed = day.with_requests(released), [request.id for request in (*released, *collected)]
    if day.plan is None:
        return day
    day, late = mend(before, day, changed)
    # They were due at once, so that the nearest vehicle would come. Now they are told when it does.
    placed = [day.requests[request.id].unpromised() for request in collected if request.id in day.carriers]
    day = confirm(day.with_requests(placed), [request.id for request in placed])
    upset = {*late, vehicle} if cut_short else late
    return publish_mended(before, day, changed, upset)


def return_to_service(day: Day, vehicle: str, *, now: datetime | None = None) -> Day:
    day.vehicle(vehicle)
    if vehicle not in day.out_of_service:
        return day
    before = at_time(day, now)
    day = replace(before, out_of_service=tuple(name for name in day.out_of_service if name != vehicle))
    if day.plan and vehicle in day.timetables:
        day = day.with_timetables([apply_reports.revised(day, vehicle, before.timetable(vehicle).activities)])
    return repair(before, day)


def _without_holds(day: Day, vehicle: str) -> Day:
    """A rider at whose door it has only arrived is no more bound to it than any other."""
    timetable = day.timetable(vehicle)
    activities = list(timetable.activities)
    for rider in timetable.riders:
        if day.arrival(rider) and not day.reports(rider):
            activities = apply_reports.with_arrival(activities, rider, reported=False)
    cut = len(timetable.past)
    return day.with_timetables([replace(timetable, past=(*activities[:cut],), ahead=(*activities[cut:],))])


def _first_unmade_stop(day: Day, vehicle: str, *, dropoffs_too: bool) -> int | None:
    """Where a vehicle reports its stops: the position of the first that is past but unheard of."""
    past = day.timetable(vehicle).past
    heard = [k for k, a in enumerate(past) if a.reported and a.kind in ("pickup", "dropoff")]
    if not heard and day.settings.replanning.overdue_min is None:
        return None
    for k in range(max((k for k, a in enumerate(past) if a.reported), default=0), len(past)):
        stop = past[k]
        if stop.request and stop.kind == "pickup" and not day.reports(stop.request):
            return k
        if dropoffs_too and stop.kind == "dropoff" and not stop.reported:
            return k
    return None


def _stuck(activities: Sequence[Activity], position: int, now: float) -> list[Activity]:
    """The past of a vehicle that has got no further than the way to one of its stops."""
    bound = activities[position]
    return [*activities[:position], bound.as_waypoint()._replace(time=max(bound.arrival, now))]


def _stopped(
    day: Day, vehicle: str, past: list[Activity], since: float, place: Place | None, roads: Roads | None
) -> tuple[Day, list[Request]]:
    """The vehicle has done only `past` by `since`. Returns the riders to be collected too."""
    timetable = day.timetable(vehicle)
    if place is None or not past:
        return day.with_timetables([apply_reports.resumed(day, timetable, past, since)]), []
    while past and past[-1].request is None and past[-1].arrival > since:  # It never got there.
        past.pop()
    since = max([since, *(activity.time for activity in past)])
    if past and past[-1].kind == "break":  # It ends here at the latest.
        taken = past.pop()
        past += [taken._replace(service=min(taken.service, since - taken.time))] if taken.time < since else []
    aboard = replace(timetable, past=tuple(past)).aboard
    collected = [_collected(day, a, place, since) for a in past if a.request in aboard]
    _validate(day, place)
    day = reaching_places(day, [place], roads)
    for rider in aboard:
        past = apply_reports.without(past, rider)
    sets_off = min(past[-1].departure, since) if past else since
    past = [
        *apply_reports.with_possible_breaks(
            [*past, Activity("waypoint", None, place, sets_off, since, since)]
        )
    ]
    events = {key: event for key, event in day.events.items() if event.request not in aboard}
    day = replace(day, events=events, stated_now=day.now).with_requests(collected)
    return day.with_timetables([apply_reports.resumed(day, timetable, past, since)]), collected


def _collected(day: Day, pickup: Activity, place: Place, since: float) -> Request:
    request, round_ = day.requests[pickup.request or ""], day.settings
    vehicle, opens = day.carriers[request.id], min(day.clock.moment(since), round_.end)
    stop = Stop(**dict(place) | {"label": f"Where {vehicle} stopped"}, earliest=opens)
    boarded = day.clock.moment(pickup.time)
    first_leg = FirstLeg(vehicle=vehicle, pickup=request.pickup, time=boarded, reported=pickup.reported)
    first_leg.promised_from, first_leg.promised_until = request.promised_from, request.promised_until
    return request.model_copy(
        update={
            "pickup": stop.model_copy(update={"service_min": request.pickup.service_min}),
            "promised_from": opens,
            "promised_until": max(opens, round_.start, day.now or opens),
            "first_leg": request.first_leg or first_leg,
            "return_of": None,
        }
    )


def _validate(day: Day, place: Place) -> None:
    if slip := mistyped(day, place):
        raise InputError(Fault("lon", f"the place {slip}"))
    try:
        day.settings.replace(vehicles=[day.settings.vehicles[0].model_copy(update={"start": place})])
    except InputError as error:
        faults = (Fault("index" if f.place.endswith("index") else "lat", f.cause) for f in error.faults)
        raise InputError(*faults) from error
