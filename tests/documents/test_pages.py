"""HTML, XML, Markdown and plain text."""

import re
from collections import Counter
from pathlib import Path

import lxml.html
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from shalt import ShaltError
from shalt.documents import Settings, translate_fragment
from shalt.documents.text import unwrapped

JAPANESE = re.compile("[ぁ-鿿]")
TERMS = {"toner": "粉墨", "tray": "受皿"}
# These may leave a phrase that is split apart.
ATOMS = ("code", "img", "br", "kbd")
render = MarkdownIt("commonmark").enable(["table", "strikethrough"]).render


def structure(page):
    """Each element with its targets, and its code or else its ancestors."""
    page = page.replace("strong>", "em>")  # Markdown's *** does not say which is the outer.
    return Counter(
        (
            *(each.tag for each in element.iterancestors() if element.tag not in ATOMS),
            element.tag,
            *(element.get(name) for name in ("href", "src", "style")),
            element.text if element.tag == "code" else None,
        )
        for element in lxml.html.fragment_fromstring(page, create_parent=True).iter()
        if not element.get("id")  # A heading keeps its anchor.
    )


def test_tags_nest_round_the_matching_words(translated):
    page = translated(
        '<p>Open <a href="/k">the <b>toner</b> tray</a> first.</p>', "html", glossary=TERMS
    )
    assert re.fullmatch(r'<p>[^<]*<a href="/k"><b>粉墨</b>[ の]?受皿</a>[^<]+。</p>', page)
    assert page.count("。") == 1


def test_a_wrapped_paragraph_is_one_sentence_and_pre_is_kept(translated):
    line = translated("The server deletes old logs.", "txt")
    page = translated("<p>The server\n\tdeletes old\n\tlogs.</p><pre>a\n\tb</pre>", "html")
    assert page == f"<p>{line}</p><pre>a\n\tb</pre>"


def test_attributes_are_translated_and_protected_text_is_not(translated):
    page = translated(
        '<img alt="Quit" src="x.png"><span translate="no">Save</span> a &lt; b', "html"
    )
    assert page.startswith('<img alt="終了" src="x.png">')
    assert '<span translate="no">Save</span>' in page
    assert "&lt;" in page


def test_translate_no_is_inherited_and_can_be_undone(translated):
    page = '<div translate=no><p>Quit<p translate=yes>{}</div><script>"Quit"</script><p>{}'
    assert translated(page.format("Quit", "Quit"), "html") == page.format("終了", "終了")


@pytest.mark.parametrize("format", ["html", "txt", "md"])
def test_space_and_line_ends_are_kept(translated, format):
    assert (
        translated("  Feed the printer. \r\n\r\n", format) == "  プリンターに給紙してね。 \r\n\r\n"
    )


@pytest.mark.parametrize("format", ["html", "txt", "md"])
def test_placeholders_and_terms(translated, format):
    text = translated("Invite {{user.email}} to [X25X].", format)
    assert "{{user.email}}" in text and "[X25X]" in text and JAPANESE.search(text)
    terms = {"bucket": "保管庫", "Harbor": "Harbor"}
    text = translated("Harbor deletes empty buckets.", format, glossary=terms)
    assert "保管庫" in text and "Harbor" in text


@pytest.mark.parametrize(
    ("format", "source", "expected"),
    [
        ("html", "<em>Feed the printer.</em>", "<em>プリンターに給紙してね。</em>"),
        ("md", "[Feed the printer.](a)", "[プリンターに給紙してね。](a)"),
        ("html", "Press <b>Eject</b> twice.", "<b>取り出し</b>を二度押してね。"),
        ("md", "Restart the _server_ tomorrow.", "明日は*サーバー*を立ち上げ直してね。"),
        ("md", "Run `lint` before every release.", "毎回のリリース前に `lint` を走らせてね。"),
        (
            "html",
            "Run <code>lint</code> before every release.",
            "毎回のリリース前に <code>lint</code> を走らせてね。",
        ),
        ("html", "<a>Quit</a> | <a>Quit</a>", "<a>終了</a> | <a>終了</a>"),
    ],
)
def test_learned_sentences_are_found_through_markup(translated, format, source, expected):
    assert translated(source, format) == expected


