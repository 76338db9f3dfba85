import random

import pytest

from shalt.cli.grammar import parse_example
from shalt.languages.adapter import NAME_MASK, NUMBER_MASK
from shalt.languages.ja import ADAPTER
from shalt.rewriting import Grammar
from shalt.runtime.resources import shipped
from shalt.structures.dependency import CATEGORIES, FEATURES, ROLES
from shalt.structures.tree import Tree
from shalt.structures.tree_notation import read_forest

ANALYSIS = Grammar(shipped("grammars/ja/analysis"))
GENERATION = Grammar(shipped("grammars/ja/generation"))
SEEN_BY_HEAD = ("ROLE", "MARKER", "TOPIC", "COMMA", "FOCUS", "WH", "NEG", "PRED")


def parse(text):
    return parse_example("ja", text)


def leaves(phrase, slots):
    stubs = [Tree("SLOT", {**slot, "ID": str(index)}) for index, slot in enumerate(slots)]
    (result,) = GENERATION.rewrite("GENERATION", [Tree("PHRASE", dict(phrase), stubs)])
    return result.children


def stub(tree):
    slot = {name: value for name, value in tree.properties.items() if name in SEEN_BY_HEAD}
    if any(each.properties["ROLE"] not in ("MODIFIER", "COMPOUND") for each in tree.children):
        slot["HEAVY"] = "T"
    return {**slot, "CAT": tree.category}


def generate(tree, shape="main"):
    word = tree.category, tree.properties["LEX"]
    phrase = {name: value for name, value in tree.properties.items() if name in FEATURES}
    phrase.update(ADAPTER.word_class(*word), CAT=tree.category, SHAPE=shape)
    text = ""
    for leaf in leaves(phrase, map(stub, tree.children)):
        get = leaf.properties.get
        if leaf.category == "SLOT":
            text += generate(tree.children[int(get("ID"))], get("SHAPE"))
        else:
            text += (
                ADAPTER.inflect(*word, get("FORM", "")) if leaf.category == "HEAD" else get("LEX")
            )
    return text


@pytest.mark.parametrize("grammar", [ANALYSIS, GENERATION], ids=["analysis", "generation"])
def test_every_rule_has_an_example_that_holds(grammar):
    assert grammar.check() == []
    assert [str(outcome) for outcome in grammar.test(parse) if outcome.failure] == []


@pytest.mark.parametrize(
    "sentence",
    [
        "古い鍵を消してから、新しい鍵を作ってください",
        "鍵が見つからない場合は、管理者に連絡する必要があります",
        "欄が空でない限り、値は送信されません",
        "電源を切らずにふたを閉じないでください",
        "警告を無視しても、処理は止まらない場合があります",
        "写真をコピー、移動、または削除できます",
        "すべての端末が色を表示できるわけではありません",
        "この方式は前の方式より安全ではありませんでした",
        "名前が長すぎたため、鍵を書き込めませんでした",
        "鍵を送る代わりに、鍵が正しいかどうかを調べます",
        "音を聞きながら、左端から右端までの幅を決めます",
        "所有者のみが機能を無効にできます",
        "値を変えれば、表も更新されます",
    ],
)
def test_generation_inverts_analysis(sentence):
    (tree,) = ANALYSIS.rewrite("ANALYSIS", parse(sentence))
    assert generate(tree) == sentence


@pytest.mark.parametrize(
    ("structure", "text"),
    [
        ("(V[LEX=ある,NEG=T] N[LEX=鍵,ROLE=DOBJECT])", "鍵がない"),
        ("V[LEX=分かる,MODAL=can,NEG=T,POLITE=T]", "分かりません"),
        ("(V[LEX=消す,MODAL=can,VOICE=passive] N[LEX=鍵,ROLE=DOBJECT,TOPIC=T])", "鍵は消せる"),
        ("(V[LEX=待つ] V[LEX=読む,MARKER=後,POLITE=T,ROLE=CLAUSE])", "読んだ後待つ"),
        ("(V[LEX=待つ] V[LEX=読む,MARKER=前に,ROLE=CLAUSE,TENSE=past])", "読む前に待つ"),
        ("(V[LEX=待つ] ADJ[LEX=安全,MARKER=ば,PRED=T,ROLE=CLAUSE])", "安全であれば待つ"),
        ("(N[LEX=鍵] ADJ[LEX=安全,NEG=T,ROLE=MODIFIER])", "安全でない鍵"),
        ("(N[LEX=鍵] DET[LEX=この,MARKER=の,ROLE=MODIFIER])", "この鍵"),
        ("(N[LEX=鍵] DET[LEX=すべて,ROLE=MODIFIER])", "すべての鍵"),
        ("(N[LEX=道] N[LEX=鍵,MARKER=に,ROLE=PPADJUNCT])", "鍵への道"),
        ("(N[LEX=秒] NUM[COUNTER=個,LEX=3,MARKER=の,ROLE=MODIFIER])", "3秒"),
        ("(N[LEX=鍵] NUM[COUNTER=個,LEX=3,ROLE=MODIFIER])", "3個の鍵"),
    ],
)
def test_mixed_links_and_features_stay_grammatical(structure, text):
    assert generate(read_forest(structure)[0]) == text


