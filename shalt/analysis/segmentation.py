"""Cuts a segment into units, lifting out its parentheses and masking what is not to be parsed."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from shalt.analysis.help_lines import opening_options
from shalt.analysis.insertions import loose_asides, menu_paths, spaced_names, verbal_names
from shalt.analysis.numbers import whole_numbers
from shalt.analysis.protection import Span, protected_spans
from shalt.cases.glossary import Glossary
from shalt.formats.decoding import composed
from shalt.languages.adapter import NAME_MASK, NUMBER_MASK, Adapter
from shalt.structures.dependency import LITERAL, QUOTATION
from shalt.structures.passage import Mask, Passage, Unit

MAX_UNIT = 400
"""Characters, masks counting one. A longer sentence is split at a clause boundary."""
MAX_NESTING = 6
"""Brackets below this depth are plain symbols."""

_PAIRS = {
    "(": ")）", "（": "）)", "[": "]", "［": "］", "「": "」", "『": "』", "【": "】", "«": "»",
    "“": '”"', "‘": "’'", '"': '"', "'": "'", "`": "'", "《": "》", "〈": "〉", "<": ">",
}  # fmt: skip
_PARENTHESES = "(（"
# Angle brackets enclose only an argument that has been translated: <ファイル>.
_OPENING = re.compile("(?!<[^\u3041-\u9fff])[" + re.escape("".join(_PAIRS)) + "]")
_MASKS = NAME_MASK + NUMBER_MASK

# These work on masked text. A stop ends a unit; so does a symbol with space on both sides.
_SYMBOL = rf"(?:[^\w\s{_MASKS}]|_)"
_BOUNDARY = re.compile(
    r"(?![^\W_])(?:(?P<stop>[。．！？：；]+|…+|‥+|\.{2,}|(?<![ (.][A-Za-z])(?<!^[ie])"
    r"(?<!\b[Vv]s)(?<!\bcf)(?<!\bMr)"
    r"(?:(?<!\betc)\.|\.(?= [A-Z]|$))(?=\s|$|[^\x00-\x7f])|(?<=\w \w)\.(?=\s+[A-Z]|\s*$)"
    r"|[!?]+|[:;])"
    rf"(?P<gap>\s*(?:{_SYMBOL}+(?:\s+|$))*)"
    rf"|(?P<bare>(?:\s+(?![&,、]\s){_SYMBOL}+(?=\s|$))+\s*|\s*[\t\n\r\v\f→⇒▸—―|]\s*|\s{{3,}}))"
)
_LEAD = re.compile(rf"(?:\s|{_SYMBOL}|{NUMBER_MASK}[.)]\s+(?=\S)|^[a-z]\)\s)*")
_TRAIL = re.compile(rf"(?<=[\w{_MASKS}])(?:\s|{_SYMBOL})+$")
_CLAUSE_END = re.compile(r"[,、，]\s*")
_CONTENT = re.compile(rf"[^\W_]|[{_MASKS}]")

_EITHER_NUMBER = re.compile(r"(?<=[a-z]{3})\(e?s\)")
_LETTERS = re.compile(r"[^\W\d_]+")


class _Text:
    """A stretch of the segment as the parser will see it, with each character's own place."""

    def __init__(self, chars: str, offsets: list[int], ends: list[int]) -> None:
        self.chars, self.offsets, self.ends = chars, offsets, ends

    def __getitem__(self, part: slice) -> "_Text":
        return _Text(self.chars[part], self.offsets[part], self.ends[part])

    def replaced(self, changes: list[tuple[int, int, str]]) -> "_Text":
        """With each stretch replaced by one character, or by none."""
        if not changes:
            return self
        chars: list[str] = []
        offsets: list[int] = []
        ends: list[int] = []
        done = 0
        for start, end, char in [*changes, (len(self.chars), 0, "")]:
            chars.append(self.chars[done:start] + char)
            offsets += self.offsets[done : start + len(char)]
            ends += self.ends[done:start] + ([self.ends[end - 1]] if char else [])
            done = end
        return _Text("".join(chars), offsets, ends)


