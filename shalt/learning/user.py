"""The learner as it runs over a user's pairs, which add to what Shalt knows."""

from collections.abc import Sequence

from shalt.analysis.mapper import Mapper
from shalt.analysis.names import KEPT, TRANSLATED, name_key
from shalt.cases import contexts
from shalt.cases.counts import REST
from shalt.cases.ngrams import ngram_cases
from shalt.cases.taught import PARTS
from shalt.generation.templates import Templates
from shalt.knowledge.mapping import MappingRules
from shalt.learning.extraction import Aligned, Extractor, constructions_of, regenerated
from shalt.structures.dependency import Node
from shalt.structures.expressions import COPY, MAX_PHRASE


class UserExtractor(Extractor):
    """For one pair. `untaught` maps as Shalt does without any of the user's cases."""

    def __init__(self, rules: MappingRules, untaught: Mapper) -> None:
        super().__init__(rules)
        self._untaught = untaught

    def learn(
        self, source: Sequence[Node], target: Sequence[Node], aligned: Aligned, templates: Templates
    ) -> None:
        """Counts its words, constructions, forms, links and n-grams."""
        self._untaught.situate(source)
        shapes: dict[Node, str] = {}
        for unit in regenerated(target, templates, shapes):
            for key, token in ngram_cases(unit):
                self.count([key], token)
        self.extract(source, aligned, shapes)
        met = set()
        for root, key, said in constructions_of(source, target, aligned, self._rules, MAX_PHRASE):
            self.count([contexts.construction(key)], said.write())
            met.add((root, key))
        # How often each pattern was met, as one place may give it several expressions.
        self.count([contexts.construction(key) for _, key in met], REST)

    def _word(self, node: Node, expression: str, words: str) -> None:
        if (key := name_key(node)) and words != contexts.UNSAID:
            self.count([key], KEPT if words == COPY else TRANSLATED)
        if key and words == COPY:
            return  # That "Image service" is kept says nothing of an image.
        super()._word(node, expression, words)
        row = self.counts[contexts.expected(node.word)]
        for each, chance in self._untaught.chances(node).items():
            if parts := round(PARTS * chance):
                row[each] = row.get(each, 0) + parts