def test_analysis_keeps_every_mask_and_noun():
    words = [
        "%s",
        "%d",
        "鍵",
        *"をはがのにでとやも、か",
        "する",
        "ない",
        "ます",
        "た",
        "場合",
        "または",
    ]
    words += ["開く", "開いて", "新しい", "有効な", "この", "個", "中", "です", "こと", "お", "各"]
    chance = random.Random(1)
    for _ in range(1500):
        text = "".join(chance.choices(words, k=chance.randint(1, 9)))
        forest = ANALYSIS.rewrite("ANALYSIS", parse(text))
        kept = "".join(node.properties.get("LEX", "") for tree in forest for node in tree.walk())
        for written, read in (("%s", NAME_MASK), ("%d", NUMBER_MASK), ("鍵", "鍵")):
            assert kept.count(read) == text.count(written), text


KEPT = {
    "NEG": "T partial",
    "MODAL": "can may permit must need should want",
    "CAUSATIVE": "T",
    "DEGREE": "more most less least too as",
}
CHOSEN = {
    "QUESTION": "T",
    "FOCUS": "only also even",
    "PRED": "T",
    "TENSE": "past future",
    "MOOD": "imp hortative",
    "VOICE": "passive",
    "ASPECT": "prog perfect",
    "POLITE": "T",
    "COUNTER": "個 第",
    "WORDING": "stem ことができる かもしれない なければならない ておく ためだ だろう +から x",
}
LINKS = {
    "MARKER": "に の と て ば たら 場合 には ずに ことを かどうか または が への ながら ☆",
    "TOPIC": "T",
    "COMMA": "T",
    "SIDE": "before after",
    "FOCUS": "only also even",
    "PRED": "T",
    "NEG": "T",
    "HEAVY": "T",
}
WORDS = """V:消す V:削除する V:ある V:始める ADJ:古い ADJ:安全 ADJ:同じ N:鍵 N:保存 N:秒
    ADV:再び DET:この PRON:これ NUM:3 LIT:x"""


def some(chance, table, rate):
    return {k: chance.choice(v.split()) for k, v in table.items() if chance.random() < rate}


def random_slots(chance):
    return [
        {"CAT": chance.choice(CATEGORIES), "ROLE": chance.choice(ROLES), **some(chance, LINKS, 0.4)}
        for _ in range(chance.randint(0, 3))
    ]


def random_phrases(count):
    """Heads in every shape that the grammar itself asks for."""
    chance, shapes = random.Random(2), ["main", "label"]
    for _ in range(count):
        category, lexeme = chance.choice(WORDS.split()).split(":")
        phrase = {**some(chance, KEPT | CHOSEN, 0.2), **ADAPTER.word_class(category, lexeme)}
        phrase.update(CAT=category, SHAPE=chance.choice(shapes))
        slots = random_slots(chance)
        result = leaves(phrase, slots)
        asked = [leaf.properties["SHAPE"] for leaf in result if leaf.category == "SLOT"]
        shapes += sorted(set(asked) - set(shapes))
        yield phrase, slots, result


def spelled(result):
    return " ".join(
        leaf.properties.get("LEX") or leaf.category + leaf.properties.get("FORM", "")
        for leaf in result
    )


def test_head_slots_and_unknown_markers_come_out_once():
    for phrase, slots, result in random_phrases(4000):
        places = sorted(
            leaf.properties.get("ID", leaf.category) for leaf in result if leaf.category != "WORD"
        )
        assert places == [*map(str, range(len(slots))), "HEAD"], (phrase, slots)
        unknown = [s for s in slots if s.get("MARKER") == "☆" and "JECT" not in s["ROLE"]]
        assert spelled(result).count("☆") == len(unknown), (phrase, slots)
        for leaf in result:
            if leaf.category == "HEAD":
                assert ADAPTER.inflect("V", "消す", leaf.properties.get("FORM", ""))


def test_kept_features_are_always_said():
    for phrase, _, _ in random_phrases(3000):
        for name in KEPT.keys() & phrase.keys():
            if name == "NEG" and phrase["SHAPE"] in ("without", "negative", "negating"):
                continue  # The marker, or the head, says the negation.
            if name == "MODAL" and phrase[name] == "want" and "QUESTION" in phrase:
                continue  # An offer is a plain question.
            if name == "CAUSATIVE" and phrase["CAT"] != "V" and "MOOD" in phrase:
                continue  # To ask for a state is to ask that it be caused.
            without = {key: value for key, value in phrase.items() if key != name}
            assert spelled(leaves(phrase, [])) != spelled(leaves(without, [])), (name, phrase)
