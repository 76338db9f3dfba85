"""The routes of the editor. tests/service/test_workbench.py has its page."""

import json

import pytest

from shalt import Translator
from shalt.service.editor.sheet import Upload
from shalt.service.editor.work import Editor
from shalt.structures.errors import ShaltError

GLOSSARY = {"name": "a", "source_lang": "EN", "target_lang": "JA", "entries": "tray\t盆"}


class File:
    def __init__(self, server, name, text, **form):
        reply = server.post("/v1/editor/files", files={"file": (name, text.encode())}, data=form)
        self.server, self.url = server, f"/v1/editor/files/{reply.json()['id']}"

    def rows(self):
        return self.server.get(f"{self.url}/rows").json()["rows"]

    def put(self, number, **change):
        return self.server.put(f"{self.url}/rows/{number}", json=change)

    def kinds(self):
        assert self.server.post(f"{self.url}/translate").json()["unchecked"] == 0
        return [{each["kind"] for each in row["findings"]} for row in self.rows()]

    def download(self):
        return self.server.get(f"{self.url}/download").text


def chips(row):
    return [piece for piece in row["source"] if isinstance(piece, dict)]


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        (
            "a.xlf",
            '<xliff version="1.2"><file><body><trans-unit id="1"><source>Open <g id="a">it</g>'
            "</source></trans-unit></body></file></xliff>",
            '<target state="final"><g id="a">甲 &amp; 乙</g>: 開く</target>',
        ),
        ("a.html", "<p>Open\n <b>it</b></p>", "<p><b>甲 &amp; 乙</b>: 開く</p>"),
        ("a.md", "> Open\n> [it](a.md)\n", "> [甲 & 乙](a.md): 開く\n"),
        ("a.md", "---\ntitle: Open **it**\n---\n", 'title: "**甲 & 乙**: 開く"'),
        ("a.po", 'msgid "Open <0>it</0>\\n"\nmsgstr ""\n', '"<0>甲 & 乙</0>: 開く\\n"'),
    ],
)
def test_what_is_typed_is_written_as_its_file_needs_and_learned(server, name, text, expected):
    file = File(server, name, text)
    opening, closing = chips(file.rows()[0])
    assert file.put(0, target=[opening, "甲"], approve=True).status_code == 400
    assert file.put(0, target=[opening, "甲 & 乙", closing, ": 開く"], approve=True).is_success
    assert expected in file.download()
    again = File(server, name, text)
    assert again.rows()[0]["state"] == "memory"
    assert expected.replace("final", "translated") in again.download()


def test_given_translations_plurals_and_moved_placeholders(server):
    kept = '# Mine.\nmsgid "終了"\nmsgstr  "Qu" "it"\n\n#, fuzzy\nmsgid "印刷"\nmsgstr "Print"\n'
    plural = '#, c-format\nmsgid "%s に %d 件"\nmsgid_plural "%s に %d 件"\nmsgstr[0] ""\n'
    file = File(server, "a.po", f"{kept}\n{plural}")
    assert [row["state"] for row in file.rows()] == ["approved", "edited", "machine", "machine"]
    name, count = chips(file.rows()[2])
    file.put(2, target=[count, " item in ", name], approve=True)
    file.put(3, target=["%d items in %s"], approve=True)
    text = file.download()
    assert kept in text and text.count("fuzzy") == 1
    assert 'msgstr[0] "%2$d item in %1$s"\nmsgstr[1] "%2$d items in %1$s"' in text


def test_a_given_xliff_target_keeps_its_tags_as_chips(server):
    unit = '<source>Open <x id="1"/></source><target state="final"><x id="1"/> &amp; 開く</target>'
    unit = f'<trans-unit id="1">{unit}</trans-unit>'
    text = f'<xliff version="1.2"><file><body>{unit}</body></file></xliff>'
    [row] = (file := File(server, "a.xlf", text)).rows()
    assert row["target"] == [*chips(row), " & 開く"] and unit in file.download()


