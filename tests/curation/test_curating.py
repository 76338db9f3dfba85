import runpy
from pathlib import Path

import pytest

from shalt import KnowledgeBase, ShaltError, Translator


@pytest.mark.parametrize("name", ["*insert", "insert", "insertion", "挿入する"])
def test_show_takes_a_name_or_a_word(base, name):
    insert = base.show(name)[0]
    assert insert.name == "*insert"
    assert ("挿入する", "v") in insert.words["ja"]
    assert {slot.name: slot.source for slot in insert.slots}[":time"] == "*predicate"


def test_show_falls_back_on_the_general_lexicon_and_then_on_the_nearest_words(base):
    assert "*physical-object" in base.show("giraffe")[0].ancestors
    with pytest.raises(ShaltError, match="the nearest are diskette"):
        base.show("diskete")


def test_find_matches_parts_of_words(base):
    assert "*diskette" in [concept.name for concept in base.find("ィスケッ")]
    assert base.find("zzzq") == []


def test_a_word_acts_at_once_both_ways_until_it_is_removed(db):
    translator, base = Translator(db), KnowledgeBase(db)
    before = translator.translate("Open the file.", to="ja").text
    name = base.add(en="file", ja="電子書類")
    assert "電子書類" in translator.translate("Open the file.", to="ja").text
    assert "file" in translator.translate("電子書類を開きます。", to="en").text
    base.remove(name)
    assert translator.translate("Open the file.", to="ja").text == before


def test_a_verb_gets_its_ending_and_adding_twice_changes_nothing(base):
    for _ in range(2):
        base.add(en="zorp", ja="微調整", category="v")
    assert list(base.additions().values()) == [
        "(entry *zorp *action (en v zorp) (ja v 微調整する))\n"
    ]


def test_a_word_can_join_an_existing_concept(base):
    base.add(ja="刷機", concept="printer")
    assert base.show("*printer")[0].words["ja"][0].text == "刷機"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(entry *a *device (en n a))\n(entry *b", ":2:1: this list is never closed"),
        ("(entry *a *device (en n a))\n(entry *b *devce)", r":2: dangling name: \*devce.*\*device"),
        ("(defclass *device (is-a (value *printer)))", r":1: cycle: \*device is-a \*printer"),
        ("(entry *a *device (fr n a))", "fr is not a language"),
        ("; nothing", "holds no definition"),
    ],
)
def test_a_faulty_addition_is_refused_whole(base, text, message):
    with pytest.raises(ShaltError, match=message):
        base.add(text)
    assert base.additions() == {}


def test_what_others_need_is_not_removed(base):
    name = base.add("(defclass *zorper (is-a (value *device)))")
    base.add(en="minizorper", ja="小型ゾーパー", is_a="zorper")
    with pytest.raises(ShaltError, match="Nothing was removed"):
        base.remove(name)


def test_the_shipped_knowledge_has_no_faults(base):
    assert list(map(str, base.check())) == []


FAULTY = """\
(defclass *egg (is-a (value *hen)))
(defclass *hen (is-a (value *egg)))
(defclass *nest (part-of (value *tre)))
(defclass *lay (is-a (value *action)) (:agent (sem *time)))
(entry *brood *action (en v brood))
(entry *peck *action (en v peck :beak with) (ja v つつく))
(entry *perch *action (en v perch :goal on :source on) (ja v とまる))
(defvclass *flock (def (*flock)))
(defclass *coop (:keeper (sem *human) (value *time)))
"""


def test_check_places_each_kind_of_fault(base, write):
    path = write("farm/birds.kb", FAULTY)
    expected = [
        (2, "cycle"), (3, "dangling name"), (4, "slot clash"), (5, "one way"), (6, "one way"),
        (7, "slot clash"), (8, "cycle"), (9, "slot clash"),
    ]  # fmt: skip
    for found in base.check(path), KnowledgeBase(kb=path.parent).check():
        assert [(each.line, each.kind) for each in found if each.file == str(path)] == expected


def test_the_check_command_exits_1_on_faults(shalt, write):
    done = shalt("kb", "check", write("birds.kb", FAULTY).name)
    assert done.returncode == 1
    assert "birds.kb:2: cycle: *hen is-a *egg is-a *hen" in done.stdout


def test_coverage_counts_unknown_words_until_they_are_added(base):
    text = "Open the file. Remove the blorb.\n\nMove the blorb to the snarp.\n"
    report = base.coverage(text)
    assert (report.sentences, report.analysed, report.round_trips) == (3, 1, 1)
    assert report.unknown == [("blorb", 2), ("snarp", 1)]
    base.add(en="blorb", ja="ブローブ")
    assert base.coverage(text).unknown == [("snarp", 1)]


def test_the_example_script_runs(capsys):
    runpy.run_path(str(Path(__file__).parents[2] / "examples" / "curate.py"), run_name="__main__")
    printed = capsys.readouterr().out
    assert "unknown: [('frobulator', 2)]" in printed
    assert "フロビュレーター" in printed
