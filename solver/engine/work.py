"""What each piece of work outside the kernel counts against a work limit. The kernel has `work.hpp`.

The figures are seconds of one core, fitted to the benchmarks' rounds. Changing one changes the plans that a
work limit gives, and nothing in a solve by the clock.
"""

from collections.abc import Mapping

from solver.engine.options import Options

PRICING_ROUND, PRICED_TOUR = 2.2e-4, 1e-5
GENERATION_A_TRIP, SEPARATION_A_TRIP, BRANCHING_A_TRIP = 1.4e-4, 3e-5, 2.6e-4
ENUMERATED_PIECE, ENUMERATION_PIVOT, ENUMERATION_PIVOT_A_PIECE = 2.6e-5, 1e-5, 1e-8
ARC_VARIABLE, ARC_PIVOT_A_VARIABLE = 1.2e-4, 4e-8
PART, PART_A_TRIP = 2e-3, 2e-4
"""To choose a part, make its tables, and check what comes back."""
TABLE_CELL, SAMPLED_STOP, CUTS_A_TRIP = 2.5e-9, 1e-7, 2e-4
RANKING_STEP, RANKED_TRIP = 1e-5, 1e-8

COUNT = "work_us"
"""In a solution's counts, the work of its busiest thread, in millionths."""


def as_counts(options: Options, work: float) -> dict[str, int]:
    return {COUNT: round(1e6 * work)} if options.counts_work else {}


def of_counts(counts: Mapping[str, int]) -> float:
    return counts.get(COUNT, 0) / 1e6
