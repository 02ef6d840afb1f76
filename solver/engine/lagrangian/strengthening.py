"""Where every trip was priced with time to spare: keeps shifts and breaks, seeds plans, and adds cuts."""

import numpy as np

from solver.engine.incumbent import Incumbent
from solver.engine.lagrangian import fleets
from solver.engine.lagrangian.ascent import Ascent
from solver.engine.lagrangian.cuts import add_broken_cuts
from solver.engine.lagrangian.parameters import ASCENT, STRENGTHENING
from solver.engine.lagrangian.seeding import favoured_tours
from solver.engine.search import Search
from solver.kernel import Halt


def goes_before_tree(ascent: Ascent) -> bool:
    """On a large round with paid duty, extra riding or breaks, the tree can rarely price at all."""
    problem = ascent.relaxation.problem
    is_plain = not problem.extra_ride_cost and not any(
        kind.duty_cost or fleets.takes_breaks(kind) for kind in problem.vehicle_types
    )
    return (not is_plain and ascent.n > STRENGTHENING.most_trips_after_tree) or (
        ascent.labels_of_exact_sweep > STRENGTHENING.most_labels_after_tree
    )


def strengthen(incumbent: Incumbent, settled: Ascent, halt: Halt, seed: int) -> None:
    """Goes on from an ascent that keeps all the trips, until the halt or until more is of no use."""
    ascent, rng, labels = settled, np.random.default_rng(seed % 2**64), settled.labels
    ascent.halt = halt
    if (each := fleets.apart(settled.fleets)) and _has_time_for(each, settled):
        ascent = Ascent(each, halt, settled.report)
        ascent.keep(settled.kept, settled.duals, keeps_all_rides=True)
        ascent.labels = labels
        for step in ASCENT.from_warm:
            ascent.take(step)
        if len(each.groups) > len(settled.fleets.groups):
            _seed_plans(incumbent, ascent, halt.within(STRENGTHENING.share_for_plans * halt.remaining), rng)
    _cut(incumbent, ascent, rng)
    incumbent.count({"lagrangian_bound": ascent.labels - labels})


def _has_time_for(each: fleets.Fleets, settled: Ascent) -> bool:
    slowdown = STRENGTHENING.slowdown_by_breaks * len(each.groups) / len(settled.fleets.groups)
    return STRENGTHENING.least_steps * slowdown * settled.seconds_of_exact_step < settled.halt.remaining


def _seed_plans(incumbent: Incumbent, ascent: Ascent, halt: Halt, rng: np.random.Generator) -> None:
    """A search finds it hard to see which shift should serve which part of the day."""
    for _ in range(STRENGTHENING.most_plans):
        if halt.due or incumbent.proven:
            return
        search = Search(incumbent.instance, seed=int(rng.integers(2**63)))
        search.construct(favoured_tours(ascent, rng), ascent.halt)
        search.improve(STRENGTHENING.iterations_a_trip * ascent.n, ascent.halt)
        incumbent.offer(search.best().tours)


def _cut(incumbent: Incumbent, ascent: Ascent, rng: np.random.Generator) -> None:
    """An exact step follows so many rounds of cuts as take about as long, and a few colder ones end it."""
    halt, steps, estimates = ascent.halt, STRENGTHENING, list[float]()

    def has_time(exact_steps: float) -> bool:
        return not incumbent.proven and halt.remaining > exact_steps * ascent.seconds_of_exact_step

    def is_tailing_off() -> bool:
        recent = estimates[-steps.patience - 1 :]
        return len(recent) > steps.patience and recent[-1] - recent[0] <= steps.least_gain * abs(recent[0])

    if not ascent.take(steps.exact):
        return
    while has_time(steps.last_steps + 2) and not is_tailing_off():
        turn = halt.within(ascent.seconds_of_exact_step)
        while not turn.due:
            if not add_broken_cuts(ascent, rng) or halt.due:
                break
            ascent.ascend(steps.beam)
            ascent.take(steps.beam)
        if not ascent.take(steps.exact):
            return
        estimates.append(ascent.estimate)
    for _ in range(2 * steps.last_steps):
        if not has_time(0.8) or not ascent.take(steps.cold) or ascent.is_close:
            return
