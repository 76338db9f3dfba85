"""What was taught is never misapplied."""

import re

import pytest

from shalt import CaseBase, ShaltError, Translator
from shalt.documents import Settings, translate_document
from shalt.formats import gettext

CONTEXTS = """
msgctxt "verb"\nmsgid "Open"\nmsgstr "開く"\n
msgctxt "status"\nmsgid "Open"\nmsgstr "営業中"\n
msgid "Delete"\nmsgstr "削除"\n\nmsgid "Remove"\nmsgstr "削除"\n
"""
NEAR = {
    "Your session expires in 60 minutes.": "セッションは1時間で期限切れになるよ。",
    "Use version 2 with port 2.": "ポート 2 でバージョン 2 を使うよ。",
    "Save 30% on the plan.": "プランが3割引になるよ。",
    "Showing 10 of 10 items": "10 件中 10 件を表示するよ",
    "The disk holds 10000 files.": "ディスクには 1 万個のファイルが入るよ。",
    "Copy the log from the log folder.": "ログフォルダーからログを写すよ。",
    "Size is 102 bytes.": "大きさは 102 バイトだよ。",
    "Wait...": "待つよ...",
    "Delete the selected layer.": "選んだレイヤーを消します。",
}


@pytest.fixture(scope="module")
def taught(tmp_path_factory):
    folder = tmp_path_factory.mktemp("memory")
    (folder / "ja.po").write_text(CONTEXTS, "utf-8")
    cases = CaseBase(folder / "cases.db")
    cases.learn_files(folder / "ja.po")
    cases.learn(NEAR)
    return Translator(folder / "cases.db")


@pytest.mark.parametrize(
    "text",
    [
        "Your session expires in 30 minutes.",
        "Use version 3 with port 2.",
        "Save 50% on the plan.",
        "Showing 3 of 10 items",
        "The disk holds 500 files.",
        "Copy the key from the log folder.",
    ],
)
def test_a_near_match_is_translated_afresh_where_the_part_is_uncertain(taught, text):
    result = taught.translate(text, "ja").text
    assert "よ" not in result
    assert sorted(re.findall(r"\d+", result)) == sorted(re.findall(r"\d+", text))


@pytest.mark.parametrize("text", ["Size is 10² bytes.", "Wait…", "wait..."])
def test_exact_means_exact(taught, text):
    assert not taught.translate(text, "ja").from_memory


def test_a_near_match_is_said_in_the_style_that_was_asked_for(taught):
    text = "Delete the selected path."
    assert taught.translate(text, "ja", style={"register": "polite"}).text.endswith("を消します。")
    assert "ます" not in taught.translate(text, "ja", style={"register": "plain"}).text


def test_each_context_gets_its_own_translation_and_an_unknown_one_a_draft(taught):
    template = re.sub('msgstr ".*"', 'msgstr ""', CONTEXTS) + 'msgid "Open"\nmsgstr ""\n'
    result, summary = translate_document(taught, template.encode(), "a.pot", Settings("ja"))
    *known, unknown = gettext.parse(result.decode(), "ja.po")[1:]
    assert [(each.targets[0], each.flags) for each in known] == [
        (text, []) for text in ("開く", "営業中", "削除", "削除")
    ]
    assert unknown.flags == ["fuzzy"]
    assert ["several ways" in each.reason for each in summary.findings] == [True]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.json", '{"verb": "Open", "status": "Open"}'),
        (
            "a.xlf",
            '<xliff version="1.2"><file><body><trans-unit id="verb"><source>Open</source>'
            '</trans-unit><trans-unit id="status"><source>Open</source></trans-unit></body></file>'
            "</xliff>",
        ),
    ],
)
def test_keys_and_ids_are_contexts(taught, name, text):
    result = translate_document(taught, text.encode(), name, Settings("ja"))[0].decode()
    assert re.findall("[ぁ-鿿]+", result) == ["開く", "営業中"]


def test_forgetting_an_origin_leaves_what_another_also_gave(db, tmp_path):
    cases = CaseBase(db)
    for folder, own in (("a", "Save\t保存"), ("b", "Help\tヘルプ")):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "ja.tsv").write_text(f"Quit\t終了\n{own}\n", "utf-8")
        cases.learn_files(tmp_path / folder / "ja.tsv")
    with pytest.raises(ShaltError, match="whole path"):
        cases.forget(origin="ja.tsv")
    assert cases.forget(origin=tmp_path / "a/ja.tsv") == 1
    assert [(each.english, len(each.origins)) for each in cases.list()] == [
        ("Quit", 1),
        ("Help", 1),
    ]


@pytest.mark.parametrize(
    ("english", "japanese", "cause"),
    [
        ("Cannot read %s.", "%d を読めません。", "placeholders differ"),
        ("Cannot read %s.", "％ｓ を読めません。", "lacks %s"),
        ("Hello, {name}.", "こんにちは、{名前}。", "placeholders differ"),
        ("Close the window.", "Close the window.", "the English one"),
        ("Close the window.", "Fenster schließen.", "not in Japanese"),
        ("ウィンドウを閉じます。", "窓を閉じます。", "not in English"),
    ],
)
def test_a_faulty_pair_is_refused_at_every_door(tmp_path, english, japanese, cause):
    cases, skipped = CaseBase(tmp_path / "cases.db"), []
    doors = [cases.learn, Translator(tmp_path / "cases.db").learn]
    doors += [lambda _, i=item: i.correct(japanese) for item in cases.review([english], "ja")]
    for door in doors:
        with pytest.raises(ShaltError, match=cause):
            door([(english, japanese)])
    (tmp_path / "a.tsv").write_text(f"en\tja\nQuit\t終了\n{english}\t{japanese}\n", "utf-8")
    assert cases.learn_files(tmp_path / "a.tsv", report=skipped.append) == 1
    assert [bool(re.search(f"a.tsv:3: .*{cause}", each)) for each in skipped] == [True]


@pytest.mark.parametrize("format", ["tsv", "csv", "po", "tmx", "xliff"])
def test_an_export_teaches_the_same_live_pairs(tmp_path, format):
    cases, again = CaseBase(tmp_path / "a.db"), CaseBase(tmp_path / "b.db")
    cases.learn([("Quit", "やめる"), ("One\n  two\tthree", "一\n  二\t三"), ("Quit", "終了")])
    cases.learn([("Quit", "退会")], context="club")
    assert cases.export(tmp_path / f"all.{format}") == 3
    again.learn_files(tmp_path / f"all.{format}")
    assert again.live_pairs() == cases.live_pairs()
