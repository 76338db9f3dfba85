"""Gives each instance of a graph its senses: the concepts that its words can map to."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from math import log
from operator import itemgetter

from shalt.analysis.candidates import Candidate
from shalt.analysis.constructions import Constructions, is_correction
from shalt.analysis.names import Names
from shalt.analysis.stock import stock_sense
from shalt.analysis.unknown import Guesser
from shalt.analysis.vocabulary import Vocabulary
from shalt.cases import contexts
from shalt.cases.constructions import fits
from shalt.cases.counts import Cases
from shalt.cases.subjects import Subjects, situate, subject_words
from shalt.cases.weights import Weights
from shalt.knowledge.base import Knowledge
from shalt.structures.dependency import Vertex, read_link
from shalt.structures.expressions import COPY, Concept, Expression, Member
from shalt.structures.graph import NAME, Graph, Instance, Sense

MAX_SENSES = 3
MARGIN = 2.0
"""A sense that scores this much below the word's best is dropped."""
MAX_TERM = 4
_NOTHING: dict[str, float] = {}
_first = itemgetter(0)


class Mapper:
    def __init__(
        self,
        source: str,
        target: str,
        knowledge: Knowledge,
        cases: Cases,
        weights: Weights,
        subjects: Subjects,
    ) -> None:
        self._source, self._rules, self._cases = source, knowledge.rules, cases
        self._weights, self._subjects = weights, subjects
        self.vocabulary = Vocabulary(source, target, knowledge, cases, weights)
        self.constructions: Constructions | None
        self.constructions = Constructions(source, knowledge, cases, self.vocabulary, weights)
        self._guesser = Guesser(source, target, knowledge, self.vocabulary)
        self._names = Names(self.vocabulary, cases.user)

    def map(self, graph: Graph, reviewed: Mapping[int, str] | None = None) -> None:
        """`reviewed` has the senses that the user chose in this very segment, by offset."""
        instances = graph.instances()
        self.situate(instances)
        for each in instances:
            if reviewed and each.at in reviewed and not each.term:
                concept = Concept(self._source, each.word, Expression.read(reviewed[each.at]))
                each.senses = [Sense(concept, (each,), _NOTHING, 0, "user", prescribed=True)]
            else:
                each.senses = self.word_senses(each)
            each.fixed = bool(each.term) or any(sense.prescribed for sense in each.senses)
        for _, statement in graph.parts():
            label = stock_sense(self._source, statement)
            if label and not _is_decided(label.instances):
                label.instances[0].senses = [label]
                for each in label.instances:
                    each.fixed = True
        apart = {each for each in instances if self._stands_apart(each)}
        for name in self._names.find(instances):
            if not any(each.fixed for each in name) and not self._is_vouched_for(name):
                name[0].senses = [replace(self._only(name[0], COPY, NAME), instances=name)]
                for each in name:
                    each.fixed = True
        for each in instances:
            if not each.protected and not each.fixed:
                each.senses += self._multi_word_senses(each, apart)

    def situate(self, nodes: Sequence[Vertex]) -> None:
        situate(nodes, self._subjects.guess(subject_words(nodes)))

    def remap(self, root: Instance) -> None:
        """For a variant. A changed instance keeps the concepts of its word that still fit it."""
        instances = list(root.walk())
        changed = [each for each in instances if each.original is None]
        for each in changed:
            name = _name_at(each)
            each.senses = (
                [name]
                if name
                else [
                    replace(sense, instances=(each,))
                    for sense in each.senses
                    if not sense.instances[1:] and "construction" not in sense.evidence
                    if each.fixed or self._suits(sense.expression, each)
                ]
            )
            if all(sense.expression.words == contexts.UNSAID for sense in each.senses):
                each.senses = self.word_senses(each)
        apart = {each for each in instances if each.pinned_slot or self._stands_apart(each)}
        for each in changed:
            if not each.protected and not each.fixed:
                each.senses += self._multi_word_senses(each, apart)

    def word_senses(self, instance: Instance) -> list[Sense]:
        """Best first."""
        if instance.term:
            return [self._only(instance, instance.term, "glossary")]
        if instance.protected:
            return [self._only(instance, instance.word, "protected")]
        form, known = instance.form, self.vocabulary.word(instance.word)
        candidates = [each for each in known if each.plain or self._fits(each, instance)]
        # A copy cannot be conjugated, so the guesser must make a verb of it.
        conjugated = instance.category == "V" and ("MODAL" in form or "NEG" in form)
        if conjugated:
            candidates = [e for e in candidates if e.words != COPY]
        elif _is_inflected(instance) and any(e.origin == "written" for e in candidates):
            candidates = [e for e in candidates if e.words != COPY or e.origin == "user"]
        if conjugated and "MODAL=can" in form and "VOICE" in form:
            candidates = [e for e in candidates if not e.words.startswith("N:")] or candidates
        prior = {each.words: each.probability for each in candidates}
        if len(prior) == (contexts.UNSAID in prior):
            return [self._only(instance, *self._guesser.guess(instance))]
        if len(candidates) == 1:
            return [_sense((instance,), candidates[0])]
        odds = self._odds(candidates, prior, contexts.word_clues(instance))
        scale, weight = sum(prior.values()) / sum(odds.values()), self._weights["context"]
        scored = []
        for each in candidates:
            context = log(odds[each.words] * scale / each.probability)
            scored.append((each.score + weight * context + each.outlook, context, each))
        scored.sort(key=_first, reverse=True)
        # One that loses only by its outlook stays too: a document may have settled on it.
        floor, least = scored[0][0] - MARGIN, scored[0][0] - scored[0][2].outlook - MARGIN
        kept = [e for e in scored[:MAX_SENSES] if e[0] > floor or e[0] - e[2].outlook > least]
        if len(kept) == 1 and kept[0][2].words == contexts.UNSAID:
            kept = scored[:2]
        return [_sense((instance,), each, "context", context, weight) for _, context, each in kept]

    def chances(self, node: Vertex) -> dict[str, float]:
        """Those of a word's concepts in its context."""
        candidates = self.vocabulary.word(node.word)
        prior = {each.words: each.probability for each in candidates}
        odds = self._odds(candidates, prior, contexts.word_clues(node))
        total = sum(odds.values())
        return {words: each / total for words, each in odds.items()}

    def _odds(
        self, candidates: Sequence[Candidate], prior: Mapping[str, float], clues: Sequence[str]
    ) -> dict[str, float]:
        if not (candidates and candidates[0].taught):
            return self._cases.sharpen(prior, clues)
        odds = {each.words: each.untaught for each in candidates}
        mass = sum(odds.values())
        if self._cases.clues:
            self._cases.clues.scale(odds, clues)
        scale = mass / sum(odds.values())
        odds = {e.words: e.taught.odds(scale * odds[e.words]) for e in candidates if e.taught}
        self._cases.teach(odds, prior, clues)
        return odds

    def other_senses(self, instance: Instance) -> list[Sense]:
        """Those that were too unlikely to keep, for a reviewer to choose from."""
        if instance.term or instance.protected:
            return []
        kept = {sense.expression for sense in instance.senses}
        candidates = (
            each for each in self.vocabulary.word(instance.word) if self._fits(each, instance)
        )
        return [_sense((instance,), each) for each in candidates if each.expression not in kept]

    def _stands_apart(self, instance: Instance) -> bool:
        """Whether its arc says something, such as "without", that no construction may take in."""
        if instance.slots and self._rules.strict_slots.issuperset(instance.slots):
            return True
        return instance.link == "DOBJECT" and any(e.role == "COORD" for e in instance.dependents)

    def _is_vouched_for(self, name: tuple[Instance, ...]) -> bool:
        """Whether the user's knowledge has a part of it, or a rule has the whole."""
        senses = [
            *self._multi_word_senses(name[0], set()),
            *(s for each in name for s in each.senses),
        ]
        return any(
            sense.prescribed or (sense.origin == "written" and set(sense.instances) >= set(name))
            for sense in senses
        )

    def _only(self, instance: Instance, word: str, origin: str) -> Sense:
        concept = Concept(self._source, instance.word, Expression((Member(word),)))
        return Sense(concept, (instance,), _NOTHING, 0.0, origin, 0, self.vocabulary.outlook(word))

    def _multi_word_senses(self, root: Instance, apart: set[Instance]) -> list[Sense]:
        found = self.constructions.senses(root, apart) if self.constructions else []
        learned = {sense.instances for sense in found}
        for instances, term in _terms(root):
            if any(each.term for each in instances) or self._rules.kept(instances[-1].form):
                break
            for each in self.vocabulary.term(f"{root.category}:{term}", len(instances)):
                is_hidden = each.origin == "dictionary" and instances in learned
                is_overruled = any(one.fixed for one in instances) and not each.prescribed
                if self._fits(each, root) and not (is_hidden or is_overruled):
                    if each.prescribed:
                        root.senses.clear()
                        root.fixed, found = True, []
                    kind = "entry" if each.origin == "written" else "listed"
                    found.append(_sense(instances, each, kind, 1, self._weights[kind]))
        return found

    def _fits(self, candidate: Candidate, instance: Instance) -> bool:
        return candidate.plain or self._suits(candidate.expression, instance)

    def _suits(self, expression: Expression, instance: Instance) -> bool:
        if expression.members[0].word == contexts.UNSAID:
            holds = instance.dependents or instance.parentheses or "FOCUS" in instance.form
            return instance.head is not None and not holds
        return fits(expression, instance, (), self._rules.kept)


