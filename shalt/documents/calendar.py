"""Settles the names of months and days, which only the entries beside them show to be such."""

import re
import tomllib
from functools import cache
from importlib import resources

from shalt.documents.outline import Node
from shalt.languages import other_language

_SHORTENED = re.compile(r"(?i)abbr|short")


def settle_names(root: Node, to: str) -> None:
    """A whole set must stand together, in any order."""
    for node in [root, *(each for _, each in root.walk())]:
        entries = [each.entry for each in node.children or () if each.entry]
        texts = [each.source.lower().removesuffix(".") for each in entries]
        sets = _sets(to) if entries[1:] else []
        # Japanese months are the same, whether English would shorten them or not.
        for names in sets[1:] + sets[:1] if _SHORTENED.search(node.key or "") else sets:
            for at in (at for at, text in enumerate(texts) if text in names):
                if names.keys() == set(run := texts[at : at + len(names)]):
                    for entry, text in zip(entries[at : at + len(run)], run, strict=True):
                        entry.settled = entry.settled or names[text]


@cache
def _sets(to: str) -> list[dict[str, str]]:
    table = resources.files(__package__).joinpath("calendar.toml").read_text("utf-8")
    return [
        dict(zip(row[other_language(to)].lower().split(), row[to].split(), strict=True))
        for row in tomllib.loads(table)["names"]
    ]
