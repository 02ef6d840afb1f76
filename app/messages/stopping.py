"""The link in each email by which its rider stops them, without signing in."""

import secrets

from fastapi.responses import HTMLResponse
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.directory.riders import read_riders
from app.log.changes import Author
from app.messages.tables import StopLinkRow
from app.orders.revisions import Reviser
from app.platform.batches import insert_missing
from app.platform.http.access import ANYONE
from app.platform.http.dependencies import ThisCall
from app.platform.http.routing import v1_router
from app.platform.settings import Settings
from app.riders.service import change_rider
from app.rounds.dependencies import rounds_of

router = v1_router("messages")
_PAGE = """<!doctype html><html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1"><title>Emails about your rides</title>
<main>{}</main></html>"""
_ASK = """<h1>Stop emails about your rides?</h1><p lang="es">¿Dejar de recibir correos sobre sus viajes?</p>
<form method="post"><button>Stop emails / <span lang="es">Dejar de recibirlos</span></button></form>"""
_DONE = """<h1>You will get no more emails. Your rides stay booked.</h1>
<p lang="es">No recibirá más correos. Sus viajes siguen reservados.</p>"""
_UNKNOWN = """<h1>This link does not work. Please tell the office.</h1>
<p lang="es">Este enlace no funciona. Avise a la oficina.</p>"""


def link(session: Session, settings: Settings, *, rider_id: str) -> str | None:
    """None unless the service knows its own address."""
    if not settings.public_url:
        return None
    insert_missing(session, StopLinkRow, [{"rider_id": rider_id, "secret": secrets.token_urlsafe(16)}])
    secret = session.get_one(StopLinkRow, rider_id).secret
    return f"{settings.public_url.rstrip('/')}/v1/messages/stop/{secret}"


@router.get("/messages/stop/{secret}", dependencies=[ANYONE], response_class=HTMLResponse)
def ask_to_stop_emails(secret: str) -> str:
    """The page behind an email's link. It changes nothing, since mail scanners open links."""
    return _PAGE.format(_ASK)


@router.post("/messages/stop/{secret}", dependencies=[ANYONE], response_class=HTMLResponse)
def stop_emails(secret: str, call: ThisCall) -> str:
    """Sets the rider's `notify_by` to `none`. A mail program's own button posts here too (RFC 8058)."""
    rider_ids = call.session.scalars(select(StopLinkRow.rider_id).filter_by(secret=secret)).all()
    for rider in read_riders(call.session, rider_ids, lock=True).values():
        change_rider(Reviser(call.session, rounds_of(call), Author("rider")), rider, {"notify_by": "none"})
    return _PAGE.format(_DONE if rider_ids else _UNKNOWN)
