import pytest

from tests.service.calendar_office import CalendarOffice


@pytest.fixture
def agency(sqlite_api, monkeypatch):
    return CalendarOffice(sqlite_api, monkeypatch)
