"""Finds the text of Markdown's blocks in the source."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

from markdown_it.token import Token
from markdown_it.utils import EnvType

from shalt.documents import html
from shalt.documents.job import Job
from shalt.documents.markdown import anchors, attributes, front_matter
from shalt.documents.markdown.inlines import Inline, Page
from shalt.documents.markdown.parser import parser
from shalt.documents.segments import Edit, fixed
from shalt.formats.decoding import check_nesting
from shalt.structures.records import Span

_LINE = re.compile(r"([^\n]*)(?:\n|\Z)")
_TASK = re.compile(r"\[[ xX]\]\s+")
_CALLOUT = re.compile(r"(?:[?!] ?)?[A-Z]+:(?: +(?P<title>\*\*.*\*\*)$| +|$)")
_ELEMENT = re.compile(r"<(?P<name>[A-Z]\w*|summary|p|li|t[dhr]|d[td]|div|h\d)\b.*</(?P=name)>")


def edits(text: str, job: Job) -> Iterator[Edit]:
    # markdown-it would drop carriage returns, and so move all that follows them.
    view = text.replace("\r\n", " \n").replace("\r", "\n")
    yield from front_matter.edits(view, job)
    yield from _Body(text, view, front_matter.length(view), job).edits()


class _Body:
    def __init__(self, text: str, view: str, start: int, job: Job) -> None:
        self._text, self._start, self._job = text, start, job
        self._lines = [found.span(1) for found in _LINE.finditer(view, start)]
        self._anchors = anchors.Anchors(job.site, text)
        is_mdx = job.name.lower().endswith(".mdx") or job.site.generator == "docusaurus"
        env: EnvType = {"is_mdx": is_mdx}
        self._tokens = parser(is_mdx).parse(view[start:], env)
        if env["is_mdx"] and not is_mdx:  # The page has shown itself to be MDX.
            self._tokens = parser(True).parse(view[start:], env := {"is_mdx": True})
        self._page = Page(job, env["is_mdx"], frozenset(env.get("references", ())))

    def edits(self) -> Iterator[Edit]:
        tokens = self._tokens
        for token in (each for each in tokens if each.map):
            check_nesting(token.level, self._job.name, self._text, self._line(token)[0])
        for index, token in enumerate(tokens):
            own = [(self._start + at, self._start + to) for at, to in token.meta.get("spans", ())]
            if token.type == "paragraph_open" and (spans := self._spans(tokens[index + 1])):
                yield from self._paragraph(spans)
            elif token.type == "heading_open" and (spans := self._spans(tokens[index + 1])):
                yield from self._heading(spans, int(token.tag[1]))
            elif token.type == "tr_open":
                yield from self._row(index)
            elif token.type == "html_block":
                yield from self._html(token)
            elif token.type == "title":
                yield self._edit(own, Inline(self._source(own), self._page, "heading").written)
            elif token.type == "tags":
                for at, to in own:
                    yield from _moved(attributes.edits(self._text[at:to], self._job), at)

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
        """In MDX, a line that is one element stands apart."""
        runs: list[list[Span]] = [[]]
        if "callouts" in self._job.site.extensions and (
            label := _CALLOUT.match(self._text, *spans[0])
        ):
            runs = [[label.span("title")], []] if label["title"] else runs
            spans[:1] = [(label.end(), spans[0][1])] * (label.end() < spans[0][1])
        for at, to in spans:
            if (
                self._page.is_mdx
                and _ELEMENT.fullmatch(self._text, at, to)
                and self._ends(runs[-1])
            ):
                runs += [[(at, to)], []]
            else:
                task = None if runs[-1] else _TASK.match(self._text, at, to)
                runs[-1].append((task.end() if task else at, to))
        for run in filter(None, runs):
            yield self._edit(run, Inline(self._source(run), self._page).as_paragraph)

    def _ends(self, run: list[Span]) -> bool:
        return not run or self._text[run[-1][1] - 1] in ".!?:>。"

    def _heading(self, spans: list[Span], level: int) -> Iterator[Edit]:
        at, to = spans[-1]
        ending = anchors.ENDING.search(self._text, max(at, to - 500), to)
        spans[-1] = at, ending.start() if ending else to
        inline = Inline(source := self._source(spans), self._page, "heading")
        yield self._edit(spans, inline.written)
        back, anchor = self._anchors.of(inline.message, level, ending[0] if ending else "")
        if anchor and inline.message.has_words and not self._job.is_translated(source):
            yield fixed(to - back, to - back, anchor)

    def _row(self, index: int) -> Iterator[Edit]:
        """The parser gives the content of cells, but not their places."""
        tokens, (at, end) = self._tokens, self._line(self._tokens[index])
        while tokens[index := index + 1].type != "tr_close":
            if content := tokens[index].content.replace("|", "\\|"):
                if (found := self._text.find(content, at, end)) < 0:
                    return
                at = found + len(content)
                yield self._edit([(found, at)], Inline(content, self._page).as_cell)

    def _html(self, token: Token) -> Iterator[Edit]:
        spans = self._spans(token)
        at, to = spans[0][0], spans[-1][1]
        if len(spans) > 1 and self._text[spans[0][1] : spans[1][0]].strip():
            return  # The markers of a quotation run through it.
        yield from _moved(html.block_edits(self._text[at:to], self._job), at)

    def _source(self, spans: list[Span]) -> str:
        ends = ["  \n" if gap.startswith("  ") else "\n" for gap in self._gaps(spans)]
        lines = zip(spans, [*ends, ""], strict=True)
        return "".join(self._text[at:to] + end for (at, to), end in lines)

    def _gaps(self, spans: list[Span]) -> list[str]:
        return [self._text[end:start] for (_, end), (start, _) in pairwise(spans)]

    def _edit(self, spans: list[Span], translated: Callable[[], str]) -> Edit:
        at, to = spans[0][0], spans[-1][1]

        def written() -> str:
            if (new := translated()) == self._source(spans):
                return self._text[at:to]
            return new.replace("\n", "".join(self._gaps(spans[:2])).lstrip(" \t") or " ")

        return Edit(at, to, written)


def _moved(edits: Iterable[Edit], by: int) -> Iterator[Edit]:
    return (edit._replace(at=by + edit.at, to=by + edit.to) for edit in edits)
