"""The report in the API's reference: one trip, and one late cancellation."""

from datetime import date

from solver.report.figures.duties import Duty, Stretch
from solver.report.figures.record import Hour, Record
from solver.report.figures.tallies import Tally
from solver.report.figures.totals import RoundRecord, add_up

_TRIP = dict.fromkeys(("completed", "boardings", "pickups_on_time", "timed_rides", "seat_checks"), 1.0)
_DUTY = Duty(
    vehicle="van-1",
    spans=[(0, 900)],
    stretches=[Stretch("deadhead", 3, -180, -180), Stretch("revenue", 7.5, 120, 780)],
    deadhead_min=6,
    passenger_km=7.5,
    cost=14,
)
_RECORD = Record(
    hours={6: Hour(sums=_TRIP | {"ride_min": 15, "revenue_hours": 0.25}, probes=[0])},
    duties=[_DUTY],
    longest_ride_min=15,
    risk_limit=0.05,
)
REPORT = add_up([RoundRecord(date(2027, 3, 2), 1, _RECORD, {Tally("late_cancellation", 6): 1}, {})])
