"""The blocks that documentation sites add to CommonMark, as rules for markdown-it.

Each may leave a token whose `meta["spans"]` are places in the source: `title` for the title of a
container, and `tags` for tags that stand on lines of their own.
"""

import re
from bisect import bisect_left

from markdown_it.common.utils import normalizeReference
from markdown_it.rules_block import StateBlock

from shalt.messages.syntaxes import templates
from shalt.messages.syntaxes.braces import expression_end
from shalt.structures.records import Span

_LONGEST_TAG = 20_000
_TEMPLATE = re.compile(f"{templates.SHORTCODE}|{templates.STATEMENT}")
_ELEMENT = re.compile(r"</?(?P<name>[A-Za-z][\w.:-]*|(?=>))(?=[\s/>])")
_IN_TAG = re.compile(r"""[>{<]|"[^"]*"|'[^']*'""")
_CODE_ELEMENTS = re.compile(r"pre|code|script|style|svg|math|Code(?!Group|Tabs)\w*|Mermaid")
_HAS_CODE = re.compile(r"\s(?:code)?lang=")
_SCRIPT = re.compile(
    r"""import\s+(?:["']|(?:[\w$]+\s*,\s*)?[{*]|[\w$]+\s+from\s+["'])"""
    r"|export\s+(?:(?:const|let|var)\s+[\w$]+\s*[=:]|(?:async\s+)?function\b|default\s|[{*])"
)
_SCRIPT_END = re.compile(r"\n[ \t]*\n(?![ \t\n)\]}])|\Z")
# A table of contents, a file to include, attributes, an abbreviation, or a link to a template.
_LINE = re.compile(
    r"(?:\[\[?_?(?i:toc)_?\]\]?|<<< .*|-+8<-+.*|\{!.*!\}|\{(?::| ?[.#][A-Za-z]).*\}|\*\[[^]]+\]:.*"
    r"|\[(?P<label>[^]^][^]]*)\]: *\S*\{[{%].*)[ \t]*"
)
# mkdocstrings names an object, and may set options below it.
_OBJECT = re.compile(
    r"(?:#+ )?::: (?:\w+(?:\.\w+)+ *(?:\n {2,}\S.*)*(?=\n|\Z)|\w+ *(?:\n +\w+:(?: .*)?)+)"
)
_ATTRIBUTES = r"(?: ?\{[^{}]*\})?"
_FENCED = (
    re.compile(rf":{{3,}} *[\w-]+\[(?P<title>.*)\]{_ATTRIBUTES} *"),
    re.compile(rf":{{3,}} *(?:[\w-]+|\{{[\w-]+\}}) +(?P<title>[^\s{{](?:.*?\S)??){_ATTRIBUTES} *"),
    re.compile(r":{3,}.*"),
    re.compile(r"/{3,}(?: *[\w-]+(?: *\| *(?P<title>\S(?:.*\S)?))?)? *"),
    re.compile(r"\[![A-Za-z]+\][+-]?(?: +(?P<title>\S(?:.*\S)?))? *"),
)
_INDENTED = re.compile(
    r"""(?:(?:!!!|\?\?\?\+?) ?[\w-]+(?: [\w-]+){0,3}|===[+!]{0,2}(?= +"))"""
    r"""(?: +(?P<quote>["'])(?P<title>.*)(?P=quote))? *"""
)
_DEFINITION = re.compile(r"\[\^[^\]\s]+\]: *|: {1,3}(?=\S)")
_GOES_ON = re.compile(r"\n[ \t]*[a-z\u3041-\u3096]")


