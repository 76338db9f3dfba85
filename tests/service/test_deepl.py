import html
import io
import re

import deepl
import pytest
from deepl.api_data import MultilingualGlossaryDictionaryEntries as Entries

TEXT = "Empty the bucket."


@pytest.fixture
def client(server):
    client = deepl.DeepLClient("any", server_url=server.url, send_platform_info=False)
    yield client
    for each in client.list_multilingual_glossaries():
        client.delete_multilingual_glossary(each)


def to_japanese(client, text, **options):
    return client.translate_text(text, source_lang="EN", target_lang="JA", **options).text


def test_translation_languages_and_usage(client):
    first, second = client.translate_text(["ファイルを開きます。", "Open it."], target_lang="EN-GB")
    assert "file" in first.text and second.text == "Open it."
    assert (first.detected_source_lang, second.detected_source_lang) == ("JA", "EN")
    assert first.billed_characters == 10
    assert [each.code for each in client.get_source_languages()] == ["EN", "JA"]
    formal = {each.code: each.supports_formality for each in client.get_target_languages()}
    assert formal == {"EN": False, "EN-GB": False, "EN-US": False, "JA": True}
    assert not client.get_usage().any_limit_reached
    assert len(client.get_glossary_languages()) == 2


def test_formality_sets_the_register(client):
    text = "The server stores the file."
    assert to_japanese(client, text, formality="more").endswith("ます。")
    assert "ます" not in to_japanese(client, text, formality="prefer_less")
    client.translate_text("ファイル", target_lang="EN-US", formality="prefer_more")
    with pytest.raises(deepl.DeepLException, match="formality"):
        client.translate_text("ファイル", target_lang="EN-US", formality="more")


def test_a_glossary_counts_only_where_it_is_named(client):
    glossary = client.create_glossary("Storage", "EN", "JA", {"bucket": "保管庫"})
    assert (glossary.ready, glossary.entry_count, glossary.target_lang) == (True, 1, "JA")
    assert "保管庫" in to_japanese(client, TEXT, glossary=glossary)
    assert "保管庫" not in to_japanese(client, TEXT)
    assert client.get_glossary_entries(glossary) == {"bucket": "保管庫"}
    assert [each.name for each in client.list_glossaries()] == ["Storage"]
    client.delete_glossary(glossary)
    with pytest.raises(deepl.GlossaryNotFoundException):
        client.get_glossary(glossary.glossary_id)


def test_a_csv_glossary_from_japanese(client):
    entries = '"保管庫",vault\r\n鍵,clé,ja,fr\r\n'
    glossary = client.create_glossary_from_csv("Back", "JA", "EN", entries)
    assert client.get_glossary_entries(glossary) == {"保管庫": "vault"}
    options = {"source_lang": "JA", "target_lang": "EN-US", "glossary": glossary}
    assert "vault" in client.translate_text("保管庫を開きます。", **options).text
    with pytest.raises(deepl.DeepLException, match="no dictionary from en"):
        to_japanese(client, TEXT, glossary=glossary.glossary_id)


def test_multilingual_glossaries(client):
    made = client.create_multilingual_glossary("Both", [Entries("EN", "JA", {"bucket": "保管庫"})])
    client.update_multilingual_glossary_dictionary(made, Entries("EN", "JA", {"lid": "蓋"}))
    client.replace_multilingual_glossary_dictionary(made, Entries("JA", "EN", {"蓋": "cap"}))
    found = client.get_multilingual_glossary_entries(made, "EN", "JA").dictionaries[0]
    assert deepl.convert_tsv_to_dict(found.entries) == {"bucket": "保管庫", "lid": "蓋"}
    assert "保管庫" in to_japanese(client, TEXT, glossary=made.glossary_id)
    client.delete_multilingual_glossary_dictionary(made, source_lang="EN", target_lang="JA")
    renamed = client.update_multilingual_glossary_name(made, "One")
    assert (renamed.name, [each.source_lang for each in renamed.dictionaries]) == ("One", ["JA"])


@pytest.mark.parametrize("entries", ["", "alone", "a\tあ\na\tい", "a\tあ\tb"])
def test_bad_entries_are_refused(running, entries):
    asked = {"name": "Bad", "source_lang": "en", "target_lang": "ja", "entries": entries}
    reply = running.post("/v2/glossaries", json=asked)
    assert reply.status_code == 400 and reply.json()["message"].startswith("entries: ")


def test_weblate_placeholders_come_back_byte_for_byte(client):
    text = 'Click <x id="6"></x>Save<x id="13"></x> to keep <x id="30"></x> in R&amp;D.\nTry again.'
    result = to_japanese(client, text, tag_handling="xml", ignore_tags=["x"])
    assert re.search('<x id="6"></x>[ぁ-鿿]+<x id="13"></x>', result)
    assert '<x id="30"></x>' in result and "R&amp;D" in result and result.count("\n") == 1


