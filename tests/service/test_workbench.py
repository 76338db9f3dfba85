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
    page, faults = browser.new_context().new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda line: "Security Policy" in line.text and faults.append(line.text))
    page.on("request", lambda asked: "//127.0.0.1:" in asked.url or faults.append(asked.url))
    yield page
    page.context.close()
    assert faults == []


def open_file(page, server, name, data):
    page.goto(f"{server.url}/#editor")
    data = data if isinstance(data, bytes) else data.encode()
    page.set_input_files("#file", {"name": name, "mimeType": "text/plain", "buffer": data})


def cell(page, number):
    return page.get_by_label(f"Translation of row {number}", exact=True)


def go(page, view):
    page.locator("nav").get_by_role("link", name=view).click()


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
    page.get_by_role("button", name="Correct").last.click()
    page.get_by_label("Your translation").fill("書きかけ")
    page.get_by_role("button", name="Use").first.click()
    expect(page.locator("#notice")).to_contain_text("Learned your choice")
    go(page, "Memory")
    go(page, "Translate")
    expect(page.get_by_label("Your translation")).to_have_value("書きかけ")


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
    go(page, "Memory")
    expect(page.locator("#cases")).to_contain_text(source)
    assert page.locator("main img, .segment b, #cases b").count() == 0
    page.get_by_role("button", name="Forget").click()
    expect(page.locator("#cases")).to_have_text("No cases here.")


def test_a_file_is_post_edited_from_the_keyboard(page, server):
    sources = ["Open the zorbix in %s.", "Close the zorbix.", "Delete the zorbix."]
    open_file(page, server, "a.pot", "".join(f'msgid "{each}"\nmsgstr ""\n\n' for each in sources))
    cell(page, 1).fill("のゾルビクスを開きます。")
    page.keyboard.press("Control+Enter")
    expect(page.locator("#row-actions .fault")).to_contain_text("%s is missing")
    page.keyboard.press("Home")
    # As Caps Lock or an input method reports it: the key's place is all that is left of it.
    cell(page, 1).dispatch_event("keydown", {"code": "Digit1", "key": "Process", "altKey": True})
    page.keyboard.press("Control+Enter")
    expect(cell(page, 2)).to_be_focused()
    expect(cell(page, 3)).to_contain_text("ゾルビクス")
    expect(page.locator("#row-details")).to_contain_text("Findings")
    page.keyboard.press("Alt+Shift+W")
    expect(page.locator("#why-dialog .drawing")).to_contain_text("zorbix")
    page.keyboard.press("Escape")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    text = download.value.path().read_text("utf-8")
    assert '"%sのゾルビクスを開きます。"' in text and text.count("#, fuzzy") == 2
    assert server.taught() == [(sources[0], "%sのゾルビクスを開きます。")]


def test_findings_stand_in_their_rows_and_reasons_open_from_any_row(page, server):
    open_file(page, server, "a.json", '["Do not open the tray.", "Close the <b>{0}</b> tray."]')
    cell(page, 1).fill("受皿を開きます。")
    page.keyboard.press("Control+Enter")
    expect(page.locator(".row").first.locator(".finding")).to_contain_text(["a negation is lost"])
    page.get_by_role("button", name="Reasons").click()
    page.locator("#why-dialog .word", has_text="tray").click()
    expect(page.locator("#why-dialog .reasons h2")).to_contain_text("tray")
    page.keyboard.press("Escape")
    page.select_option("#state-filter", "approved")
    page.get_by_role("button", name="Reasons").click()
    expect(page.locator("#why-dialog .drawing")).to_contain_text("open")
    page.keyboard.press("Escape")
    page.select_option("#state-filter", "findings")
    expect(page.locator(".row .source").first).to_have_text("Do not open the tray.")


def test_typed_text_outlives_a_failure_a_reload_and_a_second_tab(page, server):
    open_file(page, server, "a.json", '["Open the tray.", "Close the tray."]')
    page.route("**/rows/0", lambda route: route.abort())
    cell(page, 1).fill("開けて <i>")
    go(page, "Memory")
    go(page, "Editor")
    expect(page.locator(".row .fault")).to_contain_text("Not saved")
    page.reload()
    expect(cell(page, 1)).to_have_text("開けて <i>")
    [file] = server.get("/v1/editor/files").json()["files"]
    server.put(f"/v1/editor/files/{file['id']}/rows/0", json={"target": "他の訳"})
    page.unroute("**/rows/0")
    page.keyboard.press("Control+Enter")
    expect(page.locator("#row-details .overruled")).to_contain_text("他の訳")
    page.get_by_role("button", name="Keep mine").click()
    expect(page.locator(".row .fault")).to_have_count(0)
    other = page.context.browser.new_page()
    other.goto(page.url)
    expect(cell(other, 1)).to_have_text("開けて <i>")
    other.close()


