import pytest

from shalt.knowledge.base import general_lexicon
from shalt.knowledge.classes import Classes
from shalt.knowledge.mapping import MappingRules
from shalt.knowledge.notation import read_definitions

PAPER = """
(defclass *physical-action (is-a (value *predicate)))
(defclass *mental-object (is-a (value *object)))
(defclass *action (is-a (value *physical-action *mental-object)))
(defclass *insert (is-a (value *action)))
(emap *insert <=l=> insert ((CAT v) (SUBCAT trans))
  (role =sem (*physical-action))
  (:agent =syn (SUBJECT))
  (:theme =syn (DOBJECT))
  (:goal =syn (PPADJUNCT ((PREP into) (CAT n)))))
(emap *insert <=l=> insertion ((CAT n)) (role =sem (*mental-object)))
(emap *physical-action <=s=> (:mood =syn (MOOD)) (:time =syn (TENSE)) (:goal =syn (PPADJUNCT to)))
"""


@pytest.fixture(scope="module")
def rules():
    definitions = read_definitions(PAPER, "paper.kb")
    return MappingRules(definitions, Classes(definitions, general_lexicon()))


def test_a_word_maps_to_its_concept_and_back(rules):
    assert [rule.concept for rule in rules.rules_for("en", "V:insert")] == ["*insert"]
    assert [rule.word for rule in rules.words("en", "*insert")] == ["V:insert", "N:insertion"]


def test_an_arc_maps_to_a_slot_if_its_filler_fits(rules):
    verb = rules.words("en", "*insert")[0]
    assert rules.slots_of("en", verb, "V", "PPADJUNCT:into", "N") == [":goal"]
    assert rules.slots_of("en", verb, "V", "PPADJUNCT:into", "ADJ") == []


def test_a_words_own_mapping_hides_that_of_its_class(rules):
    verb = rules.words("en", "*insert")[0]
    assert [way.link for way in rules.links_of("en", verb, "V", ":goal")] == ["PPADJUNCT:into"]


def test_only_the_verb_inherits_the_structural_rule(rules):
    verb, noun = rules.words("en", "*insert")
    assert [way.link for way in rules.links_of("en", verb, "V", ":time")] == ["TENSE"]
    assert rules.links_of("en", noun, "N", ":time") == []


def test_an_entry_may_be_read_in_one_language_alone():
    definitions = read_definitions(
        """
        (defclass *read-in-en (is-a (value *thing)))
        (entry *monitor *read-in-en (en v watch) (ja v 見る))
        """,
        "one-way.kb",
    )
    rules = MappingRules(definitions, Classes(definitions, general_lexicon()))
    assert [rule.concept for rule in rules.rules_for("en", "V:watch")] == ["*monitor"]
    assert [rule.word for rule in rules.words("ja", "*monitor")] == ["V:見る"]
    assert not rules.rules_for("ja", "V:見る")
