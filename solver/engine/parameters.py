"""The figures that steer the schedule and the search. `lagrangian/` and `bcp/` have their own.

None of them decides whether a plan or a bound is valid.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class ScheduleParameters:
    """What runs, and for how long. An amount is in seconds, or in work where that is limited."""

    least_for_first_plan: float = 1.0
    """However short the limit, and whoever calls the solve off."""
    most_for_tidying: float = 0.5
    most_trips_for_tree: int = 600
    bound_share_before_tree: float = 0.3
    """Of the time, for the Lagrangian bound, where the search has no other thread."""
    bound_share_without_tree: float = 0.08
    strengthening_share: float = 0.75
    """Of the time left, for that bound's shifts, breaks and cuts; and of its share, on one thread."""
    tree_first_share: float = 0.85
    """Of the time, for a tree that runs before that bound."""
    least_between_meetings: float = 0.005
    """Of threads in lockstep."""
    meeting_growth: float = 1.05
    """Each meeting comes after so many times the work of the last."""


@dataclass(frozen=True)
class AnnealingParameters:
    """The lengths of the coolings."""

    first_iterations_per_trip: int = 20
    growth: int = 3
    """From one short cooling to the next."""
    share_for_short_coolings: float = 0.08
    most_trips_for_short_coolings: int = 300
    early_labels: int = 1_500_000
    """On one thread, the search gets few turns during the tree's first labels, as a proof may be near."""
    early_labels_per_iteration: int = 100
    late_labels_per_iteration: int = 10


SCHEDULE = ScheduleParameters()
ANNEALING = AnnealingParameters()
