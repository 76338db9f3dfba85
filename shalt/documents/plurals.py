"""Gives a source's plurals the forms of the target language."""

from collections.abc import Iterable
from dataclasses import replace

from shalt.documents.outline import Node
from shalt.messages.wording import plural_categories

CATEGORIES = ("zero", "one", "two", "few", "many", "other")


def wanted_categories(keys: Iterable[str], language: str, has_zero: bool = False) -> list[str]:
    """The keys without the categories that the language lacks, and with its own before `other`."""
    keys, own = list(keys), plural_categories(language)
    kept = [key for key in keys if key not in CATEGORIES or key in own + ["zero"] * has_zero]
    at = kept.index("other")
    return kept[:at] + [key for key in own if key not in kept] + kept[at:]


def general_form(node: Node) -> Node | None:
    """The form `other`, if the node holds nothing but plural forms."""
    forms = {each.key: each for each in node.children or ()}
    is_plural = all(key in CATEGORIES and each.entry for key, each in forms.items())
    return forms.get("other") if is_plural else None


def fit_plurals(root: Node, language: str) -> None:
    for _, node in list(root.walk()):
        forms = {each.key or "": each for each in node.children or ()}
        if node.children and node.is_plural and "other" in forms:
            keys = wanted_categories(forms, language, node.has_zero)
            gaps = [each.frame.gap for each in node.children] + [node.joint] * len(keys)
            node.children = [forms.get(key) or _copy(forms["other"], key) for key in keys]
            for each, gap in zip(node.children, gaps, strict=False):
                each.frame = each.frame._replace(gap=gap)
                if each.entry:
                    each.entry.category = each.key or ""


def _copy(other: Node, key: str) -> Node:
    frame = other.frame._replace(lead="", head=other.frame.head.replace("other", key, 1))
    return replace(other, key=key, frame=frame, entry=other.entry and replace(other.entry))
