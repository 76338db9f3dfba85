"""The bounded bottom-up search that ranks the phrases of a packed DS by one score."""

import functools
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from operator import attrgetter, itemgetter

from shalt.cases import contexts
from shalt.cases.counts import Cases
from shalt.cases.ngrams import START, Ngrams, Tokens, stop_token
from shalt.cases.weights import Weights
from shalt.generation.order import Order
from shalt.generation.templates import Stub, Templates
from shalt.structures.dependency import CORE_ROLES, root_shape
from shalt.structures.derivation import Ranked
from shalt.structures.packed import (
    Cover,
    Filling,
    Frame,
    Head,
    Option,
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

_Part = Word | tuple[int, Phrase]
# A score, its tokens, what it is made of, and the places of its unnumbered placeholders.
_Partial = tuple[float, Tokens, tuple[_Part, ...], tuple[int, ...]]


@dataclass(frozen=True, slots=True)
class Beam:
    frames: int = 4
    """Frames that the grammar is asked about, for each cover of a whole unit."""
    inner_frames: int = 2
    """Those for each cover and shape below it."""
    phrases: int = 2
    """Phrases kept for each cover and shape."""
    margin: float = 2.0
    """Nothing that scores this much below the best is kept."""
    slack: float = 3.0
    """What the frames below a unit's root may lose in all, times the weight of the n-grams.

    Only the n-grams can make up that loss.
    """


class Search:
    def __init__(
        self, templates: Templates, cases: Cases, ngrams: Ngrams, weights: Weights, beam: Beam
    ) -> None:
        self._templates, self._weights, self._beam = templates, weights, beam
        self._order = Order(cases)
        self.ngrams, self._ngram_weight = ngrams, weights["ngrams"]
        self._slack = beam.slack * self._ngram_weight
        self._own_score = functools.lru_cache(1 << 12)(self._score_alone)

    def best(self, root: Slot) -> list[Ranked]:
        """The phrases for a whole DS, best first."""
        assert root.source is not None
        shape, stop = root_shape(root.source), stop_token(root.source.link)
        seam, weight, ranked = self.ngrams.seam, self._ngram_weight, []
        for filling in root.fillings:
            if filling.estimate < root.fillings[0].estimate - self._beam.margin:
                break
            for phrase in self.phrases(filling.filler, shape, self._beam.margin):
                tokens = phrase.tokens
                edges = seam((START,), tokens) + seam((START, *tokens), (stop,))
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

    def phrases(self, cover: Cover, shape: str, slack: float = 0.0) -> list[Phrase]:
        """The best frames ask first, so a cover is searched with the most slack that it gets."""
        if (known := cover.phrases.get(shape)) is not None:
            return known
        found: list[Phrase] = []
        whole, inner = shape in ("main", "label"), min(slack, self._slack)
        width = self._beam.frames if whole else self._beam.inner_frames
        frames = self._frames(cover, shape, width, slack)
        for loss, frame in frames:
            found += self._phrases_of(frame, max(0, inner - loss))
        if _is_terse(found[0].template, found[0].frame.head):
            # No estimate foresaw that cost, so frames that seemed far behind are not.
            for _, frame in self._frames(cover, shape, 2 * width, slack + TERSE)[len(frames) :]:
                found += self._phrases_of(frame, 0)
        found.sort(key=_score, reverse=True)
        # Phrases with the same edges would score alike in any context, so one of them is enough.
        # Those of a whole unit are all kept, as its alternatives.
        kept: dict[object, Phrase] = {}
        floor = found[0].score - self._beam.margin * (2 if whole else 1)
        for phrase in found:
            if phrase.score < floor or (len(kept) == self._beam.phrases and not whole):
                break
            edges = phrase.tokens if whole else (phrase.tokens[:2], phrase.tokens[-2:])
            kept.setdefault((edges, phrase.agreement), phrase)
        known = cover.phrases[shape] = list(kept.values())
        return known

    def _frames(
        self, cover: Cover, shape: str, width: int, margin: float
    ) -> list[tuple[float, Frame]]:
        """The best combinations of head, form and links, before the n-grams have spoken."""
        candidates: list[tuple[float, tuple[Head, Option, tuple[Filling, ...]]]] = []
        floor = float("-inf")
        for head in cover.heads:
            if head.estimate < floor:
                break
            forms = usual = head.forms(shape)
            valencies = head.valencies and head.valencies()
            for loss, fillings in _combinations(head.slots, width, head.estimate - floor, margin):
                if valencies:
                    roles = contexts.core_roles([filling.link.value for filling in fillings])
                    forms = [self._with_valency(form, roles, valencies) for form in usual]
                candidates += [
                    (head.estimate + form.score - loss, (head, form, fillings)) for form in forms
                ]
            candidates.sort(key=_first, reverse=True)
            del candidates[width:]
            floor = candidates[0][0] - margin
            if len(candidates) == width:
                floor = max(floor, candidates[-1][0])
        best = candidates[0][0]
        return [
            (best - estimate, Frame(*frame, shape))
            for estimate, frame in candidates
            if estimate >= floor
        ]

    def _with_valency(self, form: Option, roles: str, losses: Mapping[str, float]) -> Option:
        if not (loss := losses[contexts.valency(roles, form.value)]):
            return form
        score = form.score + self._weights["valency"] * loss
        return Option(score, form.value, {**form.evidence, "valency": loss})

    def _phrases_of(self, frame: Frame, slack: float) -> list[Phrase]:
        head, form, fillings, shape = frame
        order: list[int] = []
        stubs: tuple[Stub, ...] = ()
        score = head.score + form.score
        if fillings:
            order = self._order.of(head, fillings)
            stubs = tuple([(fillings[i].link.value, fillings[i].filler.traits) for i in order])
            score += sum([filling.link.score for filling in fillings])
        call = self._templates.word_class(head.word), form.value, shape, stubs
        template = self._templates.template(*call)
        if template.agreeing_slot < 0:
            return self._fill(frame, order, template, score, slack, None)
        place = next(p for p in template.places if type(p) is SlotPlace and p[0] == template[2])
        subjects, found = self.phrases(fillings[order[place.slot]].filler, place.shape, slack), []
        for agreement in dict.fromkeys([subject.agreement for subject in subjects]):
            agreeing = [subject for subject in subjects if subject.agreement == agreement]
            agreed = self._templates.template(*call, agreement)
            found += self._fill(frame, order, agreed, score, slack, (place.slot, agreeing))
        return found

    def _fill(
        self,
        frame: Frame,
        order: list[int],
        template: Template,
        score: float,
        slack: float,
        subjects: tuple[int, list[Phrase]] | None,
    ) -> list[Phrase]:
        """Goes through the template from left to right, keeping the best beginnings."""
        head = frame.head
        if _is_terse(template, head):
            score -= TERSE
        partials: list[_Partial] = [(score, (), (), ())]
        words: tuple[Word, ...] = ()
        for place in template.places:
            if type(place) is SlotPlace:
                if words:
                    partials, words = self._with_words(partials, words, head), ()
                index = order[place.slot]
                if subjects and subjects[0] == place.slot:
                    phrases = subjects[1]
                else:
                    phrases = self.phrases(frame.fillings[index].filler, place.shape, slack)
                partials = self._with_slot(partials, index, phrases)
            elif type(place) is Word:
                words += (place,)
            else:
                words += (self._templates.inflect(head.word, place[0]),)
        if words:
            partials = self._with_words(partials, words, head)
        return [
            Phrase(total, tokens, frame, parts, template, order, template.agreement, spans)
            for total, tokens, parts, spans in partials
        ]

    def _with_words(
        self, partials: list[_Partial], words: tuple[Word, ...], head: Head
    ) -> list[_Partial]:
        tokens = words[0].tokens
        for word in words[1:]:
            tokens += word.tokens
        held = head.placeholder >= 0 and any(word.is_head for word in words)
        added, later, longer = self._own_score(tokens), (head.placeholder,) * held, []
        for total, before, parts, earlier in partials:
            if before:
                total += self._ngram_weight * self.ngrams.seam(before, tokens)
                if held and earlier and earlier[-1] > later[0]:
                    total -= DISORDER
            longer.append((total + added, before + tokens, parts + words, earlier + later))
        return longer

    def _with_slot(
        self, partials: list[_Partial], index: int, phrases: list[Phrase]
    ) -> list[_Partial]:
        longer: list[_Partial] = []
        room = self._beam.phrases
        for so_far, before, parts, earlier in partials:
            for phrase in phrases[:room]:
                total, tokens, later = so_far + phrase.score, phrase.tokens, phrase.placeholders
                if before:
                    total += self._ngram_weight * self.ngrams.seam(before, tokens)
                    if earlier and later and earlier[-1] > later[0]:
                        total -= DISORDER
                longer.append((total, before + tokens, (*parts, (index, phrase)), earlier + later))
            room -= 1
        if len(longer) > 1:
            longer.sort(key=_first, reverse=True)
            del longer[self._beam.phrases :]
        return longer

    def _score_alone(self, tokens: Tokens) -> float:
        weights = self._weights
        length = weights["tokens"] * len(tokens) + weights["characters"] * sum(map(len, tokens))
        return length + weights["ngrams"] * self.ngrams.score(tokens)


def _is_terse(template: Template, head: Head) -> bool:
    return template.terse and head.sources[0].setting.stop == "m"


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
