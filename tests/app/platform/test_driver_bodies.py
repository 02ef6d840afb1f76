import time_machine

from tests.service.documents import at, small_round


def test_a_drivers_token_may_send_only_a_small_body(sqlite_api):
    with time_machine.travel(f"{at(0)}+00:00"):
        path = sqlite_api.solved(small_round())
        driver, address = sqlite_api.driver(path, "van-1"), f"{path}/vehicles/van-1/position"
        padded = [b'{"lat": 41.9, "lon": -87.7}'.ljust(size) for size in (2**16, 2**16 + 1)]

        replies = [driver.post(address, content=body) for body in (*padded, iter(padded[1:]))]

    assert [reply.status_code for reply in replies] == [200, 413, 413]
    assert replies[1].json()["detail"] == "A body is at most 64 KB."
