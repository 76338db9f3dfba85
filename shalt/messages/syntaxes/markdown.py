"""Inline Markdown, read by markdown-it. Outside a document, only what is unmistakable counts."""

import re
import unicodedata
from collections.abc import Iterator
from functools import partial

from shalt.messages.model import (
    MASK,
    Kind,
    Mark,
    Part,
    Syntax,
    Text,
    Token,
    joint,
    marks_of,
    matches,
)
from shalt.messages.syntaxes import code, tokens

IMAGE = "image"
_EMPHASES = {"em": "*", "strong": "**", "s": "~~"}

_CODE = re.compile(
    r"(?P<slash>\\\\?)\((?=[^)]{0,200}[\\^_=][^)\\])[^`\n]{1,300}?(?P=slash)\)"  # mathematics
    r"|\\(?P<escape>[!-/:-@\[-`{-~])|(?P<hard>(?:\\|(?<! ) {2,})\n)|(?P<soft> ?\n)"
    r"|(?<!`)(?P<ticks>`{1,20}+)(?!`)(?s:.){1,5000}?(?<!`)(?P=ticks)(?!`)"
)
# What common extensions read inside a line.
_EXTENSION = re.compile(
    r"(?P<silent>\[\^[^\]\s]{1,80}\]|\{:[^{}]{1,200}\}|\{ ?(?:[.#][A-Za-z]|[\w-]+=)[^{}]{0,200}\})"
    r"|\$\$[^$]{1,500}\$\$|\$(?=[^\s$]{0,200}[\\^_])[^$\n]{1,200}(?<! )\$(?!\w)"
    r"|\[\[[^][\n]{1,200}\]\](?![(\[])|\+\+[a-z][\w+-]{0,60}\+\+|<[\w.+-]{1,64}@[\w.-]{1,200}>"
    rf"|\{{[a-z][\w:-]{{0,30}}\}}{MASK}+"
    r"|(?P<emoji>(?<![A-Za-z0-9:]):[a-z+][a-z0-9_+-]{1,60}:(?![A-Za-z0-9`]))"
)


def _code(found: re.Match[str]) -> Mark:
    text = found.string
    if found["escape"]:
        return Mark(Kind.ESCAPE, says=found["escape"])
    if found["soft"]:
        before, after = (
            text[max(0, found.start() - 4) : found.start()],
            text[found.end() : found.end() + 4],
        )
        return Mark(Kind.ESCAPE, says=joint(before.rstrip("*_"), after.lstrip("*_[")))
    return Mark(Kind.BREAK) if found["hard"] else code.span(found[0])


def _extension(found: re.Match[str]) -> Mark:
    kind = Kind.SILENT if found["silent"] else Kind.PICTURE if found["emoji"] else Kind.WORD
    return Mark(kind, name="attributes" if found[0][0] == "{" and found["silent"] else "")


def _read(text: Text, *, is_document: bool) -> Iterator[Token]:
    from shalt.messages.syntaxes.commonmark import spans

    found = []
    for name, (at, inner), (inner_end, to) in spans(text, is_document):
        inside, tail = text.raw[inner:inner_end], text.raw[inner_end:to]
        if not is_document and not _is_unmistakable(text.masked, name, at, inner, inner_end, to):
            continue
        # A reference that was its own label must now name it, since its text changes.
        has_words = any(map(str.isalpha, text.masked[inner:inner_end]))
        tail = f"][{inside}]" if tail in ("]", "][]") and has_words else tail
        if name == IMAGE:
            found.append(Token(at, to, Mark(Kind.PICTURE, name=name, spellings=(inside, tail))))
        else:
            says = _EMPHASES.get(name, "")
            found.append(Token(at, inner, Mark(Kind.OPEN, name=name, says=says)))
            found.append(Token(inner_end, to, Mark(Kind.CLOSE, tail, name, says=says)))
    return iter(sorted(found, key=lambda token: token.at))


def _is_unmistakable(text: str, name: str, at: int, inner: int, inner_end: int, to: int) -> bool:
    """Not a*b*c, __init__, */*.txt, a[i](x) or *** a banner ***."""
    if name not in _EMPHASES:
        return not re.match(r"[A-Za-z0-9\]]", text[at - 1 : at])
    inside = text[inner:inner_end]
    if re.search(r"[A-Za-z0-9/\\]", text[at - 1 : at] + text[to : to + 1]):
        return False
    if text[at] == "_" and re.fullmatch(r"\w+", inside, re.ASCII):
        return name == "em" and inside.isalpha() and not inside.isupper()
    return re.match(rf"[\w\"'“「(\[*{MASK}]", inside) is not None


def _fit(parts: list[Part], pieces: list[str], apart: bool) -> None:
    """CommonMark reads a delimiter by its neighbours, and Japanese puts no spaces round words."""

    def is_delimiter(index: int, kind: Kind) -> bool:
        part = parts[index] if 0 <= index < len(parts) else ""
        return isinstance(part, Mark) and part.says in _EMPHASES.values() and part.kind is kind

    def neighbour(index: int, step: int, kind: Kind) -> str:
        while is_delimiter(index, kind):
            index += step
        if not 0 <= index < len(parts):
            return " "
        # An atom may be filled with anything.
        return MASK if isinstance(parts[index], Mark) else pieces[index][0 if step > 0 else -1]

    opened: list[int] = []
    for end in range(len(parts)):
        opened += [end] if is_delimiter(end, Kind.OPEN) else []
        if not is_delimiter(end, Kind.CLOSE) or not opened:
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


def _fit_guessed(parts: list[Part], pieces: list[str], thoroughly: bool) -> None:
    """With ``code``, or a tool's token that hides a role, it may be reStructuredText as well."""
    may_be_rst = any(m.name == tokens.NAME or m.raw.startswith("``") for m in marks_of(parts))
    _fit(parts, pieces, thoroughly or may_be_rst)


def _fit_document(parts: list[Part], pieces: list[str], thoroughly: bool) -> None:
    for index, part in enumerate(parts):
        if isinstance(part, str):
            pieces[index] = pieces[index].replace("\n", " ")
            if thoroughly:
                pieces[index] = re.sub(
                    r"(?<![^\W_]|\\)_|(?<!\\)_(?![^\W_])|!$", r"\\\g<0>", pieces[index]
                )
    _fit(parts, pieces, thoroughly)


def _is_letter(char: str) -> bool:
    return not char.isspace() and unicodedata.category(char)[0] not in "PS"


INLINE = Syntax(
    "markdown",
    partial(_read, is_document=False),
    re.compile(r"\]\(|\S\*|~~|[^\s_]_(?![^\W_])"),
    is_usual=True,
    fit=_fit_guessed,
)
# A document's Markdown is three passes, so that other syntaxes read between them.
CODE = Syntax("commonmark", matches(_CODE, _code))
EXTENSIONS = Syntax("commonmark", matches(_EXTENSION, _extension))
DOCUMENT = Syntax(
    "commonmark",
    partial(_read, is_document=True),
    replaces=("markdown", "code", "rst", "po4a", "backslashes", "icu"),
    escapes_if_needed={char: "\\" + char for char in "\\`*[]<~"},
    fit=_fit_document,
)
