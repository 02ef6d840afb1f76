"""Builds the demo's agency, serves it, and keeps its vans moving until it is stopped."""

import gc
import logging
import math
import os
import sys
import threading
import time
import webbrowser
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import date, timedelta

import uvicorn

from app import server
from app.demo import agency, past, town
from app.demo.throwaway import throwaway_environment
from app.demo.traffic import HANDED_BACK_AFTER, Traffic
from app.demo.visitors import Visitors
from app.maps.adding import Addition
from app.platform.columns import Json
from app.platform.database import Database
from app.platform.errors import SetupError
from app.platform.logs import configure_logging
from app.platform.settings import PREFIX, Settings, load_settings
from app.rounds.clock import clock_time
from app.runtime.embedded import embedded_worker
from app.upgrade.schema import open_database
from solver.documents.zones import Zone
from solver.wording import counted

log = logging.getLogger(__name__)
_MOVE_EVERY_S = 5
_UNVISITED_S = 30
_WORKERS_PATIENCE_S = 300


def run_demo(*, host: str, port: int, seconds: float | None, browser: bool) -> None:
    gc.freeze()  # Each full collection would walk all that the imports made.
    with _own_settings() as settings, server.listen(host, port) as listener:
        url = server.address_of(host, listener)
        web = server.stoppable_server(settings, lambda api: visitors.admit_to(api))
        with closing(open_database(settings)) as database:
            build(settings, database)
            traffic = Traffic(settings, database, url)
            visitors = Visitors(database, traffic)
            show = _Show(web, traffic, visitors, url + visitors.path, seconds, browser)
            with embedded_worker(settings), show.running():
                web.run([listener])
    if show.failure:
        raise show.failure


def build(settings: Settings, database: Database) -> None:
    town.write_map(file := settings.data_file(f"{town.NAME} (synthetic).osm.pbf"))
    with file.open("rb") as opened:
        Addition(settings, database, opened, name=file.name, by="the demo").run()
    past.live_through(settings, database, clock_time().astimezone())


@contextmanager
def _own_settings() -> Iterator[Settings]:
    """They go into this process's environment, where the worker and the libraries read them."""
    with throwaway_environment() as environment:
        os.environ.clear()
        os.environ.update(environment | {f"{PREFIX}SOLVER_THREADS": "1"})
        settings = load_settings()
        configure_logging(settings.log_level)
        try:
            yield settings
        finally:
            print("The demo has stopped, and keeps nothing.", file=sys.stderr)


class _Show:
    """The thread beside the server."""

    def __init__(
        self,
        web: uvicorn.Server,
        traffic: Traffic,
        visitors: Visitors,
        links: str,
        seconds: float | None,
        browser: bool,
    ) -> None:
        self._web, self._traffic, self._visitors, self._links = web, traffic, visitors, links
        self._seconds, self._browser = seconds, browser and sys.stdout.isatty()
        self._is_unattended = seconds is None and not os.isatty(0)
        self._stopped = threading.Event()
        self.failure: Exception | None = None

    @contextmanager
    def running(self) -> Iterator[None]:
        threading.Thread(target=self._run, name="demo", daemon=True).start()
        try:
            yield
        finally:
            self._stopped.set()

    def _run(self) -> None:
        try:
            self._traffic.move()
            days = self._traffic.desk.get("/v1/days").json()
            status = self._solved(f"/v1/rounds/{days['items'][0]['round_id']}")
            self._announce(days, status)
            began = time.monotonic()
            while not self._is_over(time.monotonic() - began) and not self._stopped.wait(_MOVE_EVERY_S):
                self._traffic.move()
        except Exception as error:
            self.failure = None if self._web.should_exit else error
        self._web.should_exit = True

    def _is_over(self, after_s: float) -> bool:
        if self._is_unattended:
            return after_s >= _UNVISITED_S and not self._visitors.have_come
        return after_s >= (math.inf if self._seconds is None else self._seconds)

    def _announce(self, days: Json, status: Json) -> None:
        now, today = clock_time().astimezone(Zone(days["timezone"])), date.fromisoformat(days["today"])
        week = {"from": str(today - timedelta(days=past.DAYS)), "until": str(today - timedelta(days=1))}
        minutes = HANDED_BACK_AFTER // timedelta(minutes=1)
        print(
            f"\n{town.NAME} is synthetic: its streets, riders and drivers are generated.",
            f"It is {now:%A, %H:%M} there, and its vans run from {agency.OPENS} to {agency.CLOSES}.\n",
            f"  The desk   {self._links}/desk",
            f"  A driver   {self._links}/driver",
            f"  A rider    {self._links}/rider\n",
            f"The rider, {agency.VISITORS_NAME}, is about to be picked up. Your first tap on a driver's page",
            f"takes that run over, until the page has been closed for {minutes} minutes.",
            self._ending() + "\n",
            sep="\n",
            flush=True,
        )
        if self._browser:
            threading.Thread(target=webbrowser.open, args=[f"{self._links}/desk"], daemon=True).start()
        report = self._traffic.desk.get("/v1/report", params=week).json()
        trips, on_time = counted(report["completed"], "trip"), report["on_time_share"]
        print(f"The past week: {trips}, and {on_time:.0%} of pickups on time.")
        trips, runs = counted(status["served"], "trip"), counted(status["vehicles_used"], "run")
        gap = "" if status["gap"] is None else f", with a gap of {status['gap']:.1%} on what is left"
        print(f"Today: {trips} on {runs}{gap}.", flush=True)

    def _ending(self) -> str:
        if self._is_unattended:
            return f"Without a terminal or --seconds, it ends in {_UNVISITED_S} s unless a link is opened."
        if self._seconds is None:
            return "Ctrl-C ends it. For an agency of your own, run `microtransit serve`."
        return f"It ends after {counted(int(self._seconds), 'second')}."

    def _solved(self, path: str) -> Json:
        """By the worker, so that nobody finds it still starting, and even the shortest demo tries it."""
        desk, deadline = self._traffic.desk, time.monotonic() + _WORKERS_PATIENCE_S
        status: Json = desk.post(f"{path}/solve", params={"time_limit_s": 1}).json()
        while status["state"] != "solved":
            if status["state"] == "failed" or time.monotonic() > deadline:
                raise SetupError(status["error"] or f"No worker answered in {_WORKERS_PATIENCE_S} seconds.")
            time.sleep(0.25)
            status = desk.get(f"{path}/status").json()
        return status
