import json
import re
import socket
import time
import urllib.error
from concurrent.futures import ThreadPoolExecutor, as_completed

import deepl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from libretranslatepy import LibreTranslateAPI

READER = {"Authorization": "Bearer reader-secret"}
LIBRE = {"q": "File", "s": "ファイル", "source": "en", "target": "ja"}


def test_each_protocol_refuses_keys_in_its_own_way(guarded):
    assert guarded.post("/translate", data=LIBRE).status_code == 400
    assert guarded.post("/translate?api_key=wrong-secret", data=LIBRE).status_code == 403
    assert LibreTranslateAPI(guarded.url, "reader-secret").translate("File", "en", "ja") != "File"
    with pytest.raises(deepl.AuthorizationException):
        deepl.DeepLClient("wrong-secret", server_url=guarded.url).get_usage()
    assert guarded.get("/v3/glossaries").status_code == 403
    for path in ("/", "/health", "/languages", "/openapi.json", "/frontend/settings"):
        assert guarded.get(path).status_code == 200
    assert "secret" not in guarded.log.read_text()


def test_all_of_v1_needs_a_key_and_all_that_writes_a_curating_one(guarded):
    names = "translate", "explain", "files", "review", "analyse", "generate", "check"
    reading = {f"/v1/{name}" for name in names}
    paths = guarded.get("/openapi.json").json()["paths"]
    routes = [(method, path) for path in paths if path != "/health" for method in paths[path]]
    for method, path in routes:
        assert guarded.request(method, path, json={}).status_code == 401
        status = guarded.request(method, path, json={}, headers=READER).status_code
        assert (status == 403) == (method != "get" and path not in reading), (method, path)
    writing = [
        "POST /suggest",
        "POST /v2/glossaries",
        "DELETE /v2/glossaries/a",
        "PATCH /v3/glossaries/a",
    ]
    for route in writing:
        assert guarded.request(*route.split(), json=LIBRE, headers=READER).status_code == 403


@pytest.mark.parametrize(
    ("flags", "message"),
    [(["--host", "0.0.0.0"], "--allow-anonymous"), (["--api-key", ""], "not empty"),
     (["--style", "tone=kind"], "unknown style"), (["--allow-origin", "a"], "not an origin")],
)  # fmt: skip
def test_a_wrong_start_is_refused(running, shalt, flags, message):
    # The port is taken, so nothing could listen even if the check failed.
    done = shalt("serve", "--port", running.url.rpartition(":")[2], *flags)
    assert done.returncode == 1 and message in done.stderr


@pytest.mark.parametrize(
    "headers",
    [{"Origin": "https://other.example"}, {"Origin": "null"}, {"Origin": "http://127.0.0.1:1"},
     {"Host": "other.example"}, {"Host": "localhost.other.example"},
     {"Host": "other.example", "Origin": "http://other.example"},
     {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "script"}],
)  # fmt: skip
def test_another_site_can_neither_read_nor_write(server, headers):
    assert server.get("/v1/cases", headers=headers).status_code == 403
    assert server.post("/suggest", data=LIBRE, headers=headers).status_code == 403
    assert server.get("/v1/cases", headers={"Origin": server.url}).json() == {"cases": []}


def test_every_route_minds_the_origin_and_every_upload_the_limit(running):
    foreign, large = {"Origin": "https://other.example"}, {"file": ("a.po", bytes(5_000_001))}
    for path, methods in running.get("/openapi.json").json()["paths"].items():
        for method, operation in methods.items():
            assert running.request(method, path, headers=foreign).status_code == 403
            if "multipart/form-data" in operation.get("requestBody", {}).get("content", {}):
                assert running.request(method, path, files=large).status_code == 413


def test_hosts_and_origins_can_be_allowed(guarded):
    assert guarded.get("/health", headers={"Host": "shalt.example:8443"}).status_code == 200
    for origin, allowed in (("https://tool.example", True), ("https://other.example", False)):
        asking = {"Origin": origin, "Access-Control-Request-Method": "POST"}
        reply = guarded.options("/translate", headers=asking)
        assert (reply.headers.get("access-control-allow-origin") == origin) == allowed


