"""PO, XLIFF and JSON."""

import json
import re
import shutil
import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from shalt import ShaltError
from shalt.formats import gettext

HEADER = """msgid ""
msgstr ""
"Language: ja\\n"
"MIME-Version: 1.0\\n"
"Content-Type: text/plain; charset={}\\n"
"Content-Transfer-Encoding: 8bit\\n"
"Plural-Forms: nplurals=1; plural=0;\\n"

"""
XLIFF = (
    '<xliff version="1.2"><file original="a" source-language="en"{}><body>{}</body></file></xliff>'
)


def po(*sources):
    return "".join(f'msgid "{source}"\nmsgstr ""\n\n' for source in sources)


def entries(text):
    return gettext.parse(text, "result")[1:]


def test_only_empty_entries_are_filled_and_only_machine_output_is_fuzzy(translated):
    kept = HEADER.format("UTF-8") + '# Mine.\nmsgid "Quit"\nmsgstr  "やめ" "る"\n\n\n'
    obsolete = '#~ msgid "Old"\n#~ msgstr ""\n'
    result = translated(
        kept + '#: a.c:1\nmsgctxt "menu"\n' + po("Help", "Feed the printer.") + obsolete, "po"
    )
    assert result.startswith(kept + '#: a.c:1\n#, fuzzy\nmsgctxt "menu"\n') and result.endswith(
        obsolete
    )
    _, machine, learned = entries(result)
    assert machine.targets[0]
    assert (learned.targets, learned.flags) == (["プリンターに給紙してね。"], [])
    assert translated(result, "po") == result


@pytest.mark.parametrize(
    ("to", "one", "many", "count"),
    [
        ("ja", "Copied %d file to %s.\\n", "Copied %d files to %s.\\n", 1),
        ("ja", "One file", "%d files", 1),
        ("en", "%d 個のファイル", "%d 個のファイル", 2),
        ("en", "%s に %d 個のファイルがあります。", "%s に %d 個のファイルがあります。", 2),
    ],
)
def test_plurals_pass_msgfmt(translated, to, one, many, count):
    forms = 'msgstr[0] ""\n' + 'msgstr[1] ""\n' * (2 - count)
    result = translated(f'#, c-format\nmsgid "{one}"\nmsgid_plural "{many}"\n{forms}', "pot", to)
    [entry] = entries(result)
    assert len(set(entry.targets)) == len(entry.targets) == count
    if not shutil.which("msgfmt"):
        pytest.skip("gettext is not installed")
    check = ["msgfmt", "--check", "--use-fuzzy", "-o", "-", "-"]
    done = subprocess.run(check, input=result.encode(), capture_output=True)
    assert done.returncode == 0, done.stderr


def test_accelerators_move_to_where_the_language_has_them(translated):
    result = translated(po("E_xport...", "Cut && &Paste", "max_size", "_Print"), "po")
    expected = ["書き出し(_X)...", "切り貼り && 複写(&P)", "max_size", "刷る(_P)"]
    assert [entry.targets[0] for entry in entries(result)] == expected
    result = translated(po("書き出し(_X)...", "終了(&Z)"), "po", "en")
    assert [entry.targets[0] for entry in entries(result)] == ["E_xport...", "Quit (&Z)"]


@pytest.mark.parametrize("encoding", ["EUC-JP", "CP932", "UTF-16", "utf-8-sig"])
def test_any_encoding_gives_the_result_of_utf8(translated, encoding):
    body = 'msgid "Show"\nmsgstr "表示"\n\n' + po("Quit")
    declared = HEADER.format(encoding.replace("utf-8-sig", "UTF-8"))
    clean = translated(HEADER.format("UTF-8") + body, "po")
    assert translated((declared + body).encode(encoding), "po") == clean
    assert translated((declared + body).replace("\n", "\r\n"), "po") == clean.replace("\n", "\r\n")


def test_doubtful_entries_stay_empty(translated):
    doubtful = "The frobnicator zorbles a quuxy blarg."
    result = translated(po(doubtful, "Quit"), "po", min_confidence=1.0)
    assert [(each.targets, each.flags) for each in entries(result)] == [([""], []), (["終了"], [])]
    assert translated(json.dumps([doubtful]), "json", min_confidence=1.0) == f'["{doubtful}"]'
    unit = f'<trans-unit id="1"><source>{doubtful}</source></trans-unit>'
    assert unit in translated(XLIFF.format("", unit), "xlf", min_confidence=1.0)


def test_translations_in_the_file_to_be_replaced_are_taken_over(translated):
    result = translated(po("Quit"), "po", previous='msgid "Quit"\nmsgstr "やめる"\n')
    assert entries(result)[0].targets == ["やめる"]
    result = translated('{"a": "Quit", "b": "Quit"}', "json", previous='{"b": "やめる"}')
    assert result == '{"a": "終了", "b": "やめる"}'
    unit = '<trans-unit id="1"><source>Quit</source>{}</trans-unit>'
    previous = XLIFF.format("", unit.format("<target>やめる</target>"))
    assert "やめる" in translated(XLIFF.format("", unit.format("")), "xlf", previous=previous)


