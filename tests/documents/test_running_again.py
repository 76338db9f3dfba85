"""A second run keeps what people wrote, and refuses what it cannot match."""

import itertools
import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from shalt import Translator
from shalt.formats import gettext

PAGE = "# Open the file\n\nFiles are kept for 30 days.\n\n```\nmake\n```\n\nClose the window.\n"
TO_PAGE = "translate -i en.md -o ja.md --to ja"


def read(name):
    return Path(name).read_text("utf-8")


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text, "utf-8")


def replace(name, old, new):
    assert old in read(name)
    write(name, read(name).replace(old, new))


def edit_line(name, index, text):
    replace(name, read(name).splitlines()[index], text)


def findings(name="report"):
    return [json.loads(line) for line in read(name).splitlines()]


def everything():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.fixture
def edited(run):
    write("en.md", PAGE)
    run(TO_PAGE)
    edit_line("ja.md", 2, "ファイルは 30 日間とっておきます。")


def test_an_unchanged_run_translates_nothing_and_changes_no_byte(run, edited):
    run(TO_PAGE)
    before = everything()
    assert json.loads(run(f"{TO_PAGE} --json").out)["segments"] == 0
    assert everything() == before


def test_a_changed_source_starts_from_the_persons_wording(run, edited):
    replace("en.md", "30", "90")
    run(f"{TO_PAGE} --report report")
    assert "ファイルは 90 日間とっておきます。" in read("ja.md")
    [found] = [each for each in findings() if each["previous"]]
    assert (found["file"], found["line"]) == ("ja.md", 3) and "source changed" in found["reason"]
    assert "30 日間とっておきます" in found["previous"] and found["previous"] in read(
        ".ja.md.shalt"
    )


def test_refresh_takes_only_what_shalt_wrote_and_overwrite_all(run, edited):
    write("terms.tsv", "window\t窓枠\nfile\t書類\n")
    run(f"{TO_PAGE} --glossary terms.tsv")
    assert "窓枠" not in read("ja.md")
    run(f"{TO_PAGE} --glossary terms.tsv --refresh")
    assert "窓枠" in read("ja.md") and "とっておきます" in read("ja.md")
    run(f"{TO_PAGE} --overwrite")
    assert "とっておきます" not in read("ja.md")


def test_a_dry_run_says_what_would_change_and_writes_nothing(run, edited):
    assert run(f"{TO_PAGE} --dry-run")[:2] == (0, "")
    replace("en.md", "Close the window.", "Close the door.\n\nQuit")
    before = everything()
    status, out, _ = run(f"{TO_PAGE} --dry-run")
    assert (status, everything()) == (1, before)
    assert out == "ja.md: source changed: Close the door.\nja.md: new: Quit\n"


def test_every_warning_of_lines_reaches_the_report(run):
    texts = ["The frobnicator zorbles a quuxy blarg.", "Of the and if to the."]
    write("en.json", json.dumps(texts, indent=0))
    run("translate -i en.json -o ja.json --to ja --report report")
    warnings = [Translator().translate(text, "ja").warnings for text in texts]
    assert any(warnings)
    for line, (found, expected) in enumerate(zip(findings(), warnings, strict=True), 2):
        assert found["line"] == line and 0 <= found["confidence"] < 1
        assert [each for each in expected if each not in found["reason"]] == []


@pytest.mark.skipif(not shutil.which("msgmerge"), reason="gettext is not installed")
@pytest.mark.parametrize(
    ("source", "old"), [("fuzzy.pot", "fuzzy.ja.po"), ("m.pot", "edited-ja.po")]
)
def test_a_catalog_keeps_all_that_msgmerge_keeps(run, source, old):
    merged = subprocess.check_output(["msgmerge", "-qN", old, source], encoding="utf-8")
    assert run(f"translate -i {source} -o {old} --to ja").status == 0
    ours = {each.sources[0]: each for each in gettext.parse_all(read(old), old)}
    header, *kept = gettext.parse_all(merged, "merged")
    assert header.remarks == ours[""].remarks and "team@example.org" in ours[""].targets[0]
    for theirs in (each for each in kept if any(each.targets)):
        own = ours[theirs.sources[0]]
        for part in ("targets", "remarks", "flags", "is_obsolete"):
            assert getattr(own, part) == getattr(theirs, part)
    subprocess.run(["msgfmt", "-o", os.devnull, old], check=True)


