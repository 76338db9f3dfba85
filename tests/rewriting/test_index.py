"""The index spares rules a search, and changes no result."""

from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shalt.rewriting.index import Index, Needs, Values, acceptor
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
    found = [each.are_met([raised >> flag & 1 for flag in range(len(index))]) for each in needs]
    assert found == [acceptor(kind)(tree) for kind in kinds]


TESTS = [
    "{0}.K = 'a'",
    "{0}.K != 'a'",
    "{0}.K = NIL",
    "{0}.L in ('a' 'b')",
    "{0}.L ~ 'a'",
    "{0}.K = 'b' or {0}.L != NIL and {0}.K != 'c'",
    "{0}.K = 'c' or {0}.K = {0}.L",
]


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
        f"P{n}.rr; matching_condition; %({category}); {test.format(category)};"
        f"substructure_operation; {category}.SEEN{n} <= 'T'; end_rr.P{n};"
        for n, (category, test) in enumerate(product(["A", "B", "SEQ"], TESTS))
    ]
    first = f"CHANGE.rr; matching_condition; %(A); {change} end_rr.CHANGE;"
    text = f"ALL.sg; sg_mode; order(2); rr_in_sg; {first} {' '.join(probes)} end_sg.ALL;"
    indexed = load(text)
    monkeypatch.setattr(Index, "needs", lambda *_: Needs())
    plain = load(text)
    for tree in ("A", "A[K=a]", "A[K=b,L=c]"):
        assert indexed.run("ALL", tree) == plain.run("ALL", tree)
        assert "SEEN" in indexed.run("ALL", tree)
