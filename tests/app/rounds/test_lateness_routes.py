"""The risk of being late and its limit, stored and changed over HTTP."""

from tests.service.dispatching import Desk
from tests.solver.report.test_lateness import risks, varying
from tests.solver.street import street, van
from tests.solver.test_late_limit import tight_pair


def test_a_stored_round_takes_a_limit_keeps_it_in_a_solve_and_gives_it_up(sqlite_api):
    desk = Desk.planned(sqlite_api, varying(street(*tight_pair(), vehicles=[van(2)])))
    risky = desk.plan()
    assert desk.get("/risk")["expected_on_time"] == risky.expected_on_time < 0.9
    change = desk.do("PATCH", "", {"risk": {"late_probability": 0.1}})["last_change"]
    assert desk.get("/risk")["expected_on_time"] > 0.9
    desk.do("POST", f"/changes/{change}/undo")
    assert risks(desk.plan()) == risks(risky)
    desk.do("PATCH", "", {"risk": {"late_probability": 0.1}})
    solved = desk.solve()
    assert (len(solved.routes), solved.status, max(risks(solved).values()) <= 0.1) == (2, "optimal", True)