def test_xliff_keeps_notes_drafts_and_headers(run):
    whole = '<xliff version="1.2"><file original="a"{}><body>{}</body></file></xliff>'.format
    unit = '<trans-unit id="{}"><source>{}</source>{}</trans-unit>'.format
    units = [
        unit(1, "Save", '<target state="final">セーブ</target><note>Agreed.</note>'),
        unit(2, "Open", '<target state="needs-review-translation">下書き</target>'),
        unit(3, "Copyright %s", "<target>© %s</target>"),
    ]
    header = "<header><note>By Taro</note></header><body>"
    write("ja.xlf", whole(' target-language="ja"', "".join(units)).replace("<body>", header))
    texts = ["Save", "Open", "Copyright %s", "Quit"]
    write("en.xlf", whole("", "".join(unit(n, text, "") for n, text in enumerate(texts, 1))))
    assert run("translate -i en.xlf -o ja.xlf --to ja").status == 0
    assert header + "".join(units) in read("ja.xlf") and read("ja.xlf").count("<target") == 4


def test_values_left_in_english_and_keys_of_a_persons_own_stay(run):
    replace("keep.ja.json", '["開く"', '["削除","開く"')
    before = read("keep.ja.json")
    assert run("translate -i keep.en.json -o keep.ja.json --to ja").status == 0
    assert read("keep.ja.json") == before


def test_a_stale_translation_is_made_anew_and_reported(run):
    run("translate -i stale.en.json -o ja.json --to ja")
    write("ja.json", json.dumps(json.loads(read("ja.json")) | {"a": "30 日で消えます。"}))
    done = run("translate -i stale.en.v2.json -o ja.json --to ja")
    assert "{days}" in json.loads(read("ja.json"))["a"] and "source changed" in done.err


@pytest.mark.parametrize(
    ("source", "output", "text", "cause"),
    [
        ("keep.en.json", "keep.ja.json", None, "items has 2 items, and 3 in the source"),
        ("m.pot", "de.po", None, "translations into de"),
        (
            "stale.en.json",
            "fr.json",
            '{"a": "Gardés 30 jours.", "b": "Quitter"}',
            "another language",
        ),
        ("stale.en.json", "ja.json", '{"a": {"b": "あ"}}', "another kind of value"),
        ("stale.en.json", "ja.json", '{"a": "あ",', "malformed JSON"),
        ("tree/index.md", "ja.md", "# 見出し\n\n本文です。\n", "another shape"),
    ],
)
def test_what_cannot_be_matched_is_refused_untouched(run, source, output, text, cause):
    if text:
        write(output, text)
    before, command = everything(), f"translate -i {source} -o {output} --to ja"
    status, _, message = run(command)
    assert (status, everything()) == (1, before) and cause in message and "--overwrite" in message
    assert run(f"{command} --overwrite").status == 0 and everything() != before


@pytest.mark.parametrize(
    ("globs", "names"),
    [
        ("", ["index.md", "ja.json", "old/notes.txt"]),
        ("--exclude old/", ["index.md", "ja.json"]),
        ("--include *.json", ["ja.json"]),
        ("--include _category_.json", ["_category_.json"]),
    ],
)
def test_a_folders_configuration_is_not_translated(run, globs, names):
    write("tree/en.json", '{"a": "Quit"}')
    write("tree/old/notes.txt", "Open the file.\n")
    write("tree/tools.json", '{"runner": "node", "retries": 3, "args": ["run", "build"]}')
    assert run(f"translate -i tree -o ja --to ja {globs}").status == 0
    found = sorted(str(path.relative_to("ja")) for path in Path("ja").rglob("[!.]*.*"))
    assert found == sorted(names + ["tools.json"] * ("*" in globs))


