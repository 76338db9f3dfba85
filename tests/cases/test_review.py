import pytest

from shalt import CaseBase, ShaltError, Translator

TEXTS = [
    "Open the file.",
    "Frobnicate the zorblat file quuxly.",
    "Close the brush.",
    "Rename a brush.",
]


def test_a_session_starts_with_the_least_certain_and_resumes(db):
    cases = CaseBase(db)
    first = next(iter(cases.review(TEXTS, "ja")))
    assert first.text == TEXTS[1]
    first.accept()
    resumed = cases.review(TEXTS, "ja")
    assert (resumed.done, sorted(resumed.pending)) == (1, sorted(set(TEXTS) - {TEXTS[1]}))


def test_a_correction_changes_the_very_next_sentence(tmp_path):
    items = iter(CaseBase(tmp_path / "cases.db").review(TEXTS[2:], "ja"))
    first = next(items)
    first.correct(first.translation.text.replace("ブラシ", "絵筆"))
    assert "絵筆" in next(items).translation.text


def test_another_attachment_is_stored_as_a_case(db):
    (item,) = CaseBase(db).review(["Print the report on the desk."], "ja")

    def heads(explained):
        return [each["text"] for each in explained["units"][0]["words"][-1]["attachments"]]

    chosen, other = heads(item.explain())
    before = item.translation.text
    assert item.attach("desk", other).text != before
    assert heads(Translator(db).explain(item.text, "ja"))[0] == other
    assert heads(Translator(db).explain("Do not print the report on the desk.", "ja"))[0] == other
    assert item.attach("desk", chosen).text == before
    with pytest.raises(ShaltError, match="cannot be the head"):
        item.attach("desk", "desk")


def test_another_sense_is_stored_as_a_case(tmp_path):
    db = tmp_path / "cases.db"
    (item,) = CaseBase(db).review(["Choose a key."], "ja")
    senses = item.explain()["units"][0]["words"][-1]["senses"]
    other = next(each["translation"] for each in senses if not each["chosen"])
    assert other in item.choose("key", other).text
    assert other in Translator(db).translate("Choose the new key.", "ja").text


@pytest.mark.parametrize("text", ["Open the dialog box.", "Enter the user name."])
def test_a_sense_inside_a_compound_binds_its_sentence(tmp_path, text):
    (item,) = CaseBase(tmp_path / "cases.db").review([text], "ja")
    before = item.translation.text
    for word in item.explain()["units"][0]["words"][-2:]:
        senses = [each for each in word["senses"] if each["covers"] == [word["at"]]]
        other = next(each["translation"] for each in senses if each["translation"] not in before)
        assert other in item.choose(word["text"], other).text