class Segmenter:
    def __init__(
        self, language: Adapter, is_word: Callable[[str], bool], glossary: Glossary
    ) -> None:
        self._language, self._is_word, self._glossary = language, is_word, glossary
        self._is_native = re.compile(f"(?:{language.script.pattern})+").fullmatch

    def segment(self, text: str, names: Sequence[tuple[int, int]] | None = None) -> Passage:
        """`names` are further stretches to mask, in a text that has been segmented before."""
        spans = list(protected_spans(text, self._is_word))
        if names is None and (normal := self._normalise(text, spans)) != text:
            text, spans = normal, list(protected_spans(normal, self._is_word))
        spans = list(self._with_foreign_words(text, list(whole_numbers(text, spans))))
        if names:
            spans = [s for s in spans if not any(at < s.to and s.at < to for at, to in names)]
            spans = sorted([*spans, *(Span(at, to, LITERAL) for at, to in names)])
        masks = {span.at: Mask(span.word) for span in spans}
        masks.update({at: Mask(LITERAL, is_term=True) for at, _ in names or ()})
        whole = _Text(text, list(range(len(text))), list(range(1, len(text) + 1)))
        masked = whole.replaced([
            (span.at, span.to, NUMBER_MASK if span.word.startswith("NUM") else NAME_MASK)
            for span in spans
        ])  # fmt: skip
        masked.chars = re.sub(f"(?<={NUMBER_MASK})-(?=[a-z])", " ", masked.chars)
        # "file(s)" is read as "files".
        brackets = [
            at
            for match in _EITHER_NUMBER.finditer(masked.chars)
            for at in (match.start(), match.end() - 1)
        ]
        masked = masked.replaced([(at, at + 1, "") for at in brackets])
        return self._fill(Passage(text, 0, len(text)), masked, masks, 0)

    def _normalise(self, text: str, spans: list[Span]) -> str:
        """Numbers are normalised with the words around them; other protected spans are not."""
        parts, done = [], 0
        for span in spans:
            if not text[span.at].isdigit():
                parts += [self._respell(composed(text[done : span.at])), text[span.at : span.to]]
                done = span.to
        return "".join(parts) + self._respell(composed(text[done:]))

    def _respell(self, words: str) -> str:
        """The glossary's terms stay as they are written, so that they can still be found."""
        normalise = self._language.normalise
        if (normal := normalise(words)) == words or not self._glossary:
            return normal
        pieces = self._glossary.cut_at_lost_terms(self._language.code, words, normal)
        pieces[::2] = map(normalise, pieces[::2])
        return "".join(pieces)

    def _with_foreign_words(self, text: str, spans: list[Span]) -> Iterator[Span]:
        """Adds the words of other scripts. A run of them, with any names in it, is one span."""
        own, found, done = self._language.script, [], 0
        for span in [*spans, Span(len(text), len(text), "")]:
            for match in _LETTERS.finditer(text, done, span.at):
                if not self._is_native(match[0]):
                    blanked = own.sub(" ", match[0])
                    found += [
                        Span(match.start() + word.start(), match.start() + word.end(), "foreign")
                        for word in _LETTERS.finditer(blanked)
                    ]
            found.append(span)
            done = span.to
        run, (_, described) = found[0], opening_options(text)
        for span in found[1:]:
            words = {run.word, span.word}
            joins = "foreign" in words and words <= {"foreign", LITERAL} and span.at != described
            if joins and text[run.to : span.at] in ("", " ", "-", "/", "'", "."):
                run = Span(run.at, span.to, "foreign")
            else:
                yield run._replace(word=LITERAL) if run.word == "foreign" else run
                run = span

    def _fill(self, passage: Passage, text: _Text, masks: dict[int, Mask], depth: int) -> Passage:
        asides: list[Passage] = []
        if depth < MAX_NESTING:
            text = self._lift_brackets(passage, text, masks, asides, depth)
        if depth < MAX_NESTING and passage.opening in ("", *_PARENTHESES):
            text = self._lift_labels(passage, text, masks)
        if depth == 0:
            text = self._lift_loose_asides(passage, text, masks, asides)

        def written(start: int, end: int) -> str:
            places = zip(text.offsets[start:end], text.ends[start:end], strict=True)
            return "".join(passage.text[at:to] for at, to in places)

        options = opening_options(passage.text) if depth == 0 else (0, 0)
        copied, described = (bisect_left(text.offsets, at) for at in options)
        if copied < described:
            text = text.replaced([(described - 1, described, "\t")])
        lead = _LEAD.match(text.chars, copied)
        start = lead.end() if lead else 0
        if any(masks[at].quotation for at in text.offsets[:start] if at in masks):
            start = 0
        passage.lead = written(0, start)
        for at, to, stop, end in _cuts(text.chars, start):
            if depth and stop == "." and text.chars.endswith("etc", at, to):
                to, stop = to + 1, ""
            own = text[at:to]
            held = {
                offset: masks[offset]
                for offset, char in zip(own.offsets, own.chars, strict=True)
                if char in _MASKS
            }
            unit = Unit(own.chars, own.offsets, own.ends, held, [], stop)
            unit.gap = written(to + len(stop), end)
            if places := text[at : to + len(stop)].offsets:
                unit.at, unit.to = places[0], text.ends[to + len(stop) - 1]
            passage.units.append(unit)
        _share_out(asides, passage)
        return passage

    def _lift_brackets(
        self,
        passage: Passage,
        text: _Text,
        masks: dict[int, Mask],
        asides: list[Passage],
        depth: int,
    ) -> _Text:
        changes, chars = [], text.chars
        for start, end in _bracketed(chars):
            at, inside = text.offsets[start], text[start + 1 : end - 1]
            inner = Passage(passage.text, at, text.ends[end - 1], chars[start], chars[end - 1])
            has_term = any(masks[each].is_term for each in inside.offsets if each in masks)
            if not has_term and self._is_code(inner, inside.chars):
                quoted = masks[inside.offsets[0]].word if inside.chars == NAME_MASK else LITERAL
                masks[at] = Mask(quoted)
                changes.append((start, end, NAME_MASK))
                continue
            self._fill(inner, inside, masks, depth + 1)
            before = chars[max(0, start - 2) : start].rstrip(" ")
            follows_word = _CONTENT.match(before[-1:]) or (changes and changes[-1][1] >= start - 1)
            if inner.opening in _PARENTHESES and follows_word:
                asides.append(inner)
                is_spaced = chars[start - 1] == " " and not _CONTENT.match(chars, end)
                changes.append((start - is_spaced, end, ""))
            else:
                masks[at] = Mask(QUOTATION, inner)
                changes.append((start, end, NAME_MASK))
        return text.replaced(changes)

    def _is_code(self, inner: Passage, inside: str) -> bool:
        """Whether straight quotes hold something to type, such as a command or a value."""
        plain = inside.replace(NAME_MASK, "").replace(NUMBER_MASK, "")
        if inner.opening not in "\"'`[" or not plain.isascii():
            return False
        words = inside.split()
        if not words or inside[0].isupper() or inside[0] == NUMBER_MASK:
            return not words
        single = len(words) == 1 and inner.opening != "["
        return single or not self._is_word(words[0]) or (len(words) < 5 and NAME_MASK in inside)

    def _lift_loose_asides(
        self, passage: Passage, text: _Text, masks: dict[int, Mask], asides: list[Passage]
    ) -> _Text:
        changes = []
        for start, end, inside in loose_asides(text.chars):
            inner = Passage(passage.text, text.offsets[start], text.ends[end - 1], "(", ")")
            if not any(inner.at <= other.at <= inner.to for other in asides):
                asides.append(self._fill(inner, text[inside], masks, MAX_NESTING))
                changes.append((start, end, "" if text.chars[end : end + 1] in " .;:" else " "))
        asides.sort(key=lambda aside: aside.at)
        return text.replaced(changes)

    def _lift_labels(self, passage: Passage, text: _Text, masks: dict[int, Mask]) -> _Text:
        """Menu paths, and names that hold a verb, are read as if they were quoted."""
        for find in (menu_paths, spaced_names, partial(verbal_names, self._language)):
            changes = []
            for start, end in find(text.chars):
                inner = Passage(passage.text, text.offsets[start], text.ends[end - 1])
                self._fill(inner, text[start:end], masks, MAX_NESTING)
                masks[inner.at] = Mask(QUOTATION, inner)
                changes.append((start, end, NAME_MASK))
            text = text.replaced(changes)
        return text


