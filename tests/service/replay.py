"""Holds a round's log against its stored Day."""

from sqlalchemy import select

from app.log.tables import ChangeRow
from app.platform.settings import Settings
from app.rounds import effects, rounds
from app.rounds.days import read_day
from app.rounds.road_cache import roads_as_stored
from solver.dispatch.effects import Image, baseline
from solver.model.day import with_parts

PARTS = ("requests", "events", "timetables")


def replayed(packed):
    """What a Day is made of, by the effects alone."""
    day = dict.fromkeys(PARTS, {})  # noqa: RUF024
    for effect in map(effects.unpack, packed):
        for part in PARTS:
            after = {key: None if new == Image() else new for key, (_, new) in getattr(effect, part).items()}
            day[part] = with_parts(day[part], after)
        day["standing"] = effect.standing[1]
        day["settings"] = effect.settings[1] if effect.settings else day["settings"]
    return day


def assert_log_gives_day(database, round_id):
    with database.read() as session:
        row = rounds.find_round(session, round_id=round_id)
        logged = select(ChangeRow.effect).filter_by(round_id=round_id).where(ChangeRow.effect.is_not(None))
        stored = read_day(session, row, roads_as_stored(session, settings=Settings(), row=row))
        assert replayed(session.scalars(logged.order_by(ChangeRow.id))) == replayed(
            [effects.pack(baseline(stored))]
        )
