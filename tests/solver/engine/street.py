"""Problems along one street."""

import math

import numpy as np

from solver.documents.load import Party
from solver.documents.policy import Risk
from solver.engine.search import Inserter
from solver.model.problem import Problem, Stop, Trip, VehicleType

ONE_RIDER = Party(booked=1, mean=1, min=1, max=1, variance=0, histogram=None)


def street(trips, vehicle_types):
    """Places 0 to 99 lie along one street, a minute apart."""
    minutes = np.abs(np.subtract.outer(np.arange(100.0), np.arange(100.0)))
    return Problem(trips, vehicle_types, Risk(model="deterministic"), minutes, minutes, 1.0, metric=True)


def ride(origin, destination, *, by=1000.0, unserved_cost=10_000.0, **fields):
    pickup, dropoff = Stop(origin, 0, by, by, 0, 0), Stop(destination, 0, 1000, 1000, 0, 0)
    return Trip(pickup, dropoff, ONE_RIDER, 0, 1000, unserved_cost, **fields)


def vans(count=1, *, depot=0, seats=4, fixed_cost=0.0):
    return VehicleType(count, seats, 0, depot, depot, 0, 1000, math.inf, fixed_cost)


def cheapest_insertion(instance, tours, trip):
    inserter = Inserter(instance, tours)
    return inserter.tours if inserter.insert(trip) else None
