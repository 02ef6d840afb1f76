"""Puts the plugins together and runs branch-cut-and-price."""

from collections import Counter
from collections.abc import Callable

from pyscipopt import SCIP_HEURTIMING

from solver.engine.bcp.branching import Brancher
from solver.engine.bcp.cuts import FAMILIES, Separator
from solver.engine.bcp.diving import Diver
from solver.engine.bcp.master import Master
from solver.engine.bcp.pace import Pace
from solver.engine.bcp.plugin import Context
from solver.engine.bcp.pricer import TourPricer
from solver.engine.bcp.watcher import Watcher
from solver.engine.options import Switches
from solver.engine.race import Race
from solver.kernel._native import Network

_FIRST = 10**7


def search_tree(race: Race, switches: Switches, take_turn: Callable[[int], None]) -> Counter[str]:
    """Reports plans and bounds to the race until it has a proof, is halted, or cannot price any further."""
    master = Master(race.problem, Network(race.instance))
    context, model = Context(master, race, switches, race.halt, take_turn), master.model
    try:
        _include_plugins(context)
        model.setParam("limits/time", race.halt.remaining)
        model.setObjlimit(race.cutoff)
        model.optimizeNogil()
        if context.error:
            raise context.error
        if not context.abandoned and model.getStatus() in ("optimal", "infeasible"):
            race.raise_bound(min(model.getDualbound(), model.getObjlimit()))
        context.counts.update(nodes=model.getNNodes(), columns=len(master.columns))
    finally:
        model.free()
    return context.counts


def _include_plugins(context: Context) -> None:
    model, pricer, pace = context.master.model, TourPricer(context), Pace(context.master)
    model.includePricer(pricer, "tours", "forward labeling")
    model.includeBranchrule(Brancher(pricer), "flows", "branching on flows", _FIRST, -1, 1.0)
    model.includeEventhdlr(Watcher(context), "watcher", "follows nodes and plans")
    if context.switches.diving:
        model.includeHeur(
            Diver(pricer), "dive", "dives on tours", "T", timingmask=SCIP_HEURTIMING.AFTERLPNODE
        )
    for rank, family in enumerate(FAMILIES):
        if getattr(context.switches, name := family.__name__):
            model.includeSepa(Separator(context, family, pace), name, name, priority=_FIRST - rank, freq=1)
            model.setParam(f"separating/{name}/expbackoff", 1)
    model.setParams({"separating/maxroundsroot": 30, "separating/maxrounds": 3})
