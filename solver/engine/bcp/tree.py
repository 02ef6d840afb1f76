"""Puts the plugins together and runs branch-cut-and-price."""

from collections import Counter
from collections.abc import Callable, Sequence

from solver.engine.bcp.branching import Brancher
from solver.engine.bcp.cuts import FAMILIES, Separator
from solver.engine.bcp.diving import Diver
from solver.engine.bcp.master import Master
from solver.engine.bcp.pace import Pace
from solver.engine.bcp.plugin import Context
from solver.engine.bcp.pricer import TourPricer
from solver.engine.bcp.redeal import Redealer
from solver.engine.bcp.rows import Flow, Inequality
from solver.engine.bcp.watcher import Watcher
from solver.engine.options import Switches
from solver.engine.race import Race
from solver.engine.scip import limit_time
from solver.engine.tally import Tally
from solver.kernel import Halt
from solver.kernel._native import Network

_FIRST = 10**7
_MOST_TRIPS_TO_GO_FIRST, _MOST_TRIPS_WITHOUT_TRIAL = 80, 150
_SHARE_FOR_TALLY, _SHARE_FOR_TRIAL = 0.75, 0.2
_NARROW_GAP = 0.015


def is_better_first(race: Race) -> bool:
    """On a small round with many twins, too few vehicles or dear ones, no other bound is as quick."""
    problem, best = race.problem, race.leader.best()
    if len(problem.trips) > _MOST_TRIPS_TO_GO_FIRST:
        return False
    fixed_costs = sum(problem.vehicle_types[tour.vehicle_type].fixed_cost for tour in best.tours)
    if fixed_costs > best.objective / 2 or Tally.is_worthwhile(race):
        return True
    return any(len(alike) > 1 for alike in Network(race.instance).stops_kept_alike())


def search_tree(race: Race, switches: Switches, take_turn: Callable[[int], None], halt: Halt) -> Counter[str]:
    """Reports plans and bounds to the race until it has a proof, is halted, or cannot price any further."""
    counts, floors = Counter[str](), []
    if len(race.problem.trips) > _MOST_TRIPS_WITHOUT_TRIAL:
        take_turn = _on_trial(race, take_turn, halt)
    if Tally.is_worthwhile(race):
        tally, part = Tally(race), race.halt.within(_SHARE_FOR_TALLY * halt.remaining)
        if not tally.is_settled and len(race.problem.trips) <= _MOST_TRIPS_WITHOUT_TRIAL:
            _grow(Context(_master(tally), tally, switches, part, take_turn, counts))
        if race.least_unserved:
            floors = [Inequality(Flow(()), ">=", race.least_unserved, tuple(range(len(race.problem.trips))))]
    if not halt.due:
        _grow(Context(_master(race, floors), race, switches, halt, take_turn, counts))
    return counts


def _on_trial(race: Race, take_turn: Callable[[int], None], halt: Halt) -> Callable[[int], None]:
    """Far from a proof, a tree that long adds nothing to the bound is halted. The search gets its time."""
    bound, trial = race.bound, race.halt.within(_SHARE_FOR_TRIAL * halt.remaining)

    def take_turn_or_give_up(labels: int) -> None:
        take_turn(labels)
        if trial.due and race.bound <= bound < (1 - _NARROW_GAP) * race.cutoff:
            halt.request()

    return take_turn_or_give_up


def _master(race: Race | Tally, floors: Sequence[Inequality] = ()) -> Master:
    return Master(race.problem, Network(race.instance), floors)


def _grow(context: Context) -> None:
    race, master, model = context.race, context.master, context.master.model
    try:
        _include_plugins(context)
        limit_time(model, context.halt)
        model.setObjlimit(race.cutoff)
        model.optimizeNogil()
        if context.error:
            raise context.error
        if not context.abandoned and model.getStatus() in ("optimal", "infeasible"):
            race.raise_bound(min(model.getDualbound(), model.getObjlimit()))
        context.counts.update(nodes=model.getNNodes(), columns=len(master.columns))
    finally:
        model.free()


def _include_plugins(context: Context) -> None:
    model, pricer, pace = context.master.model, TourPricer(context), Pace(context)
    model.includePricer(pricer, "tours", "forward labeling")
    model.includeBranchrule(Brancher(pricer), "flows", "branching on flows", _FIRST, -1, 1.0)
    model.includeEventhdlr(Watcher(context), "watcher", "follows nodes and plans")
    if context.switches.diving:
        diver = Diver(pricer)
        model.includeHeur(diver, "dive", "dives on tours", "T", timingmask=diver.timing)
        if context.master.floors and context.switches.dual_smoothing:
            model.includeHeur(Redealer(pricer), "redeal", "dives on pairs", "U", timingmask=Redealer.timing)
    for rank, family in enumerate(FAMILIES):
        if getattr(context.switches, name := family.__name__):
            model.includeSepa(Separator(context, family, pace), name, name, priority=_FIRST - rank, freq=1)
            model.setParam(f"separating/{name}/expbackoff", 1)
    model.setParams({"separating/maxroundsroot": 30, "separating/maxrounds": 1})
