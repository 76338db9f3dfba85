"""Each kind of syntax inside a message, through every door."""

import re

import pytest

from shalt import Translator
from shalt.languages import detect
from shalt.messages import Message, accelerators, differences
from shalt.pipeline.messages import LEFT, Core, translate_messages
from shalt.structures.errors import ShaltError
from shalt.structures.records import Translation


def has_english(text, but=""):
    return bool(re.search("[a-z]{3}", text.replace(but, "") if but else text))


PAIRS = [
    ('<a href="x">', "</a>"),
    ("<0>", "</0>"),
    ("[", "](https://example.org/a)"),
    ("**", "**"),
    ("[X4X]", "[X12X]"),
    ("`", " <https://example.org>`_"),
]


def test_a_pair_goes_round_the_words_that_it_wrapped(door):
    for opening, closing in PAIRS:
        result = door(f"Put the {opening}toner{closing} into the tray.")
        assert f"{opening}粉墨{closing}" in result and "受皿" in result
        result = door(f"{opening}粉墨{closing} を受皿に入れます。", "en")
        assert re.search(f"{re.escape(opening)}[Tt]oners?{re.escape(closing)}", result)


def test_pairs_nest(door):
    result = door("Open [the **toner** tray](a.md) first.")
    assert re.search(r"\[\*\*粉墨\*\*[ の]?受皿\]\(a.md\)", result)


def test_a_pair_takes_only_its_own_words_of_a_learned_phrase(doors):
    assert "参照" not in re.search(r"\[.*\]", doors.text("See [the manual](a.md)."))[0]


@pytest.mark.parametrize("source", ["Do **not** open the tray.", "You must <b>not</b> open trays."])
def test_a_stress_stays_on_the_negation(doors, source):
    assert re.search(r"(\*\*|<b>)[ぁ-ん]*(ない|ません)(\*\*|</b>)", doors.text(source))


def test_escapes_are_read_and_written_in_the_same_way(door):
    for source in ("Don&#39;t open the tray.", "Can''t open {name}", "Can\\'t open the tray"):
        result = door(source)
        assert re.search("ない|ません", result) and not has_english(result, but="{name}")
    assert "R&amp;D" in door("Open the R&amp;D tray.")
    assert "''{name}''" in door("Delete ''{name}''?")


ATOMS = [
    ":name", "<%= link %>", "⟦1⟧", '$t(item, {"name": "a (b)"})', "@:common.settings", "%{name}",
    "{{ site.name }}", "$USER$", "`git rebase -i`", ":func:`connect`", "¥500", "±3", "−20", "हिन्दी",
    "cafe\u0301", "/home/o'brien/notes.txt", "C:\\書類\\メモ.txt", "https://docs.example/手順",
]  # fmt: skip


def test_atoms_come_back_byte_for_byte(door):
    for atom in ATOMS:
        result = door(f"Put {atom} into the tray.")
        assert atom in result and "受皿" in result and not has_english(result, but=atom)


def test_terminal_colours_are_a_pair(doors):
    assert "\033[1m粉墨\033[0m" in doors.po("The \033[1mtoner\033[0m is missing")


def test_a_tag_between_sentences_parts_them(door):
    for tag in ('<x id="14"></x>', "[X14X]", "<nl/>", "<br>"):
        first, second = door(f"Open the tray.{tag}Close the printer.").split(tag)
        assert "受皿" in first and "印字機" in second and not has_english(first + second)


def test_what_is_filled_in_turn_keeps_its_order(door):
    for first, second in (("%d", "%s"), ("[X1X]", "[X2X]"), ('<x id="1"></x>', '<x id="2"></x>')):
        result = door(f"Could not read {first} bytes from {second}")
        assert result.index(first) < result.index(second) and "read" not in result


def test_each_form_and_branch_is_translated_apart(door):
    one, other = door("There is one tray.|There are {n} trays.").split("|")
    assert "受皿" in one and "受皿" in other and "{n}" in other
    choice = door("{n, choice, 0#no trays|1#one tray|1<{n} trays}")
    assert re.fullmatch(r"\{n, choice, 0#.*受皿.*\|1#.*受皿.*\|1<.*\{n\}.*受皿.*\}", choice)
    ordinal = door("Your {n, selectordinal, one {#st} two {#nd} few {#rd} other {#th}} tray")
    assert re.fullmatch(r"\{n, selectordinal, other \{[^{}]*# 番目の受皿\}\}", ordinal)
    ordinal = door("{n, selectordinal, other {# 番目の受皿}}", "en")
    assert re.findall("#(..) tray", ordinal) == ["st", "nd", "rd", "th"]
    assert "'#'1" in door("{n, plural, other {Tray '#'1 has # sheets}}")


def test_nested_plurals_grow_in_step_or_are_left(doors):
    def nested(depth):
        return "{n, plural, other {" * depth + "受皿を開く" + "}}" * depth

    result = doors.json(nested(60), "en")
    assert "tray" in result and len(result) < 2 * len(nested(60))
    assert doors.json(nested(300), "en") == nested(300)
    assert "limit of 200" in doors.summary.warnings[0]


def test_what_cannot_be_translated_stays_and_is_reported(doors):
    broken = "{n, plural, one {# tray} other {# trays}"
    assert doors.json(broken) == broken and "malformed ICU" in doors.summary.warnings[0]
    assert doors.translator.translate(broken, "ja").warnings[0].startswith(LEFT)
    for source in ("The frobnicator zorbles a blarg.", "https://example.org/a"):
        assert doors.json(source, min_confidence=1.0) == source


