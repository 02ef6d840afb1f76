import pytest
from typer.testing import CliRunner

from app.cli.main import cli


@pytest.fixture
def command(sqlite_api):
    """Runs a command on the in-process API's database."""
    settings = {
        "MICROTRANSIT_DATA_DIR": str(sqlite_api.settings.data_dir),
        "MICROTRANSIT_DATABASE_URL": None,
    }
    return lambda *arguments: CliRunner().invoke(cli, arguments, env=settings)
