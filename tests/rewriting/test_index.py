"""The index spares rules a search, and changes no result."""

from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shalt.rewriting.index import Index, Values, acceptor
from shalt.structures.tree import Tree

few = st.sampled_from(["a", "b", "c"])
values = st.builds(Values, st.frozensets(few | st.none(), max_size=2), st.booleans())
kinds = st.dictionaries(st.sampled_from(["CATEGORY", "a", "b"]), values, min_size=1)


@settings(derandomize=True, deadline=None, max_examples=150, database=None)
@given(st.lists(kinds, max_size=5), st.builds(Tree, few, st.dictionaries(few, few)))
def test_a_node_raises_the_flags_of_the_kinds_that_accept_it(kinds, tree):
    index = Index()
    needs = [index.needs([kind]) for kind in kinds]
    raised = index.classifier()(tree)
    found = [all(raised >> flag & 1 for flag in flags) for flags in needs]
    assert found == [acceptor(kind)(tree) for kind in kinds]


TESTS = ["K = 'a'", "K != 'a'", "K = NIL", "L in ('a' 'b')", "L != NIL"]


@pytest.mark.parametrize(
    "change",
    [
        "substructure_operation; A.K <= 'a';",
        "substructure_operation; A.K <= NIL;",
        "substructure_operation; A.L <= A.K;",
        "substructure_operation; A.K <= A.L;",
        "substructure_operation; A.CATEGORY <= 'B'; A.K <= 'a';",
        "substructure_operation; A <= %(B); A.L <= 'b';",
        "substructure_operation; A <= %(A A);",
        "substructure_operation; B.L <= 'a'; creation; %(A B);",
        "creation; %(A[K=b]);",
        "creation; %(A A[L=a]);",
        "creation; %(A[CATEGORY=B,L=a]);",
        "creation; %((A B[K=A.K]));",
        "creation; %(A B);",
    ],
)
def test_a_rule_sees_what_the_rule_before_it_changed(load, monkeypatch, change):
    probes = [
        f"P{n}.rr; matching_condition; %({category}); {category}.{test};"
        f"substructure_operation; {category}.SEEN{n} <= 'T'; end_rr.P{n};"
        for n, (category, test) in enumerate(product(["A", "B", "SEQ"], TESTS))
    ]
    first = f"CHANGE.rr; matching_condition; %(A); {change} end_rr.CHANGE;"
    text = f"ALL.sg; sg_mode; order(2); rr_in_sg; {first} {' '.join(probes)} end_sg.ALL;"
    indexed = load(text)
    monkeypatch.setattr(Index, "needs", lambda *_: ())
    plain = load(text)
    for tree in ("A", "A[K=a]", "A[K=b,L=c]"):
        assert indexed.run("ALL", tree) == plain.run("ALL", tree)
        assert "SEEN" in indexed.run("ALL", tree)
