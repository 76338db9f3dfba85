"""How many translations of the development sets lose a number, a placeholder or a negation.

It also counts English translations with Japanese script in them. Everything is judged on the
surface text, by patterns that share nothing with the translator, so a count includes some right
translations: 足りない may become "is short of". Read them with --list.

./run python benchmarks/faithfulness.py ../shared/corpus --list negation
"""

import argparse
import re
import tempfile
import unicodedata
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from quality import read

from shalt import Translator
from shalt.languages import LANGUAGES
from shalt.training.evaluation import sides

PLACEHOLDER = re.compile(
    r"%(?:\d+\$|\(\w+\))?[-+#0'.\d*]*(?:<\w+>|[hlzjt]*[A-Za-z])|%\d+|\$?\{\w*\}", re.ASCII
)
NUMBER = re.compile(r"\d+(?:\.\d+)*")
# Words that say a number without its digits.
NUMBER_WORDS = {
    "1": r"\b(?:one|once|single|first)\b|一|ひとつ|最初",
    "2": r"\b(?:two|twice|double|second|both)\b|二|ふたつ",
    "3": r"\b(?:three|third)\b|三",
}
JAPANESE = re.compile(r"[\u3001-\u30ff\u3400-\u9fff\uff01-\uff9f]")

# A plain negation, less the idioms that only look like one.
NEGATION = {
    "en": re.compile(
        r"(?<![\w-])(?:not|no|never|none|nothing|nobody|neither|cannot|without)\b|n['’]t\b"
    ),
    "ja": re.compile(r"ない|なかっ|なけれ|なく|ません|なし|[無][いくし]|[せらわかさ]ず"),
}
IDIOM = re.compile(
    r"\bnot only\b|\bor not\b|\bno matter\b|\bno (?:more|less|later) than\b"
    r"|(?:なければ|なくては|ないと|ねば)(?:な[らり]|いけ)(?:ない|ません|なく)|かも[し知]れ(?:ない|ません)"
    r"|しか[^、。]*?(?:ない|ません)|(?:だけでは?なく|のみならず)|(?:かま|構)(?:わない|いません)"
    r"|少な[いくか]|(?:かか|関)わらず|関係なく|[間ま]もなく|わずか|かならず"
    r"|(?:行|[見み]|こ|つ)な[いし]|ないくつ|ないし(?![、ま])"
)
# Whatever else a translation may say a negation with.
NEGATIVE = {
    "en": re.compile(
        r"\b(?:un|non|dis|in(?:valid|correct|complete|compatible|active|sufficient|visible)"
        r"|impossible|illegal|instead|rather|except|otherwise|fail|miss|lack|empty|prevent|avoid"
        r"|neither|nor\b|hardly|rarely|seldom)|less\b"
    ),
    "ja": re.compile(r"[不非未無]|以外|のみ|だけ|失敗|禁止|ず[、に]"),
}


def placeholders(text: str) -> Counter[str]:
    """A translation may number them, to change their order."""
    return Counter(re.sub(r"^%\d+\$", "%", each) for each in PLACEHOLDER.findall(text))


def numbers(text: str) -> set[str]:
    text = PLACEHOLDER.sub(" ", unicodedata.normalize("NFKC", text))
    return set(NUMBER.findall(re.sub(r"(?<=\d),(?=\d{3})", "", text)))


def loses_placeholder(source: str, output: str, to: str) -> bool:
    return bool(placeholders(source) - placeholders(output))


def loses_number(source: str, output: str, to: str) -> bool:
    return any(
        number not in NUMBER_WORDS or not re.search(NUMBER_WORDS[number], output.lower())
        for number in numbers(source) - numbers(output)
    )


def loses_negation(source: str, output: str, to: str) -> bool:
    negated = NEGATION["en" if to == "ja" else "ja"].search(IDIOM.sub("", source.lower()))
    output = output.lower()
    return bool(negated) and not (NEGATION[to].search(output) or NEGATIVE[to].search(output))


def keeps_script(source: str, output: str, to: str) -> bool:
    return to == "en" and JAPANESE.search(output) is not None


FAULTS: dict[str, Callable[[str, str, str], bool]] = {
    "placeholder": loses_placeholder,
    "number": loses_number,
    "negation": loses_negation,
    "script": keeps_script,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--list", nargs="+", choices=FAULTS, default=[], help="print these faults")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        translator = Translator(Path(folder) / "cases.db")
        for name in ("dev-docs", "dev-ui"):
            pairs = read(arguments.corpus / f"{name}.tsv")
            for to in reversed(LANGUAGES):
                sources, _ = sides(pairs, to)
                counts = dict.fromkeys(FAULTS, 0)
                for index, result in enumerate(translator.translate_many(sources, to)):
                    for fault, is_in in FAULTS.items():
                        if is_in(sources[index], result.text, to):
                            counts[fault] += 1
                            if fault in arguments.list:
                                print(f"{fault}: {sources[index]}\n  {result.text}")
                figures = "  ".join(f"{fault} {count}" for fault, count in counts.items())
                print(f"{name:9} to {to}  of {len(pairs)} lines  {figures}", flush=True)


if __name__ == "__main__":
    main()
