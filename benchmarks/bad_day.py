"""Replays a day with late drivers, no-shows and a breakdown, with re-planning and with learnt times.

    python -m benchmarks.bad_day ROUND.json

The calls are those of `benchmarks.replay`. Drivers report every stop through their own tokens, and nobody
orders a solve by hand. The day's time stands still while a solve runs. The figures are the round's report.

Last, the service learns from a past week of such days, each with other luck and without re-planning. The
day is then played with the settings that the calendar gives it: the learnt times, and the limit on lateness.
"""

import heapq
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Annotated, Any

import httpx
import typer

from app.demo.drivers import DriverApp, Mishaps, SimulatedDriver
from benchmarks.replay import SHARES, Call, Replay, booked_ahead, draw_calls
from benchmarks.service import throwaway_service
from solver.dispatch.reading import resume_day
from solver.documents.plan import Plan
from solver.documents.policy import Replanning
from solver.documents.round import Round
from solver.formats.rounds import read_round

_COUNTS = ("pickups_on_time", "pickups_late", "completed", "no_shows", "denials", "unserved", "unreported")


class BadDay:
    """For a replay whose round is solved and confirmed. `round_` has the bookings still to come as well."""

    def __init__(self, replay: Replay, round_: Round, mishaps: Mishaps, replanning: Replanning) -> None:
        self._replay, self._round, self._mishaps, self._replanning = replay, round_, mishaps, replanning
        client, path, day = replay.client, replay.path, resume_day(round_, None)
        settings = {"replanning": replanning.model_dump()}
        client.patch(path, json=settings, params={"now": round_.start.isoformat()})
        self._first_solve = self._latest_solve = replay.wait_for_solve()
        # Drivers' tokens expire with their round, so the dispatcher reports on a past one.
        is_past = round_.end < datetime.now(UTC)
        key = client.headers["Authorization"].removeprefix("Bearer ") if is_past else None
        self._apps = {name: DriverApp(client, path, name, key) for name in day.vehicles}
        drivers = (SimulatedDriver(app, day, mishaps) for app in self._apps.values())
        self._drivers = sorted(drivers, key=lambda driver: driver.run.start_time or round_.end)

    def play(self, calls: list[Call]) -> dict[str, Any]:
        """Returns the day's report, with the number of `solves`."""
        steps, reports = [self._calls(calls), self._breakdown(), self._watch()], 0
        for turn, driver in enumerate(self._drivers):
            leaves, delay = driver.run.start_time, self._mishaps.late_start(turn)
            steps.append(
                driver.work(
                    (leaves + delay).replace(microsecond=0) if leaves and delay else self._round.start
                )
            )
        # A step is taken when the merge asks for the one after it, which it does in the order of their times.
        for _ in heapq.merge(*steps):
            if reports != (reports := sum(driver.reports for driver in self._drivers)):
                self._settle(changed=False)
        report: dict[str, Any] = self._replay.client.get(f"{self._replay.path}/report").json()
        return report | {"solves": self._latest_solve - self._first_solve}

    def _settle(self, *, changed: bool = True) -> None:
        """Waits for any solve that the service has started, and lets the drivers see the plan."""
        latest = self._replay.wait_for_solve()
        if changed or latest != self._latest_solve:
            plan = Plan.model_validate(self._replay.client.get(f"{self._replay.path}/schedule").json())
            planned = {route.vehicle: [(s.request, s.time) for s in route.stops] for route in plan.routes}
            # A phone would ask again and again. These ask only where the answer has changed.
            for name, app in self._apps.items():
                if planned.get(name, []) != [(stop.request, stop.time) for stop in app.run.stops]:
                    app.read()
        self._latest_solve = latest

    def _calls(self, calls: list[Call]) -> Iterator[datetime]:
        for call in calls:
            yield call.time
            self._replay.answer(call)
            self._settle()

    def _breakdown(self) -> Iterator[datetime]:
        """Halfway through the pickups, the van with most to do in the next hour is left at its last stop."""
        start = self._round.start
        opens = sorted(request.pickup.earliest or start for request in self._round.requests)
        yield (now := opens[len(opens) // 2])
        soon = now + timedelta(hours=1)
        driver = max(self._drivers, key=lambda each: sum(now < stop.time < soon for stop in each.run.stops))
        since = max((stop.time for stop in driver.run.stops if stop.state == "reported"), default=start)
        query = driver.place.model_dump(include={"lat", "lon", "index"}, exclude_none=True)
        query |= {"since": since.isoformat(), "now": now.isoformat()}
        self._replay.client.post(f"{self._apps[driver.run.vehicle].address}/out-of-service", params=query)
        driver.broken_down = True
        self._settle()

    def _watch(self) -> Iterator[datetime]:
        """Stands in for the service's watch on overdue pickups, which goes by the real clock."""
        now, overdue_min = self._round.start, self._replanning.overdue_min
        while overdue_min and (now := now + timedelta(minutes=1)) <= self._round.end:
            yield now
            limit = now - timedelta(minutes=overdue_min)
            if any(driver.pickup_due and driver.pickup_due < limit for driver in self._drivers):
                self._replay.solve(now, self._replanning.time_limit_s)
                self._settle()


def in_the_future(round_: Round) -> Round:
    """The same day, whole weeks later if need be, since drivers' tokens expire with their round."""
    return later(round_, timedelta(weeks=max(0, (datetime.now(UTC) - round_.start).days // 7 + 2)))


def in_the_past(round_: Round, days: int) -> Round:
    """Whole weeks earlier, so that so many days from its start are over. Only such days teach the service."""
    return later(round_, timedelta(weeks=((datetime.now(UTC) - round_.end).days - days) // 7))


def later(round_: Round, by: timedelta) -> Round:
    def moved(value: object) -> object:
        if isinstance(value, dict):
            return {name: moved(inner) for name, inner in value.items()}
        if isinstance(value, list):
            return list(map(moved, value))
        return value.replace(tzinfo=None) + by if isinstance(value, datetime) else value

    return Round.model_validate(moved(round_.model_dump(exclude_unset=True))) if by else round_


def as_a_calendar_day(client: httpx.Client, round_: Round) -> Round:
    """With the times and rules that the service would now give a day of this fleet."""
    client.put(
        "/v1/templates/bad-day", content=round_.replace(requests=[]).model_dump_json(exclude_unset=True)
    )
    (fit,) = client.post("/v1/driving-times/fit").json()["templates"]
    print(f"learnt: {fit['accuracy']}", flush=True)
    date = datetime.now(round_.clock.zone).date() + timedelta(days=2)
    date += timedelta(days=(round_.start.weekday() - date.weekday()) % 7)
    client.put("/v1/calendar", json={"dates": {str(date): "bad-day"}})
    day = client.get(f"/v1/days/{date}").json()["round_id"]
    given = client.get(f"/v1/rounds/{day}/document").json()
    return round_.replace(**{part: given[part] for part in ("travel", "policy", "risk")})


def print_report(title: str, report: dict[str, Any]) -> None:
    pickups, appointments = report["on_time_share"] or 0, report["appointment_on_time_share"] or 0
    print(f"{title}: {pickups:.1%} of pickups and {appointments:.1%} of appointments on time")
    print("  " + ", ".join(f"{name} {report[name]}" for name in (*_COUNTS, "solves")), flush=True)


def main(
    file: Path,
    late_share: Annotated[float, typer.Option(help="Of the drivers: they start 10 to 30 min late.")] = 0.25,
    slowness: Annotated[float, typer.Option(help="A drive's usual time over its planned one.")] = 1.15,
    no_show_share: float = 0.05,
    time_limit: Annotated[float, typer.Option(help="Seconds for the first solve.")] = 15,
    again_limit: Annotated[float, typer.Option(help="Seconds for each automatic solve.")] = 1,
    overdue_min: Annotated[float, typer.Option(help="As in the round's `replanning`.")] = 5,
    days_to_learn: Annotated[int, typer.Option(help="With 0, the last play is left out.")] = 7,
    only_learnt: Annotated[bool, typer.Option(help="Leave out the first two plays.")] = False,
    seed: int = 0,
) -> None:
    round_ = in_the_future(read_round(file))
    automatic = Replanning(when_stale=True, overdue_min=overdue_min, time_limit_s=again_limit)

    def play(title: str, client: httpx.Client, day: Round, replanning: Replanning, luck: int) -> None:
        calls, mishaps = draw_calls(day, SHARES, luck), Mishaps(luck, late_share, slowness, no_show_share)
        replay = Replay(client, booked_ahead(day, calls))
        replay.solve_and_confirm(day.start, time_limit)
        print_report(title, BadDay(replay, day, mishaps, replanning).play(calls))

    if not only_learnt:
        with throwaway_service() as client:
            play("without re-planning", client, round_, Replanning(), seed)
            play("with re-planning", client, round_, automatic, seed)
    if days_to_learn:
        with throwaway_service() as client:
            for k in range(days_to_learn):
                play(
                    f"day {k + 1} to learn from",
                    client,
                    later(in_the_past(round_, days_to_learn), timedelta(days=k)),
                    Replanning(),
                    seed + 100 + k,
                )
            play("with learnt times", client, as_a_calendar_day(client, round_), automatic, seed)


if __name__ == "__main__":
    typer.run(main)
