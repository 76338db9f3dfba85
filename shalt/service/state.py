"""What one worker holds. All that changes is in the database."""

from collections.abc import Sequence
from pathlib import PurePosixPath
from typing import Annotated, NamedTuple

from fastapi import Depends, Request
from starlette.datastructures import UploadFile

from shalt import documents
from shalt.curation.base import KnowledgeBase
from shalt.curation.casebase import CaseBase
from shalt.languages import LANGUAGES, language_code
from shalt.service.downloads import Downloads
from shalt.service.settings import Settings
from shalt.service.shelf import Shelf
from shalt.structures.errors import ShaltError
from shalt.structures.records import Translation
from shalt.translator import Translator

EXTENSIONS = [f".{ending}" for endings in documents.EXTENSIONS.values() for ending in endings]
LANGUAGE_NAMES = dict(zip(LANGUAGES, ("English", "Japanese"), strict=True))


class TranslatedFile(NamedTuple):
    filename: str
    download: str
    summary: documents.Summary


class Service:
    def __init__(self, settings: Settings) -> None:
        db, kb, domain = settings.db, settings.kb, settings.domain
        self.settings = settings
        self.translator = Translator(
            db, settings.glossary, kb=kb, domain=domain, style=settings.style
        )
        self.cases = CaseBase(db, kb=kb, domain=domain)
        self.knowledge = KnowledgeBase(db, kb, domain)
        self.store = self.translator._workspace.store
        self.downloads = Downloads(self.store, settings.keep_files)
        self.glossaries = Shelf(self.store, "deepl-glossary")

    def warm_up(self) -> None:
        for to in LANGUAGES:
            self.translator._warm_up(to)

    def direction(self, source: str | None, target: str) -> tuple[str | None, str] | None:
        """The codes of two language tags; None for a pair whose text is to be echoed."""
        try:
            return language_code(source) if source else None, language_code(target)
        except ShaltError:
            if self.settings.echo_unsupported:
                return None
            raise

    def translate(
        self, texts: Sequence[str], settings: documents.Settings, markup: str = ""
    ) -> list[Translation]:
        """With `markup`, each text is a fragment of html or of xml."""
        translator = self.translator
        if markup:
            done = (documents.translate_fragment(translator, t, settings, markup) for t in texts)
            return [Translation(text, 0.0, summary.warnings) for text, summary in done]
        return translator.translate_many(
            texts, settings.to, settings.source, style=settings.style, glossary=settings.glossary
        )

    def translate_file(self, file: UploadFile, settings: documents.Settings) -> TranslatedFile:
        given = "".join(filter(str.isprintable, file.filename or "")).replace("\\", "/")
        path = PurePosixPath(PurePosixPath(given).name[-150:])
        if documents.format_of(path.name) is None:
            raise ShaltError(f"{path.name!r}: the extension must be one of {' '.join(EXTENSIONS)}")
        data, summary = documents.translate_document(
            self.translator, file.file.read(), path.name, settings
        )
        filename = f"{path.stem}.{settings.to}{'.po' if path.suffix == '.pot' else path.suffix}"
        return TranslatedFile(filename, self.downloads.add(filename, data), summary)


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


Served = Annotated[Service, Depends(_service)]
