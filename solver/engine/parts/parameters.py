"""The figures that steer planning in parts. None of them decides whether a plan is valid."""

from dataclasses import dataclass


@dataclass(frozen=True)
class PartParameters:
    """An amount is in seconds, or in work where that is limited."""

    trips_for_first_plan: int = 1000
    """In each of the groups that get their first tours apart."""
    trips: int = 400
    least_trips: int = 120
    """Parts shrink towards this where there are too few for all who could work on them."""
    trips_a_route: tuple[float, float] = (4, 10)
    """A slice is as long as a route takes for so many trips, drawn from this range."""
    candidates: int = 8
    """A part is made around the best of so many trips."""
    share_of_unserved: float = 0.3
    """The most of a part that its unserved trips may be."""
    spare_types: int = 8
    passes: float = 5
    """How often each trip is in a part, if the parts' efforts allow."""
    first_pass_share: float = 0.25
    """The first parts get this much of the usual effort, since they find savings easily."""
    least_effort: float = 0.1
    most_effort: float = 10
    patience: float = 5
    """A part from elsewhere is given up so many seconds after twice its effort."""
    pause_after_loss: float = 0.5
    """No part goes to the runner for so long, lest one that fails at once take all the time."""


PARTS = PartParameters()
