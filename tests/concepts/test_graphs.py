"""The concept graph is all that passes from analysis to generation."""

import contextlib
import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shalt import KnowledgeBase, ShaltError

INSERT = "(*insert (:mood *imp) (:theme (*diskette (:def *indef))) (:goal (*drive (:def *def))))"
SNAPSHOTS = Path(__file__).parents[1] / "snapshots"


@pytest.mark.parametrize(("source", "to"), [("en", "ja"), ("ja", "en")])
def test_generating_from_the_printed_graph_is_translating(translator, source, to):
    texts = (SNAPSHOTS / f"{source}.txt").read_text("utf-8").splitlines()
    halves = [translator.generate(graph, to).text for graph in translator.analyse_many(texts)]
    assert halves == [each.text for each in translator.translate_many(texts, to)]


@pytest.mark.parametrize(
    "text",
    ["", "...", 'Click "Save" (the left button).', "- Stop.\n\n- Go on!", 'Type \\ or "a;b)".'],
)
def test_a_graph_holds_all_of_a_text_on_one_line(translator, text):
    (graph,) = translator.analyse_many([text], "en")
    assert "\n" not in graph
    assert translator.generate(graph, "ja").text == translator.translate(text, "ja").text


def test_a_written_graph_is_said_in_both_languages(translator):
    assert translator.generate(INSERT, "en").text == "Insert a diskette into the drive."
    assert re.fullmatch(
        "(ディスケットをドライブに|ドライブにディスケットを)挿入してください。",
        translator.generate(INSERT, "ja").text,
    )


@pytest.mark.parametrize(
    ("graph", "english", "japanese"),
    [
        ("(*file (:num *pl))", "Files", "ファイル"),
        (
            '(*open (:modality *can) (:polarity *true) (:theme (*literal (:value "%s"))))',
            "Cannot open %s.",
            "%s を開(けません|くことができません)。",
        ),
        (
            "(*delete (:mood *imp) (:theme (*set (:conjunction *or)"
            " (:member *file) (:member *folder))))",
            "Delete file or folder.",
            "ファイル(または|か)フォルダー?を削除してください。",
        ),
        (
            "(*equal (:agent (*server (:def *def))) (:theme *fast) (:time *past))",
            "The server was fast.",
            "サーバー[はが].*速.*",
        ),
        (
            "(*equal (:agent (*file (:def *def))) (:theme (*document (:def *indef))))",
            "The file is a document.",
            "ファイル[はが].*です。",
        ),
        (
            "(*text (:says (*stop (:mood *imp))) (:says (*start (:mood *imp))))",
            "Stop. Start.",
            r"\w+ください。\w+ください。",
        ),
    ],
)
def test_features_sets_and_literals_of_a_written_graph(translator, graph, english, japanese):
    assert translator.generate(graph, "en").text == english
    assert re.fullmatch(japanese, translator.generate(graph, "ja").text)


def test_a_graph_is_said_in_its_own_language_too(translator):
    for text, to in [("The logs were not deleted.", "en"), ("ファイルを保存してください。", "ja")]:
        assert translator.generate(translator.analyse(text), to).text == text


def test_the_concept_decides_and_not_the_wording(translator):
    graph = translator.analyse("Delete the file.").replace("(*delete", "(*encrypt", 1)
    assert "暗号化" in translator.generate(graph, "ja").text
    assert translator.generate(graph, "en").text == "Encrypt the file."


def test_near_ties_carry_their_scores(translator):
    graph = translator.analyse("There are no items in the list.")
    tie = re.search(r"\(:tied \((\*\S+) [-\d.]+\)", graph)
    best, raised = (
        translator.generate(each, "ja").text
        for each in (graph, graph.replace(tie[0], f"(:tied ({tie[1]} 30)"))
    )
    assert best != raised


