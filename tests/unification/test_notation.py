import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from shalt.structures.errors import LimitError, NotationError
from shalt.unification.fstructure import FStructure
from shalt.unification.grammar import UnificationGrammar
from shalt.unification.notation import read_texts

GOOD = """words N = box lid;
list P = in on;
rule noun: NP -> N @example "box";
rule adjunct: NP -> NP $P NP (x0 = x1) (x0 PPADJUNCT > x2) (x2 MARKER = $P);
rule unit: UNIT -> NP;
"""


def grammar(text):
    return UnificationGrammar("en", read_texts({"my.pug": text}))


def parse(rules, text):
    return grammar(rules).parse(text, lambda _: None)


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ("rule a: A -> N\nrule b: B -> N;", "2:7", "unexpected ':'"),
        ("rule a: A -> N", "1:14", "end of file"),
        ("rule a: A -> N & V;", "1:16", "unexpected '&'"),
        ("rule a: A -> B;", "1:6", "no rule makes B"),
        ("rule a: A -> $P N;", "1:14", "no list is called P"),
        ("rule a: A -> V N;", "1:6", "needs a head"),
        ("rule a: A -> V N (x0 = x1);", "1:6", "no equation gives N a function"),
        ("rule a: A -> N (x2 NUM = pl);", "1:17", "no x2"),
        ("rule a: A -> N (x0 COLOUR = red);", "1:20", "COLOUR is no function or feature"),
        ("rule a: A -> V (x0 DOBJECT = x1);", "1:30", "cyclic unification"),
        ("rule a: A -> B;\nrule b: B -> A;", "2:6", "left recursion"),
        ("rule a: A -> N;\nrule a: A -> V;", "2:6", "defined twice"),
    ],
)
def test_an_error_has_its_file_line_and_caret(text, place, cause):
    with pytest.raises(NotationError, match=f"^my.pug:{place}: .*{cause}") as caught:
        grammar(text)
    assert str(caught.value).endswith("^")


@given(
    st.integers(0, len(GOOD)), st.integers(0, 12), st.text('x012=>~()[]$?";:@ \nNP-', max_size=4)
)
def test_a_damaged_grammar_is_refused_or_runs(at, length, insertion):
    with contextlib.suppress(NotationError):
        damaged = grammar(GOOD[:at] + insertion + GOOD[at + length :])
        for _, structure in damaged.parse("box in lid", lambda _: None).readings("none"):
            assert damaged.generate(structure, "none")


def test_a_later_file_replaces_a_rule():
    later = 'rule unit: UNIT -> "the" NP (x0 DEF = def);'
    layered = UnificationGrammar("en", read_texts({"a": GOOD, "b": later}))
    assert not layered.parse("box", lambda _: None).readings("none")
    assert layered.parse("the box", lambda _: None).readings("none")


def test_ambiguity_is_packed():
    assert len(parse(GOOD, "box in lid on box in lid").readings("none")) == 5
    # Twenty phrases attach in over six thousand million ways.
    chart = parse(GOOD, "box" + " in box" * 20)
    assert chart.readings("none")
    assert len(list(chart.edges())) < 600


def test_explosive_ambiguity_ends_at_the_budget():
    wide = "rule wide: NP -> NP NP NP NP (x0 = x1)" + "".join(f"(x0 COORD > x{n})" for n in "234")
    with pytest.raises(LimitError, match=r"too ambiguous.*150,000 steps, in rule wide"):
        parse(f"{GOOD}{wide};", "box " * 80)


def test_recursion_that_says_nothing_ends_generation():
    with pytest.raises(LimitError, match="NP calls itself"):
        grammar(GOOD + 'rule idle: NP -> NP "too";').generate(FStructure("N:box"), "none")


def test_the_grammar_commands_take_the_notation(shalt, tmp_path):
    (tmp_path / "my.pug").write_text(GOOD + 'rule odd: UNIT -> "a" NP @example "box";')
    assert shalt("grammar", "check", "my.pug").stdout == "my.pug: ok\n"
    assert (
        shalt("grammar", "show", "my.pug", "--entry", "unit").stdout == "rule unit: UNIT -> NP;\n"
    )
    tested = shalt("grammar", "test", "my.pug")
    assert tested.returncode == 1
    assert "my.pug:6: odd: the rule did not apply" in tested.stdout
    assert tested.stdout.endswith("1 passed, 1 failed\n")
