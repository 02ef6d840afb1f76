from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, nullcontext
from pathlib import Path

import pytest
from alembic import command
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import inspect, text

from app.platform.database import Database
from app.platform.errors import SetupError
from app.platform.settings import Settings
from app.upgrade.schema import alembic_config, open_database
from app.upgrade.tables import METADATA
from tests.service.databases import postgres_url
from tests.service.documents import small_round
from tests.service.in_process import in_process
from tests.service.running import run_command

FIRST_RELEASE = Path(__file__).with_name("first_release.sql")


@pytest.fixture(params=["sqlite", "postgres"])
def empty(request, tmp_path):
    with postgres_url() if request.param == "postgres" else nullcontext() as url:
        yield Settings(data_dir=tmp_path, database_url=url, broker_url=None, osrm_url=None)


def test_the_migrations_build_exactly_the_models(api):
    with api.database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), METADATA) == []
        for table in METADATA.sorted_tables:
            checks = {check["name"] for check in inspect(connection).get_check_constraints(table.name)}
            assert checks == {rule.name for rule in table.constraints if rule.name.startswith("ck_")}


def test_data_stored_by_the_first_release_still_opens_and_solves(empty):
    with closing(Database(empty)) as old:
        with old.engine.begin() as connection:
            command.upgrade(alembic_config(connection), "0001")
        with old.engine.begin() as connection:
            for statement in FIRST_RELEASE.read_text().split(";\n")[:-1]:
                connection.exec_driver_sql(statement)

    with closing(open_database(empty)) as database, in_process(empty, database) as api:
        [status] = api.viewer.get("/v1/rounds").json()["items"]
        path = f"/v1/rounds/{status['id']}"
        assert (status["state"], status["start"]) == ("solved", "2027-03-02T06:00:00-06:00")
        assert api.viewer.get(f"{path}/schedule").json()["objective"] == status["objective"]
        assert api.viewer.get(f"{path}/risk").json()["service_rate"] == 1
        assert api.rider_app.get("/v1/riders/rider-1/pickups").json()["items"][0]["vehicle"] == "van-1"
        api.dispatcher.post(f"{path}/solve")
        api.work()
        assert api.status(path)["objective"] == pytest.approx(status["objective"])


def test_the_places_of_bookings_stored_before_there_were_places_are_found(empty):
    with closing(Database(empty)) as old:
        with old.engine.begin() as connection:
            command.upgrade(alembic_config(connection), "0001")
        labelled = FIRST_RELEASE.read_text().replace('"dropoff": {', '"dropoff": {"label": "Café Central", ')
        with old.engine.begin() as connection:
            for statement in labelled.split(";\n")[:-1]:
                connection.exec_driver_sql(statement)

    with closing(open_database(empty)) as database, in_process(empty, database) as api:
        found = api.dispatcher.get("/v1/places", params={"q": "cafe"}).json()["items"]

    assert {place["label"] for place in found} == {"Café Central"}


@pytest.mark.slow
def test_replicas_that_start_at_once_all_succeed(empty):
    def migrate(_):
        return run_command("migrate", data_dir=empty.data_dir, database_url=empty.database_url or "")

    with ThreadPoolExecutor(3) as pool:
        results = list(pool.map(migrate, range(3)))

    assert [(result.returncode, result.stderr) for result in results] == [(0, "")] * 3


def test_a_database_from_a_newer_version_is_refused(empty):
    with closing(open_database(empty)) as database, database.write() as session:
        session.execute(text("UPDATE alembic_version SET version_num = '9999'"))

    with pytest.raises(SetupError, match="newer"):
        open_database(empty)


def test_a_plan_in_a_newer_format_is_refused(sqlite_api):
    path = sqlite_api.solved(small_round())
    assert sqlite_api.viewer.get(f"{path}/schedule").json()["format_version"] == 1
    with sqlite_api.database.write() as session:
        session.execute(text("UPDATE plans SET format_version = 2"))

    reply = sqlite_api.viewer.get(f"{path}/schedule")

    assert (reply.status_code, "newer" in reply.json()["detail"]) == (409, True)
