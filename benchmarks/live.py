"""Times the calls of a running day over HTTP, on rounds of several sizes, beside a poll of the status."""

import statistics
import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, nullcontext
from datetime import datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Annotated, Any

import httpx
import typer

from benchmarks.load.deployment import deployed
from benchmarks.service import throwaway_service
from benchmarks.synthetic import synthetic_round
from benchmarks.tables import Row, markdown

AT_ONCE = 20
_UNDER_WAY = timedelta(hours=2)
"""Most of the day lies ahead, which is the dearer case."""


class RunningDay:
    def __init__(self, client: httpx.Client, size: int, calls: int, time_limit: float) -> None:
        document = synthetic_round(size, seed=size)
        self._client, self._now = client, datetime.fromisoformat(document["start"]) + _UNDER_WAY
        later = (self._now + _UNDER_WAY).isoformat()
        ahead = [request for request in document["requests"] if request["pickup"]["earliest"] > later]
        self.callers, self.editors = ahead[:calls], ahead[calls : 2 * calls]
        document["requests"] = [request for request in document["requests"] if request not in self.callers]
        self._path = client.post("/v1/rounds", params={"time_limit_s": time_limit}, json=document).headers[
            "Location"
        ]
        while self.call("GET", "/status")["state"] in ("queued", "solving"):
            time.sleep(0.2)
        self.call("POST", "/confirm")
        stops = [stop for route in self.call("GET", "/schedule")["routes"] for stop in route["stops"]]
        due = (stop for stop in stops if stop["kind"] == "pickup" and stop["time"] > self._now.isoformat())
        self._pickups = iter(sorted(due, key=lambda stop: stop["time"]))

    def call(self, method: str, route: str, body: object = None, **params: str) -> Any:
        return (
            self._client.request(method, self._path + route, json=body, params=params)
            .raise_for_status()
            .json()
        )

    def report(self) -> None:
        """The next pickup that is due, made 20 seconds late."""
        stop = next(self._pickups)
        when = datetime.fromisoformat(stop["time"]) + timedelta(seconds=20)
        self.call(
            "POST", f"/requests/{stop['request']}/events", {"kind": "picked_up", "time": when.isoformat()}
        )

    def edit(self, request: Any) -> None:
        moved = {"dropoff": {"lat": request["dropoff"]["lat"] + 0.002}}
        self.call("PATCH", f"/requests/{request['id']}", moved, now=self._now.isoformat())

    def ask(self, request: Any) -> bool:
        return bool(
            self.call("POST", "/on-demand", {"request": request, "now": self._now.isoformat()})["accepted"]
        )


def measure(client: httpx.Client, size: int, calls: int, time_limit: float) -> Row:
    day, seconds, accepted = RunningDay(client, size, calls, time_limit), defaultdict(list), 0
    for caller, editor in zip(day.callers, day.editors, strict=True):
        started = time.perf_counter()
        for kind in ("Poll", "Report", "Edit", "On demand"):
            match kind:
                case "Poll":
                    day.call("GET", "/status")
                case "Report":
                    day.report()
                case "Edit":
                    day.edit(editor)
                case _:
                    accepted += day.ask(caller)
            seconds[kind].append(time.perf_counter() - started)
            started += seconds[kind][-1]
    with ThreadPoolExecutor(AT_ONCE) as pool:
        failures = [report.exception() for report in [pool.submit(day.report) for _ in range(AT_ONCE)]]
    return (
        {"Requests": f"{size:,}"}
        | {kind: f"{1000 * statistics.median(times):.1f} ms" for kind, times in seconds.items()}
        | {
            "Accepted": f"{accepted} of {calls}",
            "Slowest": f"{1000 * max(map(max, seconds.values())):.0f} ms",
        }
        | {f"{AT_ONCE} reports at once": f"{failures.count(None)} succeed"}
    )


class _Taker(BaseHTTPRequestHandler):
    def do_POST(self) -> None:
        self.rfile.read(int(self.headers["Content-Length"]))
        self.send_response_only(204)
        self.end_headers()


@contextmanager
def _endpoint() -> Iterator[str]:
    """The URL of one that takes every message."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Taker) as server:
        server.socket.listen(64)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@contextmanager
def _on_servers(database_url: str, broker_url: str) -> Iterator[httpx.Client]:
    with deployed(database_url, broker_url, workers=1) as deployment:
        address, headers = (
            f"http://127.0.0.1:{deployment.port}",
            {"Authorization": f"Bearer {deployment.key}"},
        )
        with httpx.Client(base_url=address, headers=headers, timeout=120, trust_env=False) as client:
            yield client


def main(
    sizes: Annotated[list[int] | None, typer.Argument(help="By default 200, 2000 and 5000.")] = None,
    calls: Annotated[int, typer.Option(help="Of each kind.")] = 30,
    time_limit: Annotated[float, typer.Option(help="Seconds for each round's solve.")] = 8,
    webhooks: Annotated[bool, typer.Option(help="Send every message to an endpoint meanwhile.")] = False,
    servers: Annotated[
        tuple[str, str] | None,
        typer.Option(help="The URLs of a PostgreSQL and a Redis, in place of the embedded service."),
    ] = None,
) -> None:
    if servers and webhooks:
        raise typer.BadParameter("--webhooks is only for the embedded service.")
    with (
        _endpoint() if webhooks else nullcontext() as url,
        _on_servers(*servers) if servers else throwaway_service(webhook_url=url) as client,
    ):
        print(markdown([measure(client, size, calls, time_limit) for size in sizes or (200, 2000, 5000)]))


if __name__ == "__main__":
    typer.run(main)
