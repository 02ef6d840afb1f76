"""What an agency's server hears from the in-process API."""

from contextlib import contextmanager

from app.messages.sending import RiderSender
from app.notices.sender import Sender
from tests.service.receiver import receiving, subscribe


def send(api):
    """Tries whatever is due."""
    sender = Sender(api.settings, api.database, RiderSender(api.settings, api.database))
    sender.send_due_messages()
    for thread in sender._threads.values():
        thread.join()


@contextmanager
def listening(api):
    """Gives a function that delivers what waits, and returns the type, request and rider of each pickup."""
    with receiving() as receiver:
        receiver.secret = subscribe(api, receiver.url)

        def news():
            receiver.accepted.clear()
            send(api)
            pickups = (message for message in receiver.accepted if message["type"].startswith("pickup."))
            return [(each["type"], each["data"]["request"], each["data"]["rider_id"]) for each in pickups]

        yield news
