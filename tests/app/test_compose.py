"""No Docker engine is needed: the file meets the Compose schema, and its commands are run natively."""

import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import httpx
import jsonschema
import psycopg
import pytest
import yaml
from check_jsonschema.builtin_schemas import get_builtin_schema

from app.platform.database import FAST_READS_AT_ONCE
from app.platform.settings import PREFIX, Settings
from microtransit import Osrm, Place
from solver.travel.own_osrm import installed
from tests.needs import ROOT
from tests.osrm import corner, town_map
from tests.service.clients import bearer, wait_for
from tests.service.documents import small_round
from tests.service.running import environment, kill_tree
from tests.service.servers import free_port, own_postgres, own_redis, program

TEXT = (ROOT / "docker-compose.yml").read_text()
PASSWORD = "p@ss/word with #odd characters"


def test_the_file_meets_the_compose_schema():
    jsonschema.validate(yaml.safe_load(TEXT), get_builtin_schema("compose-spec"))


def test_no_password_ships_and_only_the_api_is_published_on_loopback():
    services = yaml.safe_load(TEXT)["services"]
    variables = [item for service in services.values() for item in service.get("environment", {}).items()]

    assert {value.partition("?")[0] for name, value in variables if "PASSWORD" in name} == {
        "${POSTGRES_PASSWORD:"
    }
    [port] = [port for service in services.values() for port in service.get("ports", [])]
    assert port.startswith("127.0.0.1:")
    assert [name for name, service in services.items() if "healthcheck" not in service] == ["migrate"]


def test_the_image_is_built_in_stages_from_all_that_the_wheel_needs_and_does_not_run_as_root():
    *builds, last = re.split(r"(?m)^FROM ", (ROOT / "Dockerfile").read_text())[1:]
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    wheel = project["tool"]["scikit-build"]["wheel"]
    needed = [*wheel["packages"], *wheel["force-include"], project["project"]["readme"], "CMakeLists.txt"]
    needed += project["project"].get("license-files", [])

    admitted = re.findall(r"(?m)^!(.+)", (ROOT / ".dockerignore").read_text())

    assert {path.partition("/")[0] for path in needed} | {"pyproject.toml", "uv.lock"} == set(admitted)
    assert builds and "g++" not in last
    assert int(re.findall(r"(?m)^USER (\d+)", last)[-1]) > 0


def filled_in(**variables):
    """The file's services, as Compose reads them with these variables in .env."""
    text = re.sub(r"\$\{POSTGRES_PASSWORD:\?.*?\}", repr(PASSWORD), TEXT)
    text = re.sub(r"\$\{(\w+):-(.*?)\}", lambda found: variables.get(found[1], found[2]), text)
    return text.replace("$$", "$")


def test_every_setting_in_the_env_file_arrives_and_so_does_the_number_of_workers():
    paths = {"data_dir", "heartbeat_file"}
    given = {f"{PREFIX}{name}".upper(): name for name in Settings.model_fields.keys() - paths}

    services = yaml.safe_load(filled_in(**given, MICROTRANSIT_WORKERS="5"))["services"]

    for name in ("migrate", "api", "worker"):
        assert {variable: services[name]["environment"].get(variable) for variable in given} == given
    assert services["worker"]["deploy"]["replicas"] == 5


def test_three_apis_and_two_workers_fit_in_the_databases_connections(make_api):
    services = yaml.safe_load(filled_in(MICROTRANSIT_APIS="3"))["services"]
    [limit] = re.findall(r"max_connections=(\d+)", " ".join(services["postgres"]["command"]))
    manual = (ROOT / "docs/operator/deploy.md").read_text()
    processes = int(re.search(r"`API_PROCESSES` \((\d+);", manual)[1])
    apis, workers = (services[name]["deploy"]["replicas"] for name in ("api", "worker"))
    pool = make_api("postgres").database.engine.pool.size()
    # A worker's solve has a process, and so a pool, of its own. Three are kept for superusers.
    most = apis * processes * (pool + FAST_READS_AT_ONCE) + workers * 2 * pool + 3

    assert (apis, workers) == (3, 2)
    assert most + 10 <= int(limit), "commands and backups need some too"
    assert f"up to {pool + FAST_READS_AT_ONCE} PostgreSQL connections" in manual
    assert f"at most {2 * pool}." in manual


def test_the_road_server_is_the_tested_version():
    tested = re.search(r"set\(osrm_version (.+)\)", (ROOT / "CMakeLists.txt").read_text())[1]

    image = yaml.safe_load(filled_in())["services"]["osrm"]["image"]

    assert image == f"ghcr.io/project-osrm/osrm-backend:{tested}-debian"


def test_every_api_and_worker_reads_the_same_map():
    services = yaml.safe_load(filled_in())["services"]
    folder = re.search(r"MICROTRANSIT_DATA_DIR=(\S+)", (ROOT / "Dockerfile").read_text())[1]

    assert services["api"]["volumes"] == services["worker"]["volumes"] == [f"data:{folder}"]


