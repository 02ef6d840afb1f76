"""The figures that steer branch-cut-and-price. They change the time taken, never the optimum."""

from dataclasses import dataclass


@dataclass(frozen=True)
class TreeParameters:
    """When the tree runs, and when it gives up."""

    most_trips_to_go_first: int = 80
    """Before the Lagrangian bound."""
    share_for_count: float = 0.75
    """Of the time, for a first tree that counts only the unserved."""
    most_trips_for_count: int = 150
    most_trips_without_trial: int = 150
    """A larger tree ends if its trial adds nothing to the bound, unless the gap is narrow."""
    share_for_trial: float = 0.2
    narrow_gap: float = 0.015
    labels_per_pivot: int = 8
    """The tree measures its own work in labels."""
    most_nodes_remembered: int = 500
    """With their duals and tours, for their children to start from."""


@dataclass(frozen=True)
class PricingParameters:
    """Which stage of labeling is asked for tours."""

    columns_per_round: int = 100
    few_tours: int = 5
    """A narrow level that finds fewer is dropped."""
    cheap_labels_per_trip: int = 80
    """Below this, pricing takes no longer than the LP solve after it."""
    worthwhile_saving: float = 2.5
    """A level is tried only if the next one takes so many times its labels."""
    focus_share: int = 2
    """The work that focused rounds may take, over the labels of the last round without focus."""
    most_twin_turns: int = 6
    """How many tours are made of one, by exchanging its twins."""
    share_of_many_twins: float = 0.2
    """Twins are many where this share of the trips are copies of others."""


@dataclass(frozen=True)
class BoxParameters:
    """The box that holds the duals. A width is half the box's, as a share of a typical dual."""

    first_width: float = 0.1
    later_width: float = 0.03
    """Around duals that are about right."""
    least_width: float = 0.001
    widening: float = 1.6
    """For a dual that keeps pushing one way."""
    narrowing: float = 0.7
    """For one that swings."""
    squeeze: float = 0.4
    """For all, when the LP stalls."""
    smoothing: float = 0.5
    """The centre's weight in the duals that are priced."""
    starting_tours_per_trip: int = 3
    most_tours_per_trip: int = 6
    kept_tours_per_trip: int = 3


@dataclass(frozen=True)
class GenerationParameters:
    """When column generation ends early."""

    stall: float = 1e-4
    """The LP stalls in a round that lowers its value by less than this share."""
    stalls_before_splitting: int = 2
    negligible_gap: float = 2e-4
    """Between the LP's value and its bound, as a share of the value."""
    share_of_gap: float = 0.25
    """The same, as a share of the gap to the best plan."""
    rough_gap: float = 0.01
    """The same for a count of unserved trips."""
    room_for_a_count: float = 0.2
    """With less to spare, few trips can be left out of a count's proof, which is then very slow."""


@dataclass(frozen=True)
class CuttingParameters:
    """How many cuts are added, and when to branch instead."""

    least_violation: float = 0.05
    """A cut that is violated by less only slows the master down."""
    largest_capacity_set: int = 12
    largest_two_path_set: int = 10
    most_orders_tried: int = 300
    """For one set, counting their beginnings."""
    longest_path: int = 9
    most_triples_a_trip: int = 2
    violation_a_minute: float = 1e-4
    """Of two triples violated alike, the one whose pickups are closer in time splits fewer labels."""
    least_cuts_per_round: int = 15
    trips_per_cut: int = 2
    least_gain: float = 2e-5
    """A round must gain this share of the LP's value."""
    least_share: float = 0.05
    """And this share of what is at stake."""
    wide_gap: float = 0.03
    """Beyond this, a branch on vehicles or trips comes before more cuts."""
    far_from_a_count: float = 0.5
    """Cuts will hardly prove one more unserved trip from so far, and a dive may well serve one more."""


@dataclass(frozen=True)
class BranchingParameters:
    """Strong branching."""

    clearly_fractional: float = 0.05
    candidates: int = 10
    """From each rule."""
    largest_set: int = 6
    pivots_for_estimate: int = 40
    large_stake: float = 0.01
    """Where rounding the vehicles or the unserved costs this share of the plan, that branch comes at once."""


@dataclass(frozen=True)
class DivingParameters:
    """The tree's own search for plans."""

    nearly_whole: float = 0.9
    """Tours of this weight are taken together."""
    least_gap: float = 0.002
    tree_work_per_dive_work: int = 4
    detours: int = 3
    """How many heavier tours a dive may pass over, when it backs up."""
    share_for_detours: float = 0.5
    """Of the tree's work so far."""
    share_for_pairs: float = 0.3
    """For planning pairs of tours afresh."""


@dataclass(frozen=True)
class NarrowingParameters:
    """Reduced-cost fixing."""

    bound_labels_a_trip: int = 1000
    """Where the Lagrangian bound took more, it comes before the first pricing."""
    most_twins: int = 3
    """In one set. A narrowed pricer tells them apart, which multiplies its labels."""
    growth: int = 8
    """It is given up if a pass takes so many times the labels of exact pricing."""
    shrinkage: float = 0.75
    """It is done again once the gap is down to this share."""


@dataclass(frozen=True)
class EnumerationParameters:
    """Route enumeration. The size of a list is the number of its stops."""

    stops: int = 24_000
    """An integer program of this size takes about as long as `labels` do. It grows with their `power`."""
    labels: int = 100_000
    power: float = 0.6
    labels_a_second: int = 100_000
    least_stops: int = 3000
    most_stops: int = 180_000
    stops_per_piece: int = 5
    share_without_trial: float = 0.6
    """Of the size allowed. A longer list is first tried in part."""
    trial_share: float = 0.2
    trial_nodes: int = 10
    most_nodes: int = 500
    tree_work_per_wasted_work: int = 2
    """The pause after a failure."""
    survey_growth: int = 3
    """It is given up if its survey takes so many times the labels of exact pricing."""


TREE = TreeParameters()
PRICING = PricingParameters()
BOX = BoxParameters()
GENERATION = GenerationParameters()
CUTTING = CuttingParameters()
BRANCHING = BranchingParameters()
DIVING = DivingParameters()
NARROWING = NarrowingParameters()
ENUMERATION = EnumerationParameters()
