"""How badly formed a parse is: the sum of what English grammar does not allow in it."""

from collections.abc import Iterator
from typing import NamedTuple

from shalt.languages.en.letters import letter, verb_form
from shalt.languages.en.tables import categories, word_list
from shalt.languages.en.tokens import Token

_SUBJECTS = {"nsubj", "nsubjpass", "csubj", "csubjpass", "expl"}
_OF_NOUNS = {"compound", "amod", "det", "nummod", "poss", "nmod", "appos", "relcl"}
_OF_VERBS = {"nsubj", "nsubjpass", "dobj", "aux", "auxpass", "mark", "csubj"}
_NOMINAL = {"amod", "compound", "nmod", "nsubj", "nsubjpass", "dobj", "pobj", "appos", "npadvmod"}
_AUXILIARIES = {"aux", "auxpass"}
_PRESENT = ("VB", "VBP", "VBZ")
_FINITE = ("VBP", "VBZ", "VBD")


class Reading(NamedTuple):
    """A token's Penn tag, its dependency label, and the index of its head."""

    tag: str
    label: str
    head: int


class Doubt(NamedTuple):
    """What is wrong, at which token, and how surely."""

    kind: str
    at: int
    weight: float


def doubts(unit: list[Token], parse: list[Reading]) -> list[Doubt]:
    below: list[dict[str, list[int]]] = [{} for _ in unit]
    for index, reading in enumerate(parse):
        if reading.head != index:
            below[reading.head].setdefault(reading.label, []).append(index)
    return [
        Doubt(kind, index, weight)
        for index in range(len(unit) - 1)
        for check in (_word, _verb if parse[index].tag[:2] in ("VB", "MD") else _other)
        for kind, weight in check(unit, parse, below, index)
    ]


_Below = list[dict[str, list[int]]]
_Found = Iterator[tuple[str, float]]


def _word(unit: list[Token], parse: list[Reading], below: _Below, index: int) -> _Found:
    token, (tag, label, _) = unit[index], parse[index]
    if token.start < 0:
        return
    kind, verb = letter(token.word), tag.startswith("VB")
    if label == "dep":
        yield "unattached", 1
    if token.expected not in ("", "noun"):
        if not verb or label in _NOMINAL:
            yield "primed verb", 2
    elif verb and token.capital and kind.islower():
        yield "name as verb", 2
    elif tag in _PRESENT and kind in "njLN" and _is_no_verb(token.word):
        if not {"aux", "dobj"} <= below[index].keys() or "N" in categories(token.word):
            yield "noun as verb", 1.5
    elif tag in ("NN", "NNS") and kind in "vsz" and not token.capital and _is_verb(token.word):
        before, after = letter(unit[index - 1].word), letter(unit[index + 1].word)
        if after not in "AMF" and before not in ("DjP" if tag == "NNS" else "DjnbeP"):
            yield "verb as noun", 1.5
    elif verb and _ends_compound(unit[index - 1].word, token.word, unit[index + 1].word):
        yield "end of compound", 1
    elif tag in _PRESENT and f"{token.word}_{unit[index + 1].word}" in _compounds():
        yield "split compound", 1 if letter(unit[index - 1].word) in "nzsL" else 0.5
    elif tag.startswith("NN") and kind in "vsbz" and letter(unit[index + 1].word) in "DQ":
        # An article straight after a noun opens a contact clause at best.
        if parse[parse[parse[index + 1].head].head].label not in ("relcl", "ccomp", "ROOT"):
            yield "noun before article", 1.5
    elif tag == "NNS" and label == "compound" and kind in "sz" and not token.capital:
        yield "plural in compound", 1


