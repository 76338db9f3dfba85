"""Finds a project's own terms: those frequent in its texts, and rare in the shipped corpus."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from shalt.batching import BATCH
from shalt.cases import contexts, memory
from shalt.knowledge.lexicon import spelling_key
from shalt.languages import LANGUAGES, detect
from shalt.pipeline.stages import Pipeline
from shalt.runtime.batches import batched
from shalt.structures.dependency import LITERAL, Node, lexeme_of
from shalt.structures.passage import Passage
from shalt.translator import Translator

_LONGEST = 3
_RARER = 3
"""A term is this many times as frequent here as in the corpus."""
_IN_COMPOUND = 30
"""The corpus counts words. A compound is taken to be this much rarer than its rarest one."""
_STRAY = 0.1
"""A wording with less of a term's uses than this is more likely a wrong alignment."""
_NAME = re.compile(r"[A-Z][A-Za-z]+")
_ENDING = re.compile(r"(?<=[ァ-鿿]{2})[しすさせでな][ぁ-ん]*$")

Words = tuple[str, ...]


class Suggestion(NamedTuple):
    term: str
    language: str
    occurrences: int
    memory: dict[str, int]
    """How the memory translates it, and how often so, the commonest first."""
    translation: str
    """How Shalt would."""

    @property
    def is_disputed(self) -> bool:
        return len(self.memory) > 1

    @property
    def pair(self) -> tuple[str, str]:
        """English and Japanese, for a glossary."""
        said = next(iter(self.memory), self.translation)
        # The aligner may have given it a neighbour's word too.
        said = self.translation if self.translation in said else said
        return (self.term, said) if self.language == LANGUAGES[0] else (said, self.term)


def suggestions(translator: Translator, texts: Sequence[str], limit: int) -> list[Suggestion]:
    """The most telling first, without those that the glossary has."""
    texts = list(dict.fromkeys(text for text in texts if text.strip()))
    pipeline = translator.workspace.pipeline(detect("\n".join(texts[:: len(texts) // 200 + 1])))
    spellings, shipped = defaultdict[Words, Counter[str]](Counter), dict[str, float]()
    for batch in batched(texts, BATCH):
        for passage in pipeline.analyser.analyse(batch):
            for run, spelling in _noun_phrases(passage):
                spellings[words := tuple(_key(memory.gist(node)[0]) for node in run)][spelling] += 1
                for word, node in zip(words, run, strict=True):
                    shipped[word] = max(shipped.get(word, 0), _in_corpus(node, pipeline))
    counts = {words: each.total() for words, each in spellings.items()}
    terms = {words: spellings[words].most_common(1)[0][0] for words in _ranked(counts, shipped)}
    find = pipeline.glossary.find
    chosen = [each for each, term in terms.items() if not find(pipeline.source, term, term)][:limit]
    said = translator.translate_many([terms[each] for each in chosen], pipeline.target)
    taught = _in_memory(translator, pipeline, chosen)
    return [
        Suggestion(terms[words], pipeline.source, counts[words], _wordings(taught[words]), own.text)
        for words, own in zip(chosen, said, strict=True)
    ]


def _key(word: str) -> str:
    return spelling_key(lexeme_of(word))


def _in_corpus(node: Node, pipeline: Pipeline) -> float:
    words = {node.word, *(f"{each}:{node.lexeme.lower()}" for each in ("N", "V", "ADJ"))}
    rows = (pipeline.cases.shipped.get(contexts.concept(word)) or {} for word in words)
    return sum(sum(row.values()) for row in rows)


def _noun_phrases(passage: Passage) -> Iterator[tuple[list[Node], str]]:
    """Each noun or name, alone and with the nouns that stand right before it."""
    nodes, text = memory.words_in_order(passage), passage.text
    # The parser takes any lone label, such as From, for a noun.
    for end, head in enumerate(nodes if nodes[1:] else (), 1):
        run: list[Node] = []
        for node in reversed(nodes[max(0, end - _LONGEST) : end]):
            is_name = node.word == LITERAL and _NAME.fullmatch(node.text)
            is_noun = node.category == "N" and len(node.lexeme) > 1 and node.text.isalpha()
            is_joined = not run or (node.head in run and not text[node.to : run[0].at].strip())
            if not ((is_name or is_noun) and is_joined):
                break
            run.insert(0, node)
            joint = " " * (" " in text[node.at : head.at])
            yield (
                run.copy(),
                joint.join(each.text if each.protected else each.lexeme for each in run),
            )


def _ranked(counts: dict[Words, int], shipped: dict[str, float]) -> list[Words]:
    here, there = sum(n for words, n in counts.items() if not words[1:]), sum(shipped.values())
    inside = Counter[Words]()
    for words, count in counts.items():
        for part in (words[1:], words[:-1]):
            inside[part] = max(inside[part], count)
    scores = {}
    for words, count in counts.items():
        expected = min(shipped[word] for word in words) / _IN_COMPOUND ** (len(words) - 1)
        # A few short texts say little of how much text the project has.
        ratio = count / here / ((expected + 5) / max(there, 20_000))
        if count > 1 and ratio >= _RARER and count > inside[words]:
            scores[words] = math.sqrt(count) * math.log(ratio / _RARER)
    return sorted(scores, key=lambda words: (-scores[words], words))


def _in_memory(
    translator: Translator, pipeline: Pipeline, terms: Sequence[Words]
) -> dict[Words, Counter[str]]:
    """What stands for each term in the learned pairs, as they were aligned when learned."""
    found, side = {words: Counter[str]() for words in terms}, LANGUAGES.index(pipeline.source)
    joined = {"".join(words): words for words in terms}
    for case in translator.workspace.store.live():
        text, said = (case.english, case.japanese)[:: -1 if side else 1]
        if label := joined.get(spelling_key(text)) or joined.get(
            spelling_key(text.removesuffix("s"))
        ):
            found[label][said] += 1
        elif stored := memory.newest(pipeline.cases.user, memory.precedent(text)):
            for words, wording in _aligned(memory.Precedent.read(stored)):
                if words in found:
                    found[words][wording] += 1
    return found


def _aligned(precedent: memory.Precedent) -> Iterator[tuple[Words, str]]:
    for at in range(len(precedent.words)):
        for to in range(at + 1, min(at + _LONGEST, len(precedent.words)) + 1):
            run = precedent.words[at:to]
            linked = sorted({each for *_, partners in run for each in partners})
            if all(each[2] for each in run) and linked[-1] - linked[0] < len(linked):
                start, end = precedent.partners[linked[0]][0], precedent.partners[linked[-1]][1]
                yield (
                    tuple(_key(each[0]) for each in run),
                    _ENDING.sub("", precedent.target[start:end]),
                )


def _wordings(found: Counter[str]) -> dict[str, int]:
    """One that holds a commoner one, or is a part of it, counts as that, unless it respells it."""
    wordings = Counter[str]()
    for wording, count in found.most_common():
        own = wording.lower()
        kin = (each for each in wordings if each.lower() in own or own in each.lower())
        same = next((each for each in kin if each.rstrip("ー") != wording.rstrip("ー")), wording)
        wordings[same] += count
    return {each: n for each, n in wordings.most_common() if n >= _STRAY * found.total()}
