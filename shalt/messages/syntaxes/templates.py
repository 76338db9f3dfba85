"""The tags of template languages, and the references of web frameworks' catalogs."""

import re
from collections.abc import Iterator

from shalt.messages.model import Kind, Mark, Part, Syntax, Text, Token, neighbour

SHORTCODE = (
    r"\{\{[<%]-?\s*(?P<closes>/(?!\*))?\s*(?P<shortcode>[\w./-]*)"
    r"""(?:"[^"]{0,2000}"|`[^`]{0,2000}`|[^{]|\{(?!\{)){0,2000}?[>%]\}\}"""
)
STATEMENT = r"\{%[-+]?\s*(?P<statement>\w*)(?:[^{]|\{(?!%)){0,2000}?%\}"
CODE_BLOCKS = re.compile(
    r"highlight|code(?!.*(?:group|tabs))[\w-]*|mermaid|math|katex|plantuml|goat|raw|rawhtml|comment"
    r"|chart|terminal|console|[\w-]+\.inline|capture|script|style"
)
"""The shortcodes and statements whose content is not prose."""

_TEMPLATE = re.compile(
    "|".join([
        SHORTCODE, STATEMENT, r"(?P<remark>\{#\s[^{}]{0,500}#\}|\{\{/\*[^{}]{0,500}\*/\}\})",
        r"(?P<control><%(?![=-]|[^\s#])(?:[^<]|<(?!%)){0,500}?%>"
        r"|\{\{[-~]?\s*(?:[#/^]|(?:if|else|end|range|with)\b(?!\s*\}\})|else\b)[^{}]{0,200}\}\})",
        r"<%[=-](?:[^<]|<(?!%)){0,500}?%>",
        r"\$t\((?:[^()]|\((?:[^()]|\([^()]{0,200}\)){0,200}\)){1,500}\)",
        r"(?<!\w)@(?:\.\w+)?:(?:\([\w.-]+\)|\{'[^']{1,200}'\}|[\w.-]*\w)",
        r"(?<![^\s(\[\"'“‘>|*\u3001-\u309f（]):(?P<colon>[A-Za-z][a-z]+(?:_[a-z]+)*|[A-Z_]{3,})(?![\w:`])",
    ]),
    re.ASCII,
)  # fmt: skip
_FLOW = re.compile(r"if|elif|elsif|else|unless|for|case|when|with|block\w*|trans|plural|raw|end\w+")


def _read(text: Text) -> Iterator[Token]:
    found = list(_TEMPLATE.finditer(text.masked))
    index, ends = 0, _ends(found)
    while index < len(found):
        each, last = found[index], ends.get(index, index)
        mark = _mark(each) if last == index else Mark(Kind.WORD, sort="code")
        yield Token(each.start(), found[last].end(), mark)
        index = last + 1


def _ends(found: list[re.Match[str]]) -> dict[int, int]:
    """For each tag that opens code, the one that closes it."""
    ends, opened = {}, dict[str, int]()
    for index, each in enumerate(found):
        name = each["shortcode"] or each["statement"] or ""
        if each["closes"] or name.startswith("end"):
            if (start := opened.pop(name.removeprefix("end"), None)) is not None:
                ends[start] = index
        elif CODE_BLOCKS.fullmatch(name):
            opened[name] = index
    return ends


def _mark(found: re.Match[str]) -> Mark:
    if name := found["shortcode"]:
        return Mark(Kind.CLOSE if found["closes"] else Kind.OPEN, name=f"{{{name}", sort="code")
    if found["remark"]:
        return Mark(Kind.SILENT)
    if found["control"] or _FLOW.fullmatch(found["statement"] or ""):
        return Mark(Kind.BREAK, sort="placeholder")
    is_count = found["colon"] in ("count", "min", "max", "size", "digits", "seconds", "total")
    return Mark(Kind.WORD, sort="placeholder", is_count=is_count)


def _fit(parts: list[Part], pieces: list[str], thoroughly: bool) -> None:
    """vue-i18n reads a link up to the next space, and Laravel's colon must not touch a word."""
    for index, part in enumerate(parts):
        if isinstance(part, Mark) and part.sort == "placeholder":
            runs_on = part.raw.startswith("@") and not neighbour(pieces, index, 1).isascii()
            touches = part.raw.startswith(":") and neighbour(pieces, index, -1).isalnum()
            pieces[index] = " " * (touches and thoroughly) + pieces[index] + " " * runs_on


TEMPLATES = Syntax(
    "templates", _read, re.compile(r"\{[{%#]|<%|\$t\(|:[\w({]"), is_usual=True, fit=_fit
)
