"""A database that a release wrote, opened by today's code."""

import csv
import io
import sqlite3
from contextlib import closing, contextmanager, nullcontext

import psycopg
import pytest

from app.platform.settings import Settings
from app.upgrade.schema import open_database
from microtransit import Round, check
from tests.release.recorded import RELEASES, losses, recorded
from tests.service.databases import postgres_url
from tests.service.in_process import in_process


def dumps(*names):
    """Those that each release has, as a fixture's parameters."""
    files = (release / f"{name}.sql" for release in RELEASES for name in names)
    return [pytest.param(file, id=f"{file.parent.name}-{file.stem}") for file in files if file.exists()]


@contextmanager
def restored(dump, folder, **settings):
    """The settings of a database that is as the release left it."""
    with postgres_url() if dump.stem.endswith("postgres") else nullcontext() as url:
        if url:
            with psycopg.connect(url) as connection:
                connection.execute(dump.read_text())
        else:
            with closing(sqlite3.connect(folder / "microtransit.db")) as connection:
                connection.executescript(dump.read_text())
        yield Settings(
            data_dir=folder, database_url=url, broker_url=None, osrm_url=None, solver_threads=1, **settings
        )


@contextmanager
def served(dump, settings):
    """The API on it, with the `answers` that the release gave and the key that it made."""
    with closing(open_database(settings)) as database, in_process(settings, database) as api:
        api.answers = recorded(dump.parent, dump.stem)
        api.rounds, api.dispatcher = api.answers["rounds"], api.client(api.answers["key"])
        yield api


@contextmanager
def opened(dump, folder, **changes):
    with restored(dump, folder, **changes) as settings, served(dump, settings) as api:
        yield api


def lost_from_reads(api):
    """Repeats each read that was recorded, and gives where today's answer lacks something."""
    reads = {path: answer for path, answer in api.answers.items() if path.startswith("/")}
    assert len(reads) > 50
    for path, (status, body) in reads.items():
        reply = api.dispatcher.get(path)
        assert reply.status_code == status, (path, reply.text)
        if status == 200:
            pair = (_rows(body), _rows(reply.text)) if isinstance(body, str) else (body, reply.json())
            yield from losses(*pair, path)


def _rows(text):
    """Without the manifests' rows for no-shows, which are new."""
    return [row for row in csv.DictReader(io.StringIO(text)) if row.get("kind") != "no_show"]


def call(api, method, path, body=None, **query):
    reply = api.dispatcher.request(method, path, json=body, params=query)
    assert reply.is_success, reply.text
    return reply.content and reply.json()


def checked_plan(api, path):
    plan = call(api, "GET", f"{path}/schedule")
    assert check(Round.model_validate(call(api, "GET", f"{path}/document")), plan) == []
    return plan


def solve(api, path, **query):
    call(api, "POST", f"{path}/solve", **query)
    api.work()
    assert api.status(path)["state"] == "solved"
    return checked_plan(api, path)


def stops(plan):
    return {
        (stop["request"], stop["kind"]): (route["vehicle"], stop["time"])
        for route in plan["routes"]
        for stop in route["stops"]
    }
