"""Compiles kb/general from Debian's edict and wordnet-base packages.

    ./run python tools/build_general.py

It keeps word pairs, categories and is-a links, and no glosses.
"""

import argparse
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from shalt.knowledge.lexicon import spelling_key
from shalt.runtime.resources import shipped
from shalt.runtime.tables import write_table

MAX_TRANSLATIONS = 6
MAX_WORDS = 4

# Where WordNet's tree joins the written classes of kb/core.
JOINS = {
    "*entity.n.1": "*object", "*physical_entity.n.1": "*physical-object",
    "*abstraction.n.6": "*abstract-object", "*person.n.1": "*human", "*location.n.1": "*location",
    "*organization.n.1": "*organization", "*device.n.1": "*device", "*machine.n.1": "*device",
    "*equipment.n.1": "*device", "*software.n.1": "*software", "*communication.n.2": "*information",
    "*time_period.n.1": "*time", "*time_unit.n.1": "*time", "*measure.n.2": "*quantity",
    "*attribute.n.2": "*attribute", "*act.n.2": "*mental-object", "*event.n.1": "*mental-object",
}  # fmt: skip
TOP = {"N": "*object", "V": "*action", "ADJ": "*property", "ADV": "*manner"}
WORDNET_FILES = {"N": "noun", "V": "verb", "ADJ": "adj", "ADV": "adv"}

ENTRY = re.compile(r"(\S+) (?:\[(\S+)\] )?/(.*)/")
TAGS = re.compile(r"\(([a-zA-Z0-9,:-]+)\) ")
DISUSED = {"arch", "obs", "obsc", "oK", "ok", "iK", "ik", "io", "vulg", "derog", "X", "rare"}
INFORMAL = {"col", "sl", "abbr", "hon", "hum", "fam", "chn", "yoji", "Buddh", "sumo", "on-mim"}
PARTS_OF_SPEECH = re.compile(r"n|n-.*|v.*|adj.*|adv.*|exp|pn|int|conj|suf|pref|ctr|prt|aux.*|num")
GLOSS = re.compile(r"[A-Za-z][A-Za-z'-]*(?: [A-Za-z][A-Za-z'-]*)*")
EXPLANATORY = {"one's", "oneself", "someone", "something", "someone's", "etc", "who", "which", "be"}


class WordNet:
    def __init__(self, folder: Path) -> None:
        self.first_sense: dict[str, str] = {}
        self.parents: dict[str, str] = {}
        self.uses: dict[str, int] = {}
        for category, name in WORDNET_FILES.items():
            self._read(category, folder / f"index.{name}", folder / f"data.{name}")

    def _read(self, category: str, index: Path, data: Path) -> None:
        senses = {}
        for fields in _records(index):
            count = int(fields[2])
            senses[fields[0]] = fields[-count:]
            self.uses[f"{category}:{fields[0].replace('_', ' ')}"] = int(fields[-count - 1]) + 1
        names, hypernyms = {}, {}
        for fields in _records(data):
            offset, lemma = fields[0], re.sub(r"\(.*", "", fields[4]).lower()
            names[offset] = f"*{lemma}.{category.lower()}.{senses[lemma].index(offset) + 1}"
            pointers = [fields[i + 1] for i, field in enumerate(fields) if field in ("@", "@i")]
            hypernyms[offset] = pointers[0] if pointers else ""
        for offset, name in names.items():
            self.parents[name] = JOINS.get(name) or names.get(hypernyms[offset], TOP[category])
        for lemma, offsets in senses.items():
            self.first_sense[f"{category}:{lemma.replace('_', ' ')}"] = names[offsets[0]]

    def class_of(self, word: str) -> str:
        """That of the word; failing that, of its head word."""
        category, _, lexeme = word.lower().partition(":")
        head = lexeme.split()[0] if category == "v" else lexeme.split(" of ")[0].split()[-1]
        found = (self.first_sense.get(f"{category.upper()}:{each}") for each in (lexeme, head))
        return next(filter(None, found), TOP[category.upper()])


def _records(path: Path) -> Iterator[list[str]]:
    for line in path.read_text(encoding="latin-1").splitlines():
        if not line.startswith(" "):
            yield line.partition("|")[0].split()