def _verb(unit: list[Token], parse: list[Reading], below: _Below, index: int) -> _Found:
    (tag, label, head), slots = parse[index], below[index]
    subjects = sorted(each for name in _SUBJECTS - {"expl"} for each in slots.get(name, ()))
    primed = bool(unit[index].expected)
    helped = not _AUXILIARIES.isdisjoint(slots)
    if not _OF_NOUNS.isdisjoint(slots) and label not in _NOMINAL:
        yield "verb with attribute", 1.5
    if tag in _PRESENT and label in (*_NOMINAL, "prep") and not helped:
        yield "verb in place of noun", 1.5
    if len(subjects) > 1 or len(slots.get("dobj", ())) > 1:
        yield "two arguments", 1.5
    if label == "ROOT":
        if "mark" in slots and unit[-1].expected == "stop":
            yield "no main clause", 2
        if tag in ("VBN", "VBG") and not helped and unit[-1].expected == "stop":
            yield "no finite verb", 1.5
        if tag in _FINITE and not subjects and "expl" not in slots and not primed:
            yield "no subject", 1
    elif label == "ccomp" and unit[head].start >= 0:
        if index > head and verb_form(unit[head].word)[0] not in word_list("clause-verbs.txt"):
            if parse[head].tag.startswith("VB") and letter(unit[head].word) != "A":
                yield "clause as object", 1.5
        elif index < head and all(token.word != "," for token in unit[index:head]):
            yield "run-on", 1.5
    elif label in ("conj", "advcl", "parataxis") and _runs_on(unit, parse, slots, index):
        yield "run-on", 1.5
    elif label == "relcl" and "dobj" in slots and subjects and not _has_wh(parse, head, index):
        yield "no gap", 1
    elif label == "conj" and parse[head].tag[:2] == "NN" and tag in _PRESENT and not primed:
        yield "verb joined to noun", 1
    plain = not helped and tag in _PRESENT and unit[index].start >= 0
    if subjects and plain and _disagree(parse, below, subjects[0], index):
        yield "agreement", 1.5
    if tag in _PRESENT and not helped and head != index and _opens_label(unit[head]):
        yield "clause in label", 1.5


def _other(unit: list[Token], parse: list[Reading], below: _Below, index: int) -> _Found:
    tag, label, head = parse[index]
    helped = tag == "JJ" and not _AUXILIARIES.isdisjoint(below[index])
    if label == "ROOT" and unit[-1].expected == "stop" and len(unit) > 3 and not helped:
        yield "no predicate", 2
    verbless = label == "ccomp" or (label == "advcl" and "mark" in below[index])
    if not _OF_VERBS.isdisjoint(below[index]) and not verbless and not helped:
        yield "noun with argument", 1.5
    if (
        tag.startswith("NN")
        and "compound" in below[index]
        and _is_subordinated(parse, below, index)
    ):
        yield "no predicate", 1.5
    if label == "conj" and tag.startswith("NN") and parse[head].tag in _PRESENT:
        yield "noun joined to verb", 1


def _is_subordinated(parse: list[Reading], below: _Below, index: int) -> bool:
    adverbs = below[index].get("advmod", ())
    return "mark" in below[index] or any(parse[each].tag == "WRB" for each in adverbs)


def _opens_label(token: Token) -> bool:
    return token.start < 0 and token.expected == "noun"


def _runs_on(unit: list[Token], parse: list[Reading], slots: dict[str, list[int]], at: int) -> bool:
    """Whether a finite verb follows another with nothing to join them."""
    first = min([at, *slots.get("aux", ()), *slots.get("auxpass", ())])
    finite = parse[first].tag in (*_FINITE, "MD")
    head = parse[at].head
    between = (letter(token.word) for token in unit[head:at])
    joined = any(kind in "CSW,-" for kind in between) or "mark" in slots
    return finite and head < at and not joined and not _has_wh(parse, head, at)


def _disagree(parse: list[Reading], below: _Below, subject: int, verb: int) -> bool:
    noun, (tag, label, _) = parse[subject].tag, parse[verb]
    if "conj" in below[subject]:
        return False
    if tag == "VBZ":
        return noun == "NNS"
    return noun in ("NN", "NNP") and (tag == "VBP" or label != "ccomp")


def _has_wh(parse: list[Reading], start: int, end: int) -> bool:
    return any(reading.tag.startswith("W") for reading in parse[start:end])


def _ends_compound(before: str, word: str, after: str) -> bool:
    heads = word_list("compound-heads.txt.gz")
    known = f"{before}_{word}" in heads or (f"_{word}" in heads and letter(before) in "nbv")
    return known and letter(after) not in "DQ"


def _compounds() -> frozenset[str]:
    return word_list("opening-compounds.txt.gz")


def _is_no_verb(word: str) -> bool:
    return not verb_form(word)[0] and (bool(categories(word)) or not word.islower())


def _is_verb(word: str) -> bool:
    return categories(verb_form(word)[0]) == "V"
