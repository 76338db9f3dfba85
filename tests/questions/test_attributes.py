"""The attribute grammar against an interpreter of the TR-rules, as PLIDIS had."""

import functools

import pytest
from hypothesis import given
from hypothesis import strategies as st

from shalt import ShaltError
from shalt.questions import ks, rules
from shalt.questions.answering import Answerer
from shalt.questions.attributes import Production
from shalt.questions.evaluation import evaluate
from shalt.questions.grammar import QuestionGrammar

PLIDIS = QuestionGrammar("plidis")


class Interpreted:
    """A node that reads its whole rule and looks around the tree: no positions, no pruning."""

    def __init__(self, grammar, tree, mother=None):
        self.grammar, self.tree, self.mother, self.label = grammar, tree, mother, tree.symbol
        self.is_word = mother is not None and mother.is_class
        self.is_class = not self.is_word and self.label in grammar.source.word_classes
        self.is_list = self.label in grammar.networks.lists
        self.daughters = [Interpreted(grammar, each, self) for each in tree.daughters]
        self.used = set()

    @functools.cached_property
    def value(self):
        rule = self.grammar.source.rules.get(self.label, rules.Default())
        return () if self.is_word else self.apply(rule, {}, self.used)

    def related(self, relation):
        if relation == "daughter":
            return self.daughters
        if self.mother is None:
            return []
        if relation in ("mother", "sister"):
            sisters = [each for each in self.mother.daughters if each is not self]
            return [self.mother] if relation == "mother" else sisters
        rest, later = (self.mother if self.is_class else self).mother, []
        while rest and rest.is_list and len(rest.daughters) == 2:
            rest = rest.daughters[1]
            later += rest.daughters[:1]
        return later[:1] if relation == "next" else later

    def apply(self, rule, found, used, in_word=False):
        match rule:
            case rules.Given(value):
                return value
            case rules.ValueOf(name):
                value = found[name].value
                used |= {found[name], *found[name].used}
                return value
            case rules.Build(operator, parts):
                values = sum((self.apply(part, found, used, in_word) for part in parts), ())
                return (self.grammar.source.signature.build(operator, values),)
            case rules.If(condition, then, otherwise):
                more = dict(found)
                holds = self.holds(condition, more, used, in_word)
                return self.apply(then if holds else otherwise, more, used, in_word)
        if not self.is_class:
            for daughter in self.daughters:
                used |= (daughter.value, daughter.used)[1]
            return self.left_over(used)
        word = self.tree.daughters[0]
        if word.constant or in_word or word.symbol not in self.grammar.source.rules:
            return (word.constant,) if word.constant else ()
        return self.apply(self.grammar.source.rules[word.symbol], {}, used, True)

    def left_over(self, used):
        kept = [each for each in self.daughters if each not in used]
        return sum((each.left_over(used) if each.is_list else each.value for each in kept), ())

    def holds(self, condition, found, used, in_word):
        match condition:
            case rules.All(parts):
                return all(self.holds(part, found, used, in_word) for part in parts)
            case rules.Test(_, operands, _):
                values = [self.apply(each, found, set(used), in_word) for each in operands]
                return condition.passes(values, self.grammar.source.signature)
        for node in self.related(condition.relation):
            found[condition.node] = node
            fits = node.label in condition.labels and node not in used
            if fits and self.holds(rules.All(condition.tests), found, used, in_word):
                return True
        return False


def outcome(translate):
    try:
        return translate()
    except ks.SortError as clash:
        return str(clash)


def assert_same(grammar, answerer, question):
    for tree in answerer.parse(question):
        direct = outcome(lambda tree=tree: Interpreted(grammar, tree).value)
        assert outcome(lambda tree=tree: evaluate(grammar.attributes, tree)) == direct


@pytest.mark.parametrize("name", ["plidis", "knowledge"])
def test_both_translate_the_examples_alike(name):
    grammar = QuestionGrammar(name)
    answerer = Answerer(grammar)
    for question in grammar.source.examples:
        assert Interpreted(grammar, answerer.parse(question)[0]).value
        assert_same(grammar, answerer, question)


