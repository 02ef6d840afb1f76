"""The figures that steer planning in parts. None of them decides whether a plan is valid."""

from dataclasses import dataclass


@dataclass(frozen=True)
class PartParameters:
    """An amount is in seconds, or in work where that is limited."""

    trips_for_first_plan: int = 1000
    """In each of the groups that get their first tours apart."""
    trips: int = 900
    trips_on_roads: int = 300
    """Where a road server is asked for each part's table."""
    least_trips: int = 120
    """Parts shrink towards this where there are too few for all who could work on them."""
    share_held_by_others: float = 0.25
    """Of the trips. With more of them out at once, a new part is made of scraps."""
    trips_a_route: tuple[float, float] = (7, 13)
    """A slice is as long as a route takes for so many trips, drawn from this range."""
    candidates: int = 8
    """A part is made around the best of so many trips."""
    share_of_unserved: float = 0.3
    """The most of a part that its unserved trips may be."""
    spare_types: int = 8
    passes: float = 16
    """How often each trip is in a part, if the parts' efforts allow."""
    least_effort_a_trip: float = 6e-4
    """Less would not repay making the part and checking it."""
    most_effort: float = 10
    step: float = 1.2e-4
    """About what a step of the search takes. A cooling with more steps for each trip starts hotter."""
    heat: float = 0.25
    """In legs' costs, at the start of a cooling with one step for each trip."""
    coldest: float = 0.04
    share_before_quench: float = 0.85
    tolerance: float = 0.1
    """The share by which a part may make its routes dearer while the round cools."""
    share_for_squeeze: float = 0.02
    """A part with more of its trips unserved cools alone, since only that squeezes them in."""
    trips_for_bound: int = 2500
    most_trips_to_bound: int = 10_000
    """Of more, those few would prove too little to be worth the time."""
    most_trips_to_bound_whole: int = 5000
    """Where a detour may be a shortcut, so that no sample will do."""
    share_for_bound: float = 0.2
    """Of all threads' time, though never more than one has."""
    explaining_a_trip: float = 3e-4
    """Seconds kept back to find out why trips are unserved, if any are."""
    patience: float = 5
    """A part from elsewhere is given up so many seconds after twice its effort."""
    pause_after_loss: float = 0.5
    """No part goes to the runner for so long, lest one that fails at once take all the time."""


PARTS = PartParameters()
