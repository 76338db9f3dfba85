"""Subgrammars, networks, calls, ambiguity and the step budget."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from shalt.rewriting import Grammar
from shalt.structures.errors import LimitError, NotationError


def rule(name, pattern, creation, operations=""):
    return (
        f"{name}.rr; matching_condition; %({pattern}); substructure_operation; {operations}"
        f" creation; %({creation}); end_rr.{name};\n"
    )


def subgrammar(name, mode, *members):
    return f"{name}.sg; sg_mode; {mode}; rr_in_sg; {'; '.join(members)}; end_sg.{name};\n"


CHAIN = rule("BC", "B", "C") + rule("AB", "A", "B") + rule("BD", "B", "D") + rule("CE", "C", "E")


@pytest.mark.parametrize(("order", "expected"), [(1, "B"), (2, "D"), (3, "E"), (4, "D")])
def test_orders(load, order, expected):
    grammar = load(CHAIN + subgrammar("S", f"order({order})", "BC", "AB", "BD", "CE"))
    assert grammar.run("S", "A") == expected


def test_order_4_goes_round_again(load):
    assert load(CHAIN + subgrammar("S", "ORDER(4)", "CE", "BC", "AB")).run("S", "A") == "E"


FIGURE_4 = """
PRE.sgn;
  directory_entry:
    owner(J.NAKAMURA); version(V02L05);
   last_update(83/12/25):
 var_init:
   @PRE-FLAG init(T):
  entry;
   START:
 network:
   START: PRE-STEP-1.sg;
   LOOP : PRE-STEP-2.sg;
           PRE-STEP-3.sg;
   A:
   B:
           PRE-END-CHECK.sg;
             if @PRE-FLAG; then goto LOOP;
                           else goto LAST;
   LAST: PRE-STEP-4.sg:
             exit:
  end_sgn.PRE;
