"""The user's pairs, choices, terms and knowledge."""

import uuid

import sqlalchemy as sa

from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    state = op.create_table(
        "state",
        sa.Column("identity", sa.String(32), primary_key=True),
        sa.Column("revision", sa.Integer, nullable=False),
        sa.Column("era", sa.Integer, nullable=False),
    )
    op.bulk_insert(state, [{"identity": uuid.uuid4().hex, "revision": 0, "era": 0}])
    op.create_table(
        "cases",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("english", sa.Text, nullable=False),
        sa.Column("japanese", sa.Text, nullable=False),
        sa.Column("choice", sa.Text, nullable=False),
        sa.Column("origin", sa.Text, nullable=False),
        sa.Column("learned_at", sa.DateTime, nullable=False),
        sa.Column("english_key", sa.String(32), nullable=False, index=True),
        sa.Column("japanese_key", sa.String(32), nullable=False, index=True),
        sa.Column("learner", sa.String(32), nullable=False),
        sa.Column("derived", sa.LargeBinary, nullable=False),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "terms",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("glossary", sa.String(200), nullable=False, index=True),
        sa.Column("english", sa.Text, nullable=False),
        sa.Column("japanese", sa.Text, nullable=False),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "documents",
        sa.Column("kind", sa.String(40), primary_key=True),
        sa.Column("name", sa.String(200), primary_key=True),
        sa.Column("position", sa.Integer, nullable=False),
        sa.Column("text", sa.Text, nullable=False),
    )
