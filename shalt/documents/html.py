"""HTML. Each run of text and inline tags is a segment, spliced back where it stood."""

import html
import re
from collections.abc import Callable, Collection, Iterator
from functools import partial

from shalt.documents import tags
from shalt.documents.job import Job
from shalt.documents.segments import Edit, Role, Segment
from shalt.documents.tags import Token
from shalt.documents.text import on_one_line
from shalt.formats.decoding import check_nesting
from shalt.messages.model import Kind, Mark, Part, merged, written

_SPACE = " \t\r\n\f"
_REFERENCE = re.compile(r"&#?\w+;")
# These end without an end tag, at the next of their group.
_IMPLIED = (
    ("p",),
    ("li",),
    ("dt", "dd"),
    ("td", "th"),
    ("tr", "td", "th"),
    ("option",),
    ("rt", "rp"),
)


def edits(text: str, job: Job) -> Iterator[Edit]:
    return _edits(text, tags.tokens(text, job.name), job)


def block_edits(text: str, job: Job) -> Iterator[Edit]:
    """For a block of HTML in Markdown, which may be one only while its first tag has a line."""
    tokens = tags.tokens(text, job.name)
    if tokens[0].kind == "text":
        return iter(())  # All of it is inside a tag that never ends.
    if len(tokens) < 2 or tokens[1].raw.lstrip(" \t\r")[:1] != "\n":
        return _edits(text, tokens, job)
    closes = tokens[-1].kind == "end" and tokens[-1].name == tokens[0].name
    return _edits(text, tokens, job, {0, len(tokens) - 1} if closes else {0})


def _edits(text: str, tokens: list[Token], job: Job, apart: Collection[int] = ()) -> Iterator[Edit]:
    """The tags that are `apart` count as those of blocks."""
    run: list[tuple[Token, Part]] = []
    stack: list[tuple[str, bool]] = []
    index = 0
    while index < len(tokens):
        token, is_wanted = tokens[index], not stack or stack[-1][1]
        if is_wanted and token.is_inline and index not in apart:
            mark, after = tags.inline(tokens, index, job)
            part = mark or html.unescape(token.raw)
            run.append((token._replace(raw=mark.raw) if mark else token, part))
            index = after
            continue
        yield from _run(run, job, stack)
        run, index = [], index + 1
        if token.kind == "start":
            _close_implied(stack, token)
            is_wanted = tags.is_wanted(token, not stack or stack[-1][1])
            if is_wanted or token.name in ("html", "textarea"):
                yield Edit(token.at, token.at + len(token.raw), tags.translated(token, job))
            stack += [] if token.is_empty else [(token.name, is_wanted)]
            check_nesting(len(stack), job.name, text, token.at)
        elif token.kind == "end" and any(name == token.name for name, _ in stack):
            while stack.pop()[0] != token.name:
                pass
    yield from _run(run, job, stack)


def escaper(source: str) -> Callable[[str], str]:
    """Escapes text, spelling characters with the references that the source used for them."""
    table = {"&": "&amp;", "<": "&lt;", ">": ">" if ">" in source else "&gt;"}
    for reference in _REFERENCE.findall(source):
        char = html.unescape(reference)
        if len(char) == 1 and not char.isalnum() and char not in source and char not in _SPACE:
            table[char] = reference
    return partial(_escaped, str.maketrans(table))


def _escaped(table: dict[int, str], text: str) -> str:
    return text.translate(table)


def _close_implied(stack: list[tuple[str, bool]], token: Token) -> None:
    closes = [*next((group for group in _IMPLIED if token.name in group), ())]
    closes += [] if token.is_inline else ["p"]
    while stack and stack[-1][0] in closes:
        stack.pop()


def _run(run: list[tuple[Token, Part]], job: Job, stack: list[tuple[str, bool]]) -> Iterator[Edit]:
    if not run:
        return
    depth = 0
    for token, part in run:
        if isinstance(part, Mark):
            depth = max(0, depth + (part.kind is Kind.OPEN) - (part.kind is Kind.CLOSE))
            check_nesting(depth + len(stack), job.name, token.source, token.at)
    parts = [on_one_line(p) if isinstance(p, str) else p for p in merged(part for _, part in run)]
    for edge, strip in ((0, str.lstrip), (-1, str.rstrip)):
        if parts and isinstance(text := parts[edge], str):
            parts[edge] = strip(text, " ")
    holder = stack[-1][0] if stack else ""
    role: Role | None = "heading" if re.fullmatch("h[1-6]|title|caption", holder) else None
    last = run[-1][0]
    # Outside any element it may be a program's message, with an accelerator.
    segment = job.add(parts, role, prose=bool(stack))
    yield Edit(run[0][0].at, last.at + len(last.raw), partial(_written, segment, run))


def _written(segment: Segment, run: list[tuple[Token, Part]]) -> str:
    source = "".join(p.written() if isinstance(p, Mark) else token.raw for token, p in run)
    if not segment.is_changed:
        return source
    lead, trail = len(source) - len(source.lstrip(_SPACE)), len(source.rstrip(_SPACE))
    escape = escaper("".join(token.raw for token, part in run if isinstance(part, str)))
    return source[:lead] + written(segment.parts, escape) + source[trail:]