def test_the_guard_tries_each_wording_and_then_keeps_the_source():
    def translated(*wordings):
        answer = Translation(wordings[0], 0.9, alternatives=list(wordings[1:]))
        core = Core(lambda queries: (answer for _ in queries), lambda _: False, "ja")
        return next(translate_messages([Message("Open %s in %d.")], [""], core))

    assert translated("%s を開く", "%d で %s を開く", "%s を %d で開く").text == "%s を %d で開く"
    for wording in ("%s を開く", "%s %d {n}", ""):
        left = translated(wording)
        assert (left.text, left.confidence) == ("Open %s in %d.", 0.0)
        assert left.warnings[0].startswith(LEFT)


@pytest.mark.parametrize(
    ("source", "target", "kind"),
    [
        ("Open {name}", "{名前} を開く", "placeholder"),
        ("%s of %d", "%d の %s", "order"),
        ("<b>a</b>", "</b>あ<b>", "markup"),
        ("<b>a <i>b</i></b>", "<b>あ</b><i>い</i>", "markup"),
        ("Run `ls`", "ls を実行", "code"),
        ("{g, select, a {x} other {y}}", "{g, select, other {い}}", "branch"),
        ("{n, plural, other {#}}", "{n, plural, other {#}", "malformed"),
    ],
)
def test_what_the_guard_sees(source, target, kind):
    assert kind in {each.kind for each in differences(source, target)}
    assert differences(source, source) == []


def test_accelerators(door):
    assert door("&Toner\tCtrl+C") == "粉墨(&T)\tCtrl+C"
    assert door("To~ner") == "粉墨(~N)"
    assert door("_Printer tray...").endswith("受皿(_P)...")
    assert door("粉墨(_N)", "en").lower() == "to_ner"


def test_what_is_an_accelerator_and_what_is_not():
    def key(label):
        common = {"file", "name", "max", "size", "set", "in", "book", "marks", "bookmarks"}
        return accelerators.extract(Message(label).parts, common.__contains__)[1]

    marked = ["Pre_ferences", "Save _As…", "_OK", "Book_marks", "Zoom &in", "F&ormat:"]
    assert [*map(key, marked)] == ["_f", "_A", "_O", "_m", "&i", "&o"]
    plain = ["file_name", "Set max_size", "R&D", "Save &amp; quit", "Use LC_ALL", "__init__"]
    assert not any(map(key, plain))


def test_an_address_never_touches_japanese(door):
    result = door("Open https://a.example/x, https://b.example/y and https://c.example/z.")
    assert sorted(re.findall(r"https\S+", result)) == [
        "https://a.example/x", "https://b.example/y", "https://c.example/z"
    ]  # fmt: skip
    assert "@:menu.file " in door("Open @:menu.file, the tray and the printer.")


def test_settings_are_left_alone(door):
    for value in ("MMM d, yyyy", "dddd, MMMM D", "HH:mm:ss", "ltr", "#ff0000"):
        assert door(value) == value


@pytest.mark.parametrize(
    ("text", "language"),
    [
        ("Select 日本語 from the menu.", "en"),
        ("Click 保存 to save.", "en"),
        ("Open `設定ファイル一覧`", "en"),
        ("`git rebase --interactive origin/main` を実行", "ja"),
        ('"Save the file to the disk" を選択', "ja"),
        ("https://example.org/the/file/of/the/day 参照", "ja"),
    ],
)
def test_a_sentence_is_in_the_language_of_its_own_words(doors, text, language):
    assert detect(text) == language
    assert doors.json(text, "ja" if language == "en" else "en") != text
    assert doors.json(text, language) == text


def test_a_taught_message_comes_back_as_taught(tmp_path):
    taught = {
        "Open <b>{n}</b> trays": "受皿を {n} 枚あける",
        "Read **this**.": "**これ**を読んでね。",
        "{n, plural, one {# tray} other {# trays}}": "{n, plural, other {受皿 # 枚}}",
    }
    translator = Translator(tmp_path / "a.db")
    translator.learn(taught)
    assert [each.text for each in translator.translate_many(taught, "ja")] == [*taught.values()]
    for wrong in ("{m, plural, other {受皿 # 枚}}", "{n, plural, other {受皿 # 枚}"):
        with pytest.raises(ShaltError, match="pair 1"):
            translator.learn({"{n, plural, one {# tray} other {# trays}}": wrong})


@pytest.mark.parametrize(
    ("text", "joined"),
    [
        ("You cannot open it\nuntil it is saved.", "You cannot open it until it is saved."),
        ("It was made by\nShalt today.", "It was made by Shalt today."),
        ("Pick the file that\\nyou want.", "Pick the file that you want."),
        ("応答を\nファイルに書きます。", "応答をファイルに書きます。"),
        ("Name of the file\nsize: 3 bytes.", ""),
        ("Save the file\nOpen the next one.", ""),
        ("list all the files\nshow one file", ""),
        ("Copy it to temp\\new.", ""),
    ],
)
def test_a_line_break_inside_a_catalogs_sentence_is_a_space(text, joined):
    assert Message(text, ["wrapped"]).parts == [joined or text]