def read_edict(path: Path, wordnet: WordNet, weight: float) -> Iterator[tuple[str, str, float]]:
    """English word, Japanese word, weight."""
    for line in path.read_text(encoding="euc-jp", errors="replace").splitlines()[1:]:
        if not (entry := ENTRY.fullmatch(line)):
            continue
        spelling, fields = unicodedata.normalize("NFKC", entry[1]), entry[3].split("/")
        if spelling.isascii() or not spelling.replace("・", "").isalnum():
            continue
        common = 3 if fields[-1] == "(P)" else 1
        parts: set[str] = set()
        notes: set[str] = set()
        sense = rank = 0
        for field in fields:
            tags = set()
            while tag := TAGS.match(field):
                tags |= set(tag[1].split(","))
                field = field[tag.end() :]
            if tags:
                parts = {tag for tag in tags if PARTS_OF_SPEECH.fullmatch(tag)} or parts
                sense, rank, notes = sense + 1, 0, tags
            gloss = re.sub(r" ?\([^()]*(?:\([^()]*\)[^()]*)*\)", "", field).strip()
            rank += 1
            if notes & DISUSED or not GLOSS.fullmatch(gloss) or EXPLANATORY & set(gloss.split()):
                continue
            score = weight * common * (3 if "comp" in notes else 1) / (sense * rank**0.7)
            score *= 0.3 if notes & INFORMAL else 1
            spellings = [(spelling, 1.0)]
            if entry[2]:
                spellings = [(spelling, 0.3), (entry[2], 0.8)] if "uk" in notes else spellings
            for written, share in spellings:
                for english, japanese in _words(gloss, written, parts, wordnet):
                    if english.count(" ") < MAX_WORDS:
                        yield english, japanese, score * share


def _words(gloss: str, word: str, parts: set[str], wordnet: WordNet) -> Iterator[tuple[str, str]]:
    """The pairs that a gloss gives, by the categories that both dictionaries allow."""
    conjugates = any(re.match(r"v[15zk]|vs-[is]", part) for part in parts)
    if gloss.startswith("to "):
        if conjugates or "vs" in parts:
            yield f"V:{gloss[3:]}", f"V:{word}" if conjugates else f"V:{word}する"
        return
    if conjugates:
        return
    uses = {category: wordnet.uses.get(f"{category}:{gloss.lower()}", 0) for category in TOP}
    nominal = bool(parts & {"n", "n-t", "n-adv", "vs", "adj-no", "adj-f"}) or not parts
    adjectival = bool(parts & {"adj-i", "adj-na"})
    if adjectival and (uses["ADJ"] or not nominal):
        yield f"ADJ:{gloss}", f"ADJ:{word}"
    elif nominal and uses["ADJ"] > uses["N"]:
        yield f"ADJ:{gloss}", f"N:{word}"
    elif any(part.startswith("adv") or part == "conj" for part in parts) and not uses["N"]:
        yield f"ADV:{gloss}", f"ADV:{word}"
    elif nominal:
        yield f"N:{re.sub('^(?:an?|the) ', '', gloss)}", f"N:{word}"
    if "vs" in parts:
        stems = [gloss, *(re.sub(end, new, gloss) for end, new in NOMINALISATIONS)]
        if verb := next((stem for stem in stems if f"V:{stem}" in wordnet.uses), None):
            yield f"V:{verb}", f"V:{word}する"


NOMINALISATIONS = [
    ("ing$", ""), ("ing$", "e"), (r"(.)\1ing$", r"\1"), ("ion$", ""), ("ion$", "e"),
    ("ation$", "e"), ("ation$", ""), ("ication$", "y"), ("ment$", ""), ("al$", "e"),
]  # fmt: skip


def index(pairs: dict[tuple[str, str], float]) -> Iterator[tuple[str, list[object]]]:
    rows = defaultdict(list)
    for (word, translation), score in pairs.items():
        rows[spelling_key(word.partition(":")[2])].append((-score, word, translation))
    for key, found in rows.items():
        kept: dict[str, list[object]] = defaultdict(list)
        for score, word, translation in sorted(found):
            kept[word.partition(":")[0]].append([word, translation, round(score / (score - 3), 2)])
        yield key, [row for same in kept.values() for row in same[:MAX_TRANSLATIONS]]


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--edict", type=Path, default=Path("/usr/share/edict"))
    arguments.add_argument("--wordnet", type=Path, default=Path("/usr/share/wordnet"))
    options = arguments.parse_args()
    wordnet = WordNet(options.wordnet)
    pairs: dict[tuple[str, str], float] = {}
    for name, weight in (("edict", 1.0), ("compdic", 3.0)):
        for english, japanese, score in read_edict(options.edict / name, wordnet, weight):
            pairs[english, japanese] = max(score, pairs.get((english, japanese), 0))

    classes = {f"en {english}": wordnet.class_of(english) for english, _ in pairs}
    for (english, japanese), _ in sorted(pairs.items(), key=lambda item: item[1]):
        classes[f"ja {japanese}"] = classes[f"en {english}"]
    folder = shipped("kb/general")
    folder.mkdir(exist_ok=True)
    write_table(folder / "en.xz", index(pairs))
    write_table(folder / "ja.xz", index({pair[::-1]: score for pair, score in pairs.items()}))
    write_table(folder / "classes.xz", [*classes.items(), *wordnet.parents.items()])
    words = [len({pair[side] for pair in pairs}) for side in (0, 1)]
    print(f"{len(pairs):,} pairs of {words[0]:,} English and {words[1]:,} Japanese words")


if __name__ == "__main__":
    main()
