"""HTML and XML tags in a text, which need not be well-formed."""

import re
from collections.abc import Iterator

from shalt.messages.model import MASK, Kind, Mark, Syntax, Text, Token

NAME = r"</?[A-Za-z?!][^<>\n\u3040-\u9fff]{0,200}>"
"""A tag, or as often a name that is to be filled in."""

CODE = frozenset({"code", "kbd", "samp", "var", "tt"})
PICTURES = frozenset({"img", "input", "svg", "math"})
_KEPT = {*CODE, "command", "filename", "literal", "option", "envar", "icode", "pre", "script"}
_KEPT |= {"style", "svg", "math", "xliff:g"}
_BLOCKS = {"p", "div", "ul", "ol", "li", "dl", "dt", "dd", "table", "tr", "td", "th", "para"}
_BLOCKS |= {"h1", "h2", "h3", "h4", "h5", "h6", "blockquote", "title", "item", "list", "summary"}

_TAG = re.compile(
    r"<(?P<closes>/)?(?P<name>[A-Za-z][\w.-]*(?::[A-Za-z][\w.-]*)?|\d{1,3})"
    rf"""(?P<attributes>(?:\s++[\w:@#.{MASK}-]++"""
    r"""(?:\s*=\s*(?:"[^"]{0,5000}+"|'[^']{0,5000}+'|[^\s"'<>]+?(?=/?>|\s)))?+){0,100}+)"""
    r"\s*(?P<empty>/)?>|(?P<remark><!--(?:[^<]|<(?!!--)){0,5000}?-->)",
    re.ASCII,
)
_UNWANTED = re.compile(r"""\stranslate\s*=\s*["']?no|\sclass\s*=[^=]*\bnotranslate\b""")


def _read(text: Text) -> Iterator[Token]:
    found = list(_TAG.finditer(text.masked))
    ends = _ends(found)
    paired = {*ends, *ends.values()}
    index = 0
    while index < len(found):
        tag, name = found[index], (found[index]["name"] or "").lower()
        last = found[ends.get(index, index)]
        is_kept = name in _KEPT or _UNWANTED.search(tag[0]) or last.start() == tag.end()
        if last is not tag and is_kept:
            shown = text.raw[tag.end() : last.start()]
            kind = Kind.PICTURE if name in PICTURES or not shown else Kind.WORD
            mark = Mark(kind, sort="code", spellings=(f"`{shown}`", shown))
            yield Token(tag.start(), last.end(), mark)
            index = ends[index]
        else:
            yield Token(tag.start(), tag.end(), Mark(_kind(tag, name, index in paired), name=name))
        index += 1


def _ends(found: list[re.Match[str]]) -> dict[int, int]:
    ends: dict[int, int] = {}
    opened: dict[str, list[int]] = {}
    for index, tag in enumerate(found):
        if tag["name"] and not tag["empty"]:
            starts = opened.setdefault(tag["name"].lower(), [])
            if not tag["closes"]:
                starts.append(index)
            elif starts:
                ends[starts.pop()] = index
    return ends


def _kind(tag: re.Match[str], name: str, is_paired: bool) -> Kind:
    if tag["remark"] or name == "wbr":
        return Kind.SILENT
    if name in ("br", "hr", "nl", "p", "li") or (name in _BLOCKS and is_paired):
        return Kind.BREAK
    if is_paired or not (tag["empty"] or tag["attributes"]):
        return Kind.CLOSE if tag["closes"] else Kind.OPEN
    return Kind.PICTURE if name in PICTURES and "=" in tag[0] else Kind.WORD


TAGS = Syntax("tags", _read, re.compile("<"), is_usual=True)
