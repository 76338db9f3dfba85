"""Joins the morphemes of each entry in kb/ja/function-words.txt into one leaf."""

from collections.abc import Sequence
from functools import cache

from shalt.languages.ja.tables import rows
from shalt.structures.tree import Tree

_NOMINAL = {"N", "PRON", "NUM", "LIT", "SUFFIX", "ADJ"}


@cache
def _entries() -> dict[str, dict[str, tuple[str, str]]]:
    """For each spelling and each beginning of one: the category and LEX in each context."""
    entries: dict[str, dict[str, tuple[str, str]]] = {}
    for category, context, *words in rows("function-words"):
        for word in words:
            spelling, _, lexeme = word.partition("=")
            for end in range(1, len(spelling) + 1):
                entries.setdefault(spelling[:end], {})
            entries[spelling][context] = (category, lexeme or spelling)
    return entries


def _context(before: Tree | None, leaf: Tree) -> str:
    if before is None or before.category == "COMMA":
        return "start"
    is_stem = before.category == "V" and before.properties.get("FORM") == "stem"
    if is_stem and leaf.category in ("N", "SUFFIX"):
        return "noun"
    if "FORM" in before.properties or before.category == "AUX":
        return "predicate"
    return "noun" if before.category in _NOMINAL else "other"


def _goes_on(leaves: Sequence[Tree], start: int, end: int) -> bool:
    """Whether what looks like a particle is a verb with auxiliaries: として in としている."""
    if end + 1 == len(leaves):
        return False
    if leaves[end].category == "V":
        return leaves[end + 1].category == "AUX"
    # The last で of 以内で is likewise the copula's in 以内である.
    context = "predicate" if leaves[end - 1].category == "V" else "noun"
    following = end > start and _longest(leaves, end, context)
    return bool(following and following[0] > end and following[1] == "AUX")


def _longest(leaves: Sequence[Tree], start: int, context: str) -> tuple[int, str, str] | None:
    entries, found, text = _entries(), None, ""
    for end in range(start, len(leaves)):
        last = leaves[end].properties
        for spelling in (text + last.get("POTENTIAL", last["LEX"]), text + last["TEXT"]):
            senses = entries.get(spelling)
            sense = senses and (senses.get(context) or senses.get("any"))
            if not sense:
                continue
            whole = spelling == text + last["TEXT"]
            if sense[0] == "AUX" or (whole and not _goes_on(leaves, start, end)):
                found = (end, *sense)
        text += last["TEXT"]
        if text not in entries:
            break
    return found


def join_function_words(leaves: Sequence[Tree]) -> list[Tree]:
    result: list[Tree] = []
    at = 0
    while at < len(leaves):
        leaf = leaves[at]
        if found := _longest(leaves, at, _context(result[-1] if result else None, leaf)):
            end, category, lexeme = found
            last = leaves[end].properties
            text = "".join(part.properties["TEXT"] for part in leaves[at : end + 1])
            properties = {
                "LEX": lexeme,
                "TEXT": text,
                "AT": leaf.properties["AT"],
                "TO": last["TO"],
            }
            if category == "AUX":
                properties["FORM"] = last.get("FORM", "base")
            elif end == at:
                properties["TAGGED"] = leaf.category
            leaf, at = Tree(category, properties), end
        result.append(leaf)
        at += 1
    return result