def test_text_stays_text(translated):
    said = '記号は *星* | <角> & "引用" から選んでね。'
    page = lxml.html.fromstring(translated('<p title="Choose a sign.">Choose a sign.</p>', "html"))
    assert page.text == page.get("title") == said
    table = lxml.html.fromstring(render(translated("|Choose a sign.|\n|-|\n", "md")))
    assert table.text_content().strip() == said


def test_a_page_declares_its_new_language_and_encoding(translated):
    page = '<html lang="{}"><meta charset="{}"><p>{}</p></html>'
    data = page.format("ja-JP", "Shift_JIS", "終了").encode("cp932")
    assert translated(data, "html", "en") == page.format("en", "UTF-8", "Quit")


def test_markdown_blocks_keep_all_that_is_not_text(translated):
    page = (
        "---\ntitle: {0}\nslug: Quit\n---\n# {0} {{#end}}\n\n> [!TIP]\n> - [x] {0}[^1]\n\n"
        "| {0} | `a\\|b` |\n|:--|--:|\n|  {0}  |{0}\n\n```\nQuit\n```\n\n    Quit\n\n"
        f"https://example.org/{'a_b_/~' * 25}c\n\n"
        '<p align="center">{0}</p>\n\n![{0}](a.png "x")\n\n[^1]: {0} \n[^2]: {0} \n'
    ).replace("[^1]: {0} \n[^2]: {0} \n", "[^1]: {1}\n[^2]: {1}\n")
    for newline in ("\n", "\r\n"):
        source = page.format("Quit", "Feed the printer.").replace("\n", newline)
        expected = page.format("終了", "プリンターに給紙してね。").replace("\n", newline)
        assert translated(source, "md") == expected


@pytest.mark.parametrize(
    "page",
    [
        "1. Read the [**setup** guide](a_b.md#x).",
        'Open the **"Save"** menu and _close_ the **(old)** file.',
        "**Warning:** the disk is full. **Stop the server.** Then wait.",
        "See [the guide] and [Setup][].\n\n[the guide]: a\n[setup]: b",
        "> Save the file.  \n> Close the window.\\\n> Use 2 \\* 3.",
        (Path(__file__).parents[2] / "README.md").read_text("utf-8"),
    ],
    ids=lambda page: page[:20],
)
def test_markdown_parses_to_the_same_structure(translated, page):
    result = translated(page, "md")
    assert structure(render(result)) == structure(render(page))
    assert JAPANESE.search(result) or len(page.split()) < 3


def test_decomposed_kana_read_as_composed(translated):
    assert translated("テ\u3099ータを保存", "txt", "en") == translated("データを保存", "txt", "en")


def test_garbled_text_keeps_its_symbols(translated):
    assert re.fullmatch(r"'.*~.*‥", translated("'ほぞんし~ています ‥", "txt", "en"))


def test_garbled_text_gets_a_warning(taught):
    assert taught.translate("'ほぞんし~ています ‥", "en").warnings


def test_a_sentence_without_end_is_split(translated):
    text = translated("設定を保存して、" * 2500, "txt", "en", glossary={"profile": "設定"})
    assert text.lower().count("profile") == 2500


@pytest.mark.parametrize(
    ("wrapped", "joined"),
    [
        ("The server\ndeletes old\nlogs.\n", "The server deletes old logs.\n"),
        ("Backups are kept on\nMonday only.", "Backups are kept on Monday only."),
        ("サーバーは古いロ\r\nグを削除します。", "サーバーは古いログを削除します。"),
        ("- Save the\n  file\n- Quit", "- Save the file\n- Quit"),
        ("Open\nSave\nQuit", None),
        ("Save the file.\nClose the window.", None),
        ("Notes\n=====\nSave the file.", None),
    ],
)
def test_only_hard_wrapped_lines_are_joined(wrapped, joined):
    assert unwrapped(wrapped) == (joined or wrapped)


