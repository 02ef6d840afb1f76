"""A round as the engine takes it, from the referee's reading, with the vehicle types of the brute force."""

import numpy as np

from benchmarks.referee.rules import Rules
from solver.documents.load import Load
from solver.documents.policy import Risk
from solver.model.problem import Break, Layout, Problem, Stop, Trip, VehicleType
from tests.oracle.brute_force import vehicle_types_of


def problem_of(document):
    rules, places = Rules(document), {}
    vehicle_types = vehicle_types_of(rules)
    loads = {request["id"]: request.get("load", 1) for request in document["requests"]}

    def row(place):
        key = place.get("index"), place.get("lat"), place.get("lon")
        return places.setdefault(key, (len(places), place))[0]

    def stop(x):
        return Stop(row(x.place), x.earliest, x.latest, x.deadline, x.service, x.late_cost)

    def trip(name, x):
        party = Load.model_validate(loads[name]).party
        index = list(rules.requests).index
        return Trip(
            *(stop(x.pickup), stop(x.dropoff), party, x.wheelchairs, x.max_ride, x.unserved_cost),
            barred_types=frozenset(k for k, (_, may) in enumerate(vehicle_types) if index(name) not in may),
            private=x.private,
            return_of=next((index(out) for out, back in rules.round_trips if back == name), None),
        )

    def vehicle_type(x):
        depots, shift = (row(x.start), row(x.end)), (x.earliest, x.latest, x.max_duration)
        return VehicleType(
            *(x.count, x.seats, x.wheelchairs, *depots, *shift, x.fixed_cost),
            duty_cost=x.duty_cost,
            layouts=tuple(Layout(*layout) for layout in x.layouts),
            breaks=tuple(Break(due.earliest, due.latest, due.duration) for due in x.breaks),
            max_work=x.max_work,
            break_min=x.break_min,
            max_wait=rules.max_wait,
        )

    def table(measure):
        return np.array([[measure(a, b) for _, b in places.values()] for _, a in places.values()])

    return Problem(
        trips=[trip(name, request) for name, request in rules.requests.items()],
        vehicle_types=[vehicle_type(vehicle) for vehicle, _ in vehicle_types],
        risk=Risk.model_validate(rules.risk),
        minutes=table(rules.minutes),
        cost_table=table(rules.cost),
        cost_scale=1.0,
        metric=rules.travel.get("source") != "matrix",
        extra_ride_cost=rules.extra_ride_cost,
    )
