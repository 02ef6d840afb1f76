"""Closes the legs that no plan can drive, so that the bound takes no shortcut through another hour."""

from dataclasses import replace

import numpy as np

from solver.documents.policy import NO_ROAD
from solver.model.problem import Problem

_SLACK_MIN = 0.01


def without_impossible_legs(problem: Problem) -> Problem:
    """It has the same plans at the same costs.

    The bound lowers each leg to the shortest path through any stops. With hourly factors, that would be a
    path through the night's stops at the night's speed.
    """
    size = len(problem.minutes)
    leaves, due = np.full(size, np.inf), np.full(size, -np.inf)
    rides = []
    for trip in problem.trips:
        pickup, dropoff, longest = trip.pickup, trip.dropoff, trip.pickup.service + trip.max_ride
        boarded = max(pickup.earliest, dropoff.earliest - longest) + pickup.service
        rides.append(rows := (problem.row(pickup.place), problem.row(dropoff.place)))
        ends = boarded, max(boarded, dropoff.earliest) + dropoff.service
        deadlines = min(pickup.deadline, dropoff.deadline), min(dropoff.deadline, pickup.deadline + longest)
        for row, end, deadline in zip(rows, ends, deadlines, strict=True):
            leaves[row], due[row] = min(leaves[row], end), max(due[row], deadline)
    depots = [problem.row(place) for kind in problem.vehicle_types for place in (kind.start, kind.end)]
    leaves[depots], due[depots] = -np.inf, np.inf
    closed = leaves[:, None] + problem.minutes > due + _SLACK_MIN
    np.fill_diagonal(closed, False)
    for ride in rides:  # Extra riding is measured against these.
        closed[ride] = False
    minutes = np.where(closed, NO_ROAD, problem.minutes)
    if problem.cost_table is problem.minutes:
        return replace(problem, minutes=minutes, cost_table=minutes)
    costs = np.where(closed, problem.cost_table.max(initial=0), problem.cost_table)
    return replace(problem, minutes=minutes, cost_table=costs)
