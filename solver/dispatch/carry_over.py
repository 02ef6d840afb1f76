"""Carries the result of a solve over onto what has happened while it ran."""

from dataclasses import replace

from solver.dispatch.openings import Openings
from solver.dispatch.publish import publish
from solver.dispatch.reading import planned_handovers, planned_orders
from solver.dispatch.repair import mend, rank
from solver.documents.plan import Plan
from solver.model.day import Day
from solver.model.timetable import Order, Timetable
from solver.rules.timing import with_orders


def carry_over(day: Day, solved: Plan, *, free_moves: bool = False) -> Day:
    """The Day with as much of the `solved` plan as still works, or with its own where that is better."""
    assert day.plan is not None
    # What the solve found to be unavoidable is no reason to take a rider off.
    excusing = day.plan.model_copy(update={"breaches": [*day.plan.breaches, *solved.breaches]})
    orders = {
        name: order for name, order in _orders(day, solved).items() if order != day.timetable(name).order
    }
    current = day.keeping(day.carriers)
    mended, _ = mend(
        day, with_orders(replace(current, plan=excusing), orders, planned_handovers(day, solved))
    )
    best = min(
        (Openings(each, each.unserved).fill() if each.unserved else each for each in (current, mended)),
        key=lambda each: rank(each.with_former_vehicles({} if free_moves else day.carriers)),
    )
    best = replace(best, kept=day.kept, plan=day.plan.model_copy(update={"stats": solved.stats}))
    # It overruns no more than the plan before it, though perhaps elsewhere.
    return publish(day, best, lambda *_: True, solved=True)


def has_been_overtaken(day: Day, solved: Plan, later: Day) -> bool:
    """By the `later` time, has any vehicle set off otherwise than in the plan that was `solved` for `day`?"""
    orders = dict.fromkeys(day.timetables, ()) | dict(planned_orders(day, solved))
    as_solved = with_orders(day, orders, planned_handovers(day, solved))

    def begun(timetable: Timetable) -> list[object]:
        past = timetable.past
        return [(a.key, a.place.lat, a.place.lon, a.place.index, round(a.sets_off, 2)) for a in past]

    return any(
        begun(later.timetable(name)) != begun(as_solved.timetable(name).at(later.minute))
        for name in day.vehicles
    )


def _orders(day: Day, solved: Plan) -> dict[str, Order]:
    """A vehicle keeps its own order where it has taken on somebody whom the solve had elsewhere."""
    planned = {route.vehicle: {stop.request for stop in route.stops} for route in solved.routes}
    kept = {
        name: timetable.order
        for name in day.timetables
        if not (timetable := day.timetable(name)).aboard.keys() <= planned.get(name, set())
    }
    staying = {request for order in kept.values() for request, _ in order}
    orders = dict.fromkeys(day.timetables, ()) | dict(planned_orders(day, solved))
    return {name: [stop for stop in order if stop[0] not in staying] for name, order in orders.items()} | kept
