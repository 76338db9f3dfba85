"""One GRADE rule: patterns, conditions, operations, creation and traversal."""

import pytest

from shalt.structures.errors import NotationError


@pytest.fixture
def apply(load):
    def apply(tree, matching, creation="", operations="", instruction="", **options):
        text = f"R.rr; matching_instruction; {instruction}; matching_condition; {matching};"
        text += f"substructure_operation; {operations}"
        text += f"creation; %({creation});" if creation else ""
        return load(f"{text} end_rr.R;", **options).run("R", tree)

    return apply


DISORDER = (
    "%(A1 A2 A3 V); A1, A3: disorder;"
    "A1: %((ADVP1 NP1 GA)); A2: %((ADVP2 NP2 WO)); A3: %((ADVP3 NP3 NI))"
)
GA, WO, NI = (f"(ADVP NP {particle})" for particle in ("GA", "WO", "NI"))


@pytest.mark.parametrize(
    ("matching", "creation", "tree", "expected"),
    [
        ("%(ADJS N); ADJS: any(%(ADJ))", "(NP ADJS N)", "D ADJ ADJ N N", "D (NP ADJ ADJ N) (NP N)"),
        ("%(AS A); AS: any(%(A2))", "(X AS) A", "A A A", "(X A A) A"),
        ("%(PS); PS: some(%(A B))", "(X PS)", "A B A B A", "(X A B A B) A"),
        ("%(ALL B); ALL: any", "(X ALL) B", "A B C B D", "(X A B C) B D"),
        ("%(AS); AS: any(%(A))", "(X AS)", "B", "B"),
        ("%(V PRON P); PRON: optional", "(VP V P PRON)", "V PRON P V P", "(VP V P PRON) (VP V P)"),
        ("%(V PRON P); PRON: optional", "(VP V P PRON)", "V N P", "V N P"),
        (DISORDER, "(S A1 A2 A3 V)", f"{NI} {GA} {WO} V", f"(S {GA} {WO} {NI} V)"),
        (DISORDER, "(S A1 A2 A3 V)", f"{NI} {GA} {GA} V", f"{NI} {GA} {GA} V"),
        ("%(A B C); A, C: disorder; A, B: optional", "(X A B C)", "C B", "(X B C)"),
        (
            "%(NP VP); NP.N = VP.N",
            "(S NP VP)",
            "NP[N=1] VP[N=2] NP VP",
            "NP[N=1] VP[N=2] (S NP VP)",
        ),
        ("%(AS N); AS: any(%(A)); A.K = N.K", "(N AS)", "A A[K=1] A N", "A A[K=1] (N A)"),
        ("%(D N); D: optional; D.K = N.K", "(X D N)", "D N[K=1]", "D (X N[K=1])"),
        ("%((A B))", "A2", "(A B) (A B C) A", "A (A B C) A"),
        ("%(N N)", "(X N) (Y N)", "N[I=1] N[I=2]", "(X N[I=1]) (Y N[I=2])"),
        ("%(X); X: A | %(B C)", "(Y X)", "A B C B", "(Y A) (Y B C) B"),
        ("%(X B); X: node", "B X", "Z B", "B Z"),
        ("%(NP); NP: %((NP D N))", "N D", "(NP D N) NP", "N D NP"),
        ("%($ A)", "B", "A A", "B A"),
        ("%(A $)", "B", "A A", "A B"),
        ("%(A|B[X!=1|2])", "(Y A)", "A[X=1] B[X=3] C", "A[X=1] (Y B[X=3]) C"),
        ("%((V ... N ...) M); N.I = M.I", "(V ... ...)", "(V N[I=1] N[I=2]) M[I=2]", "(V N[I=1])"),
        ("%(A B); A.AT < B.AT", "B A", "A[AT=9] B[AT=10]", "B[AT=10] A[AT=9]"),
        ("%(A); A.L ~ 'g$'; not A.X", "B", "A[L=ing] A[L=go] A[L=g,X=T]", "B A[L=go] A[L=g,X=T]"),
        ("%(V); has(V N[L=V.L])", "(V)", "(V[L=a] N[L=a]) (V[L=b] N)", "V[L=a] (V[L=b] N)"),
        ("%(V); not has(V A B)", "X", "(V A B) (V B A)", "(V A B) X"),
        ("%(A B); B: optional; B or A.K", "X", "A B A A[K=1]", "X A X"),
        ("%(AS B); AS: any; AS.K = 1", "(B AS)", "A A[K=1] B", "A (B A[K=1])"),
        ("%((V ... N ...))", "(N ^N (V ... ...))", "(V A (N B) C)", "(N B (V A C))"),
        ("%((A B))", "(B A)", "(A B)", "(B (A B))"),
        ("%(A B)", "(A ^B) (B ^A)", "(A C) (B D)", "(A D) (B C)"),
        ("%(A)", "A[I=1] A[I=2]", "(A B)", "(A[I=1] B) (A[I=2] B)"),
    ],
)
def test_pattern_and_creation(apply, matching, creation, tree, expected):
    assert apply(tree, matching, creation) == expected


