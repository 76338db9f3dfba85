"""What one worker holds. All that changes is in the database."""

import codecs
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Annotated, NamedTuple

from fastapi import Depends, Request
from starlette.datastructures import UploadFile

from shalt import documents
from shalt.curation.base import KnowledgeBase
from shalt.curation.casebase import CaseBase
from shalt.languages import LANGUAGES, language_code, other_language
from shalt.service.batching import Batcher
from shalt.service.downloads import Downloads
from shalt.service.editor.work import Editor
from shalt.service.precedents import Precedents
from shalt.service.settings import Settings
from shalt.service.shelf import Shelf
from shalt.structures.errors import ShaltError
from shalt.translator import Translator

EXTENSIONS = [f".{ending}" for endings in documents.EXTENSIONS.values() for ending in endings]
LANGUAGE_NAMES = dict(zip(LANGUAGES, ("English", "Japanese"), strict=True))


class TranslatedFile(NamedTuple):
    filename: str
    to: str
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
        self.store = self.translator.workspace.store
        self.downloads = Downloads(self.store, settings.keep_files)
        self.glossaries = Shelf(self.store, "deepl-glossary")
        self.batcher, self.editor = Batcher(self.translator), Editor(self.translator)
        self.precedents = Precedents(self.translator)

    def warm_up(self) -> None:
        for to in LANGUAGES:
            self.translator.warm_up(to)

    def direction(self, source: str | None, target: str) -> tuple[str | None, str] | None:
        """The codes of two language tags; None for a pair whose text is to be echoed."""
        try:
            return language_code(source) if source else None, language_code(target)
        except ShaltError:
            if self.settings.echo_unsupported:
                return None
            raise

    def translate_file(self, file: UploadFile, settings: documents.Settings) -> TranslatedFile:
        """With an empty `to`, it goes into the language that it is not in."""
        name, data, format, to = uploaded(file, settings.to)
        data, summary = documents.translate_document(
            self.translator, data, name, replace(settings, to=to), format
        )
        filename = translated_name(name, to)
        return TranslatedFile(filename, to, self.downloads.add(filename, data), summary)


def name_of(file: UploadFile) -> str:
    given = "".join(filter(str.isprintable, file.filename or "")).replace("\\", "/")
    return PurePosixPath(given).name[-150:] or "the file"


def uploaded(
    file: UploadFile, to: str | None, format: str | None = None
) -> tuple[str, bytes, str, str]:
    """Its name, content and format, and the language to translate it into."""
    name, data = name_of(file), file.file.read()
    if not (format := format or documents.format_of(name, data)):
        if name.lower().endswith(tuple(EXTENSIONS)):
            raise ShaltError(f"{name}: its content shows no format that Shalt translates")
        raise ShaltError(f"{name!r}: the extension must be one of {' '.join(EXTENSIONS)}")
    if not data.removeprefix(codecs.BOM_UTF8).strip():
        raise ShaltError(f"{name}: the file is empty")
    return name, data, format, to or other_language(documents.language_of(data, name, format))


def translated_name(name: str, to: str) -> str:
    path = PurePosixPath(name)
    return f"{path.stem}.{to}{'.po' if path.suffix == '.pot' else path.suffix}"


async def served(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


Served = Annotated[Service, Depends(served)]
