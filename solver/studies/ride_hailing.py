"""The paper's yardstick: every party rides alone and directly, at the time it asked for."""

import time
from typing import NamedTuple

import numpy as np

from solver.model.drives import Drives
from solver.model.tables import Tables
from solver.studies.lab import Lab
from solver.studies.measures import Measures, wish
from solver.travel.sources import travel_times


class RideHailing(NamedTuple):
    measures: Measures
    """With no empty driving: a car takes a second party only where it left the first."""
    cars_when_repositioning: int
    """How many do when each party takes the nearest car that can reach it in time."""
    empty_min: float
    """The driving that this adds."""


class _Ride(NamedTuple):
    starts: float
    ends: float
    origin: int
    destination: int


def ride_hailing(lab: Lab) -> RideHailing:
    began = time.monotonic()
    requests, policy, demand = lab.round.requests, lab.round.policy, lab.demand
    drives = Drives(lab.round, travel_times(lab.round, lab.roads))
    tables = drives.tabulator.tables(
        drives.key(site) for request in requests for site in drives.sites(request)
    )
    rides = sorted(_rides(lab, drives, tables))
    cars, _ = _dispatch(rides, tables, max_empty_min=0)
    seconds = time.monotonic() - began
    minutes = sum(map(drives.direct, requests))
    km = sum(drives.source.km(request.pickup, request.dropoff) for request in requests)
    cost = policy.cost_per_min * minutes + policy.cost_per_km * km
    carried = [
        (demand.sizes(r.id, r.load.party) <= max(lab.settings.car_seats, r.load.booked)).mean()
        for r in requests
    ]
    measures = Measures(
        served=len(requests),
        unserved=0,
        vehicles=cars,
        km=km,
        travel_min=minutes,
        depot_min=0,
        waiting_min=0,
        late_min=0,
        total_min=minutes,
        cost=cost,
        objective=cost,
        service_rate=float(np.mean(carried)),
        solve_seconds=seconds,
        labels=0,
        proven=True,
        gap=0,
    )
    return RideHailing(measures, *_dispatch(rides, tables, max_empty_min=np.inf))


def _rides(lab: Lab, drives: Drives, tables: Tables) -> list[_Ride]:
    clock, policy = lab.round.clock, lab.round.policy
    horizon, rides = clock.minute(lab.round.end), []
    for request in lab.round.requests:
        stops = request.pickup, request.dropoff
        boarding, leaving = (policy.service_at(stop, request) for stop in stops)
        ride = boarding + drives.direct(request)
        kind, wished = wish(request, clock, horizon) or ("pickup", 0.0)
        starts = wished if kind == "pickup" else wished - ride
        rows = (tables.rows[drives.key(site)] for site in drives.sites(request))
        rides.append(_Ride(starts, starts + ride + leaving, *rows))
    return rides


def _dispatch(rides: list[_Ride], tables: Tables, *, max_empty_min: float) -> tuple[int, float]:
    """The cars used, and their minutes of empty driving."""
    free_from, parked_at = np.zeros(len(rides)), np.zeros(len(rides), dtype=int)
    cars, empty_min = 0, 0.0
    for ride in rides:
        drive = tables.minutes[parked_at[:cars], ride.origin]
        able = np.flatnonzero((free_from[:cars] + drive <= ride.starts) & (drive <= max_empty_min))
        if able.size:
            car = int(able[drive[able].argmin()])
            empty_min += float(drive[car])
        else:
            car, cars = cars, cars + 1
        free_from[car], parked_at[car] = ride.ends, ride.destination
    return cars, empty_min
