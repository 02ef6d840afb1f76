"""A Day written out as a round document."""

import math
from collections.abc import Iterable
from typing import cast

from solver.documents.clock import Clock
from solver.documents.events import Journey, PastStop, PastStopKind
from solver.documents.request import Place
from solver.documents.round import Round
from solver.model.day import Day
from solver.model.timetable import Activity, Timetable


def write_round(day: Day) -> Round:
    return write_part(day, day.requests, day.vehicles).model_copy(update={"events": [*day.events.values()]})


def write_part(day: Day, requests: Iterable[str], vehicles: Iterable[str]) -> Round:
    """The round, as if it had only these requests and only these vehicles had left their depots."""
    booked = [day.requests[name] for name in requests]
    timetables = (day.timetable(name) for name in vehicles)
    return day.settings.model_copy(
        update={
            "requests": booked,
            "now": day.now,
            "events": [event for request in booked for event in day.reports(request.id)],
            "under_way": [write_journey(day.clock, timetable) for timetable in timetables if timetable.past],
            "out_of_service": list(day.out_of_service),
        }
    )


def write_journey(clock: Clock, timetable: Timetable) -> Journey:
    def is_bound_for(activity: Activity) -> bool:
        return activity.kind == "waypoint" and activity.arrival > timetable.now > -math.inf

    stops = [
        PastStop.model_construct(
            kind=cast(PastStopKind, activity.kind),
            request=activity.request,
            place=None if activity.kind != "waypoint" else nameless_place(activity),
            sets_off=clock.exact_moment(activity.sets_off) if is_bound_for(activity) else None,
            arrival=clock.exact_moment(activity.arrival),
            time=clock.exact_moment(activity.time),
            until=clock.exact_moment(activity.departure) if activity.kind == "break" else None,
            reported=(activity.kind == "break" and activity.reported) or None,
        )
        for activity in timetable.past
    ]
    start = clock.exact_moment(timetable.start)
    return Journey.model_construct(vehicle=timetable.vehicle.name, start_time=start, calls=stops)


def nameless_place(activity: Activity) -> Place:
    """A waypoint keeps nothing that identifies the rider whom it was for, such as the place's label."""
    place = activity.place
    return Place.model_construct(lat=place.lat, lon=place.lon, index=place.index)
