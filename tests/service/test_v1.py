import asyncio
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import httpx
import psutil
import pytest

from shalt import ShaltError
from shalt.documents import Settings
from shalt.service.batching import Batcher, Order

CURATOR = {"Authorization": "Bearer curator-secret"}
AMBIGUOUS = "Delete the snapshots from the server."


def translate(server, text, **more):
    reply = server.post("/v1/translate", json={"text": text, "to": "ja", **more}, headers=CURATOR)
    assert reply.status_code == 200, reply.text
    return reply.json()["translations"]


def teach(server, english, japanese):
    pairs = [{"english": english, "japanese": japanese}]
    assert server.post("/v1/cases", json={"pairs": pairs}, headers=CURATOR).json() == {"added": 1}


def explained(server, word):
    explanation = server.post("/v1/explain", json={"text": AMBIGUOUS, "to": "ja"}).json()
    return next(each for each in explanation["units"][0]["words"] if each["text"] == word)


def test_a_batch_with_style_and_glossary_is_the_librarys(server, translator):
    texts, style = ["The server stores the bucket.", "Open it."], {"register": "plain"}
    found = translate(
        server, texts, style=style, glossary=[{"english": "bucket", "japanese": "保管庫"}]
    )
    wanted = translator.translate_many(texts, "ja", style=style, glossary={"bucket": "保管庫"})
    for name in ("text", "confidence", "alternatives", "warnings"):
        assert [each[name] for each in found] == [getattr(each, name) for each in wanted]


def test_cases_are_learned_listed_and_forgotten(server):
    teach(server, "Flush the spool.", "スプールを空にしてね。")
    assert translate(server, "Flush the spool.")[0]["text"] == "スプールを空にしてね。"
    [case] = server.get("/v1/cases", params={"containing": "SPOOL"}).json()["cases"]
    assert [server.delete(f"/v1/cases/{case['id']}").status_code for _ in range(2)] == [204, 404]
    assert not translate(server, "Flush the spool.")[0]["from_memory"]


def test_terms_are_added_listed_and_removed(server):
    terms = {"terms": [{"english": "bucket", "japanese": "保管庫"}]}
    assert server.post("/v1/glossary", json=terms).json() == {"added": 1}
    assert server.get("/v1/glossary").json() == terms
    assert "保管庫" in translate(server, "Empty the buckets.")[0]["text"]
    assert server.delete("/v1/glossary?word=bucket").status_code == 204
    assert "保管庫" not in translate(server, "Empty the buckets.")[0]["text"]


@pytest.mark.parametrize(
    ("word", "kind", "options", "name"),
    [("server", "head", "attachments", "head"), ("Delete", "sense", "senses", "expression")],
)
def test_a_reviewers_choice_wins(server, word, kind, options, name):
    lost = next(
        o
        for o in explained(server, word)[options]
        if not o["chosen"] and not o.get("covers", [])[1:]
    )
    asked = {"text": AMBIGUOUS, "to": "ja", "word": word, kind: lost[name]}
    assert server.post(f"/v1/review/{kind}", json=asked).status_code == 200
    assert [o[name] for o in explained(server, word)[options] if o["chosen"]] == [lost[name]]


def test_knowledge_is_looked_up(server):
    found = server.get("/v1/knowledge?q=file&limit=3").json()["concepts"]
    assert len(found) == 3 and found[0] == server.get("/v1/knowledge/concept?name=*file").json()
    assert found[0]["place"].startswith("kb/")
    below = server.get("/v1/knowledge/classes", params={"under": found[0]["is_a"][0]}).json()
    assert "*file" in [each["name"] for each in below["classes"]]
    assert server.get("/v1/knowledge/concept?name=*qqq").status_code == 404


def test_a_file_is_translated_with_a_summary(server):
    teach(server, "Flush the spool.", "スプールを空にしてね。")
    file = {"file": ("en.json", b'{"a": "Flush the spool.", "b": "Open the file."}')}
    done = server.post("/v1/files", data={"to": "ja", "min_confidence": 1}, files=file).json()
    assert (done["segments"], done["memory_matches"], done["withheld"]) == (2, 1, 1)
    assert server.get(done["url"]).json()["a"] == "スプールを空にしてね。"
    refused = server.post("/v1/files", data={"to": "ja"}, files={"file": ("a.exe", b"x")})
    assert refused.status_code == 400 and ".po" in refused.json()["error"]


def test_the_command_writes_the_same_drawing(server, shalt, tmp_path):
    text = 'Copy <script>alert(1)</script> & "x\x01" to the folder (if it exists).'
    assert shalt("explain", text, "--to", "ja", "--svg", "a.svg").returncode == 0
    served = server.post("/v1/explain", json={"text": text, "to": "ja", "svg": True}).json()["svg"]
    assert (tmp_path / "a.svg").read_text(encoding="utf-8").strip() == served
    drawing = ElementTree.fromstring(served)
    assert not drawing.findall(".//{*}script") and "<script>" in "".join(drawing.itertext())
    assert {"word", "arc", "concept", "slot", "target"} <= {e.get("class") for e in drawing.iter()}


def test_every_worker_uses_a_correction(guarded):
    clients = {}
    for _ in range(2000):
        client = httpx.Client(base_url=guarded.url, timeout=120, trust_env=False, verify=False)
        port = client.get("/health").extensions["network_stream"].get_extra_info("client_addr")[1]
        workers = psutil.Process(guarded.pid).children()
        [worker] = [w for w in workers if any(c.raddr[1:] == (port,) for c in w.net_connections())]
        if clients.setdefault(worker, client) is not client:
            client.close()
        if len(clients) == 2:
            break
    first, second = clients.values()
    for teacher, japanese in ((first, "スプールを空にしてね。"), (second, "スプールを流してね。")):
        teach(teacher, "Flush the spool.", japanese)
        assert [translate(c, "Flush the spool.")[0]["text"] for c in (first, second)] == [
            japanese
        ] * 2


