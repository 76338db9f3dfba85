import pytest
from hypothesis import given
from hypothesis import strategies as st

from shalt.analysis.analyser import analyser_for
from shalt.analysis.protection import protected_spans
from shalt.languages.adapter import NAME_MASK, NUMBER_MASK


def units(language, text):
    passage = analyser_for(language).segment(text)
    masks = {ord(NAME_MASK): "X", ord(NUMBER_MASK): "N"}
    return [unit.masked.translate(masks) for unit in passage.all_units()]


@pytest.mark.parametrize(
    ("language", "text", "expected"),
    [
        ("en", "Stop it. Then wait 2.5 s", ["Stop it", "Then wait N s"]),
        ("en", "Use a tool, e.g. grep.", ["Use a tool, e.g. grep"]),
        ("en", "%s: no disk (try again)", ["X", "no disk", "try again"]),
        ("en", 'Click "Save All" or type "quit"', ["Click X or type X", "Save All"]),
        ("en", "Choose File > Page Setup now", ["Choose X now", "File", "Page Setup"]),
        ("en", "Open the Save As dialog", ["Open the X dialog", "Save As"]),
        ("en", "Open the Page Setup dialog", ["Open the Page Setup dialog"]),
        ("en", "Some keys—such as Tab—are fixed.", ["Some keys are fixed", "such as Tab"]),
        ("en", "The time, in seconds, to wait", ["The time to wait", "in seconds"]),
        ("en", "Run git commit -a or ls -l unless -v is set", ["Run X or X unless X is set"]),
        ("en", "-q, --quiet print nothing", ["print nothing"]),
        ("en", "1. The user's 64-bit files", ["The user's N bit files"]),
        ("en", "Pick the file(s) now", ["Pick the files now"]),
        ("en", "Pick the entry(s) or directory(ies)", ["Pick the entries or directories"]),
        ("en", "You can (re)start it", ["You can start or restart it"]),
        ("en", "You can (quietly)start it", ["You can start it", "quietly"]),
        ("en", "Audio Delay - Left", ["Audio Delay", "Left"]),
        ("ja", "「保存」を押す。Red Hat で動く", ["Xを押す", "保存", "X で動く"]),
    ],
)
def test_units(language, text, expected):
    assert units(language, text) == expected


def test_plain_words_and_their_alternatives_are_not_protected():
    text = "read/write access to a well-known URL"
    assert list(protected_spans(text, lambda word: True)) == []
    assert [text[at:to] for at, to, _ in protected_spans(text, lambda word: False)] == [
        "read/write"
    ]


@pytest.mark.parametrize(
    ("text", "host"),
    [("It uses a protocol (DHCP).", "protocol"), ("It uses a protocol (see below).", None)],
)
def test_a_closing_parenthesis_stays_with_the_noun_that_it_names(text, host):
    ((unit,),) = [passage.units for passage in analyser_for("en").analyse([text])]
    hosts = [node.text for node in unit.roots[0].walk() if node.parentheses]
    assert (hosts, len(unit.parentheses)) == (([host], 0) if host else ([], 1))


@given(st.text("ab Cあ漢%sd1.:,。()「」\"'`-_/{}\t→", max_size=25), st.sampled_from(["en", "ja"]))
def test_every_character_has_one_place(text, language):
    def written(passage):
        found = list(passage.opening + passage.lead + passage.closing)
        for unit in passage.units:
            found += unit.stop + unit.gap
            for at, to in zip(unit.offsets, unit.ends, strict=True):
                quotation = unit.masks[at].quotation if at in unit.masks else None
                found += written(quotation) if quotation else passage.text[at:to]
            found += [char for aside in unit.parentheses for char in written(aside)]
        return found

    passage = analyser_for(language).segment(text)
    assert sorted(filter(str.strip, written(passage))) == sorted(filter(str.strip, passage.text))


@pytest.mark.parametrize(
    ("text", "to", "start"),
    [
        ("-g, --gid GID change the group ID", "ja", "-g, --gid GID グループ"),
        ("--trace トレース情報を表示する", "en", "--trace "),
        ("-t, --timeout <数値> 制限時間を指定する", "en", "-t, --timeout <number> s"),
        ("-l Lispモード", "en", "-l Lisp mode"),
        ("--quit is ignored.", "ja", "--quit は"),
        ("--yes と --no は無視されます。", "en", "--yes and --no are "),
    ],
)
def test_options_open_a_line_of_help_but_not_a_sentence(translator, text, to, start):
    assert translator.translate(text, to=to).text.startswith(start)
