"""Build the English word tables in kb/en from WordNet, lemminflect and training pairs.

python tools/build_inflections.py CORPUS/train-*.tsv.gz --prose CORPUS/wide/*.tsv.gz
"""

import argparse
import gzip
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

from lemminflect import getAllInflections, getAllLemmas

from shalt.languages.en.inflection import PREFIX, regular, stems
from shalt.languages.en.tables import word_groups
from shalt.runtime.resources import shipped

Pair = tuple[list[str], str]
Weights = dict[str, dict[str, float]]

WORDNET_PARTS = {"noun": "N", "verb": "V", "adj": "J", "adv": "R"}
SENSE_TYPES = {"1": "N", "2": "V", "3": "J", "4": "R", "5": "J"}
TAGS = {
    "N": ("N", "NOUN", {"NNS": "plural"}),
    "V": ("V", "VERB", {"VBZ": "s", "VBD": "past", "VBN": "ed", "VBG": "ing"}),
    "J": ("ADJ", "ADJ", {"JJR": "comparative", "JJS": "superlative"}),
    "R": ("ADV", "ADV", {"RBR": "comparative", "RBS": "superlative"}),
}
ARTICLES = {"the", "a", "an"}
BEFORE_VERB = {"can", "cannot", "can't", "will", "must", "should", "please", "you", "don't"}
FAMILIAR = 3
WORD = re.compile(r"[A-Za-z]+(?:['-][A-Za-z]+)*|\S")


def read_pairs(paths: Iterable[Path]) -> Iterator[Pair]:
    for path in paths:
        with gzip.open(path, "rt", encoding="utf-8") as lines:
            for line in lines:
                english, japanese = line.split("\t")[:2]
                yield WORD.findall(english), japanese


def wordnet_weights(folder: Path) -> Weights:
    """Each lower-case word's categories, weighted by their share of its tagged senses."""
    weights: Weights = defaultdict(dict)
    for part, letter in WORDNET_PARTS.items():
        for line in (folder / f"data.{part}").read_text().splitlines():
            if not line.startswith(" "):
                fields = line.split()
                for entry in fields[4 : 4 + 2 * int(fields[3], 16) : 2]:
                    if re.fullmatch("[a-z-]{2,}", word := entry.partition("(")[0]):
                        weights[word][letter] = weights[word].get(letter, 0) + 1
    for line in (folder / "cntlist.rev").read_text().splitlines():
        key, _, count = line.split()
        word, _, sense = key.partition("%")
        if SENSE_TYPES[sense[0]] in weights.get(word, ()):
            weights[word][SENSE_TYPES[sense[0]]] += int(count)
    return {
        word: {letter: 4 * count / sum(counts.values()) for letter, count in counts.items()}
        for word, counts in weights.items()
    }


def inflected(word: str, seen: Counter[str]) -> bool:
    """Whether a word that no dictionary lists is a form of another."""
    lemmas = {lemma for each in getAllLemmas(word).values() for lemma in each}
    plural = any(stem in seen for stem in stems(word, "s"))
    return plural or bool(lemmas - {word}) or word.endswith(("ed", "ing"))


def add_corpus_evidence(weights: Weights, pairs: list[Pair]) -> None:
    """Count the places where a neighbour shows a word to be a verb or a noun."""
    verbs, nouns, seen = Counter[str](), Counter[str](), Counter[str]()
    for words, _ in pairs:
        seen.update(word for word in words if word.islower() and len(word) > 2)
        lower = ["", "", *(word.lower() for word in words), ""]
        for second, before, word, after in zip(
            lower, lower[1:], lower[2:], lower[3:], strict=False
        ):
            infinitive = before == "to" and second in ("failed", "unable", "want", "how")
            if before in BEFORE_VERB or infinitive or (after in ARTICLES and before in ("", "to")):
                verbs[word] += 1
            elif before in ARTICLES or after in ("of", "is"):
                nouns[word] += 1
    closed = word_groups("function-words.tsv")
    for word, count in seen.items():
        if word not in weights and word not in closed and count > 1 and not inflected(word, seen):
            guess = "R" if word.endswith("ly") else "J" if word.endswith("able") else "N"
            weights[word] = {guess: 1}
    for word, weight in weights.items():
        if "V" in weight or (verbs[word] > 1 + seen[word] / 20 and list(weight) == ["N"]):
            weight["V"] = weight.get("V", 0) + verbs[word]
        nominal = max("NJ", key=lambda letter: weight.get(letter, 0))
        if nominal in weight:
            weight[nominal] += nouns[word]