def test_downloads_are_unguessable_and_expire(guarded):
    def upload():
        file = {"file": ("a.txt", b"Open the file.")}
        return guarded.post("/v1/files", data={"to": "ja"}, files=file, headers=READER).json()[
            "url"
        ]

    first, second = upload(), upload()
    assert guarded.get(second).status_code == 200
    assert first != second and re.search("[0-9a-f]{48}", second)
    later = re.sub(r"/\d+-", "/9999999999-", second)
    for url in (
        later,
        "/download_file/..%2Fa.db",
        "/download_file/a.txt",
        "/workbench/..%2Fapp.py",
    ):
        assert guarded.get(url).status_code == 404
    time.sleep(2)
    assert guarded.get(second).status_code == 404


@pytest.mark.parametrize(
    ("header", "start"),
    [
        ("Content-Length: 9000000", b""),
        ("Transfer-Encoding: chunked", b"900000\r\n" + b"a" * 5_000_001),
    ],
    ids=["declared", "chunked"],
)
def test_a_large_body_is_refused_before_its_end(running, header, start):
    with socket.create_connection((running.base_url.host, running.base_url.port), 30) as connection:
        head = f"POST /translate HTTP/1.1\r\nHost: localhost\r\n{header}\r\n\r\n"
        connection.sendall(head.encode() + start)
        assert connection.recv(100).startswith(b"HTTP/1.1 413")


def test_a_client_that_writes_all_first_sees_the_413_too(running):
    with pytest.raises(urllib.error.HTTPError, match="413"):
        LibreTranslateAPI(running.url).translate("a" * 20_000_000, "en", "ja")


def test_long_jobs_overload_their_lane_but_not_health_or_a_sentence(guarded):
    def translate(texts):
        return guarded.post("/v1/translate", json={"text": texts, "to": "ja"}, headers=READER)

    texts = [f"Copy {number} files from the old server to the new folder." for number in range(250)]
    with ThreadPoolExecutor(3) as pool:
        jobs = [pool.submit(translate, texts) for _ in range(3)]
        refused = next(as_completed(jobs)).result()
        assert (refused.status_code, refused.headers["retry-after"]) == (429, "1")
        assert guarded.get("/health").json() == {"status": "ok"}
        assert translate("File").status_code == 200
        assert not all(job.done() for job in jobs)
    assert {job.result().status_code for job in jobs} == {200, 429}


ROUTES = {
    "/translate": {**LIBRE, "format": "html", "alternatives": 1},
    "/detect": {"q": "File"},
    "/translate_file": {**LIBRE, "file": "a"},
    "/v2/translate": {"text": ["a"], "source_lang": "EN", "target_lang": "JA", "formality": "less",
                      "tag_handling": "xml", "ignore_tags": ["x"], "glossary_id": ""},
    "/v2/languages": {"type": "target"},
    "/v3/glossaries/none": {},
}  # fmt: skip
PIECES = [
    "<x>",
    "</x>",
    '<x id="1"></x>',
    "[X1X]",
    "Save",
    "保存",
    "&",
    "\n",
    " ",
    "\ud800",
    "\0",
    "<shalt-0>",
]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=6).map("".join)
VALUES = TEXTS | st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | TEXTS, st.lists
)


@settings(max_examples=150)
@given(st.sampled_from(list(ROUTES)), st.data())
def test_odd_values_never_fail_the_other_protocols(running, path, data):
    changes = data.draw(
        st.dictionaries(st.sampled_from([*ROUTES[path], "q", "text"]), VALUES, max_size=2)
    )
    body = json.dumps(ROUTES[path] | changes)
    reply = running.post(path, content=body, headers={"Content-Type": "application/json"})
    assert reply.status_code < 500
    assert reply.is_success or list(reply.json()) == ["message" if path[1] == "v" else "error"]


@pytest.mark.parametrize("path", ["/translate", "/v1/translate", "/v1/files", "/v2/translate"])
def test_malformed_bodies_get_400(running, path):
    kinds = ["application/json", "application/x-www-form-urlencoded", "multipart/form-data",
             "multipart/form-data; boundary=a"]  # fmt: skip
    for body in (
        b"",
        b"[]",
        b"{",
        b"\xff\xfe\xfd",
        b"[" * 50_000,
        b"--a\r\nb\r\n\r\n",
        b"9" * 5000,
    ):
        for kind in kinds:
            reply = running.post(path, content=body, headers={"Content-Type": kind})
            assert reply.status_code == 400, (kind, body[:9])
