"""What `shalt check` finds in spoiled translations, and what it flags in sound ones.

    ./run python benchmarks/check.py ../shared/corpus/dev-wide.tsv ../shared/corpus/dev-docs.tsv

Each translation is spoiled by a pattern on its text, without Shalt's analysis. A spoiled pair
counts as found only if it has a finding of the right kind that the sound pair lacks.
"""

import argparse
import random
import re
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from quality import read

from shalt import Translator
from shalt.languages import LANGUAGES
from shalt.training.evaluation import sides

Spoil = Callable[[str], str]


def first_of(*changes: tuple[str, str]) -> Spoil:
    def spoil(text: str) -> str:
        results = (re.sub(pattern, new, text, count=1) for pattern, new in changes)
        return next((each for each in results if each != text), text)

    return spoil


def exchanged(*pairs: str) -> Spoil:
    both = [way for pair in pairs for way in (pair.split("/"), pair.split("/")[::-1])]
    return first_of(*((rf"\b{a}\b" if a.isascii() else a, b) for a, b in both))


def renumbered(text: str) -> str:
    number = r"(?<![\w%$.{\[/`-])\d+(?![\w.$}\]/`-])"
    return re.sub(number, lambda found: str(int(found[0]) + 3), text, count=1, flags=re.ASCII)


def without_clause(joint: str, words: int) -> Spoil:
    """Drops what comes before the first joint, if both parts are long enough to be clauses."""

    def spoil(text: str) -> str:
        first, *rest = re.split(joint, text, maxsplit=1)
        is_long = rest and min(len(first), len(rest[0])) >= words
        return rest[0][0].upper() + rest[0][1:] if is_long else text

    return spoil


SPOILS: dict[str, dict[tuple[str, str], Spoil]] = {
    "ja": {
        ("negation lost", "negation"): first_of(
            ("ませんでした", "ました"),
            ("(?<!なり)(?<!いけ)(?<!しれ)(?<!あり)ません(?!か)", "ます"),
            ("しないでください", "してください"),
            ("(?<=され)ない(?!と)", "る"),
            ("しない(?!と)", "する"),
        ),
        ("negation added", "negation"): first_of(
            ("ました。", "ませんでした。"),
            ("してください", "しないでください"),
            ("(?<!があり)ます。", "ません。"),
        ),
        ("modality changed", "modality"): exchanged("する必要があります/できます"),
        ("number changed", "number"): renumbered,
        ("unit changed", "number"): exchanged(" 秒/ 分", " バイト/ ビット", "MB/GB"),
        ("roles swapped", "roles"): first_of(
            (r"([ァ-ー一-鿿]{2,})([はが])、?([ァ-ー一-鿿]{2,})を(\w+ます)", r"\3\2\1を\4")
        ),
        ("clause dropped", "omission"): without_clause(
            r"(?:(?<=場合)は?|(?<=[るた])(?:ため|と|が|ので|には)"
            r"|すが|(?<=し)て?|(?<=れ)ば?)、|。(?=.)",
            10,
        ),
        ("antonym", "antonym"): exchanged(
            "有効/無効", "最大/最小", "追加/削除", "開始/停止", "入力/出力"
        ),
    },
    "en": {
        ("negation lost", "negation"): first_of(
            (r"\bcannot\b", "can"),
            (r"\b(is|are|was|will|should|must|do|does|could) not\b(?! only)", r"\1"),
            (r"\bnever ", ""),
        ),
        ("negation added", "negation"): first_of(
            (r"^(?!.*(?:\bnot?\b|n't|cannot))(.*?\b(?:is|are|will|should|must)) ", r"\1 not "),
            (r"^(?!.*(?:\bnot?\b|n't|cannot))(.*?)\bcan ", r"\1cannot "),
        ),
        ("modality changed", "modality"): exchanged("must/can"),
        ("number changed", "number"): renumbered,
        ("unit changed", "number"): exchanged("seconds/minutes", "bytes/bits", "MB/GB"),
        ("roles swapped", "roles"): first_of(
            (r"^The (\w+) (\w+s) the (\w+)\b(?= (?:to|in|for|from)|\.)", r"The \3 \2 the \1")
        ),
        ("clause dropped", "omission"): without_clause(
            r"(?<=\w{3}), (?:and|but|so|then) (?=\w+ \w)"
            r"|, (?=(?:you|the|it|use|run) )|(?<=[a-z])\. (?=[A-Z])",
            25,
        ),
        ("antonym", "antonym"): exchanged(
            "enable/disable", "maximum/minimum", "add/remove", "start/stop", "input/output"
        ),
    },
}


def measure(
    translator: Translator, pairs: list[tuple[str, str]], source: str, target: str, most: int
) -> None:
    sound = dict(zip(pairs, translator.check_many(pairs, source), strict=True))
    kinds = Counter(kind for found in sound.values() for kind in {each.kind for each in found})
    flagged = sum(map(bool, sound.values()))
    print(
        f"  sound pairs flagged: {flagged / len(sound):.1%} of {len(sound)}",
        dict(kinds.most_common()),
    )
    for (name, kind), spoil in SPOILS[target].items():
        spoilt = [(pair, (pair[0], text)) for pair in sound if (text := spoil(pair[1])) != pair[1]]
        spoilt = random.Random(0).sample(spoilt, min(most, len(spoilt)))
        results = translator.check_many([pair for _, pair in spoilt], source)
        found = sum(
            any(each.kind == kind and each not in sound[pair] for each in result)
            for (pair, _), result in zip(spoilt, results, strict=True)
        )
        print(f"  {name}: {found / (len(spoilt) or 1):.0%} of {len(spoilt)}")


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("files", type=Path, nargs="+")
    arguments.add_argument("--most", type=int, default=200, help="spoiled pairs of each kind")
    options, translator = arguments.parse_args(), Translator(Path(__file__).with_name("absent.db"))
    for file in options.files:
        for source, target in (LANGUAGES, LANGUAGES[::-1]):
            print(f"{file.name}, translations into {target}")
            pairs = list(zip(*sides(read(file), target), strict=True))
            measure(translator, pairs, source, target, options.most)


if __name__ == "__main__":
    main()
