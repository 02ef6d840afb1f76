from contextlib import nullcontext

import pytest

from solver.studies import lab


@pytest.fixture(autouse=True)
def in_process(monkeypatch):
    """Starting workers takes longer than these solves. test_pool and the command's tests use real ones."""
    monkeypatch.setattr(lab, "worker_pool", lambda _: nullcontext(lambda jobs, _: [job() for job in jobs]))
