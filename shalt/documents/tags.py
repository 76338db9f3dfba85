"""HTML's tags with their places, and what each means for translation. Markdown has them too."""

import html
import re
from collections.abc import Callable, Iterator
from functools import partial
from html.parser import HTMLParser
from typing import Literal, NamedTuple

from shalt.documents.job import Job
from shalt.documents.segments import Edit, Segment, fixed, spliced
from shalt.documents.text import on_one_line
from shalt.formats.decoding import place
from shalt.messages import Message
from shalt.messages.model import Kind, Mark
from shalt.messages.syntaxes.tags import CODE, PICTURES
from shalt.structures.errors import ShaltError

_INLINE = {
    "a", "abbr", "acronym", "b", "bdi", "bdo", "big", "br", "cite", "data", "del", "dfn", "em",
    "font", "i", "ins", "mark", "nobr", "q", "rt", "rp", "ruby", "s", "small", "span", "strike",
    "strong", "sub", "sup", "time", "u", "wbr", *CODE, *PICTURES,
}  # fmt: skip
_EMPTY = {
    "area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "param", "source",
    "track", "wbr",
}  # fmt: skip
_NOT_TEXT = {"script", "style", "pre", "textarea", "svg", "math", "rt", "rp", *CODE}
_TEXT_ATTRIBUTES = {"alt", "title", "placeholder", "label", "aria-label", "aria-description"}
_COMPONENT_ATTRIBUTES = {"caption", "summary", "description"}
_ATTRIBUTE = re.compile(r"""(?<=[\s"'])([^\s"'=<>/]+)\s*=\s*("[^"]*"|'[^']*'|[^\s>]+)""")
# A template's tags, and those of its expressions that would be misread or escaped as HTML.
_TEMPLATE = re.compile(
    r"""\{\{%.{0,500}?%\}\}|\{%.{0,500}?%\}|<%.{0,500}?%>"""
    r"""|\{\{(?=[^{}]{0,500}[<&"])[^{}]{0,500}\}\}""",
    re.DOTALL,
)

TokenKind = Literal["text", "start", "end", "remark"]


class Token(NamedTuple):
    kind: TokenKind
    name: str
    attributes: dict[str, str]
    at: int
    raw: str
    source: str

    @property
    def is_empty(self) -> bool:
        return self.name in _EMPTY or self.raw.endswith("/>")

    @property
    def is_inline(self) -> bool:
        is_declaration = self.kind == "remark" and self.raw[:5].lower() in ("<!doc", "<?xml")
        return self.name in _INLINE or not (self.name or is_declaration)


class _Reader(HTMLParser):
    def __init__(self, text: str) -> None:
        super().__init__()
        self.events: list[tuple[TokenKind, str, dict[str, str], int]] = []
        self._lines = [0, *(found.end() for found in re.finditer("\n", text))]

    def here(self) -> int:
        line, column = self.getpos()
        return self._lines[line - 1] + column

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: (value or "").lower() for name, value in attrs}
        self.events.append(("start", tag, attributes, self.here()))

    def handle_endtag(self, tag: str) -> None:
        self.events.append(("end", tag, {}, self.here()))

    def handle_data(self, data: str) -> None:
        self.events.append(("text", "", {}, self.here()))

    def handle_comment(self, data: str) -> None:
        self.events.append(("remark", "", {}, self.here()))

    handle_startendtag = handle_starttag
    handle_decl = handle_pi = unknown_decl = handle_comment  # type: ignore[assignment]


def tokens(text: str, name: str) -> list[Token]:
    """They cover all of the text."""
    # A template's statements read as comments. Any < after the last > is text, but slow to find so.
    masked = _TEMPLATE.sub(lambda found: "<!" + re.sub(".", "_", found[0][3:]) + ">", text)
    end = masked.rfind(">") + 1
    reader = _Reader(masked)
    try:
        reader.feed(masked[:end] + masked[end:].replace("<", "_"))
        reader.close()
    except AssertionError as error:
        raise ShaltError(f"{place(name, text, reader.here())}: malformed HTML: {error}") from None
    ends = [*(event[3] for event in reader.events[1:]), len(text)]
    return [
        Token(*event, text[event[3] : to], text)
        for event, to in zip(reader.events, ends, strict=False)
    ]


