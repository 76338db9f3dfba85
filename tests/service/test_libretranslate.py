import re

import pytest
from libretranslatepy import LibreTranslateAPI

JAPANESE = re.compile("[ぁ-ヿ一-鿿]")


def translate(server, q, **more):
    reply = server.post("/translate", json={"q": q, "source": "en", "target": "ja", **more})
    assert reply.status_code == 200, reply.text
    return reply.json()


def test_the_real_client(server, translator):
    client = LibreTranslateAPI(server.url)
    assert client.translate("Save the file.", "en", "ja") == str(
        translator.translate("Save the file.", "ja")
    )
    assert "file" in client.translate("ファイルを保存します。", "auto", "EN")
    assert [each["code"] for each in client.languages()] == ["en", "ja"]
    assert client.detect("ファイルを保存します。") == [{"language": "ja", "confidence": 100}]
    assert client.detect("123") == [{"language": "en", "confidence": 0}]


def test_a_batch_gives_a_list_for_each_field(server):
    reply = translate(
        server,
        ["You can change the name of the window.", "", "😀"],
        source="auto",
        alternatives=2,
        api_key="",
    )
    assert reply["translatedText"][1:] == ["", "😀"]
    assert [each["language"] for each in reply["detectedLanguage"]] == ["en"] * 3
    assert 0 < len(reply["alternatives"][0]) <= 2
    assert reply["translatedText"][0] not in reply["alternatives"][0]
    assert translate(server, "Open the file.", alternatives=-1).keys() == {"translatedText"}


def test_parameters_come_in_any_form(server):
    fields = {"q": "ファイル", "source": "ja", "target": "en"}
    unescaped = "&".join(f"{name}={value}" for name, value in fields.items()).encode()
    ways = [
        {"params": fields},
        {"data": fields},
        {"content": unescaped},
        {"data": fields, "files": {"x": b""}},
    ]
    for way in ways:
        assert "file" in server.post("/translate", **way).json()["translatedText"].lower()
    assert server.post("/languages").json() == server.get("/languages").json()
    assert ".po" in server.get("/frontend/settings").json()["supportedFilesFormat"]


def test_html_keeps_its_tags_and_entities(server):
    reply = translate(server, "<p>Open the <b>file</b> <code>a&lt;b</code>.</p>", format="html")
    assert re.search("<b>[^<]+</b>", reply["translatedText"])
    assert "<code>a&lt;b</code>" in reply["translatedText"]
    assert JAPANESE.search(reply["translatedText"])


def test_weblate_tokens_come_back_and_pairs_enclose_their_words(server):
    texts = ["Delete [X7X]?", "Click [X6X]Save[X13X] to keep [X30X] files & folders.\nTry again."]
    alone, paired = translate(server, texts)["translatedText"]
    assert alone.count("[X7X]") == 1
    assert re.search(r"\[X6X\][ぁ-鿿]+\[X13X\]", paired)
    assert (paired.count("[X"), paired.count("\n"), paired.count("&amp;")) == (3, 1, 0)
    link = translate(server, "Open `the manual [X17X]`_ now.")["translatedText"]
    assert re.search(r"`[ぁ-鿿]+ \[X17X\]`_", link)
    back = translate(server, "[X0X]保存[X5X]をクリックします。", source="ja", target="en")
    assert re.search(r"\[X0X\][A-Za-z ]+\[X5X\]", back["translatedText"])


def test_an_unsupported_pair_is_echoed_only_on_request(server, guarded):
    probe = {"q": ["test"], "source": "en", "target": "de", "api_key": "reader-secret"}
    assert server.post("/translate", json=probe).status_code == 400
    assert guarded.post("/translate", json=probe).json() == {"translatedText": ["test"]}


@pytest.mark.parametrize(
    ("q", "s", "source", "target"),
    [
        ("Flush the spool.", "スプールを空にしてね。", "en", "ja"),
        ("下書き", "Scribble", "ja", "en"),
    ],
)
def test_a_suggestion_is_used_at_once(server, q, s, source, target):
    reply = server.post("/suggest", data={"q": q, "s": s, "source": source, "target": target})
    assert reply.json() == {"success": True}
    assert LibreTranslateAPI(server.url).translate(q, source, target) == s


def test_a_file_comes_back_as_an_attachment(server):
    file = {"file": ("../../説明 書.md", "# Options\n\nRun `ls` first.\n".encode("utf-16"))}
    reply = server.post("/translate_file", data={"source": "auto", "target": "ja"}, files=file)
    download = server.get(reply.json()["translatedFileUrl"])
    assert download.text.startswith("# ") and "`ls`" in download.text
    assert JAPANESE.search(download.text)
    assert re.fullmatch(r"attachment; [^/]*\.ja\.md", download.headers["content-disposition"])


@pytest.mark.parametrize(
    "wrong",
    [{"q": ""}, {"q": []}, {"q": None}, {"q": [1]}, {"target": None}, {"source": "xx"},
     {"format": "pdf"}, {"alternatives": "many"}, {"q": "a\0b"}],
)  # fmt: skip
def test_bad_parameters_get_400(running, wrong):
    reply = running.post("/translate", json={"q": "File", "source": "en", "target": "ja", **wrong})
    assert (reply.status_code, type(reply.json()["error"])) == (400, str)
