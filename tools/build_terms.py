"""Writes kb/computing/corpus-terms.kb: the nouns whose translation the case base is sure of.

    ./run python tools/build_terms.py

A term is sure if it and its translation are each the other's commonest. Its concept is named after
its English words alone, so the name survives a rebuild.
"""

import argparse
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from shalt.cases import contexts
from shalt.formats.decoding import read_text
from shalt.knowledge.base import SHIPPED_DOMAINS, general_lexicon
from shalt.knowledge.classes import Classes
from shalt.knowledge.definitions import OBJECT, Definitions
from shalt.knowledge.lexicon import spelling_key
from shalt.knowledge.mapping import MappingRules
from shalt.knowledge.notation import read_definitions
from shalt.runtime.resources import shipped
from shalt.runtime.tables import Table, read_table
from shalt.structures.concepts import Expression

OUTPUT = "corpus-terms.kb"
HEADER = "; Terms that the corpus is sure of. Written by tools/build_terms.py: do not edit.\n\n"
MIN_COUNT = 3
MIN_SHARE = 0.6
_ENGLISH = re.compile(r"[a-z]{2,}(?:[ -][a-z]{2,})*")
_JAPANESE = re.compile(r"[ぁ-ヺー一-鿿々]{2,}")
_NOUN_OR_COMPOUND = re.compile(r"N:([^|]+)(?:\|0 COMPOUND N:([^|]+))?")


class Term(NamedTuple):
    english: tuple[str, ...]
    japanese: tuple[str, ...]
    cases: float


def sure_translations(cases: Table) -> dict[tuple[str, ...], tuple[tuple[str, ...], float]]:
    """For each noun or two-noun compound, the one that clearly leads its translations."""
    found: dict[tuple[str, ...], tuple[tuple[str, ...], float]] = {}
    prefix = contexts.concept("")
    for key, row in cases.items(prefix + "N:"):
        if match := _NOUN_OR_COMPOUND.fullmatch(key.removeprefix(prefix)):
            counts: Counter[tuple[str, ...]] = Counter()
            for text, count in row.items():
                counts[_nouns(text)] += count
            ((best, count),) = counts.most_common(1)
            if best and count >= max(MIN_COUNT, MIN_SHARE * counts.total()):
                found[tuple(filter(None, reversed(match.groups())))] = best, count
    return found


def _nouns(text: str) -> tuple[str, ...]:
    """The words of a noun or a two-noun compound in their order; nothing for any other phrase."""
    members = Expression.read(text).members if text else ()
    if len(members) > 2 or any(member.link != "COMPOUND" for member in members[1:]):
        return ()
    if not all(member.word.startswith("N:") for member in members):
        return ()
    return tuple(member.word.removeprefix("N:") for member in reversed(members))


def sure_terms(folder: Path) -> Iterator[Term]:
    backward = sure_translations(read_table(folder / "ja.xz"))
    for english, (japanese, count) in sure_translations(read_table(folder / "en.xz")).items():
        mutual = japanese in backward and backward[japanese][0] == english
        if (
            mutual
            and _ENGLISH.fullmatch(" ".join(english))
            and _JAPANESE.fullmatch("".join(japanese))
        ):
            yield Term(english, japanese, count)


def written_definitions() -> Definitions:
    """Without the output of an earlier run, so that a run does not depend on the last."""
    definitions = Definitions()
    for domain in SHIPPED_DOMAINS:
        for file in sorted(shipped(f"kb/{domain}").rglob("*.kb")):
            if file.name != OUTPUT:
                definitions.extend(read_definitions(read_text(file), str(file)))
    return definitions


def entries(terms: list[Term], limit: int) -> list[str]:
    definitions, lexicon = written_definitions(), general_lexicon()
    classes = Classes(definitions, lexicon)
    rules = MappingRules(definitions, classes)

    def superclass(term: Term) -> str:
        head = f"N:{term.english[-1]}"
        if written := rules.rules_for("en", head):
            return written[0].concept
        # A first sense is often not the one meant, so take only what the two words have in common.
        shared = classes.ancestors(lexicon.class_of("ja", f"N:{term.japanese[-1]}"))
        line = classes.lineage(lexicon.class_of("en", head), OBJECT)
        return next((name for name in line if name in shared), OBJECT) if OBJECT in line else OBJECT

    lines: dict[str, str] = {}
    for term in sorted(terms, key=lambda term: (-term.cases, term.english)):
        english, japanese = " ".join(term.english), "".join(term.japanese)
        if len(lines) < limit and not (
            rules.spelled("en", english) or rules.spelled("ja", japanese)
        ):
            name = f"*{english.replace(' ', '-')}.term"
            word = f'"{english}"' if " " in english else english
            entry = f"(entry {name} {superclass(term)} (en n {word}) (ja n {japanese}))\n"
            lines.setdefault(spelling_key(english), entry)
    return sorted(lines.values())


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--casebase", type=Path, default=shipped("casebase"))
    arguments.add_argument("--output", type=Path, default=shipped("kb/computing") / OUTPUT)
    arguments.add_argument("--limit", type=int, default=2000, help="keep this many, the commonest")
    options = arguments.parse_args()
    lines = entries(list(sure_terms(options.casebase)), options.limit)
    options.output.write_text(HEADER + "".join(lines), encoding="utf-8")
    print(f"Wrote {len(lines):,} terms to {options.output}")


if __name__ == "__main__":
    main()