def is_wanted(token: Token, inherited: bool) -> bool:
    """Whether an element's text is to be translated."""
    said = token.attributes.get("translate")
    if said == "no" or "notranslate" in token.attributes.get("class", "").split():
        return False
    return (said == "yes" or inherited) and token.name not in _NOT_TEXT


def inline(tokens: list[Token], index: int, job: Job) -> tuple[Mark | None, int]:
    """The mark that starts at a token, unless that is text, and the index after the mark."""
    token, after = tokens[index], index + 1
    if token.kind == "text":
        return None, after
    if token.kind == "remark" and _TEMPLATE.fullmatch(token.raw):
        return _template_mark(token.raw), after
    if token.kind == "remark" or token.name == "wbr":
        return Mark(Kind.SILENT, token.raw), after
    if token.name == "br":
        return Mark(Kind.BREAK, token.raw), after
    if token.kind == "end":
        return Mark(Kind.CLOSE, token.raw, token.name), after
    kind = Kind.PICTURE if token.name in PICTURES else Kind.WORD
    if is_wanted(token, True):
        kind = kind if token.is_empty else Kind.OPEN
        return Mark(kind, token.raw, token.name, rewritten=translated(token, job)), after
    depth = 0 if token.is_empty else 1
    while depth and after < len(tokens):
        each = tokens[after]
        if each.name == token.name and not each.is_empty:
            depth += 1 if each.kind == "start" else -1
        elif not each.is_inline and token.name not in PICTURES:
            break
        after += 1
    held = tokens[index:after]
    shown = html.unescape("".join(each.raw for each in held if each.kind == "text"))
    kind = Kind.SILENT if token.name in ("rt", "rp") else kind
    return Mark(kind, "".join(each.raw for each in held), spellings=(f"`{shown}`", shown)), after


def _template_mark(raw: str) -> Mark:
    """Half a pair of shortcodes is not yet known to be so."""
    tokens = Message(raw, prose=True).tokens
    mark = tokens[0].mark if len(tokens) == 1 and tokens[0].mark.raw == raw else None
    if mark is None or mark.name:
        return Mark(Kind.SILENT if mark and "/" in raw[:5] else Kind.WORD, raw)
    return mark


def start_tag(raw: str) -> Token:
    """One that stands in a message, and may be JSX."""
    name = re.match(r"<([\w.:-]*)", raw)
    values = {found[1].lower(): found[2].strip("\"'").lower() for found in _ATTRIBUTE.finditer(raw)}
    return Token("start", name[1] if name else "", values, 0, raw, raw)


def translated(token: Token, job: Job) -> Callable[[], str]:
    return partial(spliced, token.raw, list(attribute_edits(token, job)))


def attribute_edits(token: Token, job: Job) -> Iterator[Edit]:
    """Those that readers see are translated, and the language is changed."""
    attributes, wanted = token.attributes, set(_TEXT_ATTRIBUTES)
    wanted |= _COMPONENT_ATTRIBUTES if token.name[:1].isupper() else set()
    if token.name == "input" and attributes.get("type") in ("submit", "button", "reset"):
        wanted.add("value")
    about = attributes.get("name") or attributes.get("property", "")
    if token.name == "meta" and about.rpartition(":")[2] in ("description", "title"):
        wanted.add("content")
    for found in _ATTRIBUTE.finditer(token.raw) if token.name else ():
        name, quote = found[1].lower(), found[2][0] if found[2][0] in "\"'" else ""
        value = html.unescape(found[2].removeprefix(quote).removesuffix(quote))
        is_code = (
            found[2][0] == "{" or value.count("{") != value.count("}") or _TEMPLATE.search(value)
        )
        if name in wanted and token.name not in ("html", "link") and not is_code:
            segment = job.add(on_one_line(value))
            yield Edit(*found.span(2), partial(_value, segment, found[2], quote or '"'))
        elif name in ("lang", "xml:lang") and value.lower()[:2] == job.source:
            yield fixed(*found.span(2), quote + job.to + quote)


def _value(segment: Segment, source: str, quote: str) -> str:
    if not segment.is_changed:
        return source
    escaped = html.escape(segment.text, quote=False)
    return quote + escaped.replace(quote, html.escape(quote)) + quote
