"""markdown-it, made to keep the source text of each inline token."""

import re
from collections.abc import Callable
from functools import cache

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token
from markdown_it.utils import EnvType

from shalt.formats.decoding import MAX_NESTING

Rule = Callable[[StateInline, bool], bool]

# What common extensions read inside a line: footnote marks, mathematics, templates and wiki links.
_EXTENSION = re.compile(
    r"(?P<footnote>\[\^[^\]\s]{1,80}\])|\$\$[^$]{1,500}\$\$"
    r"|\$(?=[^\s$]{0,200}[\\^_])[^$\n]{1,200}(?<! )\$(?!\w)"
    r"|\{\{[^{}\n]{1,200}\}\}|\{%[^\n]{1,200}?%\}|\[\[[^][\n]{1,200}\]\](?![(\[])"
    r"|(?<![^\s(\u3000-\u9fff]):[a-z][a-z0-9_+-]{1,40}:(?![A-Za-z0-9`])"
)
_URL_REST = re.compile(r"://(?:[!#-&+-;=?-Z^_a-z~]|\*(?=\w)|\([!-'*-~]{0,200}?\))+(?<![.,;:!?_~])")


@cache
def parser() -> MarkdownIt:
    md = MarkdownIt("commonmark", {"maxNesting": MAX_NESTING + 10, "store_labels": True})
    md.enable(["table", "strikethrough"]).disable("inline")
    md.validateLink = lambda url: True  # type: ignore[method-assign]
    ruler = md.inline.ruler
    ruler.before("link", "extension", _extension)
    for name, rule in zip(ruler.get_active_rules(), ruler.getRules(""), strict=True):
        if name in ("escape", "backticks", "link", "image", "autolink", "html_inline", "entity"):
            ruler.at(name, _keeping_source(rule))
    return md


def inline_tokens(text: str, env: EnvType) -> list[Token]:
    return parser().inline.parse(text, parser(), env, [])


def _keeping_source(rule: Rule) -> Rule:
    def keeping(state: StateInline, silent: bool) -> bool:
        at, count = state.pos, len(state.tokens)
        if not rule(state, silent):
            return False
        if len(state.tokens) > count:
            last, end = state.tokens[-1], state.pos
            last.meta["raw"] = state.src[at:end]
            if state.src[at] in "![":
                bracket = at + (state.src[at] == "!")
                last.meta["label_end"] = state.md.helpers.parseLinkLabel(state, bracket) - at
        return True

    return keeping


def _extension(state: StateInline, silent: bool) -> bool:
    """Also the rest of a bare URL, whose underscores and tildes are not markup."""
    found = _EXTENSION.match(state.src, state.pos, state.posMax)
    if not found and not silent and not state.linkLevel:
        found = _URL_REST.match(state.src, state.pos, state.posMax)
    if not found:
        return False
    if not silent:
        kind = "url" if found.re is _URL_REST else "footnote" if found["footnote"] else "extension"
        state.push(kind, "", 0).meta["raw"] = found[0]
    state.pos = found.end()
    return True