PHRASES = [
    "welche Betriebe", "eine Probe", "Zimpel", "Arsen", "kein Blei", "im Jahr 1979", "1978", "wer",
    "in Stuttgart", "in welchem Jahr", "bei der Firma Lauxmann", "der Chemie", "vor 1980",
    "in Zimpel", "von jedem Probenehmer",
]  # fmt: skip
phrases = st.lists(st.sampled_from(PHRASES), max_size=3).map(" ".join)
answerer_of = functools.cache(Answerer)


@given(phrases, phrases, st.sampled_from(["{} hat {} geprüft", "{} enthielt {}", "zog {} {}"]))
def test_both_translate_any_question_alike(before, after, frame):
    assert_same(PLIDIS, answerer_of(PLIDIS), frame.format(before, after))


def test_branches_that_cannot_apply_to_a_production_are_dropped():
    val = PLIDIS.attributes.val
    assert val[Production("PNG", ("PRAEP", "NPR"))] == rules.Default()
    assert isinstance(val[Production("PNG", ("PRAEP", "N"))], rules.If)
    # The rule for N asks about the word, which these productions settle.
    assert val[Production("N", ("<name>",))] == rules.Default()


PAIR = "(network S (S (A S1)) (S1 (B S2)) (S2 (? S3)) (S3 ())) (word A a) (word B b)\n"


def load(tmp_path, text):
    (tmp_path / "g.ask").write_text(text, encoding="utf-8")
    return QuestionGrammar(tmp_path)


@pytest.mark.parametrize(
    ("written", "named"),
    [
        (
            "(rule a (if (Y sister B) Y)) (rule b (if (Y sister A) Y))",
            r"g.ask:2:1: circular TR-rules: A → a reads value\(B\).*B → b reads value\(A\)",
        ),
        ("(rule A (if (Y mother S (empty Y)) omega))", r"A → a reads value\(S\).*value\(A\)"),
    ],
)
def test_a_cycle_is_named_when_the_grammar_loads(tmp_path, written, named):
    with pytest.raises(ShaltError, match=named):
        load(tmp_path, PAIR + written)


def test_looking_at_a_label_waits_for_no_value(tmp_path):
    grammar = load(tmp_path, PAIR + "(rule a (if (Y sister B) Y)) (rule b (if (Y sister A) omega))")
    assert "symb((↓pos(B)-1)•y) ∈ {A}" in grammar.show()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PAIR + "(rule a (if (Y sister C) Y))", "g.ask:2:13: C is no network"),
        (PAIR + "(rule a X.TOWN)", "X.TOWN is no node"),
        (PAIR + '(sort T) (predicate P (?x T) "?x a") ', "faulty pattern"),
        (
            PAIR + '(sort T) (predicate P (?x T) "SERVICE <urn:x> { ?x a ?y }")',
            "SERVICE is refused",
        ),
        ("(network S (S (S T)) (T (S U) ()) (U ()))", "S can reach itself"),
        ("(network S (S (? T)))", "there is no state T"),
        ("(network S (S (? S)))", "never reaches"),
    ],
)
def test_a_faulty_grammar_is_refused(tmp_path, text, message):
    with pytest.raises(ShaltError, match=message):
        load(tmp_path, text)


ATOMS = "rule if and A B a S Y sister daughter sort cat T X.T LAMBDA fill ?x p:x which"
KEYWORDS = "rule rule rule network sort word names numbers predicate quantifier constant start data"
items = st.recursive(
    st.sampled_from(ATOMS.split()),
    lambda inner: st.lists(inner, max_size=4).map(lambda each: f"({' '.join(each)})"),
)


@given(st.sampled_from(KEYWORDS.split()), st.lists(items, max_size=4))
def test_any_declaration_is_read_or_refused_with_its_place(tmp_path_factory, keyword, parts):
    text = f"{PAIR}(sort T) ({keyword} {' '.join(parts)})"
    try:
        assert "S → A B ?" in load(tmp_path_factory.mktemp("g"), text).show()
    except ShaltError as error:
        assert "g.ask:2:" in str(error)
