"""Edits a stored round behind the API's back."""

from app.rounds import events as bookings
from app.rounds import rounds


def save_requests(session, row, requests):
    """Makes these the requests of the round's next version, and leaves its plan as it is."""
    old = {request.id: request for request in rounds.load_round(session, row=row).requests}
    row.version, row.request_count, row.stamp = row.version + 1, len(requests), f"edited at {row.version}"
    bookings.save_requests(session, row=row, old=old, new={request.id: request for request in requests})