def test_a_learned_concept_has_a_name_a_class_and_both_words(translator, tmp_path):
    name = re.search(r"\*giraffe\.n\.[^\s)]+", translator.analyse("the giraffe"))[0]
    assert translator.generate(f"({name})", "en").text == "Giraffe"
    assert translator.generate(f"({name})", "ja").text == name.rpartition(".")[2]
    (shown,) = KnowledgeBase(tmp_path / "absent.db").show(name)
    assert any("animal" in each for each in shown.ancestors)


def test_a_construction_is_shown_with_its_two_mapping_rules(tmp_path):
    base = KnowledgeBase(tmp_path / "absent.db")
    (shown,) = base.show(base.show("rename")[0].constructions[0])
    assert all("X" in shown.words[language][0].text for language in ("en", "ja"))
    assert shown.slots[0].name == ":X"


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        (
            "(*insert\n  (:theme (*diskete)))",
            r"graph:2:11: unknown concept \*diskete; .*\*diskette",
        ),
        ("(*insert (:them *file))", r"1:10: unknown slot :them; .*:theme"),
        ("(*insert (:mood *angry))", r"1:10: :mood cannot be \*angry: choose from \*imp"),
        ("(*insert (:theme *file)", "1:1: this list is never closed"),
        ("(insert)", "1:1: expected a concept"),
        ("(*insert (:theme))", ":theme takes one filler"),
        ("(*literal)", "needs its text"),
        ("(*file " + "(:of *file)" * 201 + ")", "limit of 200"),
    ],
)
def test_a_faulty_graph_gets_its_position(translator, graph, message):
    with pytest.raises(ShaltError, match=message):
        translator.generate(graph, "ja")


CONCEPTS = "*file *insert *fast *it *set *equal *text *pieces *literal *number *quotation *thing"
SLOTS = ":theme :agent :and :member :property :says :piece :aside :quoting :remark :purpose"
FACETS = [
    *['(:value "%s")', "(:mood *imp)", "(:num *pl)", "(:polarity *true)", '(:stop "?")', "(:stop)"],
    *["(:wording en N:file DOBJECT 0 4)", "(:wording en V:open ROOT 9 2)", "(:term N:語)", "()"],
    *[
        "(:tied (*folder 1))",
        "(:tied-head 0 -1)",
        "(:place 1 x)",
        "(PRED *true)",
        "(:gap (:code 10))",
    ],
]
GRAPHS = st.recursive(
    st.sampled_from(CONCEPTS.split()).map("({})".format),
    lambda inner: st.builds(
        lambda concept, parts: f"({concept} {' '.join(parts)})",
        st.sampled_from(CONCEPTS.split()),
        st.lists(
            st.sampled_from(FACETS)
            | st.builds("({} {})".format, st.sampled_from(SLOTS.split()), inner),
            max_size=3,
        ),
    ),
    max_leaves=5,
)


@settings(max_examples=400)
@given(GRAPHS, st.sampled_from(["en", "ja"]))
def test_any_graph_is_said_or_refused(translator, graph, to):
    with contextlib.suppress(ShaltError):
        assert isinstance(translator.generate(graph, to).text, str)


def test_the_commands_pipe_and_a_faulty_line_stays_in_step(shalt):
    graphs = shalt("analyse", "--lines", input="Save the file.\n\nファイルを開きます。\n").stdout
    done = shalt("generate", "--to", "ja", "--lines", input=f"(*nonesuch)\n{graphs}")
    first, saved, blank, opened = done.stdout.splitlines()
    assert (first, blank, opened, done.returncode) == ("", "", "ファイルを開きます。", 1)
    assert "ファイルを保存" in saved
    assert "standard input:1:1: unknown concept *nonesuch" in done.stderr


@pytest.mark.parametrize(
    "text", ["The sizes are equal.", "Number the text.", "Set the literal and the quotation."]
)
def test_a_word_named_like_a_part_of_the_notation_is_a_word(translator, text):
    said = translator.generate(translator.analyse(text), "ja")
    assert said.text == translator.translate(text, "ja").text
