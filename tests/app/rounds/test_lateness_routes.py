"""The risk of being late and its limit, stored and changed over HTTP."""

from tests.service.agency import ok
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


def test_a_round_is_given_its_spread_and_its_limit_at_once_and_an_undo_takes_both_back(sqlite_api):
    desk = Desk.planned(sqlite_api, street(*tight_pair(), vehicles=[van(2)]))
    read = {"If-Match": desk.api.dispatcher.get(desk.path).headers["ETag"]}
    desk.do("PATCH", "", {"name": "Changed by a colleague"})

    changes = {"risk": {"late_probability": 0.1}, "travel": {"spread": {"drive": 0.3}}}
    reply = ok(desk.api.dispatcher.patch(desk.path, json=changes, headers=read, params={"merge": True}))
    assert (len(desk.plan().routes), max(risks(desk.plan()).values()) <= 0.1) == (2, True)

    desk.do("POST", f"/changes/{reply['last_change']}/undo")
    travel = desk.get("")["travel"]
    assert ("spread" in travel, travel["source"], len(desk.plan().routes)) == (False, "matrix", 1)
    refused = desk.api.dispatcher.patch(desk.path, json={"travel": {"source": "estimate", "minutes": None}})
    assert refused.status_code == 422
