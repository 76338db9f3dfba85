"""Code in backticks, in text that may not be Markdown."""

import re

from shalt.formats.placeholders import PLACEHOLDER, is_unnumbered, without_number
from shalt.messages.model import Kind, Mark, Syntax, matches
from shalt.messages.syntaxes.braces import placeholder

# But not `old' `quotes'.
SPAN = (
    r"``(?:[^`\n]|`(?!`)){1,500}``"
    r"|`(?![^`\n]{0,500}?\S'(?:(?:[^`\w]|$)[^`\n]{0,500}?[\s、]|、)`\S)[^`\n]{1,500}`"
)


def span(raw: str) -> Mark:
    return Mark(Kind.WORD, sort="code", spellings=(raw, raw.strip("`").strip()))


def _with_placeholders(found: re.Match[str]) -> Mark:
    """In a program's message, backticks quote what the program fills in."""
    mark = span(found[0])
    for each in PLACEHOLDER.findall(found[0]):
        if is_unnumbered(each) or each != without_number(each) or each == found[0].strip("`"):
            mark.held += (placeholder(each),)
            mark.held[-1].raw = each
    return mark


CODE = Syntax(
    "code", matches(re.compile(SPAN, re.ASCII), _with_placeholders), re.compile("`"), is_usual=True
)
