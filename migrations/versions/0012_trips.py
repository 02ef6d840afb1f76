"""One stored form of a Day.

Each round's requests and past are set aside as documents, from which `app.upgrade.rounds` stores it anew.
"""

import json
from importlib.resources import files
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0012"
down_revision = "0011"

SERIAL = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
Json = dict[str, Any]
_PAST = ("now", "under_way", "out_of_service")
_ACTIVITY = ("sets_off", "arrival", "time", "service", "reported", "may_board")


def upgrade() -> None:
    op.add_column("plans", sa.Column("stale", sa.Boolean(), nullable=False, server_default=sa.false()))
    op.execute("UPDATE plans SET stale = round_version <> (SELECT version FROM rounds WHERE id = round_id)")
    _set_rounds_aside()
    for table in ("events", "timetables", "records"):
        op.execute(f"DELETE FROM {table}")

    op.drop_index("ix_events_round_id_version", "events")
    for table, column in [
        ("events", "version"),
        ("plans", "round_version"),
        ("records", "version"),
        ("rounds", "latest"),
    ]:
        op.execute(f"ALTER TABLE {table} DROP COLUMN {column}")  # Copying `rounds` would empty its children.
    for table in ("rounds", "records"):
        op.execute(f"ALTER TABLE {table} RENAME COLUMN stamp TO token")
    op.execute("ALTER TABLE timetables RENAME COLUMN version TO change_id")
    with op.batch_alter_table("timetables") as timetables:
        timetables.alter_column("change_id", type_=SERIAL)
    op.add_column("rounds", sa.Column("last_change", SERIAL, nullable=False, server_default="0"))
    op.add_column("rounds", sa.Column("out_of_service", sa.JSON(), nullable=False, server_default="[]"))
    op.add_column("runs", sa.Column("ordered_by", sa.Text(), nullable=True))
    for table in ("events", "places", "webhook_pickups", "former_vehicles"):
        with op.batch_alter_table(table) as child:
            child.drop_constraint(op.f(f"fk_{table}_requests"), type_="foreignkey")
            child.create_foreign_key(
                op.f(f"fk_{table}_rounds"), "rounds", ["round_id"], ["id"], ondelete="CASCADE"
            )
    op.drop_table("assignments")
    op.drop_table("requests")


def _set_rounds_aside() -> None:
    aside = op.create_table(
        "rounds_to_upgrade",
        sa.Column("round_id", sa.Text(), sa.ForeignKey("rounds.id", ondelete="CASCADE"), primary_key=True),
        sa.Column("parts", sa.JSON(), nullable=False),
    )
    connection = op.get_bind()
    rounds = sa.table(
        "rounds",
        sa.column("id"),
        sa.column("timezone"),
        sa.column("document", sa.JSON),
        sa.column("latest", sa.JSON),
    )

    def documents(table: str, round_id: str) -> list[Json]:
        query = sa.text(f"SELECT document FROM {table} WHERE round_id = :round ORDER BY position")
        return list(connection.scalars(query.columns(document=sa.JSON), {"round": round_id}))

    of_vehicles = sa.text(
        "SELECT vehicle, document, route FROM timetables WHERE round_id = :round ORDER BY position"
    )
    for round_id in connection.scalars(sa.select(rounds.c.id)).all():
        own = rounds.c.id == round_id
        document, latest = connection.execute(sa.select(rounds.c.document, rounds.c.latest).where(own)).one()
        parts = {name: document.pop(name) for name in _PAST if name in document}
        if latest is not None:  # Its past is in its timetables, and its time in its row.
            found = connection.execute(of_vehicles, {"round": round_id}).all()
            parts = {
                "out_of_service": latest["out_of_service"],
                "timetables": {vehicle: _image(json.loads(timetable)) for vehicle, timetable, _ in found},
                "routes": [json.loads(route) for _, _, route in found if route],
            }
        parts |= {table: documents(table, round_id) for table in ("requests", "events")}
        connection.execute(aside.insert().values(round_id=round_id, parts=parts))
        document["timezone"] = _iana_name(document["timezone"])
        connection.execute(
            rounds.update().where(own).values(document=document, timezone=document["timezone"])
        )
    templates = sa.table("templates", sa.column("name"), sa.column("document", sa.JSON))
    for name, document in connection.execute(sa.select(templates)).all():
        document["timezone"] = _iana_name(document["timezone"])
        connection.execute(templates.update().where(templates.c.name == name).values(document=document))


def _image(timetable: Json) -> str:
    """As text, since its time may be −∞, which JSON columns refuse."""
    activities = [
        [a["kind"], a["request"], *a["place"], *(a[name] for name in _ACTIVITY)]
        for a in (*timetable["past"], *timetable["ahead"])
    ]
    return json.dumps([activities, len(timetable["past"]), timetable["now"]])


def _iana_name(zone: str) -> str:
    """Zones were read from the system's files, which have other names too, such as `localtime`."""
    known = files("tzdata").joinpath("zones").read_text().split()
    target = str(Path("/usr/share/zoneinfo", zone).resolve()).rpartition("zoneinfo/")[2]
    names = (name.removeprefix("posix/").removeprefix("right/") for name in (zone, target))
    return next((name for name in names if name in known), "UTC")