def test_an_xml_fragment(taught):
    fragment = "<a k='Quit'>{0}</a>\n<b translate='no'>Quit</b><c> <d>{0}</d></c>"
    text, summary = translate_fragment(taught, fragment.format("Quit"), Settings("ja"), "xml")
    assert text == fragment.format("終了")
    assert (summary.segments, summary.memory_matches) == (2, 2)


@pytest.mark.parametrize(
    ("format", "unit"),
    [("html", "<div>"), ("html", "<b>"), ("md", "> "), ("json", "["), ("xlf", "<g>")],
)
def test_deep_nesting_is_refused(translated, format, unit):
    with pytest.raises(ShaltError, match=r"sample.*200 deep"):
        translated(unit * 5000 + "Quit", format)


WORDS = {
    "ja": [
        "the file",
        "Open",
        "deletes",
        "old logs",
        "and",
        "not",
        "server.",
        "(new)",
        "Note:",
        "%s",
    ],
    "en": ["ファイルを", "開きます。", "古いログ", "の", "削除して、", "「設定」", "%s"],
}


@st.composite
def phrases(draw, to, pairs, atoms):
    """Words, atoms and nested pairs; no pair holds another of its kind."""
    pieces = []
    for _ in range(draw(st.integers(1, 3))):
        pieces.append(draw(st.sampled_from(WORDS[to])))
        if pairs and draw(st.booleans()):
            pair = draw(st.sampled_from(pairs))
            inner = draw(phrases(to, [each for each in pairs if each != pair], atoms))
            pieces.append(pair.format(inner))
        elif draw(st.booleans()):
            pieces += [draw(st.sampled_from(atoms)), draw(st.sampled_from(WORDS[to]))]
    return " ".join(pieces)


@settings(max_examples=60)
@given(st.data(), st.sampled_from(["ja", "en"]))
def test_generated_html_keeps_its_structure(taught, data, to):
    pairs = ["<b>{}</b>", '<a href="u?a&amp;b">{}</a>', "<i>{}</i>"]
    atoms = ["<code>a&lt;b</code>", "<br>", '<img src="i">', "<!-- x -->", "&lt;", "<span></span>"]
    page = f"<p>{data.draw(phrases(to, pairs, atoms))}</p>"
    result, summary = translate_fragment(taught, page, Settings(to))
    assert structure(result) == structure(page)
    assert result.count("%s") == page.count("%s")
    assert not summary.warnings


@settings(max_examples=60)
@given(st.data(), st.sampled_from(["ja", "en"]))
def test_generated_markdown_keeps_its_structure(taught, data, to):
    pairs = ["**{}**", "[{}](u_v)", "_{}_", "~~{}~~"]
    atoms = ["`a*b`", "![](i)", "\\*", "&lt;", "max_size", "<kbd>K</kbd>"]
    block = data.draw(st.sampled_from(["{}", "## {}", "- > {}", "|{}|x|\n|-|-|"]))
    page = block.format(data.draw(phrases(to, pairs, atoms)))
    result, _ = translate_fragment(taught, page, Settings(to), "md")
    assert structure(render(result)) == structure(render(page))
    result = result.partition(" <a id=")[0]
    assert all(result.count(span) == page.count(span) for span in ("%s", "max_size"))


SYNTAX = [
    "<",
    ">",
    "</",
    "<b>",
    "<![",
    "<!--",
    "&",
    "[",
    "](",
    ")",
    "![",
    "*",
    "`",
    "|",
    "\n",
    "\r",
]
SYNTAX += ["\\", '"', "{", "}", "#", "-", " ", "\t", "go", "語", "msgid ", "msgstr ", ":", "\xa0"]


@settings(max_examples=250)
@given(
    st.lists(st.sampled_from(SYNTAX)), st.sampled_from(["md", "html", "po", "json", "xml", "txt"])
)
def test_any_input_is_translated_or_refused_by_name(taught, pieces, format):
    try:
        text, _ = translate_fragment(taught, "".join(pieces), Settings("ja"), format)
    except ShaltError as error:
        assert str(error).startswith("the text:")
    else:
        assert text.count("語") >= pieces.count("語")
