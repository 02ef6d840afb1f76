"""The report document. The spreadsheet and the API's reference take their definitions from here."""

from datetime import date as Date
from typing import Literal

from pydantic import Field

from solver.documents.fields import is_none
from solver.documents.plan import Result

Source = Literal["odometer", "plan", "mixed"]


class Service(Result):
    """The figures that an hour has too. A share or a mean of nothing is null."""

    completed: int = 0
    """Trips whose drop-off was reported."""
    no_shows: int = 0
    """Trips reported as a no-show."""
    missed_trips: int = 0
    """No-shows where the vehicle came after the window, or did not wait long enough inside it."""
    cancellations: int = 0
    """Bookings cancelled, late ones included."""
    late_cancellations: int = 0
    """Cancellations with less notice than the round's policy asks."""
    denials: int = 0
    """Rides that were asked for and refused."""
    denials_without_offer: int = 0
    """Denials for which no other time near enough could be offered."""
    referred: int = 0
    """Trips given to another provider. No other figure counts them."""
    referred_completed: int = 0
    """Referred trips recorded as made."""
    referred_no_shows: int = 0
    """Referred trips whose rider did not come."""
    referred_missed: int = 0
    """Referred trips whose taxi did not come."""
    referred_cost: float = 0
    """What the providers charge for them."""
    unserved: int = 0
    """Bookings whose time passed without a vehicle."""
    unreported: int = 0
    """Trips with a stop that was only assumed to be made."""
    unreported_stops: int = 0
    """Those stops."""
    boardings: int = 0
    """People on trips with a reported pickup or drop-off: as counted, or else as booked."""
    pickups_on_time: int = 0
    """Reported pickups at which the vehicle arrived by the end of the promise, or else of the window."""
    pickups_late: int = 0
    """Reported pickups at which it arrived after that."""
    pickups_early: int = 0
    """On-time pickups whose rider boarded before the promise or window began."""
    pickups_unreported: int = 0
    """Pickups that were only assumed. They are neither on time nor late."""
    on_time_share: float | None
    """On-time pickups, of those on time or late."""
    appointments_on_time: int = 0
    """Reported drop-offs made by their latest time, where they have one."""
    appointments_late: int = 0
    """Reported drop-offs made after it."""
    appointment_on_time_share: float | None
    """On-time appointments, of those on time or late."""
    mean_ride_min: float | None
    """Minutes from the reported pickup to the reported drop-off."""
    long_rides: int = 0
    """Rides that lasted longer than their limit."""
    revenue_hours: float = 0
    """From the arrival at a first pickup to the last stop before a break or the depot, as reported."""
    peak_vehicles: int
    """The most vehicles in revenue service at one moment."""
    trips_per_revenue_hour: float | None
    """Completed trips for each revenue hour."""
    boardings_per_revenue_hour: float | None
    """Boardings for each revenue hour."""
    seat_checks: int = 0
    """Reported pickups, at each of which the seats might have run out."""
    overflows: int = 0
    """Those after which there were more riders than seats."""
    promised_overflows: float = 0
    """The plans' seat risks at those pickups, summed: at most so many overflows were to be expected."""
    overflow_share: float | None
    """Overflows for each seat check."""
    promised_risk: float | None
    """Promised overflows for each seat check."""


class Figures(Service):
    van_cost: float | None
    """The reported duties from depot to depot, at their rounds' rates for vans, pay and planned driving."""
    cost_per_trip: float | None
    """That cost for each completed trip. Neither counts a round with no pay and no price for distance."""
    expected_on_time: float | None = None
    """The on-time share that the plans forecast before their days began, weighted by reported pickups."""
    risk_limit: float | None
    """The most seat risk that a plan was allowed at one stop."""
    longest_ride_min: float | None
    """The longest ride, in minutes."""
    deadhead_hours: float
    """Planned driving from the depot to the first reported stop, and back from the last."""
    vehicle_km: float
    """All the distance driven: in revenue service, as deadhead, and for breaks."""
    vehicle_km_source: Source
    """Odometers for the driving that lies between two believable readings, and else the plan."""
    revenue_km: float
    """The distance of the revenue hours. Of an odometer's, it is what deadhead and breaks leave."""
    revenue_km_source: Source
    """Odometers where they were read at both ends of it. Mixed where planned distances were taken off."""
    deadhead_km: float
    """The distance of the deadhead hours."""
    deadhead_km_source: Source
    """Odometers where they were read at both ends of it, and else the plan."""
    break_km: float
    """From the last stop before a break to the first after it. It is neither revenue nor deadhead."""
    break_km_source: Source
    """Odometers where they were read at both ends of it, and else the plan."""
    doubtful_odometers: int
    """Vehicles' days with readings too far from the plan to be believed. Correct them to have them count."""
    passenger_km: float
    """The distance that each person on a completed trip rode, summed."""
    passenger_km_source: Source = "plan"
    """Always the plan."""
    booked: int
    """Bookings that stand, whether over or still ahead."""
    rounds: int
    """Rounds counted."""


class DayFigures(Figures):
    date: Date
    """A round counts whole on the date on which it starts."""


class HourFigures(Service):
    hour: int
    """On each round's own clock, from 0 to 23. A trip counts in the hour of its pickup."""


class GroupFigures(Figures):
    """The figures of one group of trips.

    Only a driver or a vehicle has costs, hours and distances of driving, since trips share a van.
    """

    key: str | None
    """The funder or the purpose, or the id of the rider, driver or van. Null for what has none."""
    name: str | None
    """Of the rider, driver or van. A viewer is not shown a rider's."""
    fares: float
    """Of the completed trips, by van or by taxi."""


class ServiceReport(Figures):
    groups: list[GroupFigures] | None = Field(default=None, exclude_if=is_none)
    """Where `by` asks for them."""
    by_day: list[DayFigures]
    """The dates that have a round."""
    by_hour: list[HourFigures]
    """The hours of the day in which anything was counted, over all those dates."""