@pytest.mark.parametrize("damage", [lambda t: t[: len(t) // 2], lambda t: "<<<<<<< HEAD\n" + t])
def test_a_damaged_record_is_reported_and_counts_as_absent(run, edited, damage):
    write(".ja.md.shalt", damage(read(".ja.md.shalt")))
    before, done = read("ja.md"), run(f"{TO_PAGE} --refresh --json")
    assert done.status == 0 and "damaged" in done.err and read("ja.md") == before
    assert json.loads(done.out)["segments"] == 0 and "damaged" not in run(TO_PAGE).err


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_git_merges_the_records_of_two_branches(run):
    names, command = (
        ("en.json", "ja.json", ".ja.json.shalt"),
        "translate -i en.json -o ja.json --to ja",
    )
    texts = {f"k{n}": f"Open {n} files." for n in range(2, 8)}
    for branch, change in (
        ("base", {}),
        ("a", {"k2": "Quit"}),
        ("b", {"k6": "Help", "k9": "Save"}),
    ):
        for name in names[1:] * bool(change):
            shutil.copy(f"base/{name}", name)
        write("en.json", json.dumps(texts | change, indent=2))
        run(command)
        for name in names:
            write(f"{branch}/{name}", read(name))
    for name in names:
        subprocess.run(["git", "merge-file", name, f"base/{name}", f"a/{name}"], check=True)
    assert run(f"{command} --dry-run")[:2] == (0, "")


def test_a_kill_at_any_step_of_writing_loses_nothing(run, edited):
    replace("en.md", "Close the window.", "Close the door.")
    replace("en.md", "kept for 30 days", "never kept")
    start = everything()
    run(TO_PAGE)
    finished = everything()
    for step in itertools.count():
        for path in everything():
            path.unlink()
        for path, data in start.items():
            path.write_bytes(data)
        if not (child := os.fork()):
            sys.addaudithook(killer(step))
            os._exit(run(TO_PAGE).status)
        if (status := os.waitpid(child, 0)[1]) == 0:
            break
        assert os.WTERMSIG(status) == signal.SIGKILL
        assert Path("ja.md").read_bytes() in (start[Path("ja.md")], finished[Path("ja.md")])
        run(TO_PAGE)
        assert everything() == finished
    assert step >= 4 and "とっておきます" in read(".ja.md.shalt")


def killer(step):
    steps = itertools.count()

    def hook(event, arguments):
        is_write = event in ("os.rename", "os.chmod") or (event == "open" and arguments[1] == "x")
        if is_write and next(steps) == step:
            os.kill(os.getpid(), signal.SIGKILL)

    return hook


@pytest.mark.parametrize(
    ("text", "source"),
    [
        ('msgid "Open the caf\\303\\251 file"\nmsgstr ""\n', "Open the café file"),
        ('msgid "Open the caf\\xc3" "\\xa9 file"\nmsgstr ""\n', "Open the café file"),
        ('msgid "Open"\nmsgstr "" # note\n', "Open"),
        ('msgid "Open" msgstr ""\n\nmsgid ""\nmsgstr "Language: ja\\n"\n', "Open"),
        ('msgctxt "a"\nmsgid ""\nmsgstr ""\n\nmsgid "Open"\nmsgstr ""', "Open"),
    ],
)
def test_po_is_read_as_msgfmt_reads_it(translated, text, source):
    result = translated(text, "po")
    entries = gettext.parse(result, "result")
    assert [each.sources[0] for each in entries if each.sources[0] and each.targets[0]] == [source]
    assert sum(each.is_header for each in entries) == 1 and ("# note" in result) == ("#" in text)
    if shutil.which("msgfmt"):
        subprocess.run(["msgfmt", "-o", os.devnull, "-"], input=result.encode(), check=True)
