"""What the in-process API and the running service share: a client for each role."""

import time
from functools import cached_property
from typing import get_args

from app.accounts.keys import create_key
from app.notices.outbox import telling_of_change
from app.platform.callers import Role
from app.rounds.context import Rounds

PASSWORD = "three vans and a depot"


def wait_for(condition, timeout_s=120):
    """The condition's first true value."""
    deadline = time.monotonic() + timeout_s
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return value


class Clients:
    """Has a client for each role of a key, and `anonymous`, and their secrets in `keys`."""

    @cached_property
    def rounds(self):
        """As another process would open them."""
        return Rounds(self.settings, telling_of_change)

    def sign_in(self):
        with self.database.write() as session:
            self.keys = {role: create_key(session, role=role) for role in get_args(Role)}
        self.anonymous = self.client()
        for role, key in self.keys.items():
            setattr(self, role, self.client(key))

    def user(self, role, email=None, **more):
        """A client that holds the session of a new user, whose id is its `id`."""
        body = {"email": email or f"{role}@example.org", "role": role} | more
        added, client = self.admin.post("/v1/users", json=body).json(), self.client()
        accepted = client.post("/v1/password", json={"token": token_of(added["link"]), "password": PASSWORD})
        client.id = accepted.json()["key_id"]
        return client

    def rider(self, rider_id):
        """A client that holds a token for this rider."""
        return self.client(self.rider_app.post(f"/v1/riders/{rider_id}/tokens").json()["token"])

    def driver(self, path, vehicle):
        """A client that holds a token for this vehicle of the round."""
        return self.client(self.dispatcher.post(f"{path}/vehicles/{vehicle}/tokens").json()["token"])

    def post(self, document, **query):
        """Stores a round and returns its path."""
        reply = self.dispatcher.post("/v1/rounds", json=document, params=query)
        assert reply.status_code == 201, reply.text
        return reply.headers["Location"]

    def status(self, path):
        reply = self.viewer.get(f"{path}/status")
        assert reply.status_code == 200, reply.text
        return reply.json()


def bearer(key):
    return {"Authorization": f"Bearer {key}"} if key else {}


def token_of(link):
    return link.strip().rpartition("/")[2]
