"""Riders, standing orders, templates and places. The places of stored bookings are taken over."""

import sqlalchemy as sa
from alembic import op

from app.platform.words import searchable

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table("riders", _text("id", primary_key=True), _text("words"), _json("document"))
    op.create_table(
        "standing_orders",
        _text("id", primary_key=True),
        _text("rider_id", _part_of("riders.id"), index=True),
        _text("weekdays"),
        sa.Column("last_day", sa.Date()),
        _json("document"),
    )
    op.create_table("templates", _text("name", primary_key=True), _json("document"))
    op.create_table(
        "template_rounds",
        _text("round_id", _part_of("rounds.id"), primary_key=True),
        _text("template"),
        sa.Column("day", sa.Date(), nullable=False),
        sa.UniqueConstraint("template", "day"),
    )
    op.create_table(
        "order_trips",
        _text("round_id", _part_of("rounds.id"), primary_key=True),
        _text("order_id", _part_of("standing_orders.id"), primary_key=True, index=True),
        _json("requests"),
    )
    places = op.create_table(
        "places",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), primary_key=True),
        _text("kind"),
        _text("words", index=True),
        _text("label"),
        sa.Column("lat", sa.Double(), nullable=False),
        sa.Column("lon", sa.Double(), nullable=False),
        _text("precision"),
        sa.Column("rider_id", sa.Text(), index=True),
        sa.Column("order_id", sa.Text(), _part_of("standing_orders.id"), index=True),
        sa.Column("round_id", sa.Text()),
        sa.Column("request_id", sa.Text()),
        sa.ForeignKeyConstraint(
            ["round_id", "request_id"], ["requests.round_id", "requests.id"], ondelete="CASCADE"
        ),
        sa.CheckConstraint("kind IN ('booking', 'home', 'order', 'correction')", "kind"),
    )
    op.create_table(
        "geocodes",
        _text("digest", primary_key=True),
        _json("places"),
        sa.Column("expires_at", sa.DateTime(timezone=True), nullable=False, index=True),
    )
    op.create_table("upload_choices", _text("digest", primary_key=True), _json("profile"))
    op.create_index("ix_riders_words_id", "riders", ["words", "id"])
    op.create_index("ix_places_round_id_request_id", "places", ["round_id", "request_id"])
    _remember_bookings(places)


def _remember_bookings(places: sa.Table) -> None:
    connection = op.get_bind()
    requests = sa.text("SELECT id, rider_id, document FROM requests WHERE round_id = :round").columns(
        document=sa.JSON()
    )
    for round_id in connection.scalars(sa.text("SELECT id FROM rounds")).all():
        uses = [
            {"kind": "booking", "words": words, "precision": "address"}
            | {name: stop[name] for name in ("label", "lat", "lon")}
            | {"rider_id": rider_id, "round_id": round_id, "request_id": request_id}
            for request_id, rider_id, document in connection.execute(requests, {"round": round_id})
            for stop in (document["pickup"], document["dropoff"])
            if stop.get("lat") is not None and (words := searchable(stop.get("label") or ""))
        ]
        if uses:
            connection.execute(places.insert(), uses)


def _text(name: str, *rules: sa.ForeignKey, primary_key: bool = False, index: bool = False) -> sa.Column[str]:
    return sa.Column(name, sa.Text(), *rules, nullable=False, primary_key=primary_key, index=index)


def _json(name: str) -> sa.Column[object]:
    return sa.Column(name, sa.JSON(), nullable=False)


def _part_of(column: str) -> sa.ForeignKey:
    return sa.ForeignKey(column, ondelete="CASCADE")
