"""Code in backticks, in text that may not be Markdown."""

import re

from shalt.messages.model import Kind, Mark, Syntax, matches

# But not `old' `quotes'.
SPAN = (
    r"``[^`\n]{1,500}``"
    r"|`(?![^`\n]{0,500}?\S'(?:(?:[^`\w]|$)[^`\n]{0,500}?[\s、]|、)`\S)[^`\n]{1,500}`"
)


def span(raw: str) -> Mark:
    return Mark(Kind.WORD, sort="code", spellings=(raw, raw.strip("`").strip()))


CODE = Syntax(
    "code",
    matches(re.compile(SPAN, re.ASCII), lambda found: span(found[0])),
    re.compile("`"),
    is_usual=True,
)
