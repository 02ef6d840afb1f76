"""Puts the plugins together and runs branch-cut-and-price."""

from collections import Counter
from collections.abc import Callable, Sequence

from solver.engine.bcp.branching import Brancher
from solver.engine.bcp.cuts import FAMILIES, Separator
from solver.engine.bcp.diving import Diver
from solver.engine.bcp.master import Master
from solver.engine.bcp.parameters import TREE
from solver.engine.bcp.plugin import Context
from solver.engine.bcp.pricer import TourPricer
from solver.engine.bcp.reoptimizer import PairReoptimizer
from solver.engine.bcp.rows import Flow, Inequality
from solver.engine.bcp.tailing_off import TailingOff
from solver.engine.bcp.twins import find_twins, if_many
from solver.engine.bcp.watcher import Watcher
from solver.engine.incumbent import Incumbent
from solver.engine.options import Switches
from solver.engine.scip import limit_time
from solver.engine.unserved_bound import UnservedBound
from solver.kernel import Halt

_FIRST = 10**7


def is_better_first(incumbent: Incumbent) -> bool:
    """On a small round with many twins, too few vehicles or dear ones, no other bound is as quick."""
    problem, best = incumbent.problem, incumbent.search.best()
    if len(problem.trips) > TREE.most_trips_to_go_first:
        return False
    fixed_costs = sum(problem.vehicle_types[tour.vehicle_type].fixed_cost for tour in best.tours)
    if fixed_costs > best.objective / 2 or UnservedBound.is_worthwhile(incumbent):
        return True
    return bool(if_many(find_twins(problem), len(problem.trips)))


def search_tree(
    incumbent: Incumbent, switches: Switches, take_turn: Callable[[int], None], halt: Halt
) -> Counter[str]:
    """Reports plans and bounds until it has a proof, is halted, or cannot price any further."""
    counts, floors = Counter[str](), []
    if len(incumbent.problem.trips) > TREE.most_trips_without_trial:
        take_turn = _on_trial(incumbent, take_turn, halt)
    if UnservedBound.is_worthwhile(incumbent):
        unserved, part = (
            UnservedBound(incumbent),
            incumbent.halt.within(TREE.share_for_count * halt.remaining),
        )
        if not unserved.is_settled and len(incumbent.problem.trips) <= TREE.most_trips_for_count:
            _grow(Context(_master(unserved), unserved, switches, part, take_turn, counts))
        if incumbent.least_unserved:
            floors = [
                Inequality(
                    Flow(()), ">=", incumbent.least_unserved, tuple(range(len(incumbent.problem.trips)))
                )
            ]
    if not halt.due:
        _grow(Context(_master(incumbent, floors), incumbent, switches, halt, take_turn, counts))
    return counts


def _on_trial(incumbent: Incumbent, take_turn: Callable[[int], None], halt: Halt) -> Callable[[int], None]:
    """Far from a proof, a tree that long adds nothing to the bound is halted. The search gets its time."""
    bound, trial = incumbent.bound, incumbent.halt.within(TREE.share_for_trial * halt.remaining)

    def take_turn_or_give_up(labels: int) -> None:
        take_turn(labels)
        if trial.due and incumbent.bound <= bound < (1 - TREE.narrow_gap) * incumbent.cutoff:
            halt.request()

    return take_turn_or_give_up


def _master(incumbent: Incumbent | UnservedBound, floors: Sequence[Inequality] = ()) -> Master:
    return Master(incumbent.problem, incumbent.instance, floors)


def _grow(context: Context) -> None:
    incumbent, master, pricer = context.incumbent, context.master, TourPricer(context)
    context.counts["nodes"] += 1
    switches, pairs = context.switches, None
    if master.floors and switches.diving and switches.dual_smoothing:
        pairs = PairReoptimizer(pricer)
        pairs.take_turn()  # The root may take all the time.
    if not pricer.leaves_root_open():
        return
    master.make_model()
    model = master.model
    try:
        _include_plugins(pricer, pairs)
        limit_time(model, context.halt)
        model.setObjlimit(incumbent.cutoff)
        model.optimizeNogil()
        if context.error:
            raise context.error
        if not context.abandoned and model.getStatus() in ("optimal", "infeasible"):
            incumbent.raise_bound(min(model.getDualbound(), model.getObjlimit()))
        context.counts.update(nodes=max(model.getNNodes() - 1, 0), columns=len(master.columns))
    finally:
        model.free()


def _include_plugins(pricer: TourPricer, pairs: PairReoptimizer | None) -> None:
    context = pricer.context
    model, tailing_off = context.master.model, TailingOff(context)
    model.includePricer(pricer, "tours", "forward labeling")
    model.includeBranchrule(Brancher(pricer), "flows", "branching on flows", _FIRST, -1, 1.0)
    model.includeEventhdlr(Watcher(context), "watcher", "follows nodes and plans")
    if context.switches.diving:
        diver = Diver(pricer)
        model.includeHeur(diver, "dive", "dives on tours", "T", timingmask=diver.timing)
    if pairs:
        model.includeHeur(pairs, "pairs", "dives on pairs", "U", timingmask=pairs.timing)
    for rank, family in enumerate(FAMILIES):
        if getattr(context.switches, name := family.__name__):
            model.includeSepa(
                Separator(context, family, tailing_off), name, name, priority=_FIRST - rank, freq=1
            )
            model.setParam(f"separating/{name}/expbackoff", 1)
    model.setParams({"separating/maxroundsroot": 30, "separating/maxrounds": 1})
