"""One language's unification grammar, with its parser and its generator."""

import functools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from shalt.languages import LANGUAGES, language_code
from shalt.runtime.resources import shipped
from shalt.structures.errors import LimitError, OutsideGrammarError, ShaltError
from shalt.unification.chart import Chart, Key
from shalt.unification.fstructure import FStructure
from shalt.unification.generator import Generator, Saying
from shalt.unification.lexicon import Lexicon, Rarity
from shalt.unification.notation import grammar_files, read_files
from shalt.unification.rules import Definitions, Rule

MAX_TOKENS = 120


class UnificationGrammar:
    def __init__(self, language: str, definitions: Definitions) -> None:
        self.language, self.definitions = language, definitions
        self.lexicon = Lexicon(language, definitions)
        self._by_last: dict[Key, list[Rule]] = defaultdict(list)
        self._by_mother: dict[str, list[Rule]] = defaultdict(list)
        for rule in definitions.rules:
            last = rule.daughters[-1].symbol
            self._by_last[last.name, last.is_word].append(rule)
            self._by_mother[rule.mother.name].append(rule)
        symbols = [each.symbol for rule in definitions.rules for each in rule.daughters]
        self._function_words = sorted({each.name for each in symbols if each.is_word})

    def parse(
        self,
        text: str,
        rarity: Rarity,
        masks: Mapping[int, FStructure] | None = None,
        expected: Iterable[str] = (),
    ) -> Chart:
        """`text` is a masked unit without its stop."""
        tokens = self.lexicon.morphology.cut(text)
        if len(tokens) > MAX_TOKENS:
            raise OutsideGrammarError(f"it is longer than {MAX_TOKENS} tokens: split it")
        entries = self.lexicon.entries(text, tokens, rarity, masks or {}, expected)
        words = self._occurrences(text, self._function_words)
        return Chart(self._by_last, len(tokens), entries, words)

    def generate(
        self, structure: FStructure, stop: str, parameters: Mapping[str, str] | None = None
    ) -> Saying | None:
        generator = Generator(
            self._by_mother, self.lexicon, self.definitions.optional, parameters or {}
        )
        try:
            return generator.generate(structure, stop)
        except RecursionError:
            raise LimitError("its phrases are nested too deeply to generate") from None

    def spell(self, saying: Saying) -> str:
        """The masked text."""
        words = [(text, bool(of and of.literal)) for text, of in saying.words()]
        return "".join(self.lexicon.adapter.spell(words, {})).strip()

    def parses_back(self, saying: Saying, stop: str) -> bool:
        """Whether its text, cut and parsed afresh, has what it was to say among its readings."""
        text, parts = self.spell(saying), list(saying.structure.walk())
        spans = [FStructure(of.word, literal=of.literal) for _, of in saying.words() if of]
        spans = [each for each in spans if each.literal]
        offsets = [at for at, char in enumerate(text) if any(char == s.mask for s in spans)]
        masks = dict(zip(offsets, spans, strict=False))
        words = sorted({part.word for part in parts if not part.literal})
        return self.parse(text, lambda _: None, masks, words).has_reading(saying.structure, stop)

    def obstacle(self, text: str, chart: Chart) -> tuple[str, int, int]:
        """Why a text has no reading, and the offsets of the word to blame."""
        morphology, refused = self.lexicon.morphology, self.definitions.refused
        tokens, words = morphology.cut(text), morphology.words(text)
        for start, end, word in sorted(self._occurrences(text, refused)):
            at, to = tokens[start].at, tokens[end - 1].to
            if at in dict(words) and to in dict(words).values():
                return f"{refused[word]} is outside the grammar", at, to
        read = {index for leaf in chart.leaves for index in range(leaf.start, leaf.end)}
        unread = [token for index, token in enumerate(tokens) if index not in read]
        reach = max((edge.end for edge in chart.edges() if edge.start == 0), default=0)
        if not tokens:
            return "it has no words", 0, len(text)
        if unread:
            token = unread[0]
            reserved = token.text in self.definitions.reserved
            cause = "no rule has this function word" if reserved else "unknown word"
        elif reach < len(tokens):
            cause, token = "no rule continues the sentence", tokens[reach]
        else:
            cause, token = "the sentence is incomplete", tokens[-1]
        around = (word for word in words if word[0] <= token.at < word[1])
        return cause, *next(around, (token.at, token.to))

    def named_rules(self) -> dict[str, Rule]:
        """One for each rule as it is written, however many its lists make of it."""
        return {rule.name: rule for rule in self.definitions.rules}

    def show(self, entry: str | None = None) -> str:
        """A line for each rule, or one rule in full."""
        rules = self.named_rules()
        if entry is None:
            return "\n".join(f"rule {n}  {r.place.file}:{r.place.line}" for n, r in rules.items())
        if entry not in rules:
            raise ShaltError(f"no rule is called {entry}")
        return rules[entry].source

    def _occurrences(self, text: str, words: Iterable[str]) -> Iterator[tuple[int, int, str]]:
        spelled = tuple(token.text for token in self.lexicon.morphology.cut(text))
        present = set(spelled)
        for word in words:
            if (spelling := self.lexicon.spelling(word)) and spelling[0] in present:
                for start in range(len(spelled)):
                    if spelled[start : start + len(spelling)] == spelling:
                        yield start, start + len(spelling), word


def stop_kind(stop: str) -> str:
    """The `stop` feature of a unit that ends in this punctuation."""
    return "question" if stop in ("?", "？") else "full" if stop in tuple(".!;。！") else "none"


def grammar_at(paths: Sequence[Path], language: str | None = None) -> UnificationGrammar | None:
    """None if they hold no file of one. The language is that of the nearest folder named so."""
    if not (files := [file for path in paths for file in grammar_files(path)]):
        return None
    named = [part for path in paths for part in path.resolve().parts if part in LANGUAGES]
    code = language_code(language) if language else (named or LANGUAGES[:1])[-1]
    return UnificationGrammar(code, read_files(files))


@functools.lru_cache(maxsize=8)
def unification_grammar(language: str, layers: tuple[Path, ...] = ()) -> UnificationGrammar:
    """A layer adds the files of its own LANGUAGE/unification folder."""
    folders = [home / language / "unification" for home in (shipped("grammars"), *layers)]
    files = [file for folder in folders for file in grammar_files(folder)]
    return UnificationGrammar(language, read_files(files))