@pytest.mark.parametrize("db", ["postgresql"], indirect=True)
def test_two_servers_share_a_database(db, serve, tmp_path_factory):
    folders = [tmp_path_factory.mktemp("shared") for _ in range(2)]
    with serve(folders[0], db=db) as first, serve(folders[1], db=db) as second:
        assert not translate(second, "Flush the spool.")[0]["from_memory"]
        teach(first, "Flush the spool.", "スプールを空にしてね。")
        done = second.post(
            "/v1/files", data={"to": "ja"}, files={"file": ("a.txt", b"Flush the spool.")}
        )
        download = first.get(done.json()["url"].removeprefix(second.url))
        assert download.content.decode() == "スプールを空にしてね。"
        assert first.get("/v2/glossaries/%00").status_code == 404


@pytest.mark.parametrize("format", ["tmx", "tbx", "xliff", "po", "csv", "tsv", "xlsx"])
def test_a_glossary_is_exported_and_imported(server, format):
    server.terms(toner="粉墨", tray="受皿")
    data = server.get("/v1/glossary/export", params={"format": format}).content
    server.patch("/v1/glossary", json={"remove": [{"english": "tray", "japanese": "受皿"}]})
    done = server.post("/v1/glossary/import", files={"file": (f"a.{format}", data)}).json()
    assert (done["added"], done["terms"]) == (1, [{"english": "tray", "japanese": "受皿"}])


def test_a_case_is_imported_edited_forgotten_and_restored(server):
    rows = "Flush the spool.\tスプールを流す。\nOpen %s\t%d を開く\n".encode("cp932")
    done = server.post("/v1/memory/import", files={"file": ("a.tsv", rows)}).json()
    assert done["added"] == 1 and "a.tsv:2" in done["skipped"][0]
    pair = {"english": "Flush the spool.", "japanese": "スプールを空に。"}
    assert server.put(f"/v1/cases/{done['ids'][0]}", json=pair).json() == {"added": 1}
    page = server.get("/v1/cases?offset=0").json()
    assert (page["total"], page["cases"][0]["origins"]) == (1, ["a.tsv"])
    server.post("/v1/forget", json={"ids": [page["cases"][0]["id"]]})
    assert server.taught() == []
    server.post("/v1/restore", json={"cases": page["cases"]})
    assert server.get("/v1/memory/export?format=tsv").text.endswith("スプールを空に。\n")


def test_requests_that_wait_together_get_their_own_answers(translator):
    calls = []

    class Counting:
        def translate_many(self, texts, *arguments, **options):
            calls.append(len(texts))
            return translator.translate_many(texts, *arguments, **options)

    async def all_at_once(orders):
        batcher = Batcher(Counting())
        return await asyncio.gather(*map(batcher.translate, orders), return_exceptions=True)

    texts = ["Open the file.", "Close it.", "Delete %s."]
    orders = [Order([text], Settings("ja")) for text in texts]
    plain = Order(texts[:1], Settings("ja", style={"register": "plain"}))
    with ThreadPoolExecutor(1) as thread:  # Playwright may have a loop running in this one.
        *done, other = thread.submit(asyncio.run, all_at_once([*orders, plain])).result()
        assert calls == [3, 1] and done == [[translator.translate(text, "ja")] for text in texts]
        assert other != done[0]
        faulty = Order([b"bytes"], Settings("ja"))
        good, bad = thread.submit(asyncio.run, all_at_once([orders[0], faulty])).result()
    assert good == done[0] and isinstance(bad, ShaltError)


def test_generated_requests_get_what_the_specification_says(serve, tmp_path):
    # A request can fit the schema and still be wrong, as a word that is not in its text is.
    options = """--max-examples 3 --phases fuzzing --generation-deterministic
    --exclude-checks positive_data_acceptance"""
    with serve(tmp_path) as server:
        command = [sys.executable, "-m", "schemathesis.cli", "run", f"{server.url}/openapi.json"]
        done = subprocess.run(
            [*command, *options.split()], capture_output=True, text=True, cwd=tmp_path
        )
    assert done.returncode == 0 and "Tested: " in done.stdout, done.stdout + done.stderr


def test_a_graph_is_analysed_generated_and_refused(server, translator):
    (graph,) = server.post("/v1/analyse", json={"text": "Open the log."}).json()["graphs"]
    said = server.post("/v1/generate", json={"graph": [graph, "(*file)"], "to": "ja"}).json()
    texts = [each["text"] for each in said["translations"]]
    assert texts == [translator.translate("Open the log.", "ja").text, "ファイル"]
    refused = server.post("/v1/generate", json={"graph": "(*fille)", "to": "ja"})
    assert refused.status_code == 400
    assert refused.json()["error"].startswith("graph 1:1:1: unknown concept *fille")


def test_pairs_are_checked_for_the_kinds_asked(server):
    pairs = [{"source": "Do not wait 30 seconds.", "target": "3 秒待ちます。"}]
    (found,) = server.post("/v1/check", json={"pairs": pairs, "kinds": ["number"]}).json()[
        "findings"
    ]
    assert [(each["kind"], each["source_words"]) for each in found] == [("number", "30")]
