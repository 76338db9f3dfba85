"""Named JSON objects in the user's database, where every worker and server sees them.

They are no knowledge: a change outdates neither a translator nor the editor's drafts.
"""

import json
from collections.abc import Callable
from typing import Any

import sqlalchemy as sa

from shalt.memory.models import Document
from shalt.memory.store import Store

Data = dict[str, Any]


class Shelf:
    def __init__(self, store: Store, kind: str) -> None:
        self._store, self._kind = store, kind

    def names(self) -> list[str]:
        query = sa.select(Document.name).where(Document.kind == self._kind)
        with self._store.database.reading() as session:
            return list(session.scalars(query)) if session else []

    def all(self) -> dict[str, Data]:
        return {name: json.loads(text) for name, text in self._store.documents(self._kind).items()}

    def get(self, name: str) -> Data | None:
        if not name.isprintable():
            return None
        with self._store.database.reading() as session:
            found = session.get(Document, (self._kind, name)) if session else None
            return json.loads(found.text) if found else None

    def put(self, name: str, data: Data) -> None:
        text = json.dumps(data, ensure_ascii=False)
        with self._store.database.writing(is_knowledge=False) as session:
            last = sa.select(sa.func.max(Document.position)).where(Document.kind == self._kind)
            position = (session.scalar(last) or 0) + 1
            session.add(Document(kind=self._kind, name=name, position=position, text=text))

    def change(self, name: str, edit: Callable[[Data], object]) -> None:
        """In one transaction, so that two changes at once both count."""
        with self._store.database.writing(is_knowledge=False) as session:
            if found := session.get(Document, (self._kind, name)):
                edit(data := json.loads(found.text))
                found.text = json.dumps(data, ensure_ascii=False)

    def remove(self, name: str) -> None:
        with self._store.database.writing(is_knowledge=False) as session:
            session.execute(sa.delete(Document).filter_by(kind=self._kind, name=name))