def _terms(root: Instance) -> Iterator[tuple[tuple[Instance, ...], str]]:
    """The root with ever more of the words just before it; then with the word just after it."""
    instances: Sequence[Instance] = (root,)
    term = root.lexeme
    while len(instances) < MAX_TERM:
        before = [d for each in instances for d in each.dependents if d.to <= instances[-1].at]
        nearest = max(before, key=lambda each: each.at, default=None)
        if nearest is None or nearest.protected or instances[-1].at - nearest.to > 2:
            break
        instances, term = (*instances, nearest), f"{nearest.text} {_marker(nearest)} {term}"
        yield tuple(instances), term
    after = next((each for each in root.dependents if each.at >= root.to), None)
    if after and not (after.protected or after.dependents or "DEF" in after.form):
        yield (root, after), f"{root.lexeme} {_marker(after)} {after.text}"


def _is_decided(instances: Sequence[Instance]) -> bool:
    """Whether the user has prescribed or corrected one of these words."""
    return any(each.fixed or is_correction(each.senses[0]) for each in instances)


def _name_at(instance: Instance) -> Sense | None:
    """A copy's sense for the name or prescribed term that it heads, if that is still whole."""
    if not (instance.fixed and instance.senses and instance.senses[0].instances[1:]):
        return None
    sense, below = instance.senses[0], {each.at: each for each in instance.walk()}
    words = [below[each.at] for each in sense.instances if each.at in below]
    return replace(sense, instances=tuple(words)) if len(words) == len(sense.instances) else None


def _marker(instance: Instance) -> str:
    return read_link(instance.link).marker


def _is_inflected(instance: Instance) -> bool:
    """Whether its grammar shows that it is a word here, and no name."""
    return instance.kind == "ADJ*" or ("NUM=pl" in instance.form and instance.text.islower())


def _sense(
    instances: tuple[Instance, ...],
    each: Candidate,
    term: str = "",
    value: float = 0,
    weight: float = 0,
) -> Sense:
    """With one more term of the score, which depends on the sentence."""
    evidence = {**each.evidence, term: value} if value else each.evidence
    known = each.origin, each.seen, each.outlook, each.prescribed
    return Sense(each.concept, instances, evidence, each.score + weight * value, *known)
