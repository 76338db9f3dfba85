"""The bounded bottom-up search that ranks the phrases of a packed DS by one score."""

import functools
from collections import defaultdict
from operator import attrgetter, itemgetter

from shalt.cases.counts import Cases
from shalt.cases.ngrams import START, Ngrams, Tokens, stop_token
from shalt.cases.weights import Weights
from shalt.generation.planning import Beam, Planner
from shalt.generation.templates import Templates
from shalt.structures.dependency import root_shape
from shalt.structures.derivation import Ranked
from shalt.structures.packed import (
    Cover,
    Head,
    HeadPlace,
    Phrase,
    Plan,
    Slot,
    SlotPlace,
    Template,
    Word,
)

TERSE = 4.0
"""The cost of the style of a label in a sentence. Not tuned, as many references are terse."""
DISORDER = 8.0
"""The cost of two unnumbered placeholders changing places."""

_score = attrgetter("score")
_first = itemgetter(0)

_Part = Word | tuple[int, Phrase]
# A score, its tokens, what it is made of, and the places of its unnumbered placeholders.
_Partial = tuple[float, Tokens, tuple[_Part, ...], tuple[int, ...]]


class Search:
    def __init__(
        self, templates: Templates, cases: Cases, ngrams: Ngrams, weights: Weights, beam: Beam
    ) -> None:
        self._templates, self._weights, self._beam = templates, weights, beam
        self._planner = Planner(templates.language.code, cases, weights, beam)
        self.ngrams, self._ngram_weight = ngrams, weights["ngrams"]
        self._own_score = functools.lru_cache(1 << 12)(self._score_alone)

    def best(self, root: Slot) -> list[Ranked]:
        """The phrases for a whole DS, best first."""
        assert root.source is not None
        shape, stop = root_shape(root.source), stop_token(root.source.link)
        seam, weight, ranked = self.ngrams.seam, self._ngram_weight, []
        for filling in self._planner.fillings(root):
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
            evidence += [each.evidence for sense in head.senses for each in (sense, *sense.parts)]
            terms["order"] += part.order_loss
        for name, value in (item for each in evidence for item in each.items()):
            terms[name] += value
        terms["ngrams"] = self.ngrams.score((START, *phrase.tokens, stop_token(filling.link.value)))
        terms["tokens"] = len(phrase.tokens)
        terms["characters"] = sum(map(len, phrase.tokens))
        return terms

    def phrases(self, cover: Cover, shape: str, slack: float = 0.0) -> list[Phrase]:
        if (known := cover.phrases.get(shape)) is not None:
            return known
        found: list[Phrase] = []
        for plan in self._planner.plans(cover, shape, slack):
            found += self._phrases_of(plan)
        if _is_terse(found[0].template, found[0].frame.head):
            # No estimate foresaw that cost, so frames that seemed far behind are not.
            for plan in self._planner.further_plans(cover, shape, slack + TERSE):
                found += self._phrases_of(plan)
        if len(found) > 1:
            found = self._worth_keeping(found, whole=shape in ("main", "label"))
        cover.phrases[shape] = found
        return found

    def _worth_keeping(self, found: list[Phrase], whole: bool) -> list[Phrase]:
        """Phrases with the same edges would score alike in any context, so one of them is enough.

        Those of a whole unit are all kept, as its alternatives.
        """
        found.sort(key=_score, reverse=True)
        kept: dict[object, Phrase] = {}
        floor = found[0].score - self._beam.margin * (2 if whole else 1)
        for phrase in found:
            if phrase.score < floor or (len(kept) == self._beam.phrases and not whole):
                break
            edges = phrase.tokens if whole else (phrase.tokens[:3], phrase.tokens[-3:])
            kept.setdefault((edges, phrase.agreement), phrase)
        return list(kept.values())

    def _phrases_of(self, plan: Plan) -> list[Phrase]:
        template = self._templates.for_plan(plan)
        if (slot := template.agreeing_slot) < 0:
            return self._fill(plan, template, None)
        place = next(p for p in template.places if type(p) is SlotPlace and p.slot == slot)
        filler, subjects = plan.frame.fillings[plan.order[slot]].filler, defaultdict(list)
        for phrase in self.phrases(filler, place.shape, plan.slack):
            subjects[phrase.agreement].append(phrase)
        return [
            phrase
            for way, agreeing in subjects.items()
            for phrase in self._fill(plan, self._templates.for_plan(plan, way), (slot, agreeing))
        ]

    def _fill(
        self, plan: Plan, template: Template, subjects: tuple[int, list[Phrase]] | None
    ) -> list[Phrase]:
        """Goes through the template from left to right, keeping the best beginnings."""
        head, form, fillings, _ = frame = plan.frame
        order, loss = plan.order, plan.order_loss
        score = head.score + form.score + self._weights["order"] * loss
        links = 0.0
        for filling in fillings:
            links += filling.link.score
        score += links
        if _is_terse(template, head):
            score -= TERSE
        partials: list[_Partial] = [(score, (), (), ())]
        words: tuple[Word, ...] = ()
        for place in template.places:
            if isinstance(place, SlotPlace):
                if words:
                    partials, words = self._with_words(partials, words, head), ()
                index = order[place.slot]
                if subjects and subjects[0] == place.slot:
                    phrases = subjects[1]
                else:
                    phrases = self.phrases(fillings[index].filler, place.shape, plan.slack)
                partials = self._with_slot(partials, index, phrases)
            elif isinstance(place, HeadPlace):
                words += (self._templates.inflect(head.word, place.form),)
            else:
                words += (place,)
        if words:
            partials = self._with_words(partials, words, head)
        return [
            Phrase(total, tokens, frame, parts, template, order, template.agreement, spans, loss)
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
    return template.terse and any(each.setting.stop == "m" for each in head.sources)
