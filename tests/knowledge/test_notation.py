import dataclasses

import pytest
from hypothesis import given
from hypothesis import strategies as st

from shalt.knowledge.base import Knowledge
from shalt.knowledge.definitions import Facets, SlotMapping
from shalt.knowledge.expressions import quote, read_expressions
from shalt.knowledge.notation import read_definitions
from shalt.knowledge.writing import write_definitions
from shalt.structures.errors import NotationError


def read(text):
    return read_definitions(text, "test.kb")


def test_the_papers_class():
    (insert,) = read("""
        (defclass *insert (is-a (value *action))
          (:agent (sem *human *system)) (:theme (sem *physical-object)))""").classes
    assert (insert.name, insert.is_a, insert.place.line) == ("*insert", ("*action",), 2)
    assert insert.slots[":agent"] == Facets(sem=("*human", "*system"))


def test_an_entry_is_short_for_a_class_and_its_mapping_rules():
    short = read("(entry *dock *action (:goal *device) (en v dock :goal into) (ja n 接続))")
    long = read("""
        (defclass *dock (is-a (value *action)) (:goal (sem *device)))
        (emap *dock <=l=> dock ((CAT v)) (:goal =syn (PPADJUNCT ((PREP into)))))
        (emap *dock <=l=> 接続 ((CAT n)))""")
    assert write_definitions(short) == write_definitions(long)
    assert short.lexical_rules[0].slots == (SlotMapping(":goal", "PPADJUNCT:into"),)


def test_a_comment_ends_at_any_kind_of_line_end():
    assert [each.place.line for each in read("; a\r(defclass *a)\r\n(defclass *b)").classes] == [
        2,
        3,
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n(defclass *a", "test.kb:2:1: this list is never closed"),
        ('(entry *a (en n "b))', "1:17: this string is never closed"),
        ("(defclass a)", "expected a class name"),
        ("(defclass *a (:x) (:x))", "1:19: :x is given twice"),
        ("(entry *a (en noun b))", "'noun' is not a category"),
        ("(entry *a (:theme *b))", "needs a superclass"),
        ("(emap *a <=s=> (:x =syn (SUBJEKT)))", "neither a role nor a feature"),
        ("(" * 300, "limit of 200"),
    ],
)
def test_a_fault_is_placed(text, message):
    with pytest.raises(NotationError, match=message):
        read(text)


def test_writing_and_reading_keeps_all_the_shipped_definitions():
    def unplaced(definition):
        if hasattr(definition, "_replace") and hasattr(definition, "place"):
            return definition._replace(place=None)
        return str(definition)

    shipped = Knowledge().definitions
    again = read(write_definitions(shipped))
    for field in dataclasses.fields(shipped):
        before, after = getattr(shipped, field.name), getattr(again, field.name)
        assert list(map(unplaced, after)) == list(map(unplaced, before))


@given(st.lists(st.text(st.characters(exclude_characters="\r\n"))))
def test_any_atom_survives_quoting(atoms):
    (expression,) = read_expressions(f"({' '.join(map(quote, atoms))})", "test.kb")
    assert expression.atoms == atoms


ATOMS = (
    "*a :slot is-a value sem def equal <=l=> <=s=> =syn CAT v en role SUBJECT NEG if {} - NUM=pl"
)
KEYWORDS = "defclass defvclass emap entry equiv language strict alike derive affix"
items = st.recursive(
    st.sampled_from(ATOMS.split()),
    lambda inner: st.lists(inner, max_size=4).map(lambda each: f"({' '.join(each)})"),
)
definitions = st.builds(
    lambda keyword, parts: f"({keyword} *a {' '.join(parts)})",
    st.sampled_from(KEYWORDS.split()),
    st.lists(items, max_size=4),
)


@given(definitions | st.text('()"; \n\\a*'))
def test_any_text_is_refused_with_its_place_or_can_be_written_again(text):
    try:
        written = write_definitions(read(text))
    except NotationError as error:
        assert 1 <= error.line <= text.count("\n") + 1
    else:
        assert write_definitions(read(written)) == written
