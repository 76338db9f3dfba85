import re
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

FLAGS = """--disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync"""
AMBIGUOUS = "Delete the snapshots from the server."

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    path = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if not path:
        pytest.skip("no browser: install chromium, or put it on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=FLAGS.split())


@pytest.fixture
def page(browser):
    """It must raise no error, break no policy, and ask no other site for anything."""
    page, faults = browser.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda line: "Security Policy" in line.text and faults.append(line.text))
    page.on("request", lambda asked: "//127.0.0.1:" in asked.url or faults.append(asked.url))
    yield page
    page.close()
    assert faults == []


def press(page, key):
    expect(page.locator("#session")).to_have_attribute("aria-busy", "false")
    page.keyboard.press(key)


def test_linked_words_light_up_and_a_click_shows_the_reasons(page, server):
    server.post("/v1/glossary", json={"terms": [{"english": "snapshot", "japanese": "断面"}]})
    page.goto(server.url)
    page.fill("#source", f"Open it.\n😀 {AMBIGUOUS}")
    page.locator(".segment .source").nth(1).click()
    page.locator(".word", has_text="snapshots").hover()
    expect(page.locator(".segment .lit")).to_have_text(["snapshots", "断面"])
    expect(page.locator(".concept.lit")).to_contain_text("断面")
    expect(page.locator(".target.lit")).to_have_text("断面")
    page.locator(".segment .translation >> text=断面").click()
    expect(page.locator(".option.chosen").first).to_contain_text("your glossary")
    page.locator(".word", has_text="server").click()
    expect(page.locator(".reasons h2")).to_contain_text("server")
    expect(page.locator(".option.lost").first).to_contain_text("distance")


def test_a_correction_is_learned_as_text_and_forgotten(page, server):
    source, taught = (
        "Show <img src=x onerror=alert(1)> <b>now</b>.",
        "<b>今</b> <img src=x onerror=alert(1)> を表示。",
    )
    page.goto(server.url)
    page.fill("#source", source)
    page.get_by_role("button", name="Correct").click()
    page.get_by_label("Your translation").fill(taught)
    page.keyboard.press("Enter")
    expect(page.locator(".segment .translation")).to_have_text(taught)
    expect(page.locator(".drawing")).to_contain_text("FROM YOUR MEMORY")
    page.get_by_role("link", name="Memory").click()
    expect(page.locator("#cases")).to_contain_text(source)
    assert page.locator("main img, .segment b, #cases b").count() == 0
    page.get_by_role("button", name="Forget").click()
    expect(page.locator("#cases")).to_have_text("No cases here.")


def test_a_session_from_the_keyboard_improves_the_next_sentence(page, server):
    page.goto(f"{server.url}/#review")
    taught = {
        "Open the zorbix.": "ゾルビクスを開きます。",
        "Close the zorbix.": "ゾルビクスを閉じます。",
        "Delete the zorbix.": "ゾルビクスを削除します。",
    }
    page.fill("#review-texts", "\n".join(taught))
    page.keyboard.press("Control+Enter")
    press(page, "e")
    page.keyboard.insert_text(taught[page.inner_text("#current .source")])
    page.keyboard.press("Enter")
    expect(page.locator("#position")).to_have_text("2 of 3")
    expect(page.locator("#current .translation")).to_contain_text("ゾルビクス")
    expect(page.locator("#current .changed")).to_be_visible()
    press(page, "Enter")
    expect(page.locator("#position")).to_have_text("3 of 3")
    press(page, "s")
    expect(page.locator("#notice")).to_contain_text("1 accepted · 1 corrected · 1 skipped")
    assert len(server.get("/v1/cases").json()["cases"]) == 2


def test_a_head_and_a_sense_are_chosen_from_the_keyboard(page, server):
    page.goto(f"{server.url}/#review")
    page.fill("#review-texts", AMBIGUOUS)
    page.keyboard.press("Control+Enter")
    for _ in range(3):
        press(page, "ArrowRight")
        if page.inner_text(".reasons h2").startswith("server"):
            break
    for number in "12":
        offered = page.locator(".option", has=page.locator("kbd", has_text=number))
        name = offered.locator("b").inner_text()
        press(page, number)
        expect(page.locator(".option.chosen b", has_text=re.compile(f"^{name}$"))).to_be_visible()
    choices = [case["choice"].split()[0] for case in server.get("/v1/cases").json()["cases"]]
    assert choices == ["sense", "head"]


def test_a_file_is_translated_and_downloaded(page, server):
    page.goto(f"{server.url}/#files")
    page.set_input_files("#file", {"name": "a.md", "mimeType": "text/plain", "buffer": b"# File\n"})
    page.get_by_role("button", name="Translate the file").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download a.ja.md").click()
    assert re.fullmatch("# [ぁ-鿿]+\n", download.value.path().read_text(encoding="utf-8"))


def test_with_a_key_a_term_is_added_to_the_hierarchy(page, guarded):
    page.goto(f"{guarded.url}/#knowledge")
    page.locator("#key").fill("curator-secret")
    page.keyboard.press("Enter")
    page.locator("#hierarchy .name[data-name='*object']").click()
    expect(page.get_by_label("Is a kind of")).to_have_value("*object")
    page.fill("#entry-form [name=english]", "quorbit")
    page.fill("#entry-form [name=japanese]", "周回子")
    page.keyboard.press("Enter")
    expect(page.locator("#hierarchy [aria-current]")).to_contain_text("周回子")
    page.get_by_role("link", name="Translate").click()
    page.fill("#source", "Open the quorbits.")
    expect(page.locator(".segment .translation")).to_contain_text("周回子")


def test_a_page_of_another_origin_changes_nothing(browser, server, guarded):
    page = browser.new_page(bypass_csp=True)
    page.goto(f"{guarded.url}/health")
    send = "([url, body]) => fetch(url, {method: 'POST', mode: 'no-cors', body}).then(() => 1)"
    with page.expect_response(f"{server.url}/suggest") as answered:
        page.evaluate(send, [f"{server.url}/suggest", "q=Open+it.&s=x&source=en&target=ja"])
    assert answered.value.status == 403
    assert server.get("/v1/cases").json() == {"cases": []}
