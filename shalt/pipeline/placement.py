"""Puts each pair of tags round the target words that translate the words it wrapped."""

import re
from bisect import bisect_left, bisect_right, insort
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from functools import cached_property

from rapidfuzz.distance import Postfix, Prefix

from shalt.analysis.protection import protected_spans
from shalt.languages import other_language
from shalt.messages import Message
from shalt.messages.flattening import STAND_IN, Flat, Located, Wrap, trimmed
from shalt.messages.model import Part, merged
from shalt.messages.wording import wording
from shalt.structures.records import Span, Translation

_NEAR = 300
"""How many characters away a tag may go from where it is expected."""
_ATOM_WEIGHT = 20
"""In characters. When a phrase is split apart, its code or picture marks the main run."""
_STOPS = ".!?:;。！？：；"
_CLOSING = re.compile(r"[\u3040-\u309f]*[.!?:;,)\]\"'”’。、！？：；）」』…]+")
_ENDING = re.compile(r"(?<=[\u3040-\u309f])[\u3040-\u309f]+(?!\w)")
_OPENING = re.compile(r"[(\[\"'“‘（「『]+\Z")
_STEM = re.compile(r"[\u30a0-\u9fff]{1,3}|\b[a-z0-9]{1,4}")
_WORD = re.compile(r"[\u30a0-\u9fff]+|[A-Za-z0-9]+|[\u3040-\u309f]+|[\U000f0000-\U0010ffff]")


