"""Opens the user's database, migrates it, and turns its failures into messages."""

import contextlib
import os
import sqlite3
import threading
import weakref
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from sqlalchemy.orm import Session

from shalt.memory.location import is_absent
from shalt.memory.models import SCHEMA, Model, State
from shalt.runtime.resources import shipped
from shalt.structures.errors import ShaltError

WAIT_SECONDS = 600
"""How long a writer waits for another."""
_SETTLING_MILLISECONDS = 200
_MIGRATION_LOCK = 0x5348414C


class Database:
    def __init__(self, location: str | Path) -> None:
        self._location, self._lock = location, threading.Lock()
        self._engine: sa.Engine | None = None
        self._process, self._current = 0, False
        try:
            self._url = _url(location)
        except (sa.exc.ArgumentError, ValueError):
            raise ShaltError("the database URL cannot be read: expected postgresql://...") from None
        self.name = str(location) if isinstance(location, Path) else self._url.render_as_string()

    @contextlib.contextmanager
    def reading(self) -> Iterator[Session | None]:
        """One consistent view; None if nothing has been stored yet."""
        with self._failures():
            if not self._exists():
                yield None
                return
            with self._connect(writes=False) as connection, Session(connection) as session:
                yield session

    def row(self, query: sa.Executable) -> Sequence[Any] | None:
        """As `reading` for one query, which needs no transaction. Every batch asks one."""
        with self._failures():
            if not self._exists():
                return None
            with self._current_engine().connect() as connection:
                return connection.execute(query).one()

    def _exists(self) -> bool:
        if is_absent(self._location):
            self.close()
            return False
        return self._prepare(create=False)

    @contextlib.contextmanager
    def writing(self, *, is_knowledge: bool = True) -> Iterator[Session]:
        """One transaction. Writers take turns, so each sees all that came before it.

        Unless it `is_knowledge`, translators have no need to read the database anew.
        """
        with self._failures():
            if is_absent(self._location):
                self.close()
                Path(self._location).parent.mkdir(parents=True, exist_ok=True)
            self._prepare(create=True)
            with self._connect(writes=True) as connection, Session(connection) as session:
                session.execute(
                    sa.update(State).values(revision=State.revision + int(is_knowledge))
                )
                yield session
                session.commit()
            self._settle()

    def _settle(self) -> None:
        """With SQLite's write-ahead log no reader waits. Emptying it keeps the file whole."""
        with self._connect(writes=False) as connection:
            raw = connection.connection.driver_connection
            if isinstance(raw, sqlite3.Connection):
                raw.execute(f"PRAGMA busy_timeout = {_SETTLING_MILLISECONDS}")
                with contextlib.suppress(sqlite3.OperationalError):  # The next writer will.
                    raw.execute("PRAGMA journal_mode = WAL").close()
                    raw.execute("PRAGMA wal_checkpoint(TRUNCATE)").close()
                raw.execute(f"PRAGMA busy_timeout = {1000 * WAIT_SECONDS}")

    def close(self) -> None:
        with self._lock:
            if self._engine is not None:
                _dispose(self._engine, self._process)
            self._engine, self._current = None, False

    def _current_engine(self) -> sa.Engine:
        if self._process != os.getpid():
            self.close()
        with self._lock:
            if self._engine is None:
                self._engine, self._process = _engine(self._url), os.getpid()
                weakref.finalize(self, _dispose, self._engine, self._process)
            return self._engine

    def _connect(self, writes: bool) -> sa.Connection:
        engine = self._current_engine()
        if engine.name == "sqlite":
            return engine.connect().execution_options(begin="IMMEDIATE" if writes else "DEFERRED")
        level = "READ COMMITTED" if writes else "REPEATABLE READ"
        return engine.connect().execution_options(isolation_level=level)

    def _prepare(self, create: bool) -> bool:
        """Brings the schema up to date, and says whether there is one."""
        if self._current and not create:
            return True
        with self._connect(writes=False) as connection:
            version = self._version(connection)
        if version is None and not create:
            return False
        if version != SCHEMA:
            self._migrate(version)
            self._settle()
        self._current = True
        return True

    def _version(self, connection: sa.Connection) -> str | None:
        tables = set(sa.inspect(connection).get_table_names())
        if "alembic_version" in tables and State.__tablename__ in tables:
            return connection.scalar(sa.text("SELECT version_num FROM alembic_version"))  # type: ignore[no-any-return]
        ours = {"alembic_version", *Model.metadata.tables}
        if tables if connection.engine.name == "sqlite" else tables & ours:
            raise ShaltError(f"{self.name}: not a Shalt database; it was left untouched")
        return None

    def _migrate(self, version: str | None) -> None:
        from alembic.command import upgrade
        from alembic.config import Config
        from alembic.script import ScriptDirectory

        config = Config()
        config.set_main_option("script_location", str(shipped("alembic")).replace("%", "%%"))
        known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
        if version is not None and version not in known:
            cause = f"written by a newer release of Shalt (schema {version}); upgrade Shalt"
            raise ShaltError(f"{self.name}: {cause}. It was left untouched")
        # Alembic keeps its context in a global.
        with _migrating, self._connect(writes=True) as connection, connection.begin():
            if connection.engine.name == "postgresql":
                connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
            config.attributes["connection"] = connection
            upgrade(config, "head")

    @contextlib.contextmanager
    def _failures(self) -> Iterator[None]:
        try:
            yield
        except sa.exc.DBAPIError as error:
            cause = str(error.orig).strip().splitlines()[0]
            if "not a database" in cause or "malformed" in cause:
                cause = f"damaged, or not a database ({cause}); it was left untouched"
            raise ShaltError(f"{self.name}: {cause}") from None
        except OSError as error:
            raise ShaltError(f"{self.name}: {error.strerror}") from None


_migrating = threading.Lock()


def _dispose(engine: sa.Engine, process: int) -> None:
    """The last connection to close removes SQLite's log. A parent's are not a child's to close."""
    engine.dispose(close=process == os.getpid())


def _url(location: str | Path) -> sa.URL:
    if isinstance(location, Path):
        return sa.URL.create("sqlite", database=str(location))
    url = sa.make_url(location)
    if url.drivername.partition("+")[0] not in ("postgres", "postgresql"):
        raise ShaltError(f"unsupported database {url.drivername!r}: use a file or postgresql://")
    return url if "+" in url.drivername else url.set(drivername="postgresql+psycopg")


def _engine(url: sa.URL) -> sa.Engine:
    if url.drivername != "sqlite":
        try:
            return sa.create_engine(
                url, pool_pre_ping=True, connect_args={"client_encoding": "utf8"}
            )
        except (ImportError, sa.exc.NoSuchModuleError):
            raise ShaltError("PostgreSQL needs its driver: pip install 'psycopg[binary]'") from None
    path = Path(url.database or "")
    if not os.access(path.parent, os.W_OK) and not Path(f"{path}-shm").exists():
        # A reader of the log makes files beside it. Where none can be made, nobody is writing.
        url = url.set(database=path.as_uri(), query={"uri": "true", "immutable": "1"})
        return sa.create_engine(url, poolclass=sa.NullPool)
    engine = sa.create_engine(url, connect_args={"timeout": WAIT_SECONDS, "isolation_level": None})

    # Python's sqlite3 would commit each change of schema by itself, and lock too late.
    @sa.event.listens_for(engine, "begin")
    def begin(connection: Any) -> None:
        if kind := connection.get_execution_options().get("begin"):
            connection.exec_driver_sql(f"BEGIN {kind}")

    return engine