@pytest.mark.parametrize(
    ("instruction", "order"),
    [
        ("", "abcde"),
        ("left-to-right; bottom-to-top", "abcde"),
        ("right_to_left, bottom_to_top", "cbdae"),
        ("LEFT_TO_RIGHT TOP_TO_BOTTOM", "eadbc"),
        ("traverse(right-to-left top-to-bottom)", "edcba"),
        ("root", "e"),
        ("once", "a"),
    ],
)
def test_traversal_order(apply, instruction, order):
    seen = []
    tree = "(X[L=e] X[L=a] (X[L=d] X[L=b] X[L=c]))"
    apply(tree, "%(X)", "", "call-lisp(see X.L);", instruction, functions={"see": seen.append})
    assert "".join(seen) == order


@pytest.mark.parametrize(
    ("instruction", "matching", "creation", "tree", "expected"),
    [
        ("", "%(A A2)", "(B A A2)", "A A A", "(B A A) A"),
        ("right_to_left", "%(A A2)", "(B A A2)", "A A A", "A (B A A)"),
        ("right_to_left", "%(AS N); AS: any", "(N AS)", "A B N", "(N A B)"),
        ("right_to_left", "%((V ... N ...))", "(V ... ...)", "(V N A N)", "(V N A)"),
        ("", "%(A)", "(B A)", "(A A)", "(B (A (B A)))"),
        ("top_to_bottom", "%(A)", "(B A)", "(A A)", "(B (A A))"),
        ("top_to_bottom", "%((V ... X ...))", "(V ... ...)", "(V X (V X))", "(V V)"),
        ("", "%((V ... X ...))", "(V ... ...)", "(V X X)", "(V X)"),
        ("repeat", "%((V ... X ...))", "(V ... ...)", "(V X X)", "V"),
        ("repeat", "%(A N)", "(N A ^N)", "A A N", "(N A A)"),
    ],
)
def test_what_one_pass_covers(apply, instruction, matching, creation, tree, expected):
    assert apply(tree, matching, creation, instruction=instruction) == expected


def test_conditional_operation_as_the_paper_prints_it(apply):
    operations = "if NP.NUMBER = 'SINGULAR'; then DET.LEX <= 'A'; else DET.LEX <= 'NIL'; end_if;"
    tree = "(NP[NUMBER=SINGULAR] DET N) (NP DET[LEX=A] N)"
    expected = "(NP[NUMBER=SINGULAR] DET[LEX=A] N) (NP DET N)"
    assert apply(tree, "%((NP DET N))", operations=operations) == expected


def test_operations_reach_new_nodes_runs_and_categories(apply):
    operations = "NP.L <= N.L + '-' + N.X; AS.SEEN <= T; N.CATEGORY <= HEAD;"
    result = apply("A A N[L=x]", "%(AS N); AS: any", "(NP AS N)", operations)
    assert result == "(NP[L=x-] A[SEEN=T] A[SEEN=T] HEAD[L=x])"


def test_a_variable_holds_a_copy(apply):
    assert (
        apply("A", "%(A)", "@X A @X", "@X <= %(A); A.K <= 1; @X.J <= 2;") == "A[J=2] A[K=1] A[J=2]"
    )


def test_sets_and_tables(load):
    grammar = load("""
        WORDS.set; file network "n't" 名前; end_set.WORDS;
        NEXT.table; 'a' 'b' 'c'; 'file' 'folder'; end_table.NEXT;
        R.rr; matching_condition; %(N); N.L in WORDS or N.L in NEXT;
          substructure_operation; N.L <= NEXT[N.L]; end_rr.R;""")
    assert grammar.run("R", "N[L=b] N[L=file] N[L=名前] N[L=z]") == "N[L=c] N[L=folder] N N[L=z]"


@pytest.mark.parametrize("declaration", ["NUM: SG, PL;", "NUM(SG PL);", "NUM = ('SG' | 'PL');"])
@pytest.mark.parametrize("keyword", ["property_definition;", "prop_def:"])
def test_declared_properties_are_checked(load, keyword, declaration):
    rule = f"R.rr; {keyword} {declaration} matching_condition; %(A B); substructure_operation;"
    with pytest.raises(NotationError, match="'DUAL' is not a declared value of NUM"):
        load(f"{rule} A.NUM <= 'DUAL'; end_rr.R;")
    grammar = load(f"{rule} A.NUM <= B.X; end_rr.R;")
    assert grammar.run("R", "A B[X=PL]") == "A[NUM=PL] B[X=PL]"
    with pytest.raises(NotationError, match="'DUAL' is not a declared value of NUM"):
        grammar.run("R", "A B[X=DUAL]")
