"""The bounded bottom-up search that ranks the phrases of a packed DS by one score."""

import functools
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from operator import attrgetter, itemgetter

from shalt.cases import contexts
from shalt.cases.counts import Cases
from shalt.cases.ngrams import START, Ngrams, stop_token
from shalt.cases.weights import Weights
from shalt.generation.templates import Templates
from shalt.structures.dependency import CORE_ROLES, root_shape
from shalt.structures.derivation import Ranked
from shalt.structures.packed import (
    Cover,
    Filling,
    Frame,
    Head,
    Phrase,
    Slot,
    SlotPlace,
    Template,
    Word,
)

CLASH = 6.0
"""The cost of a second subject or object."""
TERSE = 4.0
"""The cost of the style of a label in a sentence. Not tuned, as many references are terse."""
DISORDER = 8.0
"""The cost of two unnumbered placeholders changing places."""

_score = attrgetter("score")
_first = itemgetter(0)

Tokens = tuple[str, ...]
_Part = Word | tuple[int, Phrase]
# A score, its tokens, what it is made of, and the places of its unnumbered placeholders.
_Choice = tuple[float, Tokens, _Part, tuple[int, ...]]
_Partial = tuple[float, Tokens, tuple[_Part, ...], tuple[int, ...]]


@dataclass(frozen=True, slots=True)
class Beam:
    frames: int = 4
    """Frames that the grammar is asked about, for each cover and shape."""
    phrases: int = 2
    """Phrases kept for each cover and shape."""
    margin: float = 2.0
    """Nothing that scores this much below the best is kept."""