class Placement:
    def __init__(self, flat: Flat, translation: Translation, atoms: Located, target: str) -> None:
        self._root, self._source, self._target = flat.root, flat.text, translation.text
        self._language, self._spellings = target, {spelling for spelling, _ in flat.atoms}
        self._atoms, self._atom_ends = atoms, [to for _, to, _ in atoms]
        self._links = sorted(translation.alignment) if flat.root.inner else []
        self._starts = [source[0] for source, _ in self._links]
        self._words = sorted({target for _, target in self._links})
        self._rank = {word: rank for rank, word in enumerate(self._words)}
        self._sources: dict[Span, Span] = {}
        """Where the first and the last of the source words that a target word says start."""
        for (at, _), word in self._links:
            self._sources[word] = self._sources.get(word, (at, at))[0], at
        self._places: dict[Wrap, Span] = {}

    def unaligned(self) -> Iterator[str]:
        """The wrapped texts that the alignment is vague on, as in a learned sentence or phrase."""
        for wrap in self._root.walk():
            is_all = (wrap.at, wrap.to) == (self._root.at, self._root.to)
            words = self._aligned(wrap)
            is_vague = not words or any(self._is_shared(word, wrap) for word in words)
            if wrap.at < wrap.to and not is_all and is_vague:
                yield self._source[wrap.at : wrap.to]

    def parts(self, wordings: Mapping[str, Sequence[str]]) -> list[Part]:
        """`wordings` translates the unaligned texts."""
        self._place(self._root, trimmed(self._target, 0, len(self._target)), wordings)
        self._places[self._root] = (0, len(self._target))
        return merged(self._written(self._root))

    def _place(self, parent: Wrap, room: Span, wordings: Mapping[str, Sequence[str]]) -> None:
        self._places[parent] = room
        taken: list[Span] = []
        pairs = [wrap for wrap in parent.inner if wrap.at < wrap.to]
        places: dict[Wrap, Span] = {}
        # The surer ways go first, so that a guess takes only what is left.
        for way in ("negated", "aligned", "worded", "guessed"):
            for wrap in (each for each in pairs if each not in places):
                if (wrap.at, wrap.to) == (parent.at, parent.to):
                    found: Span | None = room
                elif way == "negated":
                    found = self._negation(wrap, room)
                elif way == "aligned":
                    found = self._main_run(wrap, room, taken, wordings)
                elif way == "worded":
                    found = self._unbroken(self._worded(wrap, room, taken, wordings))
                else:
                    found = self._unbroken(self._guessed(wrap, room, taken))
                if found and _is_free(found, room, taken):
                    places[wrap] = found
                    insort(taken, found)
        # A pair that finds no words is left empty rather than lost.
        silent = [wrap for wrap in parent.inner if wrap not in places]
        points = sorted(self._point(wrap, parent, taken) for wrap in silent)
        places.update((wrap, (at, at)) for wrap, at in zip(silent, points, strict=True))
        for wrap, place in places.items():
            self._place(wrap, place, wordings)

    @cached_property
    def _protected(self) -> list[Span]:
        return [(span.at, span.to) for span in protected_spans(self._target, lambda _: True)]

    def _unbroken(self, span: Span | None) -> Span | None:
        """With the whole of any placeholder or identifier that it cuts into."""
        if span is None:
            return None
        at, to = span
        first, last = (bisect_left(self._protected, (edge, 0)) for edge in span)
        for start, end in self._protected[max(0, first - 1) : last]:
            at, to = (min(at, start), max(to, end)) if end > at else (at, to)
        return at, to

    def _negation(self, wrap: Wrap, room: Span) -> Span | None:
        """The negation nearest to the word that a stressed one belongs to, which no word says."""
        only = wording(other_language(self._language))["only-negation"]
        if not re.fullmatch(only, self._source[wrap.at : wrap.to]):
            return None
        is_before_verb = self._source[wrap.at].isascii()
        index = bisect_left(self._starts, wrap.to) - (not is_before_verb)
        verb = self._links[min(max(index, 0), len(self._links) - 1)][1][0] if self._links else 0
        near = max(room[0], verb - _NEAR), min(room[1], verb + _NEAR)
        found = re.compile(wording(self._language)["negation"]).finditer(self._target, *near)
        # It follows its verb in Japanese, and precedes it in English.
        return min(
            (each.span() for each in found),
            key=lambda span: ((span[1] > verb) != is_before_verb, abs(span[0] - verb)),
            default=None,
        )

    def _aligned(self, wrap: Wrap) -> dict[Span, int]:
        """The target words of the wrapped words, and how much of the source each says."""
        weights: dict[Span, int] = defaultdict(int)
        first, last = (bisect_left(self._starts, at) for at in (wrap.at, wrap.to))
        for (at, to), target in self._links[first:last]:
            if not any(map(str.isalnum, self._source[wrap.to : to])):
                weights[target] += (
                    _ATOM_WEIGHT if self._source[at:to] in self._spellings else to - at
                )
        return weights

    def _is_shared(self, word: Span, wrap: Wrap) -> bool:
        """Whether it also says words outside the pair, as each word of a learned phrase does."""
        first, last = self._sources[word]
        return first < wrap.at or last >= wrap.to

    def _own(self, wrap: Wrap, wordings: Mapping[str, Sequence[str]]) -> dict[Span, int]:
        """Of the words that it shares, those that its own translation has too."""
        weights = self._aligned(wrap)
        said = " ".join(wordings.get(self._source[wrap.at : wrap.to], ())).lower()

        def is_said(word: Span) -> bool:
            stems = _STEM.findall(self._target[word[0] : word[1]].lower())
            return any(stem in said for stem in stems)

        own = {w: n for w, n in weights.items() if not self._is_shared(w, wrap) or is_said(w)}
        return own or weights

    def _main_run(
        self, wrap: Wrap, room: Span, taken: list[Span], wordings: Mapping[str, Sequence[str]]
    ) -> Span | None:
        weights = self._own(wrap, wordings)
        runs: list[list[Span]] = []
        for word in sorted(each for each in weights if _is_free(each, room, taken)):
            follows = runs and self._rank[word] == self._rank[runs[-1][-1]] + 1
            if follows and _is_free((runs[-1][0][0], word[1]), room, taken):
                runs[-1].append(word)
            else:
                runs.append([word])
        if not runs:
            return None
        run = max(runs, key=lambda run: sum(weights[word] for word in run))
        wider = self._widened(wrap, run[0], run[-1])
        wider = max(wider[0], room[0]), min(wider[1], room[1])
        at, to = wider if _is_free(wider, room, taken) else (run[0][0], run[-1][1])
        at, to = trimmed(self._target, at, to)
        return (at, to) if at < to else None

    def _widened(self, wrap: Wrap, first: Span, last: Span) -> Span:
        """With the punctuation that the source had inside the tags, and a verb's ending."""
        rank, source = self._rank[first], self._source[wrap.at : wrap.to]
        floor = min(first[0], self._words[rank - 1][1] if rank else 0)
        at, gap = first[0], self._target[floor : first[0]]
        opens = self._source[max(0, wrap.at - 3) : wrap.at].rstrip()[-1:] in _STOPS
        if opens and source[-1] in _STOPS:
            at = floor + max(gap.rfind(stop) for stop in _STOPS) + 1
        elif _OPENING.match(source[0]) and (opening := _OPENING.search(gap)):
            at -= len(opening[0])
        to = self._end(last, bool(_CLOSING.match(source[-1]) and not source[-1].isalpha()))
        if not _CLOSING.match(source[-1]) and self._target[to - 1] in _STOPS and to > at + 1:
            to -= 1
        return at, to

    def _end(self, word: Span, with_punctuation: bool) -> int:
        following = self._words[self._rank[word] + 1 : self._rank[word] + 2]
        ceiling = following[0][0] if following else len(self._target)
        closing = with_punctuation and _CLOSING.match(self._target, word[1], ceiling)
        ending = closing or _ENDING.match(self._target, word[1])
        return ending.end() if ending and ending.end() <= ceiling else word[1]

    def _expected(self, at: int) -> tuple[Span, int]:
        """The stretch of the target that says a source offset, and the likely place in it."""
        index = max(0, bisect_right(self._starts, at) - 1)
        (start, end), target = self._links[index] if self._links else ((0, 0), (0, 0))
        if at >= end and index + 1 < len(self._links):
            (start, end), target = self._links[index + 1]
        share = min(1.0, max(0.0, (at - start) / max(1, end - start)))
        return target, target[0] + round(share * (target[1] - target[0]))

    def _worded(
        self, wrap: Wrap, room: Span, taken: list[Span], wordings: Mapping[str, Sequence[str]]
    ) -> Span | None:
        """The longest stretch that the target shares with the wrapped words' own translation."""
        wrapped = self._source[wrap.at : wrap.to]
        (start, end), _ = self._expected(wrap.at)
        best, most = None, 0
        for at, to in _gaps((max(room[0], start), min(room[1], end)), taken):
            within = self._target[at : min(to, at + 4 * _NEAR)].lower()
            for said in (each.lower() for each in [wrapped, *wordings.get(wrapped, ())]):
                if len(said) > _NEAR:
                    continue
                _, found, size = SequenceMatcher(None, said, within, False).find_longest_match()
                shared = within[found : found + size].strip()
                needed = min(len(said), max(3, len(said) / 2) if shared.isascii() else 2)
                says = re.search(r"[^\s\u3000-\u309f]", shared) or shared == said
                if says and len(shared) >= needed and size > most:
                    shared_span = at + found, at + found + size
                    best, most = self._whole_words(shared_span, (at, to), said), size
        return best

    def _whole_words(self, span: Span, room: Span, said: str) -> Span:
        """With the rest of a word, and of a compound whose parts the wording has too."""

        def is_shared(index: int) -> bool:
            return "゠" < self._target[index] < "\ua000" and self._target[index] in said

        def splits_word(index: int) -> bool:
            return bool(re.fullmatch("[A-Za-z]{2}|[ァ-ー]ー", self._target[index - 1 : index + 1]))

        at, to = trimmed(self._target, *span)
        while at > room[0] and (splits_word(at) or is_shared(at - 1)):
            at -= 1
        while to < room[1] and (splits_word(to) or is_shared(to)):
            to += 1
        return at, to

    def _guessed(self, wrap: Wrap, room: Span, taken: list[Span]) -> Span | None:
        """The free word nearest to where the wrapped words should be; a content word if any."""
        expected = min(room[1], max(room[0], self._expected(wrap.at)[1]))
        near = max(room[0], expected - _NEAR), min(room[1], expected + _NEAR)
        words = [word for gap in _gaps(near, taken) for word in _WORD.finditer(self._target, *gap)]
        if not words:
            return None
        return min(
            words, key=lambda word: ("ぁ" <= word[0] < "゠", abs(word.start() - expected))
        ).span()

    def _point(self, wrap: Wrap, parent: Wrap, taken: list[Span]) -> int:
        """A silent mark keeps to an edge, or follows the word that it followed."""
        start, end = self._places[parent]
        if parent is self._root and not parent.at <= wrap.at <= parent.to:
            after = max(end, len(self._target) - len(self._source) + wrap.at)
            return min(start, wrap.at) if wrap.at < parent.at else after
        index = bisect_left(self._starts, wrap.at) - 1
        if wrap.at <= parent.at or wrap.at >= parent.to or index < 0:
            return start if wrap.at < parent.to else end
        (_, word_end), word = self._links[index]
        at = self._end(word, bool(_CLOSING.match(self._source, word_end, wrap.at)))
        if wrap.marks[0].leads and (following := self._links[index + 1 :]):
            at = min(target[0] for _, target in following)
        elif any(stop in self._source[word_end : wrap.at] for stop in ".!?。！？"):
            stop = re.compile(r"[。！？]|[.!?](?!\S)").search(self._target, word[1], at + _NEAR)
            at = stop.end() if stop else at
        at = min(end, max(start, at))
        before = bisect_left(taken, (at, at)) - 1
        return max(at, taken[before][1]) if before >= 0 else at

    def _written(self, parent: Wrap) -> Iterator[Part]:
        done, end = self._places[parent]
        for wrap in sorted(parent.inner, key=self._places.__getitem__):
            yield from self._between(done, self._places[wrap][0])
            yield wrap.marks[0]
            yield from self._written(wrap)
            yield from wrap.marks[1:]
            done = self._places[wrap][1]
        yield from self._between(done, end)

    def _between(self, at: int, to: int) -> Iterator[Part]:
        """The target text, with its atoms as marks again."""
        index = bisect_right(self._atom_ends, at)
        while index < len(self._atoms) and self._atoms[index][0] < to:
            start, end, mark = self._atoms[index]
            yield self._target[at:start]
            # The line ends round a break may lie outside the tags that hold it.
            if at <= start + (self._target[start] == "\n") < to:
                yield mark
            at, index = end, index + 1
        yield self._target[at:to]


