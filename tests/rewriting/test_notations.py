"""The parsers: trees, bad input, and the cache."""

import contextlib
import os
import re
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shalt.rewriting import Grammar
from shalt.runtime.resources import shipped
from shalt.structures.errors import NotationError, ShaltError
from shalt.structures.tree import Tree
from shalt.structures.tree_notation import read_forest, write_forest

seeded = settings(derandomize=True, deadline=None, max_examples=150, database=None)
words = st.text(max_size=4) | st.sampled_from(["NIL", "n't", "'s", "\\u0041", "a b"])
properties = st.dictionaries(words, words, max_size=2)
trees = st.recursive(
    st.builds(Tree, words, properties),
    lambda inner: st.builds(Tree, words, properties, st.lists(inner, max_size=3)),
    max_leaves=5,
)


@seeded
@given(st.lists(trees, max_size=3))
def test_any_forest_reads_back_from_one_line(forest):
    text = write_forest(forest)
    assert read_forest(text) == forest
    assert len(text.splitlines()) <= 1


@seeded
@given(st.text("()[]=,'\" \\\nAb", max_size=12))
def test_any_text_is_a_forest_or_a_notation_error(text):
    with contextlib.suppress(NotationError):
        forest = read_forest(text)
        assert read_forest(write_forest(forest)) == forest


def test_properties_print_in_order_of_name():
    assert (
        write_forest(read_forest("( S  N[NUM=sg, LEX='a b',X=NIL] (V))"))
        == "(S N[LEX='a b',NUM=sg] V)"
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(S (NP A)", "1:1: this '(' is never closed"),
        ("A)", "1:2: this ')' closes nothing"),
        ("A[X]", "1:4: unexpected ']'"),
        ("A[X=", "ends too soon"),
        ("(A " * 5000, "deeper than the limit of 200"),
    ],
    ids=range(5),
)
def test_bad_trees(text, message):
    with pytest.raises(NotationError, match=re.escape(message)):
        read_forest(text)


RULE = "R.rr; matching_condition; %(A);"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("R.rr;\n  matching_condition; %(A;\nend_rr.R;", "2:26: syntax error: unexpected ';'"),
        (RULE, "unexpected end of file"),
        (f"{RULE} end_rr.Q;", "expected end_rr.R"),
        (f"{RULE} B.X = 1; end_rr.R;", "B is not in the pattern"),
        (f"{RULE} B: any; end_rr.R;", "B is defined, but is not in the pattern"),
        (f"{RULE} A.X in S; end_rr.R;", "no set or table is named S"),
        (f"{RULE} A.X ~ '('; end_rr.R;", "not a regular expression"),
        (f"{RULE} creation; %(...); end_rr.R;", "the pattern has only 0 of ..."),
        (f"{RULE} substructure_operation; A.X = 1; end_rr.R;", "expected '<='"),
        (f"{RULE} matching_instruction; sideways; end_rr.R;", "unknown instruction sideways"),
        (f"{RULE} end_rr.R; {RULE} end_rr.R;", "R is already defined at"),
        (f"{RULE} end_rr.R; S.sg; rr_in_sg; RR; end_sg.S;", "named RR; did you mean R?"),
        ("S.sg; sg_mode; order(5); end_sg.S;", "unknown mode 5"),
        ("N.sgn; network; goto X; end_sgn.N;", "N has no label X"),
        ("S.after; end_after.S;", "no subgrammar S"),
        ("R.rr; matching_condition; %(" + "(A " * 5000, "deeper than the limit of 200"),
    ],
    ids=range(16),
)
def test_bad_grade_shows_its_place(load, text, message):
    with pytest.raises(NotationError, match=re.escape(message)) as raised:
        load(text)
    assert re.match(r".*rules\.grade:\d+:\d+: .*\n.*\n +\^$", str(raised.value))


SAMPLES = {
    ".grade": """W.table; 'a' 'b'; end_table.W;
        R.rr; var_init; @X init(T); prop_def; K: 1 2; matching_instruction; top_to_bottom;
          matching_condition; %((V ... A B ...) C); A, B: disorder; C: any(%(D[K=1|2]));
            V.L in W or has(V A);
          substructure_operation; if @X; then V.L <= W[V.L] + 'c'; else V.K <= 1; end_if;
            @X <= call-built(cut %(C) tree 1); @X <= call-sg(S %(A));
          creation; %((N[K=2] ^V @X ...)); end_rr.R;
        S.sg; sg_mode; order(2); rr_in_sg; R; end_sg.S;
        GO.sgn; entry; L; network; L: S.sg; if @Y; then goto L; else exit; end_sgn.GO;""",
    ".gwl": """A-RR. Begin INST mode: 5; depth: 2; TREE1 (V! ~X A![1] B& ~Y) D*; WITH-TREE V.L = a;
          VAR-DEF tree T; ACTION T := A[1]; V.K := call-dic(V.L, K); TREE2 (V X T) D; A-RR. End
        a-DIC. Begin K: 1; a-DIC. End
        GO. Begin order: 5; A-RR; if not A-RR then A-RR; end_if; GO. End""",
}


@seeded
@pytest.mark.parametrize("suffix", SAMPLES)
@given(data=st.data())
def test_a_damaged_grammar_runs_or_is_refused_clearly(tmp_path_factory, suffix, data):
    tokens = re.findall(r"\.\.\.|[\w.@'-]+\s*|<=|:=|\S\s*", SAMPLES[suffix])
    position = data.draw(st.integers(0, len(tokens) - 1))
    tokens[position] = data.draw(st.sampled_from(["", *tokens]))
    path = tmp_path_factory.getbasetemp() / f"damaged{suffix}"
    path.write_text("".join(tokens))
    with contextlib.suppress(ShaltError):
        assert read_forest(Grammar(path).run("GO", "(V[L=a] (DUMMY A B) B A) D[K=1]")) is not None


@pytest.mark.parametrize("name", ["gwl", "en/analysis"])
def test_a_shipped_grammar_starts_from_the_cache_without_lark(tmp_path, name):
    script = (
        "import sys, shalt.rewriting as r; r.Grammar(sys.argv[1]); print('lark' in sys.modules)"
    )
    command = [sys.executable, "-c", script, str(shipped(f"grammars/{name}"))]
    environment = {**os.environ, "SHALT_CACHE": str(tmp_path)}
    runs = [subprocess.check_output(command, env=environment, text=True) for _ in range(2)]
    assert runs == ["True\n", "False\n"]
