"""Fluent. An entry's text is a pattern as Fluent writes it, without indentation."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from fluent.syntax import FluentParser, ast
from fluent.syntax.serializer import serialize_expression, serialize_pattern, serialize_placeable

from shalt.documents.job import Job
from shalt.documents.outline import (
    Entry,
    Format,
    Later,
    Node,
    Outline,
    Target,
    count_of,
    group,
    leaf,
    whole,
)
from shalt.documents.plurals import CATEGORIES, wanted_categories
from shalt.documents.segments import Segment
from shalt.formats.decoding import place
from shalt.messages.model import Kind, Mark, Part, written
from shalt.structures.errors import LimitError, ShaltError
from shalt.structures.records import Span

Elements = Sequence[ast.TextElement | ast.Placeable]

_MOST_VARIANTS = 1000
_NOT_TEXT = re.compile(r"(?i).*(?:accesskey|keycode|commandkey)|key|style|href|src|modifiers")
_SPECIAL = re.compile(r"[{}\r]|(?<=\n)[ [*.]|\A[ \n[*.]|[ \n]\Z")
_COUNT = re.compile(r"(?i)\$(?:\w*(?:count|num|total)\w*|n)\b|NUMBER")


@dataclass(eq=False)
class _Pattern(Entry):
    indent: str = "    "

    def translation(self, job: Job) -> Later:
        if job.is_translated(self.source):
            return lambda: self.source
        translation = _Translation(self, job)
        result = translation.pattern(_elements(self.source) or [])
        return lambda: None if any(each.is_withheld for each in translation.segments) else result()

    def written(self, target: Target, earlier: Entry | None) -> str:
        text = target.text if _elements(target.text) else _spelled([target.text])
        return _indented(text, self.indent)

    def plain(self, text: str) -> str:
        """With the default variant of each selector."""
        return _plain(_elements(text) or [])


class _Translation:
    """Adds the segments of a pattern. Each method gives what writes its part afterwards."""

    def __init__(self, entry: Entry, job: Job) -> None:
        self._entry, self._job = entry, job
        self.segments: list[Segment] = []

    def pattern(self, elements: Elements, selector: str = "", key: str = "") -> Callable[[], str]:
        choices = [(at, choice) for at, each in enumerate(elements) if (choice := _choice(each))]
        if len(choices) == 1:
            # The words round a lone selector go into each variant, to make it a sentence.
            [(at, choice)] = choices
            return self._select(choice, elements[:at], elements[at + 1 :])
        if len(self.segments) > _MOST_VARIANTS:
            raise LimitError(f"selectors past the limit of {_MOST_VARIANTS} variants a message")
        parts = [_part(each, selector) for each in elements]
        for at, choice in choices:
            parts[at] = Mark(Kind.WORD, sort="code", rewritten=self._select(choice, [], []))
        self.segments.append(segment := self._entry.segment(parts, self._job, count_of(key)))
        return lambda: _spelled(segment.parts)

    def _select(
        self, choice: ast.SelectExpression, before: Elements, after: Elements
    ) -> Callable[[], str]:
        selector, variants = serialize_expression(choice.selector), []
        for key, is_default, value in _variants(choice, self._job.to):
            head = f"\n   {'*' if is_default else ' '}[{key}] "
            variants.append((head, self.pattern([*before, *value, *after], selector, key)))

        def text() -> str:
            lines = (head + _indented(each(), " " * 8) for head, each in variants)
            return f"{{ {selector} ->{''.join(lines)}\n}}"

        return text


def read(text: str, job: Job) -> Outline:
    nodes = []
    for entry in FluentParser().parse(text).body:
        if isinstance(entry, ast.Junk):
            fault = entry.annotations[0]
            where = place(job.name, text, _span(fault)[0])
            raise ShaltError(f"{where}: malformed Fluent: {fault.message}")
        if isinstance(entry, ast.Message | ast.Term):
            is_term = isinstance(entry, ast.Term)
            at, inner_at = _span(entry.id)[0] - is_term, text.index("=", _span(entry.id)[1]) + 1
            children = list(_patterns(entry, text))
            span = at, children[-1].span[1]
            nodes.append(group(text, "-" * is_term + entry.id.name, span, inner_at, children))
    return Outline(whole(text, nodes))


def _patterns(entry: ast.Message | ast.Term, text: str) -> Iterator[Node]:
    """A term with a capital is a name, and a term's attributes are its grammar."""
    is_term = isinstance(entry, ast.Term)
    values = [("", None, entry.value), *((a.id.name, a, a.value) for a in entry.attributes)]
    for key, attribute, value in values:
        if value is None:
            continue
        at, to = _span(value)
        at, to = to - len(text[at:to].lstrip(" \n")), at + len(text[at:to].rstrip(" \r\n"))
        source = _canonical(value)
        is_kept = _NOT_TEXT.fullmatch(key) or (is_term and (attribute or source[:1].isupper()))
        own = text[text.rfind("\n", 0, at) + 1 : at]
        indent = own if own.isspace() else " " * (8 if attribute else 4)
        span = _span(attribute)[0] if attribute else at, to
        yield leaf(text, key, span, (at, to), None if is_kept else _Pattern(source, indent=indent))