def shifted(translation: Translation, other: str) -> Translation:
    """Another wording of it, aligned wherever it has the same words."""
    text = translation.text
    start = Prefix.similarity(text, other)
    end = Postfix.similarity(text[start:], other[start:])
    links = []
    for source, (at, to) in translation.alignment:
        if to <= start or at >= len(text) - end:
            found = at if to <= start else at + len(other) - len(text)
        else:
            found = other.find(text[at:to], max(0, min(start, at), at - _NEAR), at + _NEAR)
        links += [(source, (found, found + to - at))] if found >= 0 else []
    return Translation(other, translation.confidence, alignment=links)


def realigned(
    flat: Flat, translation: Translation, source: Message, target: Message
) -> list[tuple[Span, Span]]:
    """The alignment of the flat texts, as places in the messages."""
    links, raws = translation.alignment, {spelling: mark.raw for spelling, mark in flat.atoms}
    sources = _found(flat.text, [span for span, _ in links], raws, source)
    targets = _found(translation.text, [span for _, span in links], raws, target)
    return [(sources[a], targets[b]) for a, b in links if a in sources and b in targets]


def _found(
    flat: str, spans: list[Span], raws: dict[str, str], message: Message
) -> dict[Span, Span]:
    places, done, last = {}, 0, 0
    for at, to in sorted(set(spans)):
        word = STAND_IN.sub(lambda found: raws.get(found[0], ""), flat[at:to])
        end = done + len(word) + (at - last) + 4 * _NEAR
        for text in (message.masked, message.text):
            if word and at >= last and (found := text.find(word, done, end)) >= 0:
                done, last = found + len(word), to
                places[at, to] = found, done
                break
    return places


def _is_free(span: Span, room: Span, taken: list[Span]) -> bool:
    index = bisect_left(taken, (span[1], 0))
    inside = room[0] <= span[0] < span[1] <= room[1]
    return inside and (index == 0 or taken[index - 1][1] <= span[0])


def _gaps(room: Span, taken: list[Span]) -> Iterator[Span]:
    at = room[0]
    first, last = (bisect_left(taken, (edge, 0)) for edge in room)
    for start, end in [*taken[max(0, first - 1) : last], (room[1], room[1])]:
        if at < start:
            yield at, start
        at = max(at, end)