def test_a_catalog_in_another_language_is_refused(translated):
    german = HEADER.format("UTF-8").replace(": ja", ": de") + 'msgid "Quit"\nmsgstr "Ende"\n'
    with pytest.raises(ShaltError, match="translations into de"):
        translated(german, "po")


def test_xliff_1_targets_and_states(translated):
    kept = (
        '<trans-unit id="1"><source>Quit</source><target state="final">やめる</target></trans-unit>'
        '<group translate="no"><trans-unit id="2"><source>Quit</source></trans-unit></group>'
        "<!-- x -->"
    )
    units = (
        '<trans-unit id="3"><source>Quit</source><target state="new">Quit</target></trans-unit>'
        '<trans-unit id="4"><source>Open <g id="a">the tray</g> with <x id="b"/>.</source><note/>'
        '</trans-unit><trans-unit id="5"><source>Quit</source>'
        '<seg-source><mrk mtype="seg" mid="1">Quit</mrk></seg-source></trans-unit>'
    )
    result = translated(XLIFF.format("", kept + units), "xlf", glossary={"tray": "受皿"})
    assert kept in result and 'target-language="ja"' in result
    _, learned, machine, segmented = etree.fromstring(result).iter("target")
    assert (learned.text, learned.get("state")) == ("終了", "translated")
    assert machine.get("state") == "needs-review-translation" and machine.getnext().tag == "note"
    assert (machine.find("g").text, machine.find("x").get("id")) == ("受皿", "b")
    assert segmented.find("mrk").text == "終了"
    assert translated(result, "xlf") == result


def test_xliff_2_targets_and_states(translated):
    result = translated(
        '<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0" version="2.0" srcLang="en">'
        '<file id="f"><unit id="1"><segment><source>Quit</source></segment>'
        "<ignorable><source> </source></ignorable>"
        '<segment><source>Open <pc id="a">the tray</pc>.</source><target/></segment>'
        "</unit></file></xliff>",
        "xliff",
        glossary={"tray": "受皿"},
    )
    root = etree.fromstring(result)
    assert root.get("trgLang") == "ja"
    assert [each.get("state") for each in root.iter("{*}segment")] == ["translated", "initial"]
    assert root.find(".//{*}target/{*}pc").text == "受皿"
    assert translated(result, "xliff") == result


def test_json_keeps_its_layout_keys_and_notes(translated):
    catalog = '{"Quit" :\t["%s", 1.50, null],\r\n "@Quit": {"description": "Quit"}, "u": "\\u0031"}'
    assert translated(catalog % "Quit", "json") == catalog % "終了"
    catalog = '{"a": {"message": "%s", "description": "Quit"}}'
    assert translated(catalog % "Quit", "json") == catalog % "終了"
    once = translated('["Restart the frobnicator daemon process now"]', "json")
    assert translated(once, "json") == once


def test_icu_plurals_get_the_categories_of_the_target(translated):
    message = "Deleted {n, plural, =0 {no files} one {# file} other {# files}} in {dir}."
    [result] = json.loads(translated(json.dumps([message]), "json"))
    branch = r"\{[^{}]*\{dir\}[^{}]*。\}"
    assert re.fullmatch(rf"\{{n, plural, =0 {branch} other {branch}\}}", result)
    assert result.count("#") == 1
    [result] = json.loads(translated('["{n, plural, other {# 個のファイル}}"]', "json", "en"))
    one, other = re.fullmatch(r"\{n, plural, one \{(#.*)\} other \{(#.*)\}\}", result).groups()
    assert other == one + "s"


@pytest.mark.parametrize(
    ("format", "text", "message"),
    [
        ("po", 'msgid "a"\nmsgstr "b\n', "sample.po:2"),
        ("po", 'msgid "a"\n\nmsgid "b"\nmsgstr ""\n', "sample.po:3"),
        ("po", 'msgid "a"\nmsgstr ""\n\nmsgid "b"\n', "sample.po:4"),
        ("json", '{\n"a": }', "sample.json:2:6"),
        ("xlf", "<xliff>\n<file></xliff>", "sample.xlf:2"),
        ("xlf", '<!DOCTYPE x [<!ENTITY e "text">]><xliff>&e;</xliff>', "never expanded"),
        ("doc", "Quit", "--format"),
    ],
)
def test_a_fault_is_named_with_its_place(translated, format, text, message):
    with pytest.raises(ShaltError, match=message):
        translated(text, format)


PIECES = [
    "Open ",
    "the file",
    "%s",
    "%(n)d",
    "{name}",
    "\n",
    '"',
    "\\",
    "\t",
    " & ",
    "<b>log</b>",
    ". ",
]


@settings(max_examples=50)
@given(st.lists(st.sampled_from(PIECES), min_size=1).map("".join).filter(str.strip))
def test_generated_messages_keep_their_spans_and_ends(translated, source):
    [entry] = entries(translated("\n".join([*gettext.field("msgid", source), 'msgstr ""\n']), "po"))
    [value] = json.loads(translated(json.dumps([source]), "json"))
    assert entry.sources == [source]
    for target in (entry.targets[0], value):
        for span in ("%s", "%(n)d", "{name}", "<b>", "</b>"):
            assert target.count(span) == source.count(span)
        assert [target[at] == "\n" for at in (0, -1)] == [source[at] == "\n" for at in (0, -1)]
