"""One message of a catalog, with the accelerator, tags and plurals that it may hold."""

import re
from collections.abc import Callable, Iterator
from functools import partial

from shalt.documents import accelerators, icu
from shalt.documents.job import Job
from shalt.documents.segments import Kind, Mark, Part, Segment, merged, unpaired, words_of, written
from shalt.formats import placeholders
from shalt.structures.errors import LimitError, ShaltError

Later = Callable[[], list[Part]]

_TOKEN = re.compile(
    r"(?P<tag><(?P<closes>/)?(?P<name>\w[\w:-]*)(?:\s[^<>]{0,500})?(?<!/)>)|(?P<br><br\s*/>)"
    r"|\$t\([^()]{1,200}\)|@(?:\.\w+)?:[\w.]*\w|(?P<icu>#|''|'[{}][^']*')",
    re.ASCII,
)
_OPAQUE = re.compile(r"<(code|kbd|samp|tt|command|filename|literal|option)>([^<>]{1,500})</\1>")
_WRAPPED = re.compile(r"(?<=[^\n]{40}[\w,]) ?\n(?: {8,}|\t*)(?=[a-z])", re.ASCII)
_APOSTROPHE = re.compile(r"'(?=[{}#']|$)")
_HOLE = "\ufffc"


class Message:
    """With `singular`, it is worded for a count of one."""

    def __init__(
        self, job: Job, parts: list[Part], *, numbered: bool = False, singular: bool = False
    ) -> None:
        self._job, self._numbered, self._key = job, numbered, ""
        self._segments: list[Segment] = []
        self._own: dict[Mark, Later] = {}
        self._is_sound = True
        self._text = "".join(part if isinstance(part, str) else _HOLE for part in parts)
        self._units: list[Part] = [
            unit for part in parts for unit in (part if isinstance(part, str) else [part])
        ]
        if not singular and job.remembers(self._text):
            self._later = self._added(parts, singular=False)
        elif icu.has_selector(self._text):
            self._later = self._icu()
        else:
            parts, self._key = accelerators.extract(self._marked(parts))
            self._later = self._added(self._counted(parts) if singular else parts, singular)

    @property
    def from_memory(self) -> bool:
        """Whether it is exactly what the user taught, or has no words to translate."""
        worded = (each for each in self._segments if any(map(str.isalpha, words_of(each.parts))))
        return not self._key and all(segment.from_memory for segment in worded)

    def parts(self) -> list[Part] | None:
        """The translation; None if any of it is withheld."""
        if not self._is_sound or any(segment.is_withheld for segment in self._segments):
            return None
        parts = self._later()
        if self._key:
            parts = accelerators.restore(parts, self._key, self._job.to)
        return merged(self._expanded(parts))

    def text(self) -> str:
        return written(self.parts() or ())

    def _added(self, parts: list[Part], singular: bool) -> Later:
        segment = self._job.add(parts, numbered=self._numbered and not singular, singular=singular)
        self._segments.append(segment)
        return lambda: segment.translation

    def _expanded(self, parts: list[Part]) -> Iterator[Part]:
        """With the marks that were made from the message's own text as text again."""
        for part in parts:
            if isinstance(part, Mark) and part in self._own:
                yield from self._expanded(self._own[part]())
            else:
                yield part

    def _mark(self, mark: Mark) -> Mark:
        self._own[mark] = lambda: [mark.raw]
        return mark

    def _marked(self, parts: list[Part], is_icu: bool = False, count: str = "") -> list[Part]:
        """`count` is what stands in for `#` in the branch of a plural."""
        marked: list[Part] = []
        for part in merged(parts):
            marked += self._tokens(part, is_icu, count) if isinstance(part, str) else [part]
        # A lone <name> is a word, which the translator protects by itself.
        alone = {mark for mark in unpaired(marked) if mark in self._own}
        return merged(
            each.raw if isinstance(each, Mark) and each in alone else each for each in marked
        )

    def _tokens(self, text: str, is_icu: bool, count: str) -> Iterator[Part]:
        text, done = _WRAPPED.sub(" ", text), 0
        while found := _TOKEN.search(text, done):
            found = _OPAQUE.match(text, found.start()) or found
            yield text[done : found.start()]
            raw, done = found[0], found.end()
            if found.re is _OPAQUE:
                yield self._mark(Mark(Kind.WORD, raw, spellings=(f"`{found[2]}`", found[2])))
            elif found["br"] or found["name"] == "br":
                yield self._mark(Mark(Kind.BREAK, raw))
            elif found["tag"]:
                kind = Kind.CLOSE if found["closes"] else Kind.OPEN
                yield self._mark(Mark(kind, raw, found["name"]))
            elif raw == "#" and count:
                yield self._mark(Mark(Kind.WORD, raw, stand_in=count))
            elif raw == "#" or (found["icu"] and not is_icu):
                yield raw
            else:
                yield "'" if raw == "''" else self._mark(Mark(Kind.WORD, raw))
        yield text[done:]

    def _counted(self, parts: list[Part]) -> list[Part]:
        """With 1 standing in for the count. Among others filled by position, it might move."""
        for index, part in enumerate(parts):
            for found in placeholders.PLACEHOLDER.finditer(part if isinstance(part, str) else ""):
                may_move = len(placeholders.unnumbered(self._text)) < 2
                if placeholders.stands_for_number(found[0]) and may_move:
                    count = self._mark(Mark(Kind.WORD, found[0], stand_in="1"))
                    before, after = found.string[: found.start()], found.string[found.end() :]
                    return [*parts[:index], before, count, after, *parts[index + 1 :]]
        return parts

    def _icu(self) -> Later:
        try:
            return self._pattern(icu.parse(self._text), [], [], "")
        except LimitError:
            raise
        except ShaltError as error:
            self._job.warn(str(error), self._text)
            self._is_sound = False
            return list

    def _pattern(
        self, pattern: icu.Pattern, before: list[Part], after: list[Part], count: str
    ) -> Later:
        """The words round a lone selector go into each branch, which is then a whole sentence."""
        units = self._units
        if len(pattern.selectors) == 1:
            selector = pattern.selectors[0]
            left = before + units[pattern.at : selector.at]
            right = units[selector.to : pattern.to] + after
            if selector.kind == "select" or "#" not in left + right:
                return self._selector(selector, left, right, count)
        parts, done = list(before), pattern.at
        for selector in pattern.selectors:
            mark = Mark(Kind.WORD, self._text[selector.at : selector.to])
            parts += [*units[done : selector.at], mark]
            self._own[mark], done = self._selector(selector, [], [], count), selector.to
        parts = self._marked(parts + units[done : pattern.to] + after, True, count)
        later = self._added(self._counted(parts) if count == "1" else parts, count == "1")
        return lambda: [_APOSTROPHE.sub("''", p) if isinstance(p, str) else p for p in later()]

    def _selector(
        self, selector: icu.Selector, before: list[Part], after: list[Part], count: str
    ) -> Later:
        branches = {}
        for key, pattern in icu.branches_for(selector, self._job.to).items():
            if selector.kind != "select":
                count = "1" if key in ("one", "=1") and self._job.to == "en" else "{count}"
            branches[key] = self._pattern(pattern, before, after, count)
        return partial(_selector_parts, selector.head, branches)


def _selector_parts(head: str, branches: dict[str, Later]) -> list[Part]:
    parts: list[Part] = [head]
    for key, later in branches.items():
        parts += [f" {key} {{", *later(), "}"]
    return [*parts, "}"]
