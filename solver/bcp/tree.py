"""Puts the plugins together and runs branch-cut-and-price."""

from collections import Counter
from collections.abc import Callable

from solver.bcp.branching import Brancher, Watcher
from solver.bcp.cuts import FAMILIES, Separator
from solver.bcp.master import Master
from solver.bcp.plugin import Context
from solver.bcp.pricer import TourPricer
from solver.bcp.tune import T
from solver.kernel._native import Network
from solver.options import Switches
from solver.race import Race

_FIRST = 10**7


def search_tree(race: Race, switches: Switches, between_rounds: Callable[[int], None]) -> Counter[str]:
    """Reports plans and bounds to the race until it has a proof, is halted, or cannot price any further."""
    master = Master(race.problem, Network(race.instance))
    context, model = Context(master, race, switches, race.halt, between_rounds), master.model
    model.includePricer(TourPricer(context), "tours", "forward labeling")
    model.includeBranchrule(Brancher(context), "flows", "branching on flows", _FIRST, -1, 1.0)
    model.includeEventhdlr(Watcher(context), "watcher", "follows nodes and plans")
    for rank, family in enumerate(FAMILIES):
        name = family.__name__
        if getattr(switches, name):
            model.includeSepa(
                Separator(context, family), name, name, priority=_FIRST - rank, freq=T("FREQ", 1)
            )
            model.setParam(f"separating/{name}/expbackoff", 1)
    model.setParams(
        {
            "limits/time": race.halt.remaining,
            "separating/maxroundsroot": T("RR", 30),
            "separating/maxrounds": T("NR", 1),
            "separating/maxstallroundsroot": 5,
        }
    )
    import json
    import os

    model.setParams(json.loads(os.environ.get("SCIP", "{}")))
    model.setObjlimit(race.cutoff)
    try:
        model.optimizeNogil()
        if context.error:
            raise context.error
        if not context.abandoned and model.getStatus() in ("optimal", "infeasible"):
            race.raise_bound(min(model.getDualbound(), model.getObjlimit()))
        context.counts.update(
            nodes=model.getNNodes(), columns=len(master.columns), scip_iterations=model.getNLPIterations()
        )
        if T("STAT", 0):
            model.hideOutput(False)
            model.printStatistics()
    finally:
        model.free()
    return context.counts
