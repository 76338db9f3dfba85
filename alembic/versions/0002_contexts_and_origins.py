"""A pair has a context and any number of origins, and its keys tell apart all that differs."""

import hashlib
import unicodedata

import sqlalchemy as sa

from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("cases", sa.Column("context", sa.Text, nullable=False, server_default=""))
    op.add_column("cases", sa.Column("source", sa.String(2), nullable=False, server_default="en"))
    op.create_table(
        "origins",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("case_id", sa.Integer, sa.ForeignKey("cases.id"), nullable=False, index=True),
        sa.Column("name", sa.Text, nullable=False),
    )
    op.execute("INSERT INTO origins (case_id, name) SELECT id, origin FROM cases ORDER BY id")
    # Not in a batch: copying the table would let SQLite hand out a forgotten case's id again.
    op.execute("ALTER TABLE cases DROP COLUMN origin")
    connection = op.get_bind()
    cases = connection.execute(sa.text("SELECT id, english, japanese, choice FROM cases")).all()
    if cases:
        connection.execute(
            sa.text("UPDATE cases SET english_key = :en, japanese_key = :ja WHERE id = :id"),
            [
                {"id": number, "en": _key(english, choice), "ja": _key(japanese, choice)}
                for number, english, japanese, choice in cases
            ],
        )
    op.execute("UPDATE state SET revision = revision + 1, era = era + 1")


def _key(text: str, choice: str) -> str:
    plain = unicodedata.normalize("NFC", (text + choice.partition("=")[0]).strip())
    return text and hashlib.blake2b(plain.encode(), digest_size=16).hexdigest()