def names(pairs: list[Pair], wordnet: Path) -> list[str]:
    """Capitalised words that translators keep, or that WordNet and the text always capitalise."""
    proper = set(re.findall(r" ([A-Z][a-z]+) 0 ", (wordnet / "data.adj").read_text()))
    seen, kept = Counter[str](), Counter[str]()
    for words, japanese in pairs:
        for word in words:
            seen[word] += 1
            kept[word] += word in japanese
    return [
        word
        for word, count in seen.items()
        if word.istitle() and len(word) > 2 and count > 3
        if kept[word] > 0.7 * count or (word in proper and seen[word.lower()] < count / 10)
    ]


def openers(weights: Weights, pairs: list[Pair]) -> list[str]:
    """The verb forms that are usually verbs when they open a unit of several words."""
    seen, verbal = Counter[str](), Counter[str]()
    for words, japanese in pairs:
        if 1 < len(words) < 9 and words[1][0].isalpha():
            seen[words[0].lower()] += 1
            verbal[words[0].lower()] += words[1].lower() in ARTICLES or "を" in japanese
    found = []
    for verb, weight in weights.items():
        if "V" in weight:
            prior = weight["V"] / sum(weight.values())
            forms = getAllInflections(verb, "VERB")
            spellings = {verb, regular(verb, "s"), *forms.get("VBG", [regular(verb, "ing")])}
            found += [
                word
                for word in spellings
                if (verbal[word] + 4 * prior**2) / (seen[word] + 6) + prior / 4 > 0.36
            ]
    return found


def compounds(verbs: set[str], weights: Weights, pairs: list[Pair]) -> list[str]:
    """Two nouns seen after an article, of which the first would pass for an opening verb."""
    found = Counter[str]()
    for words, _ in pairs:
        for article, first, second in zip(words, words[1:], words[2:], strict=False):
            first, second = first.lower(), second.lower()
            nominal = "N" in weights.get(second.removesuffix("s"), ())
            if article.lower() in ARTICLES and first in verbs and nominal:
                # "the Insert Table dialog" names a command, so capitals count for little.
                found[f"{first}_{second}"] += 1 if first in words else 0
            elif first in ARTICLES:
                # "Open the file" speaks for a verb in "Open file".
                found[f"{article.lower()}_{second}"] -= 1
    closed = word_groups("function-words.tsv")
    return [pair for pair, count in found.items() if count > 0 and pair.split("_")[1] not in closed]


def familiar_words(pairs: Iterable[Pair]) -> list[str]:
    """The words that a loanword may be taken for: those in several pairs that do not copy them."""
    seen = Counter(
        word
        for words, japanese in pairs
        for word in set(words)
        if word.isalpha() and word.isascii() and word.islower() and word not in japanese
    )
    return [word for word, count in seen.items() if count >= FAMILIAR]


def irregular_forms(weights: Weights) -> Iterator[str]:
    """Forms that the spelling rules miss. Every comparative is listed, as few words have one."""
    for word, weight in weights.items():
        for letter in weight:
            category, part, tags = TAGS[letter]
            known = getAllInflections(word, part)
            if letter == "V" and not known and (prefix := PREFIX.match(word)):
                root = getAllInflections(word[prefix.end() :], part)
                known = {tag: (prefix[0] + forms[0],) for tag, forms in root.items()}
            for tag, form in tags.items():
                spellings = known.get(tag) or (known.get("VBD", ()) if tag == "VBN" else ())
                if not spellings or (letter == "N" and regular(word, form) in spellings):
                    continue
                if letter == "N" and spellings[0] == word:
                    continue
                if letter in "JR" or spellings[0] != regular(word, form):
                    yield f"{category}\t{word}\t{form}\t{spellings[0]}"


def write(name: str, lines: Iterable[str]) -> None:
    text = "".join(f"{line}\n" for line in sorted(set(lines)))
    shipped(f"kb/en/{name}").write_bytes(gzip.compress(text.encode(), mtime=0))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pairs", nargs="+", type=Path, help="gzipped TSV: English, Japanese")
    parser.add_argument("--prose", nargs="*", type=Path, default=[], help="more, for loanwords")
    parser.add_argument("--wordnet", type=Path, default=Path("/usr/share/wordnet"))
    arguments = parser.parse_args()
    pairs = list(read_pairs(arguments.pairs))
    weights = wordnet_weights(arguments.wordnet)
    add_corpus_evidence(weights, pairs)
    ranked = {word: sorted(each, key=each.__getitem__)[::-1] for word, each in weights.items()}
    verbs = openers(weights, pairs)
    write("words.tsv.gz", (f"{word}\t{''.join(letters)}" for word, letters in ranked.items()))
    write("names.txt.gz", names(pairs, arguments.wordnet))
    write("opening-verbs.txt.gz", verbs)
    write("opening-compounds.txt.gz", compounds(set(verbs), weights, pairs))
    write("familiar-words.txt.gz", familiar_words(chain(pairs, read_pairs(arguments.prose))))
    write("irregular-forms.tsv.gz", irregular_forms(weights))


if __name__ == "__main__":
    main()
