"""Writes definitions in the notation, so that reading the text gives them back."""

from collections.abc import Iterable, Iterator

from shalt.knowledge.definitions import Class, Definitions, Facets, LexicalRule, SlotMapping
from shalt.knowledge.expressions import quote
from shalt.knowledge.notation import UNSAID
from shalt.structures.dependency import read_form


def write_definitions(definitions: Definitions) -> str:
    lines = [*map(write_class, definitions.classes)]
    for virtual in definitions.virtual_classes:
        body = ("equal", *virtual.condition) if virtual.condition else virtual.members
        lines.append(f"(defvclass {quote(virtual.name)} (def {_list(*body)}))")
    language = None
    for rule in definitions.lexical_rules:
        if rule.language != language:
            lines.append(_list("language", language := rule.language))
        lines.append(_lexical_rule(rule))
    return "".join(f"{line}\n" for line in [*lines, *write_rules(definitions)])


def write_class(defined: Class) -> str:
    links = {"is-a": defined.is_a, "part-of": defined.part_of}
    slots = {name: Facets(value) for name, value in links.items() if value} | dict(defined.slots)
    parts = [write_slot(name, facets) for name, facets in slots.items()]
    return f"({' '.join(['defclass', quote(defined.name), *parts])})"


def write_slot(name: str, facets: Facets) -> str:
    parts = [_list(facet, *fillers) for facet, fillers in facets._asdict().items() if fillers]
    return f"({' '.join([quote(name), *parts])})"


def write_rules(definitions: Definitions) -> Iterator[str]:
    """All but the classes and words, each as a text that stands alone."""
    for rule in definitions.structural_rules:
        mapping = f"(emap {quote(rule.concept)} <=s=>{_slot_mappings(rule.slots)})"
        yield f"{_list('language', rule.language)} {mapping}"
    for language, lexeme, concepts in definitions.sense_orders:
        yield _list("senses", language, lexeme, *concepts)
    for name in definitions.strict:
        yield _list("strict", name)
    for alike in definitions.likenesses:
        test = _list("if" if alike.wanted else "unless", alike.condition)
        yield f"(alike {_list(alike.feature, *alike.values)} {test})"
    for language, category, ending in definitions.derivations:
        yield _list("derive", language, category.lower(), ending)
    for affix in definitions.affixes:
        shapes = [_list(code, *_split(word)) for code, word in affix.spellings.items()]
        yield f"(affix {' '.join(shapes)})"
    yield from map(str, definitions.paraphrasing_rules)


def _lexical_rule(rule: LexicalRule) -> str:
    category, lexeme = _split(rule.word) if rule.word else ("n", UNSAID)
    features = " ".join(
        _list(*each) for each in {"CAT": category, **read_form(rule.implied)}.items()
    )
    role = f" (role =sem {_list(rule.role)})" if rule.role else ""
    slots = _slot_mappings(rule.slots)
    return f"(emap {quote(rule.concept)} <=l=> {quote(lexeme)} ({features}){role}{slots})"


def _slot_mappings(mappings: Iterable[SlotMapping]) -> str:
    written = ""
    for slot, link, category in mappings:
        relation, plus, flags = link.partition("+")
        role, _, marker = relation.partition(":")
        way = " ".join(map(quote, filter(None, [role + plus + flags, marker])))
        way += f" ({_list('CAT', category.lower())})" if category else ""
        written += f" ({quote(slot)} =syn ({way}))"
    return written


def _split(word: str) -> tuple[str, str]:
    category, _, lexeme = word.partition(":")
    return category.lower(), lexeme


def _list(*atoms: str) -> str:
    return f"({' '.join(map(quote, atoms))})"
