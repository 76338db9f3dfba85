"""Each shipped `equiv` rule makes of its examples what it says that it does.

The rule stands alone and always wins, and there are no cases, so a rebuild changes nothing here.
"""

from unittest.mock import patch

import pytest

from shalt.cases.shipped import read_weights
from shalt.knowledge.equivalences import read_equivalence
from shalt.pipeline.layers import shipped_knowledge
from shalt.pipeline.outcome import outcome
from shalt.pipeline.stages import Pipeline
from shalt.transfer.matching import Matcher

RULES = [read_equivalence(each) for each in shipped_knowledge().definitions.paraphrasing_rules]
EXAMPLES = [
    pytest.param(rule, text, output, id=text)
    for rule in RULES
    for text, output in zip(rule.examples, rule.outputs, strict=True)
]


class NoNgrams:
    def get(self, key):
        return 0


def unlearned(source):
    weights = read_weights("start", source) | {"paraphrase": 50, "ngrams": 0}
    weights |= {"tokens": 0, "characters": 0}
    with patch("shalt.pipeline.stages.learned", return_value=({}, None, NoNgrams())):
        return Pipeline(source, shipped_knowledge(), weights=weights)


def forced(pipeline, rule, text):
    """The translation, and whether the rule had a part in it."""
    ways = [each for each in (rule, rule.reversed()) if each.unsayable[pipeline.target] == "left"]
    with patch.object(pipeline.concept_mapper, "_wanted", Matcher(pipeline.ours, ways)):
        derivation = pipeline.derive(pipeline.analyser.analyse([text])[0], {})
    applied = any(step.note.startswith("paraphrase") for step in derivation.steps())
    return outcome(pipeline, derivation).text, applied


@pytest.fixture(scope="module")
def pipelines():
    return {source: unlearned(source) for source in ("en", "ja")}


def test_every_rule_has_an_example_with_its_output():
    assert [rule.place for rule in RULES if not (rule.outputs and all(rule.outputs))] == []


@pytest.mark.parametrize(("rule", "text", "output"), EXAMPLES)
def test_example(rule, text, output, pipelines, translator):
    if rule.unsayable:
        said, applied = forced(pipelines["en" if text.isascii() else "ja"], rule, text)
        assert applied
        assert output in said
    else:
        assert any(output in each for each in translator.paraphrase(text))