def test_a_stale_draft_is_refreshed_and_an_overruled_one_offers_the_term(page, server):
    page.goto(server.url)
    page.fill("#source", "Open the tray.\nファイルを開きます。")
    expect(page.locator(".segment .direction")).to_have_text(["en → ja", "ja → en"])
    page.get_by_role("button", name="Correct").first.click()
    server.terms(tray="受皿")
    page.keyboard.press("Enter")
    expect(page.locator(".segment .translation").first).to_contain_text("受皿")
    assert server.taught() == []
    page.get_by_role("button", name="Correct").first.click()
    page.get_by_label("Your translation").fill("お盆を開きます。")
    page.get_by_role("button", name="Correct").last.click()
    page.select_option("#register", "polite")
    page.reload()
    expect(page.locator("#register")).to_have_value("polite")
    page.get_by_role("button", name="Teach").click()
    page.get_by_label("The term for tray").fill("お盆")
    page.keyboard.press("Enter")
    expect(page.locator(".segment .translation").first).to_have_text("お盆を開きます。")
    page.route("**/v1/translate", lambda route: route.abort())
    page.fill("#source", "Close it.")
    expect(page.locator("#segments")).to_have_class(re.compile("stale"))
    expect(page.locator("#copy")).to_be_disabled()


def test_the_server_decides_the_direction_and_faults_stand_beside_controls(page, server, tmp_path):
    open_file(page, server, "a.txt", b"")
    expect(page.locator("#file-form .fault")).to_have_text("a.txt: the file is empty.")
    keys = '{"a.very.long.english.key.for.the.dialog.title": "ファイルを保存してから閉じます。"}'
    open_file(page, server, "a.json", keys.encode("cp932"))
    expect(page.locator("#file-direction")).to_have_text("日本語 → English")
    server.delete(f"/v1/editor/files/{page.url.rpartition('/')[2]}")
    page.get_by_role("button", name="Download").click()
    expect(page.locator("#sheet-bar > .fault")).to_contain_text("no longer in the editor")
    page.get_by_role("link", name="Files").click()
    (changed := tmp_path / "b.txt").write_text("Open it.")
    page.evaluate("() => { window.opened = file.onchange; file.onchange = null }")
    page.set_input_files("#file", changed)
    changed.unlink()
    page.evaluate("window.opened()")
    expect(page.locator("#file-form .fault")).to_contain_text("may have changed on the disk")
    page.fill("#pasted", "Open the file.\nファイルを開きます。")
    page.keyboard.press("Control+Enter")
    expect(page.locator("#file-direction")).to_have_text("Both directions")
    expect(cell(page, 2)).to_contain_text("file")
    go(page, "Translate")
    page.fill("#source", "0" * 5001)
    expect(page.locator("#translate-analysis")).to_contain_text("limit of 5,000 characters")


def test_a_long_file_has_few_rows_in_the_page_and_all_within_reach(page, server):
    entries = (f'msgid "Item {n}"\nmsgstr "その項目 {n}"\n\n' for n in range(5000))
    open_file(page, server, "a.po", "".join(entries) + 'msgid "Café"\nmsgstr ""\n')
    expect(page.locator("#tally")).to_contain_text("of 5,001 rows")
    page.locator("#grid").evaluate("grid => grid.scrollTo(0, grid.scrollHeight)")
    expect(cell(page, 5001)).to_be_attached()
    assert page.locator(".row").count() < 200
    page.select_option("#row-order", "confidence")
    page.select_option("#state-filter", "approved")
    page.fill("#row-search", "その項目 ４９９")
    expect(page.locator(".row")).to_have_count(11)
    page.fill("#row-search", "cafe")
    page.select_option("#state-filter", "open")
    expect(page.locator(".row .source")).to_have_text(["Café"])