"""


@pytest.mark.parametrize("text", [FIGURE_4, FIGURE_4.replace(";", ":")])
def test_figure_4(load, text):
    steps = [("START", "N", ""), ("N A", "(N ^N A)", ""), ("Q", "Q", ""), ("N", "(NP N)", "")]
    for number, step in enumerate(steps, 1):
        text += rule(f"R{number}", *step) + subgrammar(
            f"PRE-STEP-{number}", "order(2)", f"R{number}"
        )
    text += rule("DONE", "N END", "N", "@PRE-FLAG <= NIL;")
    grammar = load(text + subgrammar("PRE-END-CHECK", "order(1)", "DONE"))
    trace = []
    assert grammar.run("PRE", "START A A END", trace) == "(NP (N A A))"
    assert [step.rule for step in trace] == ["R1", "R2", "R2", "DONE", "R4"]
    assert "network PRE owner(J.NAKAMURA) version(V02L05) last_update(83/12/25)" in grammar.show()


FRAMES = (
    rule("SHORT", "V NP", "(VP V NP)")
    + rule("LONG", "V NP PP", "(VP V NP PP)")
    + subgrammar("FRAMES", "NONDETERMINISTIC_PARALLELED", "SHORT", "LONG")
    + "put.dic; CASE-FRAME: FRAMES; ANALYSIS: LONG.rr; end_dic.put;"
)


def test_figure_5(load):
    grammar = load(f"""{FRAMES}
        CASE-FRAME.rr; var_init; @S; matching_condition; %(NP1 V NP2 PP);
          substructure_operation; @S <= call-dic(V.LEX ANALYSIS %(NP1 V NP2 PP));
          creation; %(@S);
        end_rr.CASE-FRAME;""")
    assert grammar.run("CASE-FRAME", "NP V[LEX=put] NP PP") == "NP (VP V[LEX=put] NP PP)"
    assert grammar.run("CASE-FRAME", "NP V[LEX=see] NP PP") == "NP V[LEX=see] NP PP"


def test_figure_6(load):
    grammar = load(FRAMES)
    assert grammar.run("FRAMES", "V NP PP") == "(PARA (SEQ (VP V NP) PP) (VP V NP PP))"
    assert grammar.run("FRAMES", "V NP") == "(VP V NP)"
    assert grammar.run("FRAMES", "V") == "V"


@pytest.mark.parametrize(
    ("short", "expected"),
    [(9, "(VP[SCORE=10] V[LEX=put] NP PP)"), (11, "(VP[SCORE=11] V[LEX=put] NP) PP")],
)
def test_figure_7(load, short, expected):
    operations = """
        @X <= call-dic(V.LEX CASE-FRAME %(V NP PP));
        @X <= call-built(map-sg %(@X) tree EVALUATE-CASE-FRAME);
        @X <= call-built(sort %(@X) tree SCORE);
        @X <= call-built(cut %(@X) tree 1);
        @X <= call-built(injection %(@X) tree 1);"""
    grammar = load(
        FRAMES
        + rule("TWO", "(VP V NP)", "VP", f"VP.SCORE <= {short};")
        + rule("THREE", "(VP V NP PP)", "VP", "VP.SCORE <= '10';")
        + subgrammar("EVALUATE-CASE-FRAME", "order(2)", "TWO", "THREE")
        + rule("BEST", "V NP PP", "@X", operations)
    )
    assert grammar.run("BEST", "V[LEX=put] NP PP") == expected


def test_a_called_grammar_sees_what_the_caller_has_just_set(load):
    grammar = load(
        rule("INNER", "A[K=1]", "(B A)")
        + "NET.sgn; network; INNER.rr; end_sgn.NET;"
        + rule("OUTER", "A", "A", "A.K <= 1; call-sgn(NET %(A));")
    )
    assert grammar.run("OUTER", "A") == "(B A[K=1])"


def test_a_network_declares_properties_for_its_rules(load):
    network = "NET.sgn; prop_def; K: 1 2; network; S.sg; end_sgn.NET;"
    with pytest.raises(NotationError, match="'3' is not a declared value of K"):
        load(network + subgrammar("S", "order(2)", "R") + rule("R", "A[K=3]", "A"))


def test_grammar_text_is_not_code(load):
    with pytest.raises(NotationError, match="no function eval is registered"):
        load(rule("R", "A", "A", "A.X <= call-lisp(eval '1');"))


@pytest.mark.parametrize(
    "runaway",
    [
        ("A", "A"),
        ("A", "(B A)"),
        ("A", "A A"),
        ("A", "B A"),
        ("A", "(A A A)"),
        ("A", "A", "A.L <= A.L + A.L + x;"),
        ("A", "@X", "@X <= call-sg(S %(A));"),
    ],
)
def test_a_loop_stops_and_names_the_rule(load, runaway):
    grammar = load(rule("SPIN", *runaway) + subgrammar("S", "order(3)", "SPIN"))
    with pytest.raises(LimitError, match=r"rules.grade:1: SPIN .*step budget"):
        grammar.run("S", "A")


def test_a_network_that_loops_stops(load):
    with pytest.raises(LimitError, match="NET used up the step budget"):
        load("NET.sgn; network; L: goto L; end_sgn.NET;").run("NET", "A")


def test_a_hopeless_search_stops(load):
    grammar = load(rule("R", "(S ... A1 ... A2 ... A3 ... A4 ... A5 ... B C)", "S"))
    with pytest.raises(LimitError, match="R used up the step budget"):
        grammar.run("R", f"(S C B {'A ' * 150})")


def test_later_paths_override_and_extend(tmp_path):
    base, mine = tmp_path / "base.grade", tmp_path / "mine.grade"
    base.write_text(CHAIN + subgrammar("S", "order(2)", "AB"))
    mine.write_text(
        f"S.before; {rule('ZA', 'Z', 'A')} end_before.S; S.after; CE; end_after.S;"
        + rule("AB", "A", "C")
    )
    assert Grammar(base, mine).run("S", "Z") == "E"
    assert Grammar(base).run("S", "Z A") == "Z B"


def test_threads_do_not_share_variables(load):
    grammar = load(rule("COUNT", "A", "A", "@N <= call-lisp(add1 @N); A.N <= @N;"))
    with ThreadPoolExecutor(4) as pool:
        results = set(pool.map(lambda _: grammar.run("COUNT", "A " * 300), range(16)))
    assert results == {" ".join(f"A[N={number}]" for number in range(1, 301))}
