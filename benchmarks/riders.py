"""Times a phone booking's searches and the making of a day's round, over HTTP, for a synthetic agency."""

import csv
import io
import random
import statistics
import time
from collections.abc import Callable, Iterable, Sequence
from datetime import date, timedelta
from functools import partial
from typing import Annotated

import httpx
import typer

from app.demo import throwaway_service
from benchmarks.tables import Row, markdown

_SYLLABLES = (
    "an",
    "bel",
    "cor",
    "dá",
    "el",
    "fin",
    "gar",
    "ho",
    "is",
    "jo",
    "ka",
    "lu",
    "mar",
    "ñe",
    "son",
    "ty",
)
_DEPOT = {"lat": 35.04, "lon": -85.27}
_MONDAY = date(2027, 3, 1)
_TEMPLATE = {
    "timezone": "America/New_York",
    "start": f"{_MONDAY}T05:00",
    "end": f"{_MONDAY}T22:00",
    "vehicles": [{"id": "van", "count": 100, "seats": 8, "wheelchairs": 2, "start": _DEPOT}],
}


def _name(draw: random.Random) -> str:
    return "".join(draw.choices(_SYLLABLES, k=draw.randint(2, 3))).title()


def _place(draw: random.Random) -> list[str]:
    lat, lon = (f"{degrees + draw.uniform(-0.1, 0.1):.5f}" for degrees in _DEPOT.values())
    return [f"{draw.randint(1, 9999)} {_name(draw)} St", lat, lon]


def _file(header: str, rows: Iterable[Sequence[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([header.split(","), *rows])
    return text.getvalue().encode()


def _timed(what: str, calls: Iterable[Callable[[], httpx.Response]]) -> Row:
    seconds = []
    for call in calls:
        started = time.perf_counter()
        call()
        seconds.append(time.perf_counter() - started)
    median, slowest = (f"{1000 * figure(seconds):,.0f} ms" for figure in (statistics.median, max))
    return {"Call": what, "Calls": str(len(seconds)), "Median": median, "Slowest": slowest}


def measure(client: httpx.Client, riders: int, orders: int, calls: int) -> Iterable[Row]:
    draw = random.Random(0)
    people = [[f"u{i}", f"{_name(draw)} {_name(draw)}", f"423-{i:07}", *_place(draw)] for i in range(riders)]
    weekly = [
        [rider[0], "Mon", *_place(draw), f"{draw.randint(7, 12)}:{draw.randrange(0, 60, 5):02}", "16:00"]
        for rider in people[:orders]
    ]
    files = {
        "riders": _file("id,name,phone,address,lat,lon", people),
        "standing-orders": _file(
            "rider_id,weekdays,dropoff_label,dropoff_lat,dropoff_lon,appointment_time,return_time", weekly
        ),
    }
    for (kind, file), count in zip(files.items(), (riders, orders), strict=True):
        load = partial(client.post, f"/v1/{kind}/import", content=file, timeout=300)
        yield _timed(f"Load {count:,} {kind.replace('-', ' ')} from a file", [load])
    sample = draw.choices(people, k=calls)
    searches = {
        "Find a rider by three letters": ("/v1/riders", [name[:3] for _, name, *_ in sample]),
        "Find a rider as Last, First": (
            "/v1/riders",
            [", ".join(name.split()[::-1]) for _, name, *_ in sample],
        ),
        "Find a rider by phone": ("/v1/riders", [phone for _, _, phone, *_ in sample]),
        "Find nobody": ("/v1/riders", [f"zq{name}" for _, name, *_ in sample]),
        "Find a place used before": ("/v1/places", [address[:8] for *_, address, _, _ in sample]),
    }
    for what, (path, texts) in searches.items():
        yield _timed(what, (partial(client.get, path, params={"q": text}) for text in texts))
    client.put("/v1/templates/weekday", json=_TEMPLATE)
    mondays = ({"date": str(_MONDAY + timedelta(weeks=week))} for week in range(7))
    make = (partial(client.post, "/v1/templates/weekday/rounds", json=day) for day in mondays)
    yield _timed(f"Make a round of {orders:,} orders, each with a return", make)
    assert {status["request_count"] for status in client.get("/v1/rounds").json()["items"]} == {2 * orders}


def main(
    riders: int = 50_000,
    orders: int = 1_000,
    calls: Annotated[int, typer.Option(help="Of each kind of search.")] = 100,
) -> None:
    with throwaway_service() as client:
        print(markdown(list(measure(client, riders, orders, calls))))


if __name__ == "__main__":
    typer.run(main)
