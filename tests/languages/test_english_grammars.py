"""The English grammars: their examples, and what they promise for any input."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shalt.cli.grammar import parse_example
from shalt.languages.adapter import NAME_MASK, NUMBER_MASK
from shalt.languages.en import ADAPTER
from shalt.rewriting import Grammar
from shalt.runtime.resources import shipped
from shalt.structures.dependency import CATEGORIES, FEATURES
from shalt.structures.tree import Tree

ANALYSIS = Grammar(shipped("grammars/en/analysis"))
GENERATION = Grammar(shipped("grammars/en/generation"))
SEEDED = {"derandomize": True, "deadline": None}


def parse(sentence):
    return parse_example("en", sentence)


def generate(tree, shape):
    """The words of a DS and how they agree, by one call of GENERATION a head."""
    own = tree.properties
    features = {name: value for name, value in own.items() if name in FEATURES}
    phrase = {**ADAPTER.word_class(tree.category, own["LEX"]), **features}
    phrase.update(CAT=tree.category, SHAPE=shape)
    shown = ("ROLE", "MARKER", "COMMA", "SIDE", "FOCUS", "WH", "NEG", "PRED")
    stubs = [
        {name: child.properties[name] for name in shown if name in child.properties}
        | {"CAT": child.category, "ID": str(index)}
        for index, child in enumerate(tree.children)
    ]
    result = rewrite(phrase, stubs)
    for leaf in result.children:
        if leaf.properties.get("AGREE"):
            _, agreement = generate(filler(tree, leaf), leaf.properties["SHAPE"])
            result = rewrite({**phrase, "SUBJECT-AGR": agreement}, stubs)
    words = []
    for leaf in result.children:
        if leaf.category == "SLOT":
            words += generate(filler(tree, leaf), leaf.properties["SHAPE"])[0]
        elif leaf.category == "HEAD":
            words.append(
                ADAPTER.inflect(tree.category, own["LEX"], leaf.properties.get("FORM", ""))
            )
        else:
            words.append(leaf.properties["LEX"])
    return words, result.properties.get("AGR", "")


def filler(tree, slot):
    return tree.children[int(slot.properties["ID"])]


def rewrite(phrase, stubs):
    slots = [Tree("SLOT", dict(stub)) for stub in stubs]
    (result,) = GENERATION.rewrite("GENERATION", [Tree("PHRASE", dict(phrase), slots)])
    return result


@pytest.mark.parametrize("grammar", [ANALYSIS, GENERATION], ids=["analysis", "generation"])
def test_every_rule_has_an_example_that_holds(grammar):
    assert grammar.check() == []
    assert [str(outcome) for outcome in grammar.test(parse) if outcome.failure] == []


@pytest.mark.parametrize(
    "sentence",
    [
        "do not close the lid while the firmware is being updated.",
        "unable to remove the lock file",
        "no matching fonts were found.",
        "not every printer has a second tray.",
        "you do not have to log in unless the session has expired.",
        "lists the users who cannot change their passwords.",
        "to save space, remove, move, or delete these three logs.",
        "use a cable instead of the dock, even if it is slower.",
        "are you sure you want to discard the draft?",
        "why does the server reject large uploads?",
        "there are no tasks in the queue.",
        "only the owner's key can open it.",
        "the message is too long and was not sent.",
        "error reading the index",
        "the script prints nothing.",
    ],
)
def test_generation_undoes_analysis(sentence):
    (tree,) = ANALYSIS.rewrite("ANALYSIS", parse(sentence))
    words, _ = generate(tree, "main" if sentence[-1] in ".?" else "label")
    assert "".join(ADAPTER.spell([(word, False) for word in words], {})) == sentence.rstrip(".?")


WORDS = """open failed files %s %d the no not never is can to of and or , if that you only more
all loading stored there want unable able sure how - 's"""


@settings(max_examples=200, **SEEDED)
@given(st.lists(st.sampled_from(WORDS.split()), min_size=1, max_size=10))
def test_analysis_loses_no_mask_content_word_or_negation(words):
    forest = ANALYSIS.rewrite("ANALYSIS", parse(" ".join(words)))
    nodes = [node for tree in forest for node in tree.walk()]
    lexemes = " ".join(node.properties["LEX"] for node in nodes)
    said = lexemes + " " + " ".join(node.properties.get("MARKER", "") for node in nodes)
    assert {node.category for node in nodes} <= set(CATEGORIES)
    assert lexemes.count(NAME_MASK) == words.count("%s")
    assert lexemes.count(NUMBER_MASK) == words.count("%d")
    assert lexemes.count("file") == words.count("files")
    if {"no", "not", "never"} & set(words):
        assert any("NEG" in node.properties for node in nodes) or re.search(r"\bn(o|ever)", said)


def properties(required, **optional):
    def choices(table):
        return {name: st.sampled_from(values.split()) for name, values in table.items()}

    return st.fixed_dictionaries(choices(required), optional=choices(optional))


SHAPES = """main label conjunct finite adverbial temporal relative relative-pl predicate
predicate-pl predicate-past that that-pl relative-ing to base ing ed participle nominal subject
object indefinite compound attribute possessive plural"""
KEPT = {"NEG": "T partial", "FOCUS": "only also even", "PRED": "T", "WH": "T"}
PHRASES = properties(
    {"CAT": " ".join(CATEGORIES) + " V V V N", "SHAPE": SHAPES},
    **KEPT,
    MODAL="can may permit must need should want",
    QUESTION="T",
    CAUSATIVE="T",
    DEGREE="more most less least too as",
    TENSE="past future",
    MOOD="imp hortative",
    VOICE="passive",
    ASPECT="prog perfect",
    NUM="pl",
    DEF="def indef your",
    AGENT="you it we",
    CLASS="copula existential intransitive permissive",
    WORDING="unable possible have no no-subject terse terse-no never sure want to ing title",
)
ROLES = """SUBJECT DOBJECT PPADJUNCT COMPOUND MODIFIER RELATIVE CLAUSE COMPLEMENT COORD APPOSITION
PIECE"""
SLOTS = properties(
    {"CAT": " ".join(CATEGORIES), "ROLE": ROLES},
    **KEPT,
    MARKER="athwart to ing ed that and 's without",
    COMMA="T",
    SIDE="before after",
    HEAVY="T",
)


@settings(max_examples=700, **SEEDED)
@given(PHRASES, st.lists(SLOTS, max_size=5))
def test_generation_says_everything_once(phrase, stubs):
    leaves = rewrite(phrase, [{**stub, "ID": str(n)} for n, stub in enumerate(stubs)]).children
    slots = [leaf.properties for leaf in leaves if leaf.category == "SLOT"]
    words = [leaf.properties["LEX"] for leaf in leaves if leaf.category == "WORD"]
    assert len(leaves) == len(slots) + len(words) + 1
    assert sum(leaf.category == "HEAD" for leaf in leaves) == 1
    assert sorted(int(slot["ID"]) for slot in slots) == list(range(len(stubs)))
    assert sum("AGREE" in slot for slot in slots) <= 1
    assert words.count("athwart") == sum(stub.get("MARKER") == "athwart" for stub in stubs)
    negations = [word for word in words if word in ("no", "not", "never", "cannot", "unable")]
    negations += [slot for slot in slots if slot["SHAPE"] == "no"]
    assert len(negations) == ("NEG" in phrase)
    assert "DEGREE" not in phrase or phrase["DEGREE"] in " ".join(words).split()
