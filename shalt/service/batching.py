"""Translates the short requests that wait together as one batch, which takes much less time."""

import asyncio
import contextlib
import time
from collections.abc import Hashable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from shalt.documents import Settings, translate_fragment
from shalt.structures.records import Translation
from shalt.translator import Translator

SHORT = 1000
"""In characters. A longer request is a batch by itself, and no sentence waits behind it."""
ENOUGH = 16
"""A batch of more requests is hardly faster for each."""
LINGER_SECONDS = 0.05
"""The longest wait for a fuller batch. Nor is it ever longer than the last batch took."""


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
    """Requests wait only under load: a lone one starts its batch at once."""

    def __init__(self, translator: Translator) -> None:
        self._translator, self._long = translator, asyncio.Semaphore(2)
        # With `to_thread`, each batch would have a new context, in which Thinc sets itself up anew.
        self._thread = ThreadPoolExecutor(1)
        self._waiting: dict[Hashable, list[_Waiting]] = {}
        self._work: asyncio.Task[None] | None = None
        self._arrival = asyncio.Event()

    async def translate(self, order: Order) -> list[Translation]:
        if sum(len(text) + 1 for text in order.texts) > SHORT:
            async with self._long:
                return await asyncio.to_thread(self._translated, order)
        result = asyncio.Future[list[Translation]]()
        self._waiting.setdefault(order.kind, []).append((order, result))
        self._arrival.set()
        if self._work is None or self._work.done():
            self._work = asyncio.create_task(self._run())
        return await asyncio.shield(result)

    async def _run(self) -> None:
        while self._waiting:
            batch, start = self._waiting.pop(next(iter(self._waiting))), time.monotonic()
            await self._answer(batch)
            await self._gather(len(batch), time.monotonic() - start)

    async def _gather(self, answered: int, seconds: float) -> None:
        """Gives the clients just answered a moment to ask again, or they would stay two groups."""
        expected = min(self._count() + answered, ENOUGH)
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(min(seconds, LINGER_SECONDS)):
                while expected > 1 and self._count() < expected:
                    self._arrival.clear()
                    await self._arrival.wait()

    def _count(self) -> int:
        return sum(map(len, self._waiting.values()))

    async def _answer(self, batch: list[_Waiting]) -> None:
        joined = batch[0][0]._replace(texts=[text for order, _ in batch for text in order.texts])
        try:
            done = iter(await asyncio.wrap_future(self._thread.submit(self._translated, joined)))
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
