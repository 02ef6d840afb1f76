"""A trip that was brought back by mistake ends again as it had ended."""

import pytest
import time_machine

from tests.service.dispatching import Desk
from tests.solver.street import at, ride, street


@pytest.mark.parametrize("by_a_pickup", [False, True])
def test_it_has_its_old_reason_again(sqlite_api, by_a_pickup):
    with time_machine.travel(at(1), tick=False):
        desk, client = Desk.planned(sqlite_api, street(ride("a", 5, 6, (10, 30)))), sqlite_api.dispatcher
        trip = f"/v1/trips/{desk.pickup('a')['trip']}"
        client.post(f"{trip}/cancel", json={"reason": "Unwell"})
        if by_a_pickup:
            change = desk.report("a", "picked_up", 1, vehicle="van-1")["change"]
        else:
            change = client.post(f"{trip}/reinstate").json()["change"]
        assert client.get(trip).json()["reason"] is None

        desk.do("POST", f"/changes/{change}/undo")

        assert [client.get(trip).json()[name] for name in ("state", "reason")] == ["cancelled", "Unwell"]
