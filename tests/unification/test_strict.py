import json
import re
from pathlib import Path

import pytest

from shalt import ShaltError, Translator

CHECKS = Path(__file__).parents[1] / "translation" / "sentences.tsv"


@pytest.fixture(scope="module")
def strict():
    return Translator(strict=True)


def test_most_sentence_checks_are_accepted_and_hold(strict):
    accepted, broken = 0, []
    for row in CHECKS.read_text(encoding="utf-8").splitlines():
        _, to, source, must, must_not, _ = row.split("\t")
        try:
            output = strict.translate(source, to).text
        except ShaltError:
            continue
        accepted += 1
        text = output.replace(" ", "") if to == "ja" else output
        holds = all(re.search(each, text, re.IGNORECASE) for each in must.split(" && "))
        if not holds or (must_not and re.search(must_not, text, re.IGNORECASE)):
            broken.append(source)
    assert accepted >= 40
    # Acceptance vouches for no sense or article. These are the known wrong ones.
    assert broken == [
        "The new driver is faster than the old driver.",
        "Open the file and then print it.",
        "削除する行を選択してください。",
    ]


@pytest.mark.parametrize(
    ("text", "to", "cause"),
    [
        ("Delete the zorblat.", "ja", 'unknown word at "zorblat"'),
        ("Why does the job stop?", "ja", 'a question word is outside the grammar at "Why"'),
        ("The jobs stops the server.", "ja", "no rule continues|incomplete"),
        ("Print preview", "ja", '"Print" can be read in two ways'),
        ("Open the file" + " of the file" * 20 + ".", "ja", "refused"),
        ("ファイルを保存しましょう。", "en", "an invitation is outside the grammar"),
    ],
)
def test_a_refusal_names_its_cause(strict, text, to, cause):
    with pytest.raises(ShaltError, match=cause):
        strict.translate(text, to)


def test_every_refused_sentence_is_named(strict):
    with pytest.raises(ShaltError) as caught:
        strict.translate_many(
            ["Delete the zorblat. Save the file. Open the frimble.", "Why?"], "ja"
        )
    assert len(str(caught.value).splitlines()) == 3
    assert "Save" not in str(caught.value)


def test_the_glossary_adds_words(strict):
    terms = {"zorblat rack": "ゾーブラット棚"}
    assert "ゾーブラット棚" in strict.translate("Open the zorblat rack.", "ja", glossary=terms).text
    back = strict.translate("ゾーブラット棚を削除してください。", "en", glossary=terms)
    assert "zorblat rack" in back.text


def test_style_is_obeyed(strict):
    plain = strict.translate("The server deletes the file.", "ja", style={"register": "plain"})
    assert "ます" not in plain.text


def test_a_remembered_sentence_does_not_bypass_the_grammar(tmp_path):
    translator = Translator(tmp_path / "cases.db", strict=True)
    translator.learn([("Why does the job stop?", "なぜジョブは停止しますか?")])
    with pytest.raises(ShaltError, match="question word"):
        translator.translate("Why does the job stop?", "ja")


def test_lines_stay_in_step(shalt):
    given = "Delete the zorblat.\n\nSave the file.\n"
    done = shalt("translate", "--strict", "--lines", "--to", "ja", input=given)
    assert done.returncode == 1
    assert [bool(line) for line in done.stdout.splitlines()] == [False, False, True]
    assert 'line 1: refused: unknown word at "zorblat"' in done.stderr


def test_json_has_the_refusal(shalt):
    done = shalt("translate", "--strict", "--json", "--to", "ja", "Delete the zorblat.")
    answer = json.loads(done.stdout)
    assert (done.returncode, answer["text"]) == (1, "")
    assert "zorblat" in answer["warnings"][0]


def test_a_file_keeps_what_is_refused(shalt, tmp_path):
    (tmp_path / "a.md").write_text("Delete the *zorblat*.\n\nRun `make` in the **new** folder.\n")
    done = shalt("translate", "--strict", "--to", "ja", "-i", "a.md")
    assert done.returncode == 1
    refused, translated = done.stdout.split("\n\n")
    assert refused == "Delete the *zorblat*."
    assert "`make`" in translated
    assert "folder" not in translated
    assert 'a.md:1: refused: unknown word at "zorblat"' in done.stderr
