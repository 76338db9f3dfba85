"""Turns what a curator gives, a word pair or an RDF file, into text in the notation."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from shalt.curation.concepts import named, unknown
from shalt.formats.decoding import read_text
from shalt.knowledge.base import Knowledge
from shalt.knowledge.definitions import OBJECT, Definitions
from shalt.knowledge.expressions import quote
from shalt.knowledge.notation import read_definitions
from shalt.knowledge.rdf.files import read_graph
from shalt.knowledge.rdf.reading import definitions_of, free_name
from shalt.knowledge.writing import write_definitions, write_rules
from shalt.languages import LANGUAGES
from shalt.structures.dependency import CATEGORIES
from shalt.structures.errors import NotationError, ShaltError

_TOP = {"V": "*action", "ADJ": "*property", "ADV": "*manner"}


def word_entry(
    knowledge: Knowledge, words: Mapping[str, str], category: str, is_a: Sequence[str], concept: str
) -> str:
    """An entry for a new concept, or for the existing one that `concept` names."""
    category = category.upper()
    if category not in CATEGORIES:
        choices = ", ".join(CATEGORIES).lower()
        raise ShaltError(f"{category.lower()!r} is not a category: choose from {choices}")
    words = {code: _citation(knowledge, code, category, word) for code, word in words.items()}
    parents = [_one_concept(knowledge, name) for name in is_a]
    taken = knowledge.names
    if concept:
        name = next(iter(named(knowledge, concept)), "*" + concept.removeprefix("*"))
    else:
        code, word = next(iter(words.items()))
        name = free_name("-".join(re.findall(r"\w+", word.lower())), taken)
    if name not in taken and not parents:
        # A new word for a known meaning keeps that meaning's slots.
        code, word = next(iter(words.items()))
        known = knowledge.rules.rules_for(code, f"{category}:{word}")
        shipped = [rule.concept for rule in known if not knowledge.layer_of(rule)]
        parents = shipped[:1] or [_TOP.get(category, OBJECT)]
    parts = [f"({code} {category.lower()} {quote(word)})" for code, word in words.items()]
    return f"(entry {' '.join([*map(quote, [name, *parents]), *parts])})\n"


def imported_text(knowledge: Knowledge, path: Path) -> str:
    """What an RDF file adds to the knowledge. What is already in force keeps its layer."""
    found, preferred, foreign = definitions_of(read_graph(path), str(path), knowledge.names)
    found.lexical_rules[:] = [rule for rule in found.lexical_rules if rule.language in LANGUAGES]
    if found == Definitions():
        raise ShaltError(f"{path}: holds no RDFS, OWL or SKOS class and no OntoLex entry")
    classes, rules = knowledge.classes, knowledge.definitions.lexical_rules
    layers = {rule[:-1]: knowledge.layer_of(rule) for rule in rules}
    news = Definitions(
        [
            each._replace(is_a=each.is_a or (OBJECT,)) if each.name in foreign else each
            for each in found.classes
            if each[:-1] != classes.written.get(each.name, (None,))[:-1]
        ],
        [v for v in found.virtual_classes if v[:-1] != classes.virtual.get(v.name, (None,))[:-1]],
        [rule for rule in found.lexical_rules if layers.get(rule[:-1], -1) < (rule in preferred)],
    )
    in_force = set(write_rules(knowledge.definitions))
    others = "".join(f"{text}\n" for text in write_rules(found) if text not in in_force)
    text = write_definitions(news) + others
    try:
        read_definitions(text, str(path))
    except NotationError as error:
        raise ShaltError(f"{path}:{source_line(path, text, error.line)}: {error.cause}") from None
    return text


def source_line(path: Path, text: str, line: int) -> int:
    """Where an RDF file names the concept that a line of its imported text is about."""
    name = re.search(r"\*([^\s()]+?)(?:\.\d+)?[\s)]", text.split("\n")[line - 1])
    local = r"[\W_]*".join(re.findall(r"[^\W_]+", name[1])) if name else ""
    source = read_text(path)
    for before in (r"^\S*?[:/#]", r'(?:"@id"|about)\W+\S*?[:/#]', "[:/#]"):
        if found := re.search(rf"{before}{local}(?![\w-])", source, re.IGNORECASE | re.MULTILINE):
            return source.count("\n", 0, found.end()) + 1
    return 1


def _citation(knowledge: Knowledge, language: str, category: str, word: str) -> str:
    word = " ".join(word.split())
    if word in ("", "-") or "|" in word or word.startswith(":"):
        raise ShaltError(f"{word!r} cannot be a word")
    # A verbal noun, such as 保存, is a verb only with its ending.
    if category == "V" and not re.search(r"[\u3041-\u3096]$", word):
        return (knowledge.derive(language, category, word) or f"V:{word}")[2:]
    return word


def _one_concept(knowledge: Knowledge, name: str) -> str:
    if not (found := named(knowledge, name)):
        raise unknown(knowledge, name)
    if len(found) > 1 and found[0] != "*" + name.replace(" ", "-"):
        raise ShaltError(f"{name!r} names several concepts: choose from {' '.join(found)}")
    return found[0]
