import pytest

from shalt.knowledge.base import general_lexicon
from shalt.knowledge.classes import Classes
from shalt.knowledge.notation import read_definitions

PAPER = """
(defclass *predicate (:time))
(defclass *object (:def))
(defclass *physical-action (is-a (value *predicate)))
(defclass *mental-object (is-a (value *object)))
(defclass *action (is-a (value *physical-action *mental-object)) (:agent (sem *object)))
(defclass *insert (is-a (value *action)) (:agent (sem *human *system)))
(defclass *editor (is-a (value *software)))
(defclass *man (:sex (value *male)))
(defclass *king (is-a (value *man)))
(defvclass *option (def (*math-coprocessor *hard-disk *software)))
(defvclass *male-thing (def (equal :sex *male)))
(defclass *egg (is-a (value *hen)))
(defclass *hen (is-a (value *egg)))
"""


@pytest.fixture(scope="module")
def classes():
    return Classes(read_definitions(PAPER, "paper.kb"), general_lexicon())


def test_an_instance_inherits_from_one_superclass_only(classes):
    assert set(classes.slots("*insert", "*physical-action")) == {":agent", ":time"}
    assert set(classes.slots("*insert", "*mental-object")) == {":agent", ":def"}


def test_a_redefined_slot_hides_the_inherited_one(classes):
    assert classes.slots("*insert")[":agent"].sem == ("*human", "*system")


def test_a_virtual_class_by_list_holds_the_subclasses_of_its_members(classes):
    assert classes.is_a("*editor", "*option")
    assert not classes.is_a("*insert", "*option")


def test_a_virtual_class_by_condition_sees_inherited_fillers(classes):
    assert classes.is_a("*king", "*male-thing")
    assert not classes.is_a("*editor", "*male-thing")


def test_the_general_lexicon_joins_the_written_classes(classes):
    assert classes.is_a("*typewriter.n.1", "*device")


def test_a_cycle_does_not_hang(classes):
    assert classes.lineage("*egg") == ("*egg", "*hen")
