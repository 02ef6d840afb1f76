import pytest

from tests.service.roster_office import RosterOffice


@pytest.fixture
def office(sqlite_api, monkeypatch):
    return RosterOffice(sqlite_api, monkeypatch)
