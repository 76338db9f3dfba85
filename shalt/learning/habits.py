"""Counts the settings of style that a user's translation keeps to."""

import re
from collections.abc import Iterator

from shalt.cases import contexts
from shalt.languages.adapter import Adapter
from shalt.structures.dependency import ROOT, Vertex, is_predicate, root_shape
from shalt.structures.passage import Passage


def has_settings(language: Adapter) -> bool:
    return language.punctuate("(", {"brackets": "full"}) != language.punctuate("(", {})


def register_of(root: Vertex) -> str:
    """That of a sentence. A label has none."""
    if root_shape(root) != "main" or not is_predicate(root):
        return ""
    return "polite" if "POLITE" in root.form else "plain"


def habit_cases(language: Adapter, source: Passage, target: Passage) -> set[tuple[str, str]]:
    """Keys and options. A pair counts once for each setting that its target shows."""
    if not has_settings(language):
        return set()
    seen = [*_manners(source, target), *_typography(language, target)]
    return {(contexts.habit(parameter), value) for parameter, value in seen}


def _manners(source: Passage, target: Passage) -> Iterator[tuple[str, str]]:
    ours, theirs = ([u.roots[-1] for u in each.units if u.roots] for each in (source, target))
    yield from (("register", each) for each in map(register_of, theirs) if each)
    if source.units and source.units[-1].stop == ":" and theirs:
        yield from _lead_in(theirs[-1])
    for root, said in zip(ours, theirs, strict=True) if len(ours) == len(theirs) else ():
        if root_shape(root) == "main" and root.form == "MOOD=imp" and said.kind == "V":
            yield "instructions", "request" if "MOOD=imp" in said.form else "statement"


def _lead_in(said: Vertex) -> Iterator[tuple[str, str]]:
    """How a sentence ends that introduces a list or code. A field's label is not one."""
    if said.link == f"{ROOT}:." and is_predicate(said):
        yield "lead-ins", "stop"
    elif said.link == f"{ROOT}::" and "POLITE" in said.form:
        yield "lead-ins", "colon"


def _typography(language: Adapter, target: Passage) -> Iterator[tuple[str, str]]:
    """Asks the language how each setting would spell the text, and sees which the text has."""
    text, letter = target.text, language.script.pattern
    for gap in re.findall(rf"(?:{letter})( ?)(?=[A-Za-z0-9])|[A-Za-z0-9]( ?)(?={letter})", text):
        yield "spacing", "spaced" if any(gap) else "tight"
    narrow, wide = (language.punctuate("(", {"brackets": each}) for each in ("ascii", "full"))
    # An accelerator or a call has ASCII brackets in every style.
    if re.search(rf"{re.escape(narrow.strip())}[^()]*(?:{letter})", text):
        yield "brackets", "ascii"
    if wide.strip() in text:
        yield "brackets", "full"
    for width in ("ascii", "full"):
        if re.search(f"(?:{letter}){language.punctuate(':', {'colons': width}).strip()}", text):
            yield "colons", width
    for node in (node for root in target.roots() for node in root.walk() if not node.protected):
        spelled = {
            each: language.spell([(node.text, False)], {"long-vowels": each})[0]
            for each in ("keep", "drop")
        }
        if spelled["keep"] != spelled["drop"]:
            yield from (("long-vowels", each) for each in spelled if spelled[each] == node.text)
