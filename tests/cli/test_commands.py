import json
import subprocess
import sys
from pathlib import Path

import pytest


def test_lines_stay_in_step_and_json_has_one_object_each(shalt):
    text = "ファイルを開きます。\r\n\r\n齉を閉じます。ログを保存します。\n"
    lines = shalt("translate", "--to", "en", "--lines", input=text)
    objects = shalt("translate", "--to", "EN-us", "--lines", "--json", input=text)
    results = [json.loads(line) for line in objects.stdout.splitlines()]
    assert [each["text"] for each in results] == lines.stdout.splitlines()
    assert [bool(each["text"]) for each in results] == [True, False, True]
    assert all(0 <= each["confidence"] <= 1 for each in results)
    assert results[2]["warnings"] == ["unknown word: 齉"]
    assert "line 3: unknown word: 齉" in lines.stderr


@pytest.mark.parametrize(
    ("arguments", "given", "status", "message"),
    [
        (["translate", "--to", "fr", "Hello"], None, 1, "unsupported language 'fr'"),
        (["translate", "--to", "ja"], b"ok\n\x81\x00\xff\xfe\x00\x81", 1, "standard input"),
        (["translate", "--to", "ja", "--glossary", "absent.tsv", "a"], None, 1, "absent.tsv"),
        (["translate", "--to", "ja", "--style", "polite", "a"], None, 2, "KEY=VALUE"),
        (["translate", "Hello"], None, 2, "--to"),
        (["cases", "forget", "7"], None, 1, "no stored case"),
    ],
)
def test_a_fault_gets_one_message_and_its_status(shalt, arguments, given, status, message):
    done = shalt(*arguments, input=given)
    assert (done.returncode, done.stdout) == (status, "")
    assert message in done.stderr


def test_a_review_at_the_terminal_resumes(shalt, tmp_path):
    (tmp_path / "texts.txt").write_text("齉を閉じます。\nファイルを開きます。\n", encoding="utf-8")
    first = shalt("review", "texts.txt", "--to", "en", input="t\nClose the nose.\n")
    assert "Stopped" in first.stderr
    second = shalt("review", "texts.txt", "--to", "en", input="1\n\n")
    assert "[1/1] ファイルを開きます。" in second.stdout
    stats = json.loads(shalt("cases", "stats", "--json").stdout)
    assert (stats["pairs"], stats["choices"]) == (2, 1)
    assert shalt("cases", "export").stdout.startswith("Close the nose.\t齉を閉じます。\n")


def loaded_modules(*arguments):
    command = [sys.executable, "-X", "importtime", "-m", "shalt", *arguments]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    return {line.rpartition("|")[2].strip().partition(".")[0] for line in report.splitlines()}


def test_nothing_heavy_is_imported_before_it_is_needed():
    heavy = {"spacy", "sqlalchemy", "rdflib", "fastapi", "numpy", "lark"}
    assert loaded_modules("--help").isdisjoint({*heavy, "sudachipy"})
    assert loaded_modules("translate", "--to", "en", "開く").isdisjoint(heavy - {"lark"})


def test_lines_are_answered_as_they_are_read():
    command = [sys.executable, "-m", "shalt", "translate", "--to", "en", "--lines"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(command, **pipes) as process:
        for line, word in (("ファイルを開く", "file"), ("", ""), ("サーバーを止める", "server")):
            print(line, file=process.stdin, flush=True)
            assert word in process.stdout.readline()
    assert process.returncode == 0


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="it needs /dev/full")
def test_a_full_disk_gets_one_message():
    command = [sys.executable, "-m", "shalt", "translate", "--from", "en", "--to", "en", "a"]
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1) and "No space" in done.stderr
