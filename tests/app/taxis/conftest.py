import pytest

from tests.service.zones import ZonedOffice


@pytest.fixture
def agency(api, monkeypatch):
    return ZonedOffice(api, monkeypatch)
