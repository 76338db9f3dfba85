"""The inline content of one block: its parts, and Markdown for their translation."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial

from markdown_it.token import Token
from markdown_it.utils import EnvType

from shalt.documents import tags
from shalt.documents.job import Job
from shalt.documents.markdown.parser import inline_tokens
from shalt.documents.segments import Kind, Mark, Part, Role, merged, unpaired, words_of
from shalt.documents.text import joint

_EMPHASES = ("em", "strong", "s")
_SPECIAL = re.compile(r"[\\`*[\]<~]|&(?=#?\w+;)|(?<![^\W_])_|_(?![^\W_])|!$")
_BLOCK_START = re.compile(
    r"(?m)^(?:\d{1,9}(?=[.)](?:\s|$))|(?=[-+*](?:\s|$)|#{1,6}(?:\s|$)|>|[-=]+\s*$|~~~))"
)
_SCHEME = re.compile(r"[a-z][a-z0-9+]{0,20}$")


class Inline:
    """`source` has its lines parted by \\n, without the markers of the blocks that hold them."""

    def __init__(
        self,
        source: str,
        env: EnvType,
        job: Job,
        role: Role | None = None,
        *,
        in_cell: bool = False,
    ) -> None:
        self._source, self._env, self._job, self._in_cell = source, env, job, in_cell
        self._tokens = inline_tokens(source, env)
        self._items = list(self._read())
        parts = [part for part, _ in self._items]
        for mark in unpaired(parts):
            mark.kind = Kind.WORD  # Most often a name in angle brackets.
        self._segment = job.add(parts, role)

    def written(self) -> str:
        """The least escaped text that parses as the translation, and has the source's structure."""
        if self._segment.is_changed:
            parts, structure = self._segment.translation, _structure(self._tokens)
            for escape, apart in (
                (self._as_in_source(), False),
                (_escaped, False),
                (_escaped, True),
            ):
                text = self._spelled(parts, escape, apart)
                tokens = inline_tokens(text, self._env)
                if _structure(tokens) == structure:
                    return text
            self._job.warn("left as it is, as its markup would change", self._source)
        for part, raw in self._items:
            if isinstance(part, Mark) and part.rewritten and part.written() != raw:
                return "".join(p.written() if isinstance(p, Mark) else r for p, r in self._items)
        return self._source

    def _read(self) -> Iterator[tuple[Part, str]]:
        """Each part, with the source that it came from."""
        flat = list(self._flat())
        is_tag = [isinstance(part, Mark) and part.name == "<" for part, _ in flat]
        as_html = [
            next(iter(tags.tokens(raw, self._job.name)))._replace(raw=raw)
            if tag
            else tags.Token("text", "", {}, 0, raw, "")
            for tag, (_, raw) in zip(is_tag, flat, strict=True)
        ] if any(is_tag) else []  # fmt: skip
        closed = {token.name for token in as_html if token.kind == "end"}
        index = 0
        while index < len(flat):
            mark, after = None, index + 1
            if is_tag[index] and (as_html[index].name in {*closed, ""} or as_html[index].is_empty):
                mark, after = tags.inline(as_html, index, self._job)
            yield (mark, mark.raw) if mark else flat[index]
            index = after

    def _flat(self) -> Iterator[tuple[Part, str]]:
        tokens, index = self._tokens, 0
        while index < len(tokens):
            token, following = tokens[index], tokens[index + 1 : index + 2]
            if token.type == "text" and following and following[0].type == "url":
                scheme = _SCHEME.search(token.content[-30:])
                text = token.content.removesuffix(scheme[0] if scheme else "")
                url = token.content[len(text) :] + following[0].meta["raw"]
                yield from ((text, text), (Mark(Kind.WORD, url), url))
                index += 1
            elif token.markup == "autolink":
                index += 2
                yield Mark(Kind.WORD, tokens[index].meta["raw"]), tokens[index].meta["raw"]
            elif token.type == "softbreak":
                sides = self._text_near(index, -1), self._text_near(index, 1)
                yield joint(*sides), "\n"
            elif token.type in ("text", "text_special"):
                yield token.content, token.meta.get("raw", token.content)
            else:
                mark = self._mark(token)
                yield mark, mark.raw
            index += 1

    def _text_near(self, index: int, step: int) -> str:
        near = self._tokens[max(0, index - 4) : index + 5]
        own = min(index, 4)
        side = near[own + 1 :] if step > 0 else near[:own][::-1]
        return next((token.content for token in side if token.content), "")

    def _mark(self, token: Token) -> Mark:
        name, _, side = token.type.rpartition("_")
        raw = token.meta.get("raw", token.markup)
        if token.type == "link_open":
            return Mark(Kind.OPEN, "[", name)
        if token.type == "link_close":
            return Mark(Kind.CLOSE, _link_tail(token), name)
        if name in _EMPHASES:
            return Mark(Kind.OPEN if side == "open" else Kind.CLOSE, raw, name)
        if token.type == "image":
            label = raw[2 : token.meta["label_end"]]
            description = Inline(label, self._env, self._job, in_cell=self._in_cell)
            return Mark(Kind.PICTURE, raw, rewritten=partial(_image, description, label, token))
        if token.type == "hardbreak":
            return Mark(Kind.BREAK, "\\\n" if raw.startswith("\\") else "  \n")
        if token.type == "code_inline":
            return Mark(Kind.WORD, raw, spellings=(raw, token.content))
        kind = Kind.SILENT if token.type == "footnote" else Kind.WORD
        return Mark(kind, raw, "<" if token.type == "html_inline" else "")

    def _as_in_source(self) -> Callable[[str], str]:
        """Escapes just the characters that the source always escaped, in the way that it did."""
        texts = [(part, raw) for part, raw in self._items if isinstance(part, str)]
        bare = set(words_of(part for part, raw in texts if part == raw))
        table = {
            ord(part): raw
            for part, raw in texts
            if len(part) == 1 and raw[0] in "\\&" and part not in bare and not part.isalnum()
        }
        return lambda text: text.translate(table)

    def _spelled(self, parts: list[Part], escape: Callable[[str], str], apart: bool) -> str:
        parts = merged(parts)
        pieces = [
            part.written() if isinstance(part, Mark) else escape(part.replace("\n", " "))
            for part in parts
        ]
        if self._in_cell:
            pieces = [re.sub(r"(?<!\\)\|", r"\\|", piece) for piece in pieces]
        _make_flanking(parts, pieces, apart)
        return _BLOCK_START.sub(lambda start: start[0] + "\\", "".join(pieces).strip(" "))


