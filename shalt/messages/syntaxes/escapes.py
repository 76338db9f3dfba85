"""Other ways to write a character: entities, backslashes, loose accents and wrapped lines."""

import html
import re
import unicodedata
from html.entities import html5

from shalt.messages.model import Kind, Mark, Syntax, joint, matches
from shalt.messages.wording import wording

ENTITY = r"&#?\w{1,30};"
CONTROL = r"\\[nrt](?![a-z]*\\)"


def _entity(found: re.Match[str]) -> Mark:
    """One that HTML does not know is a name, as in DocBook."""
    is_known = found[0][1:] in html5 or re.fullmatch(
        r"&#(?:\d{1,7}|[xX][\da-fA-F]{1,6});", found[0]
    )
    said = html.unescape(found[0]) if is_known else ""
    if len(said) == 1 and (said.isprintable() or said == "\xa0"):
        return Mark(Kind.ESCAPE, says=said)
    return Mark(Kind.BREAK if said.isspace() else Kind.SILENT if said else Kind.WORD, sort="code")


def _backslash(found: re.Match[str]) -> Mark | None:
    return Mark(Kind.ESCAPE, says=found[1]) if found[1] else None


def _wrap(found: re.Match[str]) -> Mark | None:
    """A line break inside a sentence, which goes on to its stop unless the line was full."""
    text, at, to = found.string, *found.span()
    line = text[max(0, at - _FULL_LINE) : at].rpartition("\n")[2]
    # A written \n before a small letter may be in a path.
    goes_on = "\n" in found[0] and line[-1].isascii() and "a" <= text[to] <= "z"
    is_cut = (goes_on and _CLAUSE.search(line)) or any(e.search(line) for e in _UNFINISHED)
    if (goes_on and len(line) == _FULL_LINE) or (is_cut and _TO_A_STOP.match(text, to)):
        return Mark(Kind.ESCAPE, says=joint(line, text[to]))
    return None


def _accented(found: re.Match[str]) -> Mark | None:
    composed = unicodedata.normalize("NFC", found[0])
    return Mark(Kind.ESCAPE, name=ACCENT, says=composed) if len(composed) == 1 else None


ACCENT = "accent"
_ACCENTED = re.compile("[A-Za-z][\u0300-\u036f]+")
# A path such as "C:\" ends in a backslash that escapes nothing.
_QUOTES = re.compile(r"""[A-Za-z]\\'[a-z]|(?<![\w:\\])\\(["'])[^"'\n]{1,200}\\\1""")
_BREAK = re.compile(r"(?<=[\w,、])(?: ?\n(?: {8,}|\t*)|\\n)(?=[\w%{])")
_UNFINISHED = [re.compile(wording(each)["unfinished"]) for each in ("en", "ja")]
_CLAUSE = re.compile(r"[^\s:] [^\s:]+ [^\s:]+$")
_TO_A_STOP = re.compile(r"(?:[^\n:：]|\n(?=\w)){1,300}?(?:[.?!](?![\w.])|[。？！])")
_FULL_LINE = 41

SYNTAXES = (
    Syntax("entities", matches(re.compile(ENTITY, re.ASCII), _entity), re.compile("&"), True),
    Syntax("backslashes", matches(re.compile(r"""\\\\|\\(["'])"""), _backslash), _QUOTES),
    Syntax("accents", matches(_ACCENTED, _accented), _ACCENTED),
    Syntax("wrapped", matches(_BREAK, _wrap)),
)
