"""What the calendar does to the round of a date."""

from app.platform.columns import Json
from app.rounds.clock import clock_time
from app.rounds.commands import Command, Situation
from solver.dispatch.adopting import adopted
from solver.dispatch.clock import at_time
from solver.dispatch.openings import Openings
from solver.dispatch.publish import publish
from solver.model.day import Day
from solver.report.plan import pending, write_plan


class PlanAtOnce(Command):
    """A first plan, made by insertion alone, so that a caller need not wait for a worker."""

    kind, is_edit = "solve", False

    def apply(self, at: Situation) -> Day:
        source = at.day.settings.travel.source or ("osrm" if at.roads else "estimate")
        nobody_served = write_plan(at.day, [], list(map(pending, at.day.unserved)))
        day = adopted(at.day, nobody_served.model_copy(update={"travel_source": source}), at.roads)
        day = at_time(day, clock_time())
        return publish(day, Openings(day, day.unserved).fill() if day.unserved else day, solved=True)

    def details(self) -> Json:
        return {"first": True}

    def leaves_stale(self, at: Situation, new: Day) -> bool:
        return bool(new.requests)
