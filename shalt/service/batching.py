"""Translates the short requests that wait together as one batch, which takes much less time."""

import asyncio
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from shalt.documents import Settings, translate_fragment
from shalt.structures.records import Translation
from shalt.translator import Translator

SHORT = 1000
"""In characters. A longer request is a batch by itself, and no sentence waits behind it."""


class Order(NamedTuple):
    texts: Sequence[str]
    settings: Settings
    markup: str = ""
    """With html or xml, each text is a fragment of that."""
    document: bool = False
    verify: bool = False

    @property
    def kind(self) -> Hashable:
        """Orders of one kind may share a batch."""
        to, source, style = self.settings.to, self.settings.source, self.settings.style or {}
        own = id(self) if self.markup or self.document else None
        return to, source, tuple(style.items()), repr(self.settings.glossary), self.verify, own


_Waiting = tuple[Order, asyncio.Future[list[Translation]]]


class Batcher:
    """A batch starts when the last one ends, so a lone request waits for nothing."""

    def __init__(self, translator: Translator) -> None:
        self._translator, self._long = translator, asyncio.Semaphore(2)
        self._waiting: dict[Hashable, list[_Waiting]] = {}
        self._work: asyncio.Task[None] | None = None

    async def translate(self, order: Order) -> list[Translation]:
        if sum(len(text) + 1 for text in order.texts) > SHORT:
            async with self._long:
                return await asyncio.to_thread(self._translated, order)
        result = asyncio.Future[list[Translation]]()
        self._waiting.setdefault(order.kind, []).append((order, result))
        if self._work is None or self._work.done():
            self._work = asyncio.create_task(self._run())
        return await asyncio.shield(result)

    async def _run(self) -> None:
        while self._waiting:
            await self._answer(self._waiting.pop(next(iter(self._waiting))))

    async def _answer(self, batch: list[_Waiting]) -> None:
        joined = batch[0][0]._replace(texts=[text for order, _ in batch for text in order.texts])
        try:
            done = iter(await asyncio.to_thread(self._translated, joined))
        except Exception as error:
            if len(batch) == 1:
                return batch[0][1].set_exception(error)
            for each in batch:  # The fault of one is not that of the others.
                await self._answer([each])
            return
        for order, result in batch:
            result.set_result([next(done) for _ in order.texts])

    def _translated(self, order: Order) -> list[Translation]:
        translator, (texts, settings, markup, document, verify) = self._translator, order
        if markup:
            done = (translate_fragment(translator, text, settings, markup) for text in texts)
            return [Translation(text, 0.0, summary.warnings) for text, summary in done]
        return translator.translate_many(
            texts,
            settings.to,
            settings.source,
            style=settings.style,
            glossary=settings.glossary,
            document=document,
            verify=verify,
        )
