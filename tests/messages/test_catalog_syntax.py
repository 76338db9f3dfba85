"""What a PO flag or an XLIFF element says of a message."""

import re
import shutil
import subprocess

import pytest

from shalt.formats import gettext


@pytest.mark.parametrize(
    ("flag", "first", "second"),
    [
        ("c-format", "% d", "%s"),
        ("c-format", "%'lu", "%.*s"),
        ("java-printf-format", "%,d", "%s%n"),
        ("python-format", "%(the count)d", "%(the file)s"),
        ("python-format", "%d", "%r"),
        ("python-brace-format", "{count}", "{file.name}"),
        ("php-format", "%'*10s", "%s"),
        ("java-format", "{0,number}", "{1}"),
        ("qt-format", "%L1", "%2"),
        ("go-format", "%[1]d", "%[2]s"),
    ],
)
def test_the_flag_decides_what_is_a_placeholder(doors, flag, first, second):
    result = doors.po(f"Could not read {first} trays from {second}", flag=flag)
    unnumbered = re.sub(r"%\d\$", "%", result)
    assert all(each in unnumbered for each in (first, second.removesuffix("%n"), "受皿"))
    assert result.endswith("%n") == second.endswith("%n")
    if not shutil.which("msgfmt"):
        pytest.skip("gettext is not installed")
    check = ["msgfmt", "--check", "--use-fuzzy", "-o", "-", "-"]
    done = subprocess.run(check, input=doors.catalog.encode(), capture_output=True)
    assert done.returncode == 0, done.stderr


def test_java_doubles_an_apostrophe(doors):
    assert "O''Brien" in doors.po("O'Brien の受皿は {0} です", "en", "java-format")


def test_the_first_english_form_is_singular(doors):
    for flag, text in (("c-format", "%s に %d 個の受皿"), ("kde-format", "%2 に %1 個の受皿")):
        entry = f'#, {flag}\nmsgid "{text}"\nmsgid_plural "{text}"\nmsgstr[0] ""\n'
        one, many = gettext.parse(doors.file(entry, "po", "en"), "result")[1].targets
        assert re.search(r"tray\b", one) and "trays" in many


def test_a_context_in_the_msgid_is_not_translated(doors):
    assert doors.po("_: printer\nToner") == "粉墨"


def test_the_fonts_of_a_manual_page(doors):
    result = doors.po("B<Do not remove the tray> before you run I<printer> with E<lt>B<-n>.")
    assert re.search("B<[^<>a-z]*受皿[^<>a-z]*>", result)
    assert all(each in result for each in ("I<printer>", "E<lt>", "B<-n>"))


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ('<ph id="1">%d</ph>', '<ph id="2">%s</ph>'),
        ('<ph id="1" canReorder="firstNo"/>', '<ph id="2" canReorder="no"/>'),
        ('<x id="1" equiv-text="%d"/>', '<x id="2" equiv-text="%s"/>'),
    ],
)
def test_xliff_placeholders_that_may_not_move(doors, first, second):
    result = doors.inline(f"Could not read {first} trays from {second}")
    assert result.index(first) < result.index(second) and "受皿" in result


def test_xliff_markers_isolated_tags_and_preserved_space(doors):
    kept = '<sm id="m" translate="no"/>Open <pc id="1">Tray</pc><em startRef="m"/>'
    result = doors.inline(f"Click {kept} to move the printer.")
    assert kept in result and "印字機" in result
    opening = '<it id="1" pos="open">&lt;b></it>'
    assert f"{opening}受皿" in doors.inline(f"Delete the {opening}tray.")
    closing = '<it id="1" pos="close">&lt;/b></it>'
    assert f"受皿{closing}" in doors.inline(f"The tray{closing} is empty.")
    lines = "Toner\n  Tray"
    assert doors.inline(lines, unit=' xml:space="preserve"') == "粉墨\n  受皿"
    assert "\n" not in doors.inline(lines)


def test_xliff_fills_an_empty_segment_and_drops_a_stale_substate(doors):
    marks = '<mrk mtype="seg" mid="1">{}</mrk> <mrk mtype="seg" mid="2">{}</mrk>'
    result = doors.file(
        '<xliff version="1.2"><file><body><trans-unit id="1"><source>Toner Tray</source>'
        f"<seg-source>{marks.format('Toner', 'Tray')}</seg-source>"
        f"<target>{marks.format('こな', '')}</target></trans-unit></body></file></xliff>",
        "xliff",
    )
    assert marks.format("こな", "受皿") in result
    result = doors.file(
        '<xliff version="2.0"><file><unit id="1"><segment state="initial" subState="a:new">'
        "<source>Tray</source></segment></unit></file></xliff>",
        "xliff",
    )
    assert "a:new" not in result
