"""The outline of a document, whose blocks have no keys. Its format gives the edits."""

import itertools
import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import partial

from shalt.documents.job import Job
from shalt.documents.outline import Entry, Format, Frame, Later, Node, Outline
from shalt.documents.segments import Edit, Segment
from shalt.documents.text import on_one_line
from shalt.messages.model import Kind, Mark, joint

Edits = Callable[[str, Job], Iterator[Edit]]

_MARKUP = re.compile(" ?\0[\0 ]*")
_CLOSERS = re.compile(r"(?:</[^<>]*>)*")


@dataclass(eq=False)
class Block(Entry):
    """Its source and its target are as the file has them, markup and all."""

    at: int = 0
    to: int = 0
    segments: tuple[Segment, ...] = ()
    translated: Callable[[], str] = str

    def translation(self, job: Job) -> Later:
        job.resume(self.segments)
        return lambda: self.translated().strip()

    def plain(self, text: str) -> str:
        return on_one_line(text)

    def words(self) -> str:
        """Its text and atoms, without the markup round them."""
        message = self.segments[-1].message
        parts = (each if isinstance(each, str) else _said(each) for each in message.parts)
        holes = message.in_file(_MARKUP.sub(_closed_up, "".join(parts)))
        said = (each if isinstance(each, str) else (*each.spellings, each.raw)[0] for each in holes)
        return on_one_line("".join(said)).strip()


def _said(mark: Mark) -> str:
    return mark.raw if mark.kind is Kind.WORD else " " if mark.kind is Kind.BREAK else "\0"


def _closed_up(markup: re.Match[str]) -> str:
    """Japanese may set a link or a stress off with spaces, which its words alone do not have."""
    at, to, text = *markup.span(), markup.string
    return joint(text[at - 1 : at], text[to : to + 1]) if " " in markup[0] else ""


def format_with(edits: Edits) -> Format:
    return Format(partial(_source, edits), read_output=partial(_output, edits))


def _source(edits: Edits, text: str, job: Job) -> Outline:
    """What its format changes without translating, such as a language tag, is changed."""
    return _Reader(text, [(edit, job.take()) for edit in edits(text, job)]).outline()


def _output(edits: Edits, text: str, job: Job, known: Collection[str]) -> Outline:
    """Lines that are `known` as blocks stay apart, though they now look like one paragraph."""
    found = []
    for edit in edits(text, job):
        if segments := job.take():
            raw = text[edit.at : edit.to]
            lines = list(re.finditer(r"\S(?:.*\S)?", raw)) if raw not in known else []
            if len(lines) > 1 and any(line[0] in known for line in lines):
                spans = [(edit.at + line.start(), edit.at + line.end()) for line in lines]
                found += [(Edit(*span, str), segments) for span in spans]
            else:
                found.append((edit, segments))
    return _Reader(text, found).outline()


class _Reader:
    """Each run of lines that holds blocks is a node, and so is each stretch between them."""

    def __init__(self, text: str, edits: list[tuple[Edit, list[Segment]]]) -> None:
        self._text = text
        edits.sort(key=lambda each: each[0][:2])
        self._blocks = [_block(text, edit, segments) for edit, segments in edits if segments]
        self._fixed = [edit for edit, segments in reversed(edits) if not segments]
        self._done = 0

    def outline(self) -> Outline:
        text, nodes = self._text, list[Node]()
        for blocks in self._lines():
            at = text.rfind("\n", 0, blocks[0].at) + 1
            nodes += self._stretch(at)
            nodes.append(self._line(blocks, at))
        nodes += self._stretch(len(text))
        frame = Frame(tail=self._until(len(text)))
        return Outline(Node("", (0, len(text)), frame, children=nodes, joint="\n\n"))

    def _lines(self) -> Iterator[list[Block]]:
        run: list[Block] = []
        for block in self._blocks:
            if run and self._text.find("\n", run[-1].to, block.at) >= 0:
                yield run
                run = []
            run.append(block)
        yield from filter(None, [run])

    def _stretch(self, to: int) -> Iterator[Node]:
        text = self._text
        if content := text[self._done : to].strip():
            first = text.index(content[0], self._done)
            at = max(self._done, text.rfind("\n", 0, first) + 1)
            end = self._line_end(first + len(content))
            yield Node(None, (at, end), Frame(self._until(at), head=self._until(end)))

    def _line(self, blocks: list[Block], at: int) -> Node:
        gap, end = self._until(at), self._line_end(blocks[-1].to)
        nodes = []
        for block, following in itertools.zip_longest(blocks, blocks[1:]):
            start, stop = block.at, block.to
            head = self._until(start)
            self._done = stop
            closers = _CLOSERS.match(self._text, stop, following.at if following else end)
            tail = self._until(closers.end() if closers and len(blocks) > 1 else end)
            body = self._text[start:stop]
            nodes.append(Node(None, (start, stop), Frame(head=head, tail=tail), body, block))
        if len(nodes) > 1:
            return Node(
                None, (at, end), Frame(gap, tail=self._until(end)), children=nodes, joint=""
            )
        nodes[0].frame = nodes[0].frame._replace(gap=gap)
        return nodes[0]

    def _line_end(self, at: int) -> int:
        end = self._text.find("\n", at)
        return len(self._text) if end < 0 else end

    def _until(self, to: int) -> str:
        pieces = []
        while self._fixed and self._fixed[-1][:2] <= (to, to):
            edit = self._fixed.pop()
            pieces += [self._text[self._done : edit.at], edit.written()]
            self._done = edit.to
        pieces.append(self._text[self._done : to])
        self._done = max(self._done, to)
        return "".join(pieces)


def _block(text: str, edit: Edit, segments: list[Segment]) -> Block:
    raw = text[edit.at : edit.to]
    at, to = edit.to - len(raw.lstrip()), edit.at + len(raw.rstrip())
    return Block(text[at:to], "", at=at, to=to, segments=tuple(segments), translated=edit.written)
