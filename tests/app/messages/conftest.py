from datetime import timedelta

import pytest

from app.messages.queueing import Lookout
from tests.service.agency import ok
from tests.service.listening import send
from tests.service.providers import mail_server, text_provider
from tests.service.trip_office import TripOffice


class TextingOffice(TripOffice):
    """Its rider u1 has a phone, and its texts go to the stand-in."""

    def __init__(self, api, monkeypatch, provider):
        super().__init__(api, monkeypatch)
        self.provider, self.lookout = provider, Lookout(api.database)
        self.set_senders()

    def set_senders(self, **fields):
        senders = {"agency_name": "Valley Transit", "text": self.provider.sender} | fields
        return ok(self.desk.put("/v1/messages/senders", json=senders))

    def wait(self, minutes):
        self.now += timedelta(minutes=minutes)

    def texts(self, minutes=4):
        """The lines of each text that goes out within those minutes, without its first and its last."""
        self.provider.texts.clear()
        self.lookout.look()
        self.wait(minutes)
        send(self.api)
        return [text["Body"].splitlines()[1:-1] for text in self.provider.texts]

    def unreached(self):
        items = self.items("/v1/messages/unreached")
        return [(item["rider_id"], each["kind"], each["cause"]) for item in items for each in item["missed"]]


@pytest.fixture
def make_office(make_api, monkeypatch):
    with text_provider() as provider:
        yield lambda kind="sqlite", **settings: TextingOffice(
            make_api(kind, **settings), monkeypatch, provider
        )


@pytest.fixture
def office(make_office):
    return make_office()


@pytest.fixture
def postgres_office(make_office):
    return make_office("postgres")


@pytest.fixture
def mailbox():
    with mail_server() as mailbox:
        yield mailbox