def _bracketed(chars: str) -> Iterator[tuple[int, int]]:
    """The outermost pairs of brackets and quotation marks."""
    done = 0
    for match in _OPENING.finditer(chars):
        start, opening = match.start(), match[0]
        if start < done or (opening in "'\"`" and _in_word(chars, start - 1)):
            continue
        depth = 0
        for index in range(start + 1, min(len(chars), start + 2 * MAX_UNIT)):
            if chars[index] in _PAIRS[opening]:
                if chars[index] in "'’" and _in_word(chars, index + 1):
                    continue
                if depth == 0:
                    done = index + 1
                    yield start, done
                    break
                depth -= 1
            elif chars[index] == opening:
                depth += 1


def _in_word(chars: str, index: int) -> bool:
    return 0 <= index < len(chars) and chars[index].isascii() and chars[index].isalnum()


def _cuts(chars: str, start: int) -> Iterator[tuple[int, int, str, int]]:
    """For each unit: where it starts and ends, its stop, and where the next one starts."""
    while start < len(chars):
        match = _BOUNDARY.search(chars, start, start + 2 * MAX_UNIT)
        end, stop = (match.start(), match["stop"] or "") if match else (len(chars), "")
        following = match.end() if match else end
        if end - start > MAX_UNIT:
            commas = list(_CLAUSE_END.finditer(chars, start + 1, start + MAX_UNIT))
            space = chars.rfind(" ", start + 1, start + MAX_UNIT)
            if commas:
                end, stop, following = commas[-1].start(), commas[-1][0][0], commas[-1].end()
            else:
                end = following = space if space > 0 else start + MAX_UNIT
                stop = ""
        elif not stop and (trail := _TRAIL.search(chars, start, end)):
            end, stop = trail.start(), trail[0][0] if trail[0][0] in ",、.．" else ""
        yield start, end, stop, following
        start = following


def _share_out(asides: list[Passage], passage: Passage) -> None:
    """Gives each parenthesis to the unit that it stood in or after."""
    if asides and not passage.units:
        passage.units.append(Unit("", [], [], {}, []))
    units = iter(passage.units)
    holder, following = next(units, None), next(units, None)
    for aside in asides:
        while following and (not following.offsets or following.offsets[0] < aside.at):
            holder, following = following, next(units, None)
        if holder:
            holder.parentheses.append(aside)
            holder.to = max(holder.to, aside.to)
