"""Records a release: its interface, and synthetic databases of each kind with what it answers about them.

Run it once for each release, from this checkout but with the Python that has that release installed:

    .venv/bin/python -m tests.service.with_servers RELEASE/.venv/bin/python tests/release/record.py NAME

It writes a folder of that name. Never edit or regenerate that: it stands for users' data.
"""

import json
import os
import re
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing, contextmanager
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path

import httpx
import interface
import psycopg
import record_agency

COMMAND = Path(sys.executable).with_name("microtransit")
DAY = "2026-03-03"
"""In the past, so that the clock never has a say."""
READS = ["", "/document", "/status", "/progress", "/schedule", "/risk", "/at-risk?margin_min=10"]
READS += ["/schedule.csv", "/manifests.csv", "/routes.geojson"]


def environment(**settings):
    return os.environ | {f"MICROTRANSIT_{name}".upper(): value for name, value in settings.items()}


def command(*arguments, **settings):
    return subprocess.check_output([COMMAND, *arguments], env=environment(**settings), text=True).strip()


@contextmanager
def serving(**settings):
    """A dispatcher's client of an embedded service on an empty database."""
    options = {"env": environment(log_level="WARNING", **settings), "stdout": subprocess.PIPE}
    with subprocess.Popen([COMMAND, "serve", "--port", "0"], text=True, **options) as server:
        try:
            url = server.stdout.readline().split()[2]
            key = next(line for line in server.stdout if "mt_" in line).split()[-1]
            headers = {"Authorization": f"Bearer {key}"}
            with httpx.Client(base_url=url, headers=headers, timeout=60, trust_env=False) as client:
                yield client
        finally:
            server.terminate()


def morning(name, size=10):
    document = json.loads(
        (Path(__file__).parents[2] / "examples/morning.json").read_text().replace("2027-03-02", DAY)
    )
    return document | {"name": name, "requests": document["requests"][:size]}


def post(client, path, body=None, headers=None, **query):
    return client.post(path, json=body, headers=headers, params=query).raise_for_status()


def store(client, document, *, until, **query):
    path = post(client, "/v1/rounds", document, **query).headers["Location"]
    while not until(client.get(f"{path}/status").json()):
        time.sleep(0.05)
    return path


def solved(client, name):
    return store(client, morning(name), until=lambda status: status["state"] == "solved")


def in_progress(client):
    """Gives the round's path, and the on-demand order with its reply."""
    path = solved(client, "in progress")
    post(client, f"{path}/confirm")
    routes = client.get(f"{path}/schedule").json()["routes"]
    stops = sorted((stop for route in routes for stop in route["stops"]), key=lambda stop: stop["time"])
    now, absent = f"{DAY}T07:12:00-06:00", stops[1]["request"]
    for number, stop in enumerate(stop for stop in stops if stop["time"] < f"{DAY}T07:10"):
        late = datetime.fromisoformat(stop["time"]) + timedelta(seconds=70)
        report = {"kind": "picked_up" if stop["kind"] == "pickup" else "dropped_off", "time": str(late)}
        if stop["request"] != absent:
            post(
                client, f"{path}/requests/{stop['request']}/events", report | {"party": None if number else 2}
            )
        elif stop["kind"] == "pickup":
            post(client, f"{path}/requests/{absent}/events", report | {"kind": "no_show"})
    pickup = {"lat": 41.895, "lon": -87.77, "earliest": f"{DAY}T07:50", "latest": f"{DAY}T08:05"}
    ride = {"id": "hailed", "rider_id": "u-300", "pickup": pickup, "dropoff": {"lat": 41.875, "lon": -87.75}}
    order = {"request": ride, "now": now}
    answer = post(client, f"{path}/on-demand", order, {"Idempotency-Key": "hailed"}).json()
    assert answer["accepted"]
    post(client, f"{path}/vehicles/{routes[0]['vehicle']}/out-of-service", now=now)
    return path, {"order": json.dumps(order, separators=(",", ":")), "answer": answer}


def interrupted(client):
    """Its windows are so wide that it is still being solved when the service stops."""
    document = morning("interrupted", 16)
    places = [{axis: trip["pickup"][axis] for axis in ("lat", "lon")} for trip in document["requests"]]
    trips = [
        {"id": f"w{i}", "pickup": places[i % 16], "dropoff": places[(7 * i + 3) % 13]} for i in range(24)
    ]
    return store(
        client, document | {"requests": trips}, until=lambda status: status["has_plan"], time_limit_s=4
    )


def read_all(client, rounds):
    paths = ["/v1/me", "/v1/rounds", "/v1/riders/u-201/pickups", "/v1/riders/u-300/pickups"]
    paths += [path + part for path in rounds.values() for part in READS]
    for request in client.get(rounds["in progress"]).json()["requests"]:
        paths += [f"{rounds['in progress']}/requests/{request['id']}{part}" for part in ("", "/pickup")]
    return read(client, paths)


def read(client, paths):
    replies = {path: client.get(path) for path in paths}
    return {
        path: [reply.status_code, reply.json() if "json" in reply.headers["Content-Type"] else reply.text]
        for path, reply in replies.items()
    }


def use(client, _):
    rounds = {"draft": store(client, morning("draft"), until=bool, solve=False)}
    rounds["solved"] = solved(client, "solved")
    rounds["in progress"], hailed = in_progress(client)
    reads = read_all(client, rounds)
    rounds["interrupted"] = interrupted(client)
    return {"key": client.headers["Authorization"].split()[1], "rounds": rounds, "hailed": hailed} | reads


def use_as_an_agency(client, settings):
    return record_agency.use(client, partial(command, **settings), read)


def dump_sqlite(folder):
    with closing(sqlite3.connect(Path(folder) / "microtransit.db")) as connection:
        return "\n".join(connection.iterdump()) + "\n"


def new_database(url, name):
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute(f'CREATE DATABASE "{name}"')
    return f"{url.rpartition('/')[0]}/{name}"


def dump_postgres(url):
    """Without the schema's name and the session's settings, so that it loads into any schema."""
    command = ["pg_dump", "--inserts", "--no-owner", "--no-privileges", url]
    dump = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return re.sub(r"(?m)^(--.*|\\.*|SET .*|SELECT pg_catalog.set_config.*|)\n|\bpublic\.", "", dump)


def write_json(path, entries):
    """An entry a line."""
    lines = [f"{json.dumps(name)}: {json.dumps(value)}" for name, value in entries.items()]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def main():
    folder = Path(__file__).with_name(sys.argv[1])
    folder.mkdir()
    for prefix, user in (("agency-", use_as_an_agency), ("", use)):
        for kind, url in (("sqlite", ""), ("postgres", os.environ["MICROTRANSIT_TEST_DATABASE_URL"])):
            name = f"{prefix}{kind}"
            with tempfile.TemporaryDirectory() as data_dir:
                settings = {"data_dir": data_dir, "database_url": url and new_database(url, f"{prefix}db")}
                with serving(**settings) as client:
                    openapi = client.get("/openapi.json").json()
                    write_json(folder / f"{name}.json", user(client, settings))
                dump = dump_postgres(settings["database_url"]) if url else dump_sqlite(data_dir)
                (folder / f"{name}.sql").write_text(dump)
    write_json(folder / "routes.json", interface.routes(openapi))
    write_json(folder / "commands.json", interface.commands())
    write_json(folder / "library.json", interface.library())


if __name__ == "__main__":
    main()