@pytest.mark.parametrize(
    ("sent", "expected"),
    [
        # What Weblate 2026.10 makes of `make all`, of *not*, of a role and of a plural.
        ("See [the bucket](a.md) and <27>make all<36>.", r"\[保管庫\]\(a.md\).*<27>make all<36>"),
        ("Do <3>not<7> open the bucket.", "保管庫.*<3>な[いく].*<7>"),
        ("Set the bucket to <18>never<24>.", "<18>never<24>"),
        ("Open <5>the bucket<21> now.", "(^| )<5>保管庫<21> "),
        # Of a stress, and of reStructuredText's link.
        ("Open <5>your bucket<17> now.", "<5>.*保管庫<17>"),
        ("To stop, open <14>the bucket <26><38>.", ".<14>保管庫 <26><38> "),
        ("<0> buckets were deleted.", "<0> [個つ件]の保管庫"),
        ("Don&#x27;t open the &lt;b&gt;bucket&lt;/b&gt;.\n", "&lt;b&gt;保管庫&lt;/b&gt;.*ない.*\n"),
    ],
)
def test_what_weblate_sends(client, server, sent, expected):
    terms = [Entries("EN", "JA", {"bucket": "保管庫"})]
    glossary = client.create_multilingual_glossary("weblate:1:EN:JA:0", terms).glossary_id
    text = re.sub(r"<(\d+)>", r'<x id="\1"></x>', sent)
    result = to_japanese(client, text, tag_handling="xml", ignore_tags=["x"], glossary=glossary)
    assert re.search(expected, re.sub(r'<x id="(\d+)"></x>', r"<\1>", result))
    server.terms(bucket="保管庫")
    text = html.unescape(re.sub(r"<(\d+)>", r"[X\1X]", sent))
    reply = server.post("/translate", json={"q": [text], "source": "en", "target": "ja"}).json()
    result = html.escape(reply["translatedText"][0])
    assert re.search(expected, re.sub(r"\[X(\d+)X\]", r"<\1>", result))


def test_a_literal_that_weblate_half_hides_stays_whole(client):
    literal = '<x id="4"></x>`<x id="6"></x><x id="14"></x>`'  # ``git push``
    result = to_japanese(client, f"Run {literal} now.", tag_handling="xml", ignore_tags=["x"])
    assert literal in result and result.count("`") == 2 and "Run" not in result


def test_a_document_is_uploaded_and_downloaded(client):
    glossary, output = client.create_glossary("A", "EN", "JA", {"bucket": "保管庫"}), io.BytesIO()
    options = {"source_lang": "EN", "target_lang": "JA", "glossary": glossary, "filename": "a.html"}
    assert client.translate_document(f"<p>{TEXT}</p>", output, **options).done
    assert re.fullmatch("<p>.*保管庫.*</p>", output.getvalue().decode())
    handle = client.translate_document_upload(TEXT, target_lang="JA", filename="a.txt")
    with pytest.raises(deepl.DeepLException, match="no such file"):
        client.translate_document_get_status(deepl.DocumentHandle(handle.document_id, "0" * 32))


def test_line_breaks_part_sentences_unless_told_not_to(client):
    wrapped = TEXT.replace(" b", "\nb")
    assert "\n" in to_japanese(client, wrapped)
    for way in ("nonewlines", "0"):
        assert to_japanese(client, wrapped, split_sentences=way) == to_japanese(client, TEXT)


def test_each_resource_lists_its_languages_with_its_own_features(running):
    resources = running.get("/v3/languages/resources").json()
    assert len(resources) == 3
    for resource in resources:
        found = running.get("/v3/languages", params={"resource": resource["name"]}).json()
        assert {each["status"] for each in found} == {"stable"}
        features = {name for each in found for name in each["features"]}
        assert features == {each["name"] for each in resource["features"]}


def test_ignored_elements_are_not_translated(client):
    text = "<p>Open the <b>file</b> with <app>the <i>editor</i></app>.</p>"
    result = to_japanese(client, text, tag_handling="xml", ignore_tags="app,code")
    assert "<app>the <i>editor</i></app>" in result and "file" not in result


def test_weblate_reads_the_languages_and_probes_a_pair(guarded):
    key = {"Authorization": "DeepL-Auth-Key reader-secret"}
    found = guarded.get("/v3/languages?resource=translate_text", headers=key).json()
    assert [each["lang"] for each in found if "formality" in each["features"]] == ["ja"]
    assert len(guarded.get("/v2/languages?type=target", headers=key).json()) == 4
    probe = {"text": ["test"], "source_lang": "EN", "target_lang": "DE", "tag_handling": "xml"}
    reply = guarded.post("/v2/translate", json=probe, headers=key)
    assert reply.json()["translations"][0]["text"] == "test"
