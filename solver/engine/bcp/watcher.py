"""Keeps the master in step with the node in focus, and passes on the plans that the tree finds."""

from pyscipopt import SCIP_EVENTTYPE, Eventhdlr
from pyscipopt.scip import Event

from solver.engine.bcp.plugin import Context, Outcome, callback


class Watcher(Eventhdlr):
    def __init__(self, context: Context) -> None:
        self.context = context

    def eventinitsol(self) -> None:
        self.model.catchEvent(SCIP_EVENTTYPE.NODEFOCUSED | SCIP_EVENTTYPE.BESTSOLFOUND, self)

    @callback
    def eventexec(self, event: Event) -> Outcome:
        master = self.context.master
        if event.getType() == SCIP_EVENTTYPE.NODEFOCUSED:
            master.focus(event.getNode())
        else:
            best = self.model.getBestSol()
            self.context.incumbent.offer(
                [tour for tour, column in master.columns.items() if self.model.getSolVal(best, column) > 0.5]
            )
        return {}
