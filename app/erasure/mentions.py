"""Kept replies and remembered upload choices, which may repeat anything that was sent about a rider."""

import json
import re
from collections.abc import Iterator
from http import HTTPStatus

from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session

from app.directory.rider import Rider
from app.imports.upload_choices import UploadChoicesRow
from app.platform.batches import batches
from app.platform.http.replies import ReplyRow
from app.platform.words import searchable, words

_SHORTEST_PHONE = 7


def erase_replies(session: Session, *, rider_id: str, rider: Rider | None) -> None:
    """Their keys stay taken, so that a call that is sent again cannot bring the rider back."""
    quoted = json.dumps(rider_id, ensure_ascii=False)
    kept = select(ReplyRow.digest, ReplyRow.round_id, ReplyRow.body)
    telling = []
    for digest, round_id, body in session.execute(kept):
        text = (body or b"").decode()
        # In a round, a request or a vehicle may have the same id.
        if (f'"rider_id":{quoted}' if round_id else quoted) in text or (rider and _tells_of(rider, text)):
            telling.append(digest)
    blank = update(ReplyRow).values(status=HTTPStatus.GONE.value, headers={}, body=None)
    for batch in batches(telling):
        session.execute(blank.where(ReplyRow.digest.in_(batch)))


def erase_upload_choices(session: Session, *, rider_id: str, rider: Rider | None) -> None:
    """Each goes whole: a filter that had lost one value would pick other rows than were chosen."""
    name = set(words(rider.name)) if rider else set()

    def is_theirs(text: str) -> bool:
        part_of_name = set() < set(words(text)) <= name
        return text == rider_id or part_of_name or bool(rider and _tells_of(rider, text))

    for digest, profile in session.execute(select(UploadChoicesRow.digest, UploadChoicesRow.profile)).all():
        if any(map(is_theirs, _texts([choice for field, choice in profile.items() if field != "columns"]))):
            session.execute(delete(UploadChoicesRow).filter_by(digest=digest))


def _tells_of(rider: Rider, text: str) -> bool:
    """Does it hold their name, in any order and spelling, or their phone, email, notes or home?"""
    found, home = words(text), rider.home
    # A single word, such as "Home", would be found in everyone's.
    phrases = [phrase for phrase in (rider.notes, home and home.label) if phrase and len(words(phrase)) > 1]
    phone = re.findall("[0-9]", rider.phone or "")[-_SHORTEST_PHONE:]
    return (
        set() < set(words(rider.name)) <= set(found)
        or bool(rider.email and rider.email in text.lower())
        or any(f"{searchable(phrase)} " in f" {' '.join(found)} " for phrase in phrases)
        or (len(phone) == _SHORTEST_PHONE and bool(re.search("[ ./-]?".join(phone) + r"\b", text)))
        or bool(home and re.search(rf"\b{re.escape(str(abs(home.lat)))}\b", text) and str(home.lon) in text)
    )


def _texts(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list | tuple):
        for part in value.items() if isinstance(value, dict) else value:
            yield from _texts(part)