class Search:
    def __init__(self, templates: Templates, cases: Cases, weights: Weights, beam: Beam) -> None:
        self._templates, self._cases, self._weights, self._beam = templates, cases, weights, beam
        self.ngrams = Ngrams(cases)
        self._precedes = functools.lru_cache(1 << 12)(self._chance_of_order)
        self._own_score = functools.lru_cache(1 << 13)(self._score_alone)

    def best(self, root: Slot) -> list[Ranked]:
        """The phrases for a whole DS, best first."""
        assert root.source is not None
        shape, stop = root_shape(root.source), stop_token(root.source.link)
        seam, weight, ranked = self.ngrams.seam, self._weights["ngrams"], []
        for filling in root.fillings:
            if filling.estimate < root.fillings[0].estimate - self._beam.margin:
                break
            for phrase in self.phrases(filling.filler, shape):
                tokens = phrase.tokens
                edges = seam((START,), tokens[:2]) + seam((START, *tokens)[-2:], (stop,))
                score = phrase.score + filling.link.score + weight * edges
                ranked.append(Ranked(score, filling, phrase))
        return sorted(ranked, key=_first, reverse=True)

    def evidence(self, ranked: Ranked) -> dict[str, float]:
        """The terms of a unit's score, for tuning and for explanations."""
        _, filling, phrase = ranked
        terms: dict[str, float] = defaultdict(float)
        evidence = [filling.link.evidence]
        for part in phrase.walk():
            head, form, fillings, _ = part.frame
            evidence += [form.evidence, *(each.link.evidence for each in fillings)]
            evidence += [head.sense.evidence] if head.sense else []
        for name, value in (item for each in evidence for item in each.items()):
            terms[name] += value
        terms["ngrams"] = self.ngrams.score((START, *phrase.tokens, stop_token(filling.link.value)))
        terms["tokens"] = len(phrase.tokens)
        terms["characters"] = sum(map(len, phrase.tokens))
        return terms

    def phrases(self, cover: Cover, shape: str) -> list[Phrase]:
        if (known := cover.phrases.get(shape)) is not None:
            return known
        found = [
            phrase for frame in self._frames(cover, shape) for phrase in self._phrases_of(frame)
        ]
        found.sort(key=_score, reverse=True)
        # Phrases with the same edges would score alike in any context, so one of them is enough.
        # Those of a whole unit are all kept, as its alternatives.
        kept: dict[object, Phrase] = {}
        whole = shape in ("main", "label")
        floor = found[0].score - self._beam.margin * (2 if whole else 1)
        for phrase in found:
            if phrase.score < floor or (len(kept) == self._beam.phrases and not whole):
                break
            edges = phrase.tokens if whole else (phrase.tokens[:2], phrase.tokens[-2:])
            kept.setdefault((edges, phrase.agreement), phrase)
        known = cover.phrases[shape] = list(kept.values())
        return known

    def _frames(self, cover: Cover, shape: str) -> Iterator[Frame]:
        """The best combinations of head, form and links, before the n-grams have spoken."""
        width, margin = self._beam.frames, self._beam.margin
        candidates: list[tuple[float, Frame]] = []
        floor = float("-inf")
        for head in cover.heads:
            if head.estimate < floor:
                break
            forms = head.forms(shape)
            for loss, fillings in _combinations(head.slots, width, head.estimate - floor, margin):
                candidates += [
                    (head.estimate + form.score - loss, Frame(head, form, fillings, shape))
                    for form in forms
                ]
            candidates.sort(key=_first, reverse=True)
            del candidates[width:]
            floor = candidates[0][0] - margin
            if len(candidates) == width:
                floor = max(floor, candidates[-1][0])
        return (frame for estimate, frame in candidates if estimate >= floor)

    def _phrases_of(self, frame: Frame) -> Iterator[Phrase]:
        head, form, fillings, shape = frame
        order = self._order(head, fillings)
        stubs = tuple([(fillings[i].link.value, fillings[i].filler.traits) for i in order])
        call = self._templates.word_class(head.word), form.value, shape, stubs
        score = head.score + form.score + sum([filling.link.score for filling in fillings])
        template = self._templates.template(*call)
        if template.agreeing_slot < 0:
            yield from self._fill(frame, order, template, score, None)
            return
        place = next(p for p in template.places if type(p) is SlotPlace and p[0] == template[2])
        subjects = self.phrases(fillings[order[place.slot]].filler, place.shape)
        for agreement in dict.fromkeys([subject.agreement for subject in subjects]):
            agreeing = [subject for subject in subjects if subject.agreement == agreement]
            agreed = self._templates.template(*call, agreement)
            yield from self._fill(frame, order, agreed, score, (place.slot, agreeing))

    def _fill(
        self,
        frame: Frame,
        order: list[int],
        template: Template,
        score: float,
        subjects: tuple[int, list[Phrase]] | None,
    ) -> Iterator[Phrase]:
        """Goes through the template from left to right, keeping the best beginnings."""
        seam, weight, width = self.ngrams.seam, self._weights["ngrams"], self._beam.phrases
        head = frame.head
        if template.terse and head.sources[0].setting.stop == "m":
            score -= TERSE
        partials: list[_Partial] = [(score, (), (), ())]
        for place in template.places:
            if not isinstance(place, SlotPlace):
                word = (
                    place
                    if isinstance(place, Word)
                    else self._templates.inflect(head.word, place[0])
                )
                held = (head.placeholder,) if word.is_head and head.placeholder >= 0 else ()
                choices: list[_Choice] = [(self._own_score(word.tokens), word.tokens, word, held)]
            else:
                index = order[place.slot]
                if subjects and subjects[0] == place.slot:
                    phrases = subjects[1]
                else:
                    phrases = self.phrases(frame.fillings[index].filler, place.shape)
                choices = [(p.score, p.tokens, (index, p), p.placeholders) for p in phrases]
            longer: list[_Partial] = []
            room = width
            for so_far, before, parts, earlier in partials:
                for added, tokens, part, later in choices[:room]:
                    total = so_far + added
                    if before:
                        total += weight * seam(before[-2:], tokens[:2])
                        if earlier and later and earlier[-1] > later[0]:
                            total -= DISORDER
                    longer.append((total, before + tokens, (*parts, part), earlier + later))
                room -= 1
            if len(choices) > 1:
                longer.sort(key=_first, reverse=True)
                del longer[width:]
            partials = longer
        for total, tokens, parts, spans in partials:
            yield Phrase(total, tokens, frame, parts, template, order, template.agreement, spans)

    def _score_alone(self, tokens: Tokens) -> float:
        weights = self._weights
        length = weights["tokens"] * len(tokens) + weights["characters"] * sum(map(len, tokens))
        return length + weights["ngrams"] * self.ngrams.score(tokens)

    def _order(self, head: Head, fillings: tuple[Filling, ...]) -> list[int]:
        """The slots that are said, each placed by how many of the others should precede it."""
        said = [index for index, filling in enumerate(fillings) if filling.filler.heads]
        if len(said) < 2:
            return said
        ranks, slots = dict.fromkeys(said, 0.0), head.slots
        for position, first in enumerate(said):
            for second in said[position + 1 :]:
                if slots[first].placeholder >= 0 and slots[second].placeholder >= 0:
                    chance = 1.0
                else:
                    sides = slots[first].side + slots[second].side
                    links = fillings[first].link.value, fillings[second].link.value
                    sizes = slots[first].size + slots[second].size
                    chance = self._precedes(*links, sides, sizes, head.word)
                ranks[second] += chance
                ranks[first] += 1 - chance
        return sorted(said, key=ranks.__getitem__)

    def _chance_of_order(self, first: str, second: str, sides: str, sizes: str, word: str) -> float:
        if sides == "xx":
            return 1.0
        prior = {contexts.KEPT: 0.6, contexts.SWAPPED: 0.4}
        odds = self._cases.sharpen(
            self._cases.refine(prior, contexts.order_chain(first, second, sides)),
            contexts.order_clues(first, second, sides, sizes, word),
        )
        return odds[contexts.KEPT] / sum(odds.values())


def _combinations(
    slots: list[Slot], width: int, *limits: float
) -> list[tuple[float, tuple[Filling, ...]]]:
    """The best ways to fill all slots, each with its loss against the best filling of each."""
    limit = min(limits)
    found: list[tuple[float, tuple[Filling, ...]]] = [(0.0, ())]
    for slot in slots:
        best = slot.fillings[0].estimate
        longer: list[tuple[float, tuple[Filling, ...]]] = []
        for filling in slot.fillings:
            own, link = best - filling.estimate, filling.link.value
            role = link[:7] if link.startswith(CORE_ROLES) else ""
            for loss, chosen in found:
                if longer and loss + own > limit:
                    break
                if role and chosen and role in [each.link.value[:7] for each in chosen]:
                    loss += CLASH
                longer.append((loss + own, (*chosen, filling)))
        if len(longer) > 1:
            longer.sort(key=_first)
        found = longer[:width]
    return found