def _link_tail(token: Token) -> str:
    """A reference that was its own label must now name it, since its text changes."""
    raw: str = token.meta["raw"]
    end: int = token.meta["label_end"]
    return f"]{raw[raw.index('[') : end]}]" if raw[end:] in ("]", "][]") else raw[end:]


def _image(description: Inline, label: str, token: Token) -> str:
    text = description.written()
    return str(token.meta["raw"]) if text == label else f"![{text}{_link_tail(token)}"


def _escaped(text: str) -> str:
    return _SPECIAL.sub(lambda found: "\\" + found[0], text)


def _structure(tokens: list[Token]) -> Counter[tuple[str, object]]:
    """The pieces of markup, in any order."""
    words = ("text", "text_special", "softbreak", "extension", "url")
    return Counter((each.type, each.attrs.get("href")) for each in tokens if each.type not in words)


def _make_flanking(parts: list[Part], pieces: list[str], apart: bool) -> None:
    """CommonMark reads a delimiter by its neighbours, and Japanese puts no spaces round words."""

    def is_delimiter(index: int, kind: Kind) -> bool:
        part = parts[index] if 0 <= index < len(parts) else ""
        return isinstance(part, Mark) and part.name in _EMPHASES and part.kind is kind

    def neighbour(index: int, step: int, kind: Kind) -> str:
        while is_delimiter(index, kind):
            index += step
        piece = pieces[index] if 0 <= index < len(pieces) else ""
        return (piece[:1] if step > 0 else piece[-1:]) or " "

    opened: list[int] = []
    for end in range(len(parts)):
        opened += [end] if is_delimiter(end, Kind.OPEN) else []
        if not is_delimiter(end, Kind.CLOSE):
            continue
        start = opened.pop()
        before, first = neighbour(start, -1, Kind.OPEN), neighbour(start, 1, Kind.OPEN)
        last, after = neighbour(end, -1, Kind.CLOSE), neighbour(end, 1, Kind.CLOSE)
        if _is_letter(before) or _is_letter(after):
            pieces[start] = pieces[end] = pieces[start].replace("_", "*")
        needs_space = _is_letter(before) and not _is_letter(first)
        if not is_delimiter(start - 1, Kind.OPEN) and (needs_space or (apart and before != " ")):
            pieces[start] = " " + pieces[start]
        needs_space = _is_letter(after) and not _is_letter(last)
        if not is_delimiter(end + 1, Kind.CLOSE) and (needs_space or (apart and after != " ")):
            pieces[end] += " "


def _is_letter(char: str) -> bool:
    return not char.isspace() and unicodedata.category(char)[0] not in "PS"
