"""Finds the text of Markdown's blocks in the source."""

import json
import re
from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from markdown_it.token import Token
from markdown_it.utils import EnvType

from shalt.documents import html
from shalt.documents.job import Job
from shalt.documents.markdown.inlines import Inline
from shalt.documents.markdown.parser import parser
from shalt.documents.segments import Edit, Role, Segment, written
from shalt.formats.decoding import check_nesting
from shalt.structures.records import Span

_LINE = re.compile(r"([^\r\n]*)(?:\r\n|\r|\n|\Z)")
_FRONT_MATTER = re.compile(
    r"(---|\+\+\+)[ \t]*\r?\n(?=[\w#\"'[]|---)(?:.*\n)*?(?:\1|\.\.\.)[ \t]*(?:\r?\n|\Z)"
)
_SHOWN_FIELD = re.compile(
    r"(?m)^(title|subtitle|description|summary)[ \t]*[:=][ \t]*"
    r"""("[^"\\\r\n]*"|'[^'\r\n]*'|\w[^#\r\n]*(?<!\s))(?=[ \t]*\r?\n(?![ \t]))"""
)
# Lines of common extensions, which CommonMark takes for part of a paragraph.
_DIRECTIVE = re.compile(
    r":::|!!! |\?\?\?\+? |\[![A-Za-z]+\]\s*$|\[\[?_?TOC_?\]\]?$|\{[:%].*\}\s*$|\{\{[<%].*\}\}\s*$"
    r"|import .* from [\"']|export (?:const|default) "
)
_LABEL = re.compile(r"\[\^[^\]\s]+\]:\s*|\[[ xX]\]\s+|: +")
_HEADING_ID = re.compile(r" \{[#:.][^{}]*\}$")


def edits(text: str, job: Job) -> Iterator[Edit]:
    front = _FRONT_MATTER.match(text)
    start = front.end() if front else 0
    for found in _SHOWN_FIELD.finditer(text, 0, start):
        quote = found[2][0] if found[2][0] in "\"'" else ""
        segment = job.add([found[2].strip(quote)], "heading" if "title" in found[1] else None)
        yield Edit(*found.span(2), partial(_scalar, segment, found[2], quote))
    yield from _Body(text, start, job).edits()


def _scalar(segment: Segment, source: str, quote: str) -> str:
    """A JSON string is also one in YAML and TOML."""
    value = written(segment.translation)
    if not segment.is_changed:
        return source
    is_bare = not quote and re.fullmatch(r"[^\W\d](?:[^:#\n])*", value)
    return value if is_bare else json.dumps(value, ensure_ascii=False)


class _Body:
    def __init__(self, text: str, start: int, job: Job) -> None:
        self._text, self._job = text, job
        self._lines = [found.span(1) for found in _LINE.finditer(text, start)]
        self._env: EnvType = {}
        self._tokens = parser().parse(text[start:], self._env)

    def edits(self) -> Iterator[Edit]:
        tokens = self._tokens
        for token in (each for each in tokens if each.map):
            check_nesting(token.level, self._job.name, self._text, self._line(token)[0])
        for index, token in enumerate(tokens):
            if token.type == "paragraph_open":
                yield from self._paragraph(self._spans(tokens[index + 1]))
            elif token.type == "heading_open" and (spans := self._spans(tokens[index + 1])):
                at, to = spans[-1]
                identity = _HEADING_ID.search(self._text, at, to)
                yield self._edit(
                    [*spans[:-1], (at, identity.start() if identity else to)], "heading"
                )
            elif token.type == "tr_open":
                yield from self._row(index)
            elif token.type == "html_block":
                yield from self._html(token)

    def _line(self, token: Token, below: int = 0) -> Span:
        return self._lines[(token.map or [0])[0] + below]

    def _spans(self, token: Token) -> list[Span]:
        """Where each line of a block's content is, after the markers of what holds it."""
        spans = []
        for below, line in enumerate(token.content.split("\n")):
            if content := line.strip():
                at = self._text.rfind(content, *self._line(token, below))
                spans.append((at, at + len(content)))
        return spans

    def _paragraph(self, spans: list[Span]) -> Iterator[Edit]:
        runs: list[list[Span]] = [[]]
        in_formula = False
        for at, to in spans:
            line = self._text[at:to]
            if in_formula or line == "$$" or _DIRECTIVE.match(line):
                in_formula ^= line == "$$"
                runs.append([])
            elif label := _LABEL.match(line):
                runs.append([(at + label.end(), to)])
            else:
                runs[-1].append((at, to))
        return (self._edit(run) for run in runs if run)

    def _row(self, index: int) -> Iterator[Edit]:
        """The parser gives the content of cells, but not their places."""
        tokens, (at, end) = self._tokens, self._line(self._tokens[index])
        while tokens[index := index + 1].type != "tr_close":
            if content := tokens[index].content.replace("|", "\\|"):
                if (found := self._text.find(content, at, end)) < 0:
                    return
                at = found + len(content)
                yield self._edit([(found, at)], in_cell=True)

    def _html(self, token: Token) -> Iterator[Edit]:
        spans = self._spans(token)
        at, to = spans[0][0], spans[-1][1]
        if len(spans) > 1 and self._text[spans[0][1] : spans[1][0]].strip():
            return  # The markers of a quotation run through it.
        for edit in html.edits(self._text[at:to], self._job):
            yield edit._replace(at=at + edit.at, to=at + edit.to)

    def _edit(self, spans: list[Span], role: Role | None = None, *, in_cell: bool = False) -> Edit:
        text, (at, _), (_, to) = self._text, spans[0], spans[-1]
        gaps = [text[end:start] for (_, end), (start, _) in pairwise(spans)]
        ends = ["  \n" if gap.startswith("  ") else "\n" for gap in gaps]
        source = "".join(text[a:b] + end for (a, b), end in zip(spans, [*ends, ""], strict=True))
        inline = Inline(source, self._env, self._job, role, in_cell=in_cell)

        def written() -> str:
            new = inline.written()
            if new == source:
                return text[at:to]
            return new.replace("\n", gaps[0].lstrip(" \t")) if gaps else new

        return Edit(at, to, written)
