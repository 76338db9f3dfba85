"""Accuracy of the disambiguator on the prepositional-phrase data of Ratnaparkhi et al. (1994).

    ./run python benchmarks/pp_attachment.py TRAIN TEST

A line of either file is: id, verb, noun, preposition, noun, V or N. There is no parser's arc here,
so the cases decide alone.
"""

import argparse
import tempfile
from pathlib import Path

from shalt.analysis.disambiguation import Disambiguator
from shalt.cases.clues import Clues, write_clues
from shalt.cases.counts import Cases
from shalt.cases.distance import Choice, Distance
from shalt.knowledge.base import Knowledge
from shalt.languages.en.inflection import lemma
from shalt.learning.arcs import learn_weights
from shalt.structures.dependency import LITERAL, NUMBER, Node


def noun(text: str) -> str:
    if text[0].isdigit():
        return NUMBER
    if text[0].isupper():
        return LITERAL
    return f"N:{lemma('N', text.lower(), 'plural')}"


def verb(text: str) -> str:
    text = text.lower()
    lemmas = (
        lemma("V", text, form, guess=False)
        for form in ("s", "past", "ed", "ing", "present", "past-plural")
    )
    return "V:" + next((each for each in lemmas if each != text), text)


def read(path: Path) -> list[tuple[Node, list[Node], int]]:
    """Each phrase with no head yet, its possible heads, and the index of the right one."""
    phrases = []
    for line in path.read_text(encoding="utf-8").splitlines():
        if fields := line.split():
            _, action, theme, preposition, filler, answer = fields
            heads = [Node(noun(theme), "DOBJECT", at=1), Node(verb(action), at=0)]
            heads[1].attach(heads[0])
            phrase = Node(noun(filler), f"PPADJUNCT:{preposition.lower()}", at=2)
            phrases.append((phrase, heads, "NV".index(answer)))
    return phrases


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("train", type=Path)
    arguments.add_argument("test", type=Path)
    options = arguments.parse_args()

    knowledge = Knowledge()
    untrained = Distance("en", knowledge, Cases({}))
    choices = [Choice(untrained.contexts(*each), right) for *each, right in read(options.train)]
    with tempfile.TemporaryDirectory() as folder:
        write_clues(path := Path(folder, "clues.xz"), [learn_weights(choices)[0]])
        cases = Cases({}, clues=Clues(path))
    disambiguator = Disambiguator("en", knowledge, Distance("en", knowledge, cases))
    phrases = read(options.test)
    for phrase, heads, _ in phrases:
        disambiguator.choose(heads[1], {phrase: heads}, {})
    correct = sum(phrase.head is heads[right] for phrase, heads, right in phrases)
    print(f"{correct} of {len(phrases)} attached rightly, after {len(choices)} cases")
    print(f"{100 * correct / len(phrases):.2f}")


if __name__ == "__main__":
    main()
