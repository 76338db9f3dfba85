"""GWL: operators, modes, orders, dictionaries, and the sharing of readings."""

import pytest

from shalt.rewriting import Grammar
from shalt.runtime.resources import shipped
from shalt.structures.errors import LimitError, NotationError


def rule(name, tree1, tree2, between="", instruction=""):
    return (
        f"{name}-RR. Begin INST {instruction} TREE1 {tree1}; {between}"
        f" TREE2 {tree2}; {name}-RR. End\n"
    )


@pytest.mark.parametrize("pattern", ["(S! (NP! ~CH) WH-CL! VP!)", "(S! (NP ! ~CH) WH-CL! VP!)"])
@pytest.mark.parametrize("entry", ["Clause-RR", "Clause"])
def test_figure_6(load, pattern, entry):
    text = f"Clause-RR. Begin\n\nINST mode : 4;\n{pattern}\n(S (NP CH WH-CL) VP)\nClause-RR. END"
    assert load(gwl=text).run(entry, "(S (NP D N) WH-CL VP)") == "(S (NP D N WH-CL) VP)"


@pytest.mark.parametrize(
    ("tree1", "tree2", "tree", "expected"),
    [
        ("A! X? B!", "X", "A Z B A B", "Z A B"),
        ("A! ?X B!", "X", "A Z B", "Z"),
        ("A+ B!", "(B A)", "A A B B", "(B A A) B"),
        ("A& B!", "(X A B)", "A A B B", "A (X A B) (X B)"),
        ("A* B!", "(X A B)", "A A B B", "(X A A B) (X B)"),
        ("(A! ~CH C!)", "(C CH)", "(A B D C) (A C B)", "(C B D) (A C B)"),
        (
            "(A![1] (B![1] B&[2] A*[2]) (C! G? E!))",
            "A[2] G B[2]",
            "(A (B B A A) (C F E))",
            "A A F B",
        ),
    ],
)
def test_operators(load, tree1, tree2, tree, expected):
    assert load(gwl=rule("R", tree1, tree2)).run("R", tree) == expected


@pytest.mark.parametrize(
    ("instruction", "expected"),
    [
        ("mode: 0;", "(A (A X X)) (A X)"),
        ("mode: 1;", "(A X (A X)) (A X)"),
        ("mode: 2;", "(A (A X)) A"),
        ("mode: 3;", "(A A) A"),
        ("mode: 4;", "(A (A X)) A"),
        ("mode: 4; depth: 0;", "(A (A X X)) A"),
    ],
)
def test_modes_and_depth(load, instruction, expected):
    grammar = load(gwl=rule("R", "(A! X! ~REST)", "(A REST)", instruction=instruction))
    assert grammar.run("R", "(A X (A X X)) (A X)") == expected


def test_the_seven_parts_and_both_kinds_of_dictionary_access(load):
    between = """
        WITH-TREE N.NUM = sg;
        VAR-DEF feature SEM; RESULT: tree;
        CONDITION D.LEX != N.LEX;
        ACTION SEM := call-dic(N.LEX, SEM); N.SEM := SEM;
            RESULT := call-dic(N.LEX, Own-RR, %(N));"""
    entry = f"book-DIC. Begin SEM: text; {rule('Own', 'N!', '(TITLE N)')} book-DIC. End"
    grammar = load(gwl=rule("R", "D! N!", "(NP RESULT)", between, "mode: 5;") + entry)
    assert grammar.run("R", "D N[LEX=book,NUM=sg]") == "(NP (TITLE N[LEX=book,NUM=sg,SEM=text]))"
    assert grammar.run("R", "D N[LEX=pen,NUM=sg] D N[LEX=a]") == "(NP N[LEX=pen,NUM=sg]) D N[LEX=a]"


STEPS = "".join(rule(pair, f"{pair[0]}!", pair[1]) for pair in ("AB", "BC", "CD", "ZA"))


@pytest.mark.parametrize(
    ("order", "members", "expected"),
    [
        (0, "ZA AB BC", "B yes"),
        (0, "ZA", "A no"),
        (1, "AB ZA BC", "B yes"),
        (1, "ZA AB", "A no"),
        (2, "AB ZA BC", "C yes"),
        (3, "CD BC AB", "D yes"),
        (4, "AB ZA BC", "C no"),
        (4, "AB BC", "C yes"),
        (5, "AB ZA BC", "B yes"),
    ],
)
def test_orders_and_what_they_return(load, order, members, expected):
    listed = "".join(f"{member.lower()}-rr; " for member in members.split())
    grammar = load(
        gwl=f"""{STEPS} {rule("Yes", "Q!", "yes")} {rule("No", "Q!", "no")}
        Some--PG. begin order: {order}; /* a comment * / {listed} Some-PG. END
        Ask-PG. Begin if Some-PG then Yes-RR; else No-RR; end_if; Ask-PG. End"""
    )
    assert grammar.run("Ask-PG", "A Q") == expected


def test_the_grammar_halts_where_a_part_fails(load):
    grammar = load(gwl=f"{STEPS} Grammar. Begin AB-RR; ZA-RR; BC-RR; Grammar. End")
    assert grammar.run("Grammar", "A") == "B"
    assert grammar.run("Grammar", "A Z") == "C A"


def test_while(load):
    eat = rule("Eat", "N! A!", "N")
    grammar = load(gwl=f"{STEPS} {eat} P-PG. Begin WHILE (Eat-RR) DO ZA-RR; END_WHILE; P-PG. End")
    assert grammar.run("P", "N A Z A B") == "N B"
    with pytest.raises(LimitError, match="step budget"):
        load(gwl=f"{STEPS} P-PG. Begin while not ZA-RR do end_while; P-PG. End").run("P", "A")


