"""Plain text, whose paragraphs may be hard-wrapped."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from shalt.documents.job import Job
from shalt.documents.segments import Edit, Segment
from shalt.messages.model import is_wide, joint

SENTENCE_END = re.compile(
    r"(?<=[。！？])(?![」）。！？\s])|(?<=[.!?。！？]\s)(?<!\.[a-z]\.\s)(?<!\b(?:vs|cf)\.\s)(?=[^\sa-z])"
)

_LINE = re.compile(r"\S(?:[^\r\n]*\S)?")
_ITEM = re.compile(r"[-*+•>#$|]+\s|[・●■※]|--?\w|\(?(?:\d{1,3}|[a-z])[.)]\s|\W+$")
_COLUMNS = re.compile(r"\t|\S {3,}\S")
_STOP = re.compile(r"[.!?:。！？：][\"')」）]*$")
_GOES_ON = re.compile(r"[a-z\u3040-\u309f、。]")
_FULL_LINE = 50


def edits(text: str, job: Job) -> Iterator[Edit]:
    for at, to, paragraph in _paragraphs(text):
        if not paragraph.startswith("$ "):
            yield Edit(at, to, partial(_written, job.add(paragraph, prose=False), text[at:to]))


def line_edits(text: str, job: Job) -> Iterator[Edit]:
    for line in _LINE.finditer(text):
        yield Edit(*line.span(), partial(_written, job.add(line[0], prose=False), line[0]))


def unwrapped(text: str) -> str:
    """With the lines of each hard-wrapped paragraph joined."""
    pieces, done = [], 0
    for at, to, paragraph in _paragraphs(text):
        pieces += [text[done:at], paragraph]
        done = to
    return "".join(pieces) + text[done:]


def on_one_line(text: str) -> str:
    """As a browser shows it, with runs of white space as one space or none."""

    def space(run: re.Match[str]) -> str:
        at, to = run.span()
        return joint(text[at - 1 : at], text[to : to + 1]) if run[0].strip(" \t") else " "

    return re.sub(r"[ \t\r\n\f]+", space, text)


def newline_of(text: str) -> str:
    return found[0] if (found := re.search(r"\r\n|\n|\r", text)) else "\n"


def _written(segment: Segment, source: str) -> str:
    return segment.text.replace("\n", " ") if segment.is_changed else source


def _paragraphs(text: str) -> Iterator[tuple[int, int, str]]:
    lines = list(_LINE.finditer(text))
    start = 0
    for index, line in enumerate(lines, 1):
        gap = text[line.end() : lines[index].start()] if index < len(lines) else "\n\n"
        if max(gap.count("\n"), gap.count("\r")) > 1:
            yield from _joined(lines[start:index])
            start = index


def _joined(lines: list[re.Match[str]]) -> Iterator[tuple[int, int, str]]:
    """The paragraphs among adjacent lines, which may also be items, labels or sentences."""
    widest = max(_width(line[0]) for line in lines)
    is_prose = any(_STOP.search(line[0]) or "。" in line[0] for line in lines)
    at, pieces = lines[0].start(), [lines[0][0]]
    for last, line in pairwise(lines):
        if _is_wrapped(last[0], line[0], widest, is_prose, len(pieces) > 1):
            pieces.append(joint(last[0], line[0]) + line[0])
        else:
            yield at, last.end(), "".join(pieces)
            at, pieces = line.start(), [line[0]]
    yield at, lines[-1].end(), "".join(pieces)


def _is_wrapped(last: str, line: str, widest: int, is_prose: bool, is_joined: bool) -> bool:
    if _ITEM.match(line) or _COLUMNS.search(line) or not any(map(str.isalnum, last)):
        return False
    if last.startswith(("$ ", "# ")):
        return False
    next_word = 2 if is_wide(line[0]) else len(line.split()[0]) + 1
    is_full = _width(last) + next_word >= widest
    if _STOP.search(last):
        return is_joined and is_full
    if last.endswith((",", "、")) or (is_prose and is_full and (is_joined or widest > 15)):
        return True
    goes_on = _GOES_ON.match(line) or (is_prose and re.search("[\u3040-\u309f]$", last) and is_full)
    is_long = _width(last) >= _FULL_LINE
    return bool(goes_on and (is_prose or is_long or " " in last)) or (is_prose and is_long)


def _width(line: str) -> int:
    return len(line) if line.isascii() else len(line) + sum(map(is_wide, line))
