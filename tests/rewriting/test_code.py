"""Rules compile to Python, whatever they spell and however large they are."""

import pytest

from shalt.structures.tree_notation import read_forest


def rule(matching, operations="", creation=""):
    text = f"R.rr; matching_condition; {matching}; substructure_operation; {operations}"
    return text + (f"creation; %({creation});" if creation else "") + " end_rr.R;"


@pytest.mark.parametrize("word", ["bound", "run", "tree", "k0", "f0", "None", "__import__(x) #{0}"])
def test_a_word_that_looks_like_code_is_a_word(load, word):
    grammar = load(rule(f"%(A); A.K != '{word}'", f"A.K <= '{word}';", f"A B[K='{word}']"))
    first, second = grammar.rewrite("R", read_forest("A"))
    assert first.properties == second.properties == {"K": word}


def test_a_long_pattern_backtracks_to_its_start(load):
    items = " ".join(f"X{n} B{n}" for n in range(1, 40))
    runs = " ".join(f"X{n}: any(%(A));" for n in range(1, 40))
    grammar = load(rule(f"%({items} C); {runs[:-1]}", creation="Z"))
    assert grammar.run("R", "A B " * 40 + "C") == "A B Z"


def test_deep_patterns_conditions_and_operations(load):
    depth = 25
    pattern = "".join(f"(A{n} " for n in range(1, depth)) + "B" + ")" * (depth - 1)
    condition = "(B.L = B.M or (B.K != B.L and " * 30 + "B.K = B.M" + "))" * 30
    operations = "if B.K; then " * depth + f"if {condition}; then B.L <= 'set'; end_if;"
    operations += " end_if;" * depth
    grammar = load(rule(f"%({pattern})", operations))
    tree = "(A " * (depth - 1) + "B[K=1,M=1]" + ")" * (depth - 1)
    assert grammar.run("R", tree) == tree.replace("K=1,", "K=1,L=set,")


def test_a_large_disorder(load):
    names = list("ABCDEFG")
    grammar = load(rule(f"%({' '.join(names)}); {', '.join(names)}: disorder", creation="Z"))
    assert grammar.run("R", " ".join(reversed(names))) == "Z"