def test_the_road_server_answers_and_logs_no_place(tmp_path):
    port, service = free_port(), yaml.safe_load(filled_in())["services"]["osrm"]
    script, variables = service["command"][-1], service["environment"]
    ours = {"/data/": f"{tmp_path}/data/", "/maps/map.osm.pbf": town_map(tmp_path), "map.osm.pbf": "town.osm"}
    ours |= {"/opt/": f"{installed('share/profiles')}/", "0.0.0.0": "127.0.0.1", "5000": port}
    script = re.sub("|".join(map(re.escape, ours)), lambda theirs: str(ours[theirs[0]]), script)
    (tmp_path / "data").mkdir()
    (tmp_path / "data/ready").touch()  # As an older version left it.
    variables["PATH"] = f"{installed('bin')}{os.pathsep}{os.environ['PATH']}"
    roads = Osrm(f"http://127.0.0.1:{port}", retry_pauses_s=[0.05] * 400)

    with (
        (tmp_path / "log").open("w") as log,
        subprocess.Popen(
            ["sh", "-ec", script.replace("map.osrm", "town.osrm")], env=variables, stdout=log, stderr=log
        ) as server,
    ):
        try:
            assert roads.geometry([Place(**corner(1, 1)), Place(**corner(3, 3))])
        finally:
            server.terminate()

    assert "41.92" not in (tmp_path / "log").read_text()


class Natively:
    """The file's services, with this machine's addresses in place of the containers'."""

    def __init__(self, folder, postgres, redis):
        self.port, self.started = free_port(), []
        self._folder, self._postgres = folder, postgres
        ours = {
            "@postgres:": "@127.0.0.1:",
            "//redis:": "//127.0.0.1:",
            "0.0.0.0": "127.0.0.1",
            "5432": postgres.port,
            "6379": redis.port,
            "8000": self.port,
            "/tmp/": f"{folder}/",
        }
        text = re.sub("|".join(map(re.escape, ours)), lambda theirs: str(ours[theirs[0]]), filled_in())
        self.services = yaml.safe_load(text)["services"]
        folders = [Path(sys.executable).parent, Path(program("pg_isready")).parent, os.environ["PATH"]]
        self._inherited = environment(data_dir=folder) | {"PATH": os.pathsep.join(map(str, folders))}

    def _environment(self, name):
        return self._inherited | {
            key: value or "" for key, value in self.services[name].get("environment", {}).items()
        }

    def up(self, name):
        self.started.append(subprocess.Popen(self.services[name]["command"], env=self._environment(name)))
        return self.started[-1]

    def exec(self, name, *command):
        return subprocess.run(command, env=self._environment(name), capture_output=True, text=True)

    def as_documented(self, tool):
        """Runs the line of docs/operator/deploy.md that calls this PostgreSQL tool in its container."""
        line = re.search(f"exec -T postgres ({tool} .*)", (ROOT / "docs/operator/deploy.md").read_text())[1]
        server = {"PGHOST": "127.0.0.1", "PGPORT": str(self._postgres.port)}
        subprocess.run(line, shell=True, check=True, cwd=self._folder, env=self._environment("api") | server)

    def healthy(self, name):
        form, *test = self.services[name]["healthcheck"]["test"]
        return self.exec(name, *(test if form == "CMD" else ["sh", "-c", *test])).returncode == 0


@pytest.fixture
def compose(tmp_path):
    with own_postgres(PASSWORD) as postgres, own_redis() as redis:
        with psycopg.connect(postgres.url, autocommit=True) as connection:
            connection.execute("CREATE DATABASE microtransit")  # As the image does for its user.
        compose = Natively(tmp_path, postgres, redis)
        yield compose
        for process in compose.started:
            if process.poll() is None:
                kill_tree(process.pid)
            process.wait()


@pytest.mark.slow
def test_its_commands_solve_a_round_and_the_backup_brings_it_back(compose):
    assert list(filter(compose.healthy, ["postgres", "redis", "api", "worker"])) == ["postgres", "redis"]
    assert compose.up("migrate").wait() == 0
    daemons = [compose.up(name) for name in ("api", "worker")]
    key = compose.exec("api", "microtransit", "keys", "create", "--role", "dispatcher").stdout.strip()
    wait_for(lambda: compose.healthy("worker") and compose.healthy("api"))

    with httpx.Client(
        base_url=f"http://127.0.0.1:{compose.port}", headers=bearer(key), timeout=60, trust_env=False
    ) as client:
        path = client.post("/v1/rounds", json=small_round()).headers["Location"]
        wait_for(lambda: client.get(f"{path}/status").json()["state"] == "solved")
        schedule = client.get(f"{path}/schedule").json()
        assert schedule["unserved"] == []

        compose.as_documented("pg_dump")
        assert client.delete(path).status_code == 204
        for daemon in daemons:
            daemon.terminate()
        assert [daemon.wait(timeout=60) for daemon in daemons] == [0, 0]

        compose.as_documented("pg_restore")
        compose.up("api")
        wait_for(lambda: compose.healthy("api"))
        assert client.get(f"{path}/schedule").json() == schedule