@pytest.mark.parametrize(("was", "approve"), [("yes", False), ("no", True)])
def test_an_xliff_unit_is_approved_only_as_its_row_is(server, was, approve):
    unit = '<trans-unit id="{}" approved="{}"><source>{}</source>{}</trans-unit>'.format
    final, kept = (
        '<target state="final">開く</target>',
        unit(2, "yes", "Go", "<target>行く</target>"),
    )
    units = unit(1, was, "Open", final) + kept + unit(3, "yes", "Save the file", "")
    file = File(server, "a.xlf", f'<xliff version="1.2"><file><body>{units}</body></file></xliff>')
    file.put(0, target=["ひらく"], approve=approve)
    now, state = ("yes", "final") if approve else ("no", "needs-review-translation")
    text = file.download()
    assert unit(1, now, "Open", f'<target state="{state}">ひらく</target>') + kept in text
    assert '<trans-unit id="3" approved="no">' in text


def test_given_rows_are_checked_and_an_erased_one_leaves_the_file(server):
    pairs = ("Open %s", "開く"), ("Quit", "終了"), ("Do not open the tray.", "お盆を開きます。")
    file = File(server, "a.po", "".join('msgid "{}"\nmsgstr "{}"\n\n'.format(*e) for e in pairs))
    assert [row["key"] for row in file.rows()] == ["line 1", "line 4", "line 7"]
    assert file.kinds() == [{"placeholder"}, set(), {"negation"}]
    server.terms(tray="受皿")
    assert file.kinds()[2] == {"negation", "glossary"}
    assert file.put(0, target=["%s を開く"]).json()["row"]["findings"] == []
    file.put(1, target=[])
    assert 'msgid "Quit"\nmsgstr ""' in file.download()


def test_a_damaged_row_is_kept_but_not_written(server):
    file = File(server, "a.json", '["Open {name}"]')
    assert file.put(0, target=["開く"]).json()["row"]["is_damaged"]
    assert json.loads(file.download()) == ["Open {name}"] and file.rows()[0]["text"] == "開く"


def test_a_draft_is_refreshed_before_it_is_accepted_and_a_term_is_named_if_it_wins(server):
    file = File(server, "a.json", '["Open the tray.", "Open the trays."]')
    seen = file.rows()[0]["text"]
    server.terms(tray="受皿")
    assert file.put(0, was=seen, approve=True).status_code == 409
    assert "受皿" in file.rows()[0]["text"] and server.taught() == []
    term = {"english": "tray", "japanese": "受皿"}
    assert file.put(0, target="お盆を開く。", approve=True).json()["overruled_by"] == [term]
    details = server.get(f"{file.url}/rows/1").json()
    assert details["terms"] == [term] and details["matches"][0]["target"] == "お盆を開く。"
    assert json.loads(file.download())[0] == "お盆を開く。"


def test_only_knowledge_outdates_the_drafts(server):
    file = File(server, "a.json", '["Open the tray."]')
    assert server.post("/v1/files", files={"file": ("a.txt", b"Quit")}).is_success
    made = server.post("/v2/glossaries", json=GLOSSARY).json()
    assert server.delete(f"/v2/glossaries/{made['glossary_id']}").is_success
    assert server.get(f"{file.url}/rows").json()["file"]["waiting"] == 0
    server.terms(tray="受皿")
    assert server.get(f"{file.url}/rows").json()["file"]["waiting"] == 1


def test_a_file_past_the_limit_of_rows_is_refused(translator, monkeypatch):
    monkeypatch.setattr("shalt.service.editor.files.MAX_ROWS", 1)
    upload = Upload(b'["Open", "Quit"]', "a.json", "json", "ja")
    with pytest.raises(ShaltError, match=r"a\.json: .* limit of 1 rows"):
        Editor(translator).files.add(upload, {}, is_mixed=False)


def test_the_work_outlasts_the_server_and_only_affected_rows_wait(db):
    editor = Editor(Translator(db))
    upload = Upload(b'["Open the zorbix.", "Close the zorbixes.", "Quit"]', "a.json", "json", "ja")
    id = editor.files.add(upload, {}, is_mixed=False)
    assert editor.catch_up(id) == 3
    editor.save(id, 0, "ゾルビクスを開きます。", None, approve=True)
    editor.teach(id, 0)
    later = Editor(Translator(db))
    assert later.catch_up(id) == 1
    assert json.loads(later.download(id))[0] == "ゾルビクスを開きます。"