def test_the_memory_is_paged_searched_edited_and_undone_on_a_phone(page, server):
    server.terms(**{f"term {n}": f"用語 {n}" for n in range(210)}, Émile="ＰＤＦカフェ")
    pairs = [{"english": f"Open tray {n}.", "japanese": f"受皿 {n} を開く。"} for n in range(2)]
    server.post("/v1/cases", json={"pairs": pairs})
    word = {"text": AMBIGUOUS, "to": "ja", "word": "server", "head": "snapshots"}
    assert server.post("/v1/review/head", json=word).is_success
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto(f"{server.url}/#memory")
    expect(page.locator("#cases")).to_contain_text("“server” belongs to “snapshots”")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    expect(page.locator("nav").get_by_role("link", name="Memory")).to_be_in_viewport(ratio=1)
    page.get_by_role("button", name="Forget").first.dblclick(delay=150)
    expect(page.locator("#cases tr")).to_have_count(2)
    page.get_by_role("button", name="Undo").click()
    expect(page.locator("#cases tr")).to_have_count(3)
    page.get_by_role("button", name="Next").click()
    expect(page.locator("#glossary .pages")).to_contain_text("51–100 of 211")
    page.get_by_label("Search the glossary").fill("pdfｶﾌｪ")
    expect(page.locator("#terms tr")).to_have_count(1)
    page.locator("#terms").get_by_role("button", name="Edit").click()
    page.get_by_label("Edit the English").fill("Emil")
    page.keyboard.press("Enter")
    expect(page.locator("#terms td").first).to_have_text("Emil")
    page.get_by_role("button", name="Undo").click()
    expect(page.locator("#terms td").first).to_have_text("Émile")


def test_a_memory_is_imported_paged_exported_and_taken_back(page, server):
    rows = "".join(f"Tray {n}\t受皿 {n}\n" for n in range(51)) + "Open %s\t%d を開く\n"
    page.goto(f"{server.url}/#memory")
    file = {"name": "a.tsv", "mimeType": "text/plain", "buffer": rows.encode("cp932")}
    page.get_by_label("Import into the memory").set_input_files(file)
    expect(page.locator("#memory .fault")).to_contain_text("a.tsv:52")
    page.locator("#memory").get_by_role("button", name="Next").click()
    expect(page.locator("#memory .pages")).to_contain_text("51–51 of 51")
    with page.expect_download() as download:
        page.locator("#memory").get_by_role("button", name="Export").click()
    assert download.value.path().read_text("utf-8").count("受皿") == 51
    page.get_by_role("button", name="Undo").click()
    expect(page.locator("#cases")).to_have_text("No cases here.")


def test_with_a_key_a_term_is_added_edited_and_removed(page, guarded):
    page.goto(f"{guarded.url}/#knowledge")
    for key, fault in (("かぎ", "only ASCII"), ("wrong", "does not accept")):
        page.locator("#key").fill(key)
        page.keyboard.press("Enter")
        expect(page.locator("#key-dialog .fault")).to_contain_text(fault)
    page.locator("#key").fill("ｃｕｒａｔｏｒ－ｓｅｃｒｅｔ")
    page.keyboard.press("Enter")
    page.fill("#concept-search", "file")
    page.locator("#found-pages").get_by_role("button", name="Next").click()
    expect(page.locator("#found-pages")).to_contain_text(re.compile(r"51–\d+ of \d"))
    page.fill("#concept-search", "")
    page.locator("#hierarchy .name[data-name='*object']").click()
    expect(page.get_by_label("Is a kind of")).to_have_value("*object")
    page.fill("#entry-form [name=english]", "printer")
    for japanese in ("印刷装値", "印刷装置"):
        page.fill("#entry-form [name=japanese]", japanese)
        page.keyboard.press("Enter")
        expect(page.locator("#hierarchy [aria-current]")).to_contain_text(japanese)
        page.locator("#additions").get_by_role("button", name="Edit").click()
    page.locator("#additions").get_by_role("button", name="Remove").click()
    expect(page.locator("#additions")).to_be_hidden()


def test_a_page_of_another_origin_changes_nothing(browser, server, guarded):
    page = browser.new_page(bypass_csp=True)
    page.goto(f"{guarded.url}/health")
    send = "([url, body]) => fetch(url, {method: 'POST', mode: 'no-cors', body}).then(() => 1)"
    with page.expect_response(f"{server.url}/suggest") as answered:
        page.evaluate(send, [f"{server.url}/suggest", "q=Open+it.&s=x&source=en&target=ja"])
    assert answered.value.status == 403
    assert server.get("/v1/cases").json() == {"cases": []}
