"""The syntaxes that a gettext catalog calls for."""

import re
from collections.abc import Iterable, Sequence

from shalt.formats.gettext import Entry
from shalt.messages.syntaxes import NAMES, po4a, rst

# Weblate's and po4a's flags, and those of gettext that share a syntax.
_FLAGS = {
    "rst-text": "rst",
    "icu-message-format": "icu",
    "markdown-text": "commonmark",
    "md-text": "commonmark",
    "qt-plural-format": "qt-format",
    "kde-kuit-format": "kde-format",
}
_SPHINX_PLACE = re.compile(r"\.rst:\d|:docstring\b")


def flagged(flags: Iterable[str]) -> list[str]:
    names = (_FLAGS.get(flag, flag * flag.endswith("-format")) for flag in flags)
    return [name for name in names if name in NAMES]


def shared_syntaxes(entries: Sequence[Entry]) -> list[str]:
    """Sphinx and po4a set no flag, and a message with mere emphasis shows no sign of them."""
    if any(_SPHINX_PLACE.search(line) for entry in entries for line in entry.marked(":")):
        return [rst.RST.name]
    for syntax in (rst.RST, po4a.PO4A):
        assert syntax.sign
        signs = sum(bool(syntax.sign.search(entry.sources[0])) for entry in entries)
        if signs > max(1, len(entries) / 50):
            return [syntax.name]
    return []
