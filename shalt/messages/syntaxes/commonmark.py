"""markdown-it, made to say where each emphasis, link and image is."""

import re
from collections.abc import Callable, Iterator
from functools import cache

from markdown_it import MarkdownIt
from markdown_it.common.utils import normalizeReference
from markdown_it.rules_inline import StateInline

from shalt.formats.decoding import MAX_NESTING
from shalt.messages.model import MASK, Text
from shalt.structures.records import Span

Rule = Callable[[StateInline, bool], bool]

_LABEL = re.compile(r"\[([^][]{1,999})\]")
_FULL_REFERENCE = re.compile(r"(?<![A-Za-z0-9\]])\[([^][]{1,999})\]\[([^][]{0,999})\]")
_TARGET = {"href": "", "title": ""}


def spans(text: Text, is_document: bool) -> Iterator[tuple[str, Span, Span]]:
    """The name of each pair, and the places of its two ends."""
    # Before 0.31 CommonMark did not count signs as punctuation, which all marks start and end in.
    source = text.masked.replace(MASK, "%")
    env = {"references": _references(text) if is_document else {}}
    opened: list[Span] = []
    for token in _parser().inline.parse(source, _parser(), env, []):
        name, _, side = token.type.partition("_")
        if name == "image" or token.type == "link_close":
            at, label_end, to = token.meta["places"]
            yield name, (at, source.index("[", at) + 1), (label_end, to)
        elif name in ("em", "strong", "s"):
            # Of the two tokens of a strong delimiter, the inner one stays.
            at = token.meta["at"] - (token.type == "strong_open")
            if side == "open":
                opened.append((at, at + len(token.markup)))
            else:
                yield name, opened.pop(), (at, at + len(token.markup))


def _references(text: Text) -> dict[str, dict[str, str]]:
    """A label in full is taken for a link even if undefined: plugins define some."""
    masked = text.masked
    labels = [found[2] or found[1] for found in _FULL_REFERENCE.finditer(masked)]
    for found in _LABEL.finditer(masked) if text.labels else ():
        if normalizeReference(text.raw[found.start(1) : found.end(1)]) in text.labels:
            labels.append(found[1])
    return {normalizeReference(label.replace(MASK, "%")): _TARGET for label in labels}


@cache
def _parser() -> MarkdownIt:
    md = MarkdownIt("zero", {"maxNesting": MAX_NESTING // 4})
    md.enable(["emphasis", "strikethrough", "link", "image"])
    md.validateLink = lambda url: True  # type: ignore[method-assign]
    ruler = md.inline.ruler
    for name, rule in zip(ruler.get_active_rules(), ruler.getRules(""), strict=True):
        if name != "text":
            ruler.at(name, (_link if name in ("link", "image") else _delimiters)(rule))
    return md


def _link(rule: Rule) -> Rule:
    def placing(state: StateInline, silent: bool) -> bool:
        at = state.pos
        if not rule(state, silent):
            return False
        if not silent:
            label_end = state.md.helpers.parseLinkLabel(state, at + (state.src[at] == "!"))
            state.tokens[-1].meta["places"] = at, label_end, state.pos
        return True

    return placing


def _delimiters(rule: Rule) -> Rule:
    def placing(state: StateInline, silent: bool) -> bool:
        start = state.pos
        if not rule(state, silent):
            return False
        at, index = state.pos, len(state.tokens)
        while at > start:
            token = state.tokens[index := index - 1]
            token.meta["at"] = at = at - len(token.content)
        return True

    return placing