def _span(node: ast.SyntaxNode) -> Span:
    assert node.span is not None
    return node.span.start, node.span.end


def _canonical(pattern: ast.Pattern) -> str:
    first, _, rest = serialize_pattern(pattern).partition("\n")
    lines = [first.strip(" ")] * bool(first) + [each[4:] for each in rest.split("\n") if rest]
    return "\n".join(lines)


def _elements(text: str) -> Elements | None:
    """None unless the text is one pattern and no more."""
    body = FluentParser(with_spans=False).parse("x = " + _indented(text, "    ")).body
    if len(body) == 1 and isinstance(body[0], ast.Message) and not body[0].attributes:
        return body[0].value.elements if body[0].value else None
    return None


def _choice(element: ast.TextElement | ast.Placeable) -> ast.SelectExpression | None:
    inner = element.expression if isinstance(element, ast.Placeable) else None
    return inner if isinstance(inner, ast.SelectExpression) else None


def _variants(choice: ast.SelectExpression, to: str) -> Iterator[tuple[str, bool, Elements]]:
    """Keys, which is the default, and patterns. A plural gets the target's categories."""
    variants = {
        each.key.name if isinstance(each.key, ast.Identifier) else each.key.value: each
        for each in choice.variants
    }
    default = next(key for key, each in variants.items() if each.default)
    selector = serialize_expression(choice.selector)
    is_shown = f"{{ {selector} }}" in serialize_pattern(variants[default].value)
    is_counted = len(variants) > 1 or is_shown or _COUNT.search(selector)
    keys = list(variants)
    if "other" in keys and is_counted and all(k in CATEGORIES or k[-1].isdigit() for k in keys):
        is_ordinal = "ordinal" in selector and to != "ja"
        is_plural = not is_ordinal and (set(keys) & set(CATEGORIES[:-1]) or "1" not in keys)
        keys = wanted_categories(keys, to) if is_plural else keys
        default = default if default in keys else "other"
    for key in keys:
        yield key, key == default, (variants.get(key) or variants["other"]).value.elements


def _part(element: ast.TextElement | ast.Placeable, counted: str = "") -> Part:
    if isinstance(element, ast.TextElement):
        return element.value
    raw = serialize_placeable(element)
    inner = raw.strip("{ }")
    is_count = inner == counted or bool(_COUNT.search(inner))
    return Mark(Kind.WORD, raw, sort="placeholder", is_count=is_count and not _choice(element))


def _plain(elements: Elements) -> str:
    return "".join(
        _plain(next(each for each in choice.variants if each.default).value.elements)
        if (choice := _choice(element))
        else written([_part(element)])
        for element in elements
    )


def _spelled(parts: list[Part]) -> str:
    """What would be syntax in the text becomes a string literal."""
    marks = (each.written() for each in parts if isinstance(each, Mark))
    text = "".join(each.replace("\0", "") if isinstance(each, str) else "\0" for each in parts)
    text = _SPECIAL.sub(lambda found: f'{{ "{_literal(found[0])}" }}', text) or '{ "" }'
    return re.sub("\0", lambda _: next(marks), text)


def _literal(char: str) -> str:
    return char if char.isprintable() else f"\\u{ord(char):04X}"


def _indented(text: str, indent: str) -> str:
    return re.sub(r"\n(?=.)", "\n" + indent, text)


FORMAT = Format(read)
