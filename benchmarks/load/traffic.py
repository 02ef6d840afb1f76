"""Calls at a fixed rate. Each is timed from when it was due, so a stall counts against all that it delays."""

import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from http.client import HTTPException
from typing import NamedTuple

import numpy as np

from benchmarks.load.deployment import Deployment

_CONNECTIONS = 20


class Call(NamedTuple):
    path: str
    key: str = ""
    """By default, the dispatcher's."""
    body: bytes | None = None
    """With one, it is a POST."""


@dataclass(frozen=True)
class Latencies:
    ms: list[float]
    errors: int

    def __str__(self) -> str:
        median, p99, worst = np.percentile(self.ms, [50, 99, 100])
        return (
            f"{len(self.ms):,} calls, {self.errors} errors; "
            f"median {median:.1f} ms, p99 {p99:.1f} ms, worst {worst:.1f} ms"
        )


def call_steadily(deployment: Deployment, calls: Sequence[Call], *, per_s: float) -> Latencies:
    start = time.perf_counter() + 0.1

    def share(first: int) -> Latencies:
        ms, errors = [], 0
        with closing(deployment.connect()) as connection:
            for number in range(first, len(calls), _CONNECTIONS):
                due = start + number / per_s
                time.sleep(max(due - time.perf_counter(), 0))
                path, key, body = calls[number]
                try:
                    deployment.send(connection, "POST" if body else "GET", path, body, key)
                except (OSError, HTTPException):
                    errors += 1
                    connection.close()
                ms.append(1000 * (time.perf_counter() - due))
        return Latencies(ms, errors)

    with ThreadPoolExecutor(_CONNECTIONS) as pool:
        shares = list(pool.map(share, range(_CONNECTIONS)))
    return Latencies([ms for part in shares for ms in part.ms], sum(part.errors for part in shares))