@pytest.mark.parametrize(
    ("mode", "tree1", "between", "tree", "expected"),
    [
        (4, "N!", "", "(DUMMY N V)", "(DUMMY (NP N) V)"),
        (1, "N!", "", "(DUMMY (X N) (Y N)) N", "(DUMMY (X (NP N)) (Y (NP N))) N"),
        (4, "D! N!", "", "D (DUMMY N V)", "(NP N)"),
        (4, "D! N!", "", "D (DUMMY V A)", "D (DUMMY V A)"),
        (5, "D! N!", "", "D (DUMMY N V) Z", "(DUMMY (NP N) (SEQ D V)) Z"),
        (4, "D! N!", "ACTION N.K := 1;", "D (DUMMY N[I=1] V N)", "(NP (DUMMY N[I=1,K=1] N[K=1]))"),
        (4, "D! N!", "", "D (DUMMY (SEQ N P) V)", "(NP N) P"),
        (4, "(D! N!)", "", "(D (DUMMY V N))", "(NP N)"),
        (4, "(DUMMY! N! ~REST)", "", "(DUMMY N V)", "(NP N)"),
        (
            4,
            "D! N!",
            "CONDITION D.I = N.I;",
            "(DUMMY D[I=1] D[I=2]) (DUMMY N[I=2] N[I=3] N[I=1])",
            "(NP (DUMMY N[I=1] N[I=2]))",
        ),
    ],
)
def test_readings(load, mode, tree1, between, tree, expected):
    assert (
        load(gwl=rule("R", tree1, "(NP N)", between, f"mode: {mode};")).run("R", tree) == expected
    )


def test_twenty_ambiguous_words_take_one_application(load):
    trace = []
    grammar = load(gwl=rule("R", "N+ END!", "(NP N)", "ACTION N.K := 1;"))
    result = grammar.run("R", "(DUMMY N[I=1] N[I=2]) " * 20 + "END", trace)
    assert result == "(NP" + " (DUMMY N[I=1,K=1] N[I=2,K=1])" * 20 + ")"
    assert len(trace) == 1


FORK = (
    rule("Left", "A! B!", "(L A B)")
    + rule("Right", "A! B!", "(R A B)")
    + "Fork-PG. Begin order: 5; Left-RR; Right-RR; Fork-PG. End\n"
)


def test_a_shared_tree_is_rewritten_once_and_changes_do_not_leak(load):
    rules = rule("Deep", "X!", "Y") + rule("Mark", "(L! A! B!)", "L", "ACTION B.K := 1;")
    grammar = load(gwl=f"{FORK} {rules} P-PG. Begin Fork-PG; Deep-RR; Mark-RR; P-PG. End")
    trace = []
    assert grammar.run("P", "(A X) B", trace) == "(DUMMY (L (A Y) B[K=1]) (R (A Y) B))"
    assert [step.rule for step in trace] == ["Left-RR", "Right-RR", "Deep-RR", "Mark-RR"]


def test_the_notations_call_each_other(load):
    grade = """MARK.rr; matching_condition; %((L A B));
        substructure_operation; B.K <= 1; end_rr.MARK;
        TOP.sg; rr_in_sg; P-PG; end_sg.TOP;"""
    grammar = load(grade, f"{FORK} P-PG. Begin Fork-PG; MARK; P-PG. End")
    assert grammar.run("TOP", "A B") == "(DUMMY (L A B[K=1]) (R A B))"


def test_a_gwl_file_adds_rules_to_a_grade_subgrammar(load):
    grade = "R.rr; matching_condition; %(B); creation; %(C); end_rr.R; S.sg; rr_in_sg; R; end_sg.S;"
    grammar = load(grade, f"{STEPS} S. Before AB-RR; S. End  S. After CD-RR; S. End")
    assert grammar.run("S", "A") == "D"


def test_explosive_ambiguity_ends_at_the_budget(load):
    grammar = load(gwl=rule("Split", "N+ END!", "(NP N)", instruction="mode: 5;"))
    with pytest.raises(LimitError, match="Split-RR used up the step budget"):
        grammar.run("Split", "(DUMMY N[I=1] N[I=2]) " * 30 + "END")


def test_left_recursion_ends_at_the_budget(load):
    with pytest.raises(LimitError, match=r"P-PG .*step budget"):
        load(gwl="P-PG. Begin P-PG; P-PG. End").run("P", "A")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("R-RR. Begin\n(A! B!\nR-RR. End", r"gwl:3:\d+: syntax error"),
        ("R-RR. Begin (A!) Q-RR. End", "expected R-RR. End"),
        (rule("R", "A!", "A", instruction="mode: 6;"), "the mode must be from 0 to 5"),
        (rule("R", "A!", "A", "VAR-DEF feature F; ACTION F := A;"), "F is a feature variable"),
        ("P-PG. Begin Q-RR; P-PG. End", "no rule, subgrammar or network is named Q-RR"),
    ],
)
def test_bad_gwl_shows_its_place(load, text, message):
    with pytest.raises(NotationError, match=message) as raised:
        load(gwl=text)
    assert str(raised.value).endswith("^")


def test_the_shipped_grammar_passes_its_examples():
    grammar = Grammar(shipped("grammars/gwl"))
    assert grammar.check() == []
    assert {outcome.failure for outcome in grammar.test()} == {""}
