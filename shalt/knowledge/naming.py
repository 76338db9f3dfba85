"""Names the concepts that only the corpus or the dictionary knows, as `*image.n.画像`.

A name has the English side, its category and the Japanese side. It is made of the two mapping
rules alone, so it is the same in both directions and after any rebuild.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from shalt.structures.dependency import CATEGORIES, category_of, lexeme_of, read_form, read_link
from shalt.structures.expressions import COPY, VARIABLE, Concept, Member, read_pattern

AS_WRITTEN = "*as-written"
"""The concept of a name or an unknown word, which is copied."""
FIRST = "en"
"""The language whose side comes first, and gives the concept its place under is-a."""

LETTERS = "XYZ"
_LEADING = ("SUBJECT", "MODIFIER", "COMPOUND", "COORD")
_NAME = re.compile(rf"\*(.+?)\.({'|'.join(CATEGORIES).lower()})\.(\D.*|\d.*\D.*|)")
_UNWRITABLE = re.compile(r'[\s()";/!]')


class Parts(NamedTuple):
    first: str
    category: str
    second: str


def sides(concept: Concept) -> tuple[list[Member], list[Member]]:
    """Its fragment in the first language, and in the other. Variables have their letters."""
    expression, ours = concept.expression, read_pattern(concept.pattern)
    ours[0] = ours[0]._replace(link=expression.conditions.relation, form=expression.absorbed)
    ours += [
        Member(f"{VARIABLE}{number}{sort}", head, relation)
        for number, (head, sort, relation) in enumerate(expression.conditions.variables)
    ]
    both = (ours, list(expression.members))[:: 1 if concept.language == FIRST else -1]
    numbers = [each.variable for each in both[0] if each.variable >= 0]
    first, second = (
        [
            m._replace(word=f"{m.word[2]}:{LETTERS[numbers.index(m.variable)]}")
            if m.variable >= 0
            else m
            for m in side
        ]
        for side in both
    )
    return first, second


def name_of(concept: Concept) -> str:
    if concept.written:
        return concept.written
    if concept.expression.words == COPY:
        return AS_WRITTEN
    first, second = sides(concept)
    category = {"A": "ADJ", "D": "ADV"}.get(top := category_of(first[0].word), top)
    ours, theirs = ("-".join(in_order(side, side is second)) for side in (first, second))
    return "*" + _UNWRITABLE.sub("_", f"{ours}.{category.lower()}.{theirs}")


def parts_of(name: str) -> Parts | None:
    """Those of a learned concept's name. WordNet's names end in a number instead."""
    match = _NAME.fullmatch(name)
    return (
        Parts(match[1].replace("_", " "), match[2].upper(), match[3].replace("_", " "))
        if match
        else None
    )


def head_of(parts: Parts) -> str:
    """The word of the first language that heads it, as far as the name tells."""
    words = [each for each in parts.first.split("-") if each not in (*LETTERS, "not")] or [""]
    return f"{parts.category}:{words[0 if parts.category == 'V' else -1]}"


def in_order(members: Sequence[Member], head_last: bool, index: int = 0) -> list[str]:
    """A fragment's words and markers, roughly as they are said."""
    member, before, after = members[index], list[str](), list[str]()
    for place, each in enumerate(members):
        if each.head == index:
            leads = head_last or each.link.startswith(_LEADING)
            (before if leads else after).extend(in_order(members, head_last, place))
    words = [*before, lexeme_of(member.word), *after]
    words[:0] = ["not"] * ("NEG" in read_form(member.form))
    marker = [read_link(member.link).marker] * (not member.link.startswith("ROOT"))
    follows = head_last or member.link.startswith(_LEADING)
    return [word for word in ([*words, *marker] if follows else [*marker, *words]) if word]