def verbatim(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """Code, mathematics and directives, which have nothing to translate."""
    at, to = _span(state, line)
    if state.is_code_block(line) or not (stop := _verbatim_end(state, at, to, silent)):
        return False
    if not silent:
        state.line = min(end, bisect_left(state.eMarks, stop, line) + 1)
    return True


def _verbatim_end(state: StateBlock, at: int, to: int, interrupts: bool) -> int:
    source = state.src
    if found := _LINE.fullmatch(source, at, to) or _OBJECT.match(source, at):
        if label := found.groupdict().get("label"):
            state.env.setdefault("references", {}).setdefault(normalizeReference(label), {})
        return found.end()
    if not (interrupts or state.level) and _SCRIPT.match(source, at):
        state.env["is_mdx"] = True
        return next(_SCRIPT_END.finditer(source, at)).start()
    if source.startswith("{/*", at):
        state.env["is_mdx"] = True
    if closer := _closer(state, at):
        stop = _after(state, closer, at + 2)
        return stop if stop > to or (stop and not source[stop:to].strip()) else 0
    if state.env.get("is_mdx") and source[at : at + 1] == "{" and not _TEMPLATE.match(source, at):
        stop = _expression_end(state, at)
        return stop if stop and _ends_line(source, stop) else 0
    return 0


def _closer(state: StateBlock, at: int) -> str:
    """The pattern of what ends the code that starts here, if any does."""
    source, is_mdx = state.src, state.env.get("is_mdx")
    if source.startswith("$$", at):
        return r"\$\$"
    if is_mdx and source.startswith("<!--", at):
        return "-->"
    if tag := _TEMPLATE.match(source, at):
        name = tag["shortcode"] or tag["statement"] or ""
        # At the level of blocks, `raw` holds Markdown that merely shows a template's braces.
        is_code = templates.CODE_BLOCKS.fullmatch(name) and tag["statement"] != "raw"
        is_open = not tag["closes"] and not tag[0][:-3].rstrip().endswith("/")
        return _template_closer(name) if is_open and (is_code or _HAS_CODE.search(tag[0])) else ""
    element = _ELEMENT.match(source, at) if is_mdx and source[at : at + 2] != "</" else None
    if element and _CODE_ELEMENTS.fullmatch(element["name"]):
        is_empty = source.endswith("/>", 0, _tag_end(state, element.end()))
        return "" if is_empty else f"</{element['name']}>"
    return ""


def _template_closer(name: str) -> str:
    return r"\{\{[<%]\s*/\s*NAME\s*[>%]\}\}|\{%-?\s*endNAME\s*-?%\}".replace(
        "NAME", re.escape(name)
    )


def _after(state: StateBlock, pattern: str, at: int) -> int:
    """The end of its next match, or 0. No stretch is searched twice."""
    known: dict[str, tuple[int, re.Match[str] | None]] = state.env.setdefault("closers", {})
    start, found = known.get(pattern, (len(state.src) + 2, None))
    if at < start or (found and found.start() < at):
        known[pattern] = _, found = at, re.compile(pattern).search(state.src, at)
    return found.end() if found else 0


def container(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """An admonition, a tab, a footnote or a definition. A fence's content is parsed as it comes."""
    at, to = _span(state, line)
    if state.is_code_block(line):
        return False
    fence = next(filter(None, (each.fullmatch(state.src, at, to) for each in _FENCED)), None)
    found = fence or _INDENTED.fullmatch(state.src, at, to) or _DEFINITION.match(state.src, at, to)
    if not found or silent:
        return bool(found)
    if found.groupdict().get("title"):
        _push(state, "title", line, [found.span("title")])
    state.line = line + 1
    if not fence:
        _content(state, line, end, found.end())
    return True


def _content(state: StateBlock, line: int, end: int, at: int) -> None:
    """Parses the rest of the line, and what is indented below it, as a list does with an item."""
    before = state.blkIndent, state.bMarks[line], state.tShift[line], state.sCount[line]
    state.blkIndent = state.sCount[line] = state.sCount[line] + 4
    state.bMarks[line], state.tShift[line] = at, 0
    state.push("container_open", "", 1).map = [line, line + 1]
    state.md.block.tokenize(state, line, end)
    state.push("container_close", "", -1)
    state.line = max(state.line, line + 1)
    state.blkIndent, state.bMarks[line], state.tShift[line], state.sCount[line] = before


def tag_line(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """Lines of nothing but shortcodes, statements or JSX tags."""
    source, (at, _), spans = state.src, _span(state, line), list[Span]()
    if state.is_code_block(line):
        return False
    while not (spans and _ends_line(source, at)):
        if not (to := _block_tag_end(state, at, silent)):
            return False
        spans.append((at, to))
        at = to + (source[to : to + 1] == " ")
    if not silent:
        _push(state, "tags", line, spans)
        state.line = min(end, bisect_left(state.eMarks, at, line) + 1)
    return True


def _block_tag_end(state: StateBlock, at: int, interrupts: bool) -> int:
    source = state.src
    if tag := _TEMPLATE.match(source, at):
        # A lone shortcode may be a word of a wrapped sentence.
        last = source[max(0, at - 200) : at].rstrip()[-1:] if interrupts else ""
        is_inside = last.isalpha() or last == "," or _GOES_ON.match(source, tag.end())
        is_word = is_inside and tag["shortcode"] and not tag["closes"]
        is_lone = is_word and not _after(state, _template_closer(tag["shortcode"]), at)
        return 0 if is_lone else tag.end()
    if not (element := _ELEMENT.match(source, at)) or not (to := _tag_end(state, element.end())):
        return 0
    if re.search(r"=\{(?!\{ |[%#]|\{[<%])", source[at:to]):
        state.env["is_mdx"] = True
    holds_markdown = re.search(r"\smarkdown\b", source[at:to])
    return to if state.env.get("is_mdx") or holds_markdown else 0


def _tag_end(state: StateBlock, at: int) -> int:
    limit = at + _LONGEST_TAG
    while at and (found := _IN_TAG.search(state.src, at, limit)) and found[0] != "<":
        if found[0] == ">":
            return found.end()
        at = _expression_end(state, found.start()) if found[0] == "{" else found.end()
    return 0


def _expression_end(state: StateBlock, at: int) -> int:
    """After a brace that is never closed, no other is tried for as far as it was followed."""
    if at < state.env.get("unclosed", 0):
        return 0
    if not (to := expression_end(state.src, at, at + _LONGEST_TAG)):
        state.env["unclosed"] = at + _LONGEST_TAG
    return to


def _ends_line(source: str, at: int) -> bool:
    return re.compile(r"[ \t]*(?:\n|\Z)").match(source, at) is not None


def _span(state: StateBlock, line: int) -> Span:
    return state.bMarks[line] + state.tShift[line], state.eMarks[line]


def _push(state: StateBlock, kind: str, line: int, spans: list[Span]) -> None:
    token = state.push(kind, "", 0)
    token.map, token.meta["spans"] = [line, line + 1], spans
