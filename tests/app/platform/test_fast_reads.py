import asyncio

import pytest
from sqlalchemy import func, select

from app.platform.database import FAST_READS_AT_ONCE

BACKEND, ENDLESS = select(func.pg_backend_pid().label("pid")), select(func.pg_sleep(3600))


def test_reads_that_are_given_up_leave_their_turns_to_others(make_api):
    api = make_api("postgres")
    fast_reads = api.app.state.service.fast_reads

    async def give_up_then_read():
        for _ in range(FAST_READS_AT_ONCE + 1):
            with pytest.raises(TimeoutError):
                await asyncio.wait_for(fast_reads.read(ENDLESS), 0.1)
        return await asyncio.gather(*(fast_reads.read(BACKEND) for _ in range(20)))

    assert len({found["pid"] for [found] in api.portal.call(give_up_then_read)}) <= FAST_READS_AT_ONCE
