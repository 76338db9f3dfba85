"""Documentation sites, judged by the tools that build them."""

import json
import os
import re
import shutil
import subprocess
import sys

import lxml.html
import pytest
import yaml
from markdown_it import MarkdownIt

from shalt.documents import Settings, translate_document
from shalt.documents.sites import Site, site_of

TERMS = {"toner": "粉墨", "tray": "受皿"}


@pytest.fixture
def site(translator, tmp_path):
    """Writes some files, and translates the pages and catalogs among them where they stand."""

    def write(files, folder):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text, "utf-8")
        settings = Settings("ja", glossary=TERMS, site=site_of(tmp_path / folder))
        for path in (tmp_path / folder).rglob("*.*"):
            data, summary = translate_document(translator, path.read_bytes(), path.name, settings)
            assert not summary.warnings
            path.write_bytes(data)
        return tmp_path

    return write


def run(*command, cwd, **options):
    done = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def node(script, given):
    folder = os.environ.get("SHALT_TEST_NODE")
    if not folder:
        pytest.skip("set SHALT_TEST_NODE to a folder with the npm packages that .ci/run names")
    script = f"const given = {json.dumps(given)};\n{script}"
    return json.loads(run("node", "--input-type=module", cwd=folder, input=script))


def page_at(path):
    return lxml.html.fromstring(path.read_text("utf-8"))


# In each page, {0} is prose, and the word Toner written out is code.
BLOCKS = [
    "---\ntitle: {0}\nlinkTitle: {0}\nslug: Toner\n"
    "description: >\n  {0}\nmenu:\n  title: Toner\n---",
    "---\nhero:\n  name: Toner\n  text: {0}\nfeatures:\n  - title: {0}\n    link: Toner\n---",
    '+++\ntitle = "{0}"\ntags = ["Toner"]\n[menu]\ntitle = "Toner"\n+++',
    "import Toner from 'Toner';\nexport const a = {{\n  b: 'Toner',\n\n}};\n\n<A>\n    {0}\n</A>",
    '<Tab onClick={{() => f("Toner")}}\n  label="{0}">\n{0}\n</Tab>\n\n{{/* Toner\n\nToner */}}',
    "[[toc]]\n\n<<< @/Toner.js\n\n--8<-- Toner\n\n*[Toner]: Toner\n\n{0}\n{{: .Toner}}",
    "> [!NOTE]\n> {0}\n\n> [!TIP] {0}\n> {0}",
    '!!! note "{0}"\n    {0}\n\n    ```\n    Toner\n    ```\n\n        Toner\n\n'
    "??? tip\n\n    - {0}",
    '=== "{0}"\n\n    {0}\n\n/// note | {0}\n{0}\n///\n\n::: a.Toner\n    options: Toner',
    "::: warning {0}\n{0}\n:::\n\n:::tip[{0}]\n{0}\n:::\n\n::: details {0} {{open}}\n:::",
    "{{{{< highlight py >}}}}\nToner\n\n# Toner\n{{{{< /highlight >}}}}\n"
    '{{{{% a title="{0}" %}}}}\n{0}',
    '- {0}\n  {{{{< tab name="Toner" codelang="sh" >}}}}\n  Toner\n  {{{{< /tab >}}}}',
    "{{% highlight c %}}\nToner\n{{% endhighlight %}}\n{{% raw %}}\n{0}\n{{% endraw %}}",
    '[{0}]({{{{< ref "Toner a.md" >}}}})\n\n[{0}][a]\n\n[a]: {{{{< ref "Toner" >}}}}',
    "{0}\n: {0}\n\n    {0}\n\n[^a]: {0}\n\n    {0}\n\n$$\nToner\n\n$$\n\n\\(Toner_1\\)",
    '<div markdown="1">\n{0}\n</div>\n\n<img alt="{0}" src="Toner"> ![{0}](Toner)',
]


@pytest.mark.parametrize("page", BLOCKS, ids=lambda page: page[:16])
def test_prose_is_translated_and_code_is_not(doors, page):
    assert doors.file(page.format("Tray") + "\n", "md") == page.format("受皿") + "\n"


def test_front_matter_stays_yaml(doors):
    page = (
        "---\ntitle: 受皿\ndescription: |\n  注意: 受皿\nsummary: 注意：受皿\nlead: 'はい'\n---\n"
    )
    fields = yaml.safe_load(doors.file(page, "md", "en").strip("-\n"))
    assert len(fields) == 4 and all(value.isascii() for value in fields.values())
    assert "tray" in fields["summary"].lower()


def test_the_labels_of_callouts_stay_where_mkdocs_reads_them(doors):
    page, site = "NOTE: **{0}**\n{0}\n\n> WARNING: {0}\n", Site("mkdocs", None, {"callouts"})
    assert doors.file(page.format("Tray"), "md", site=site) == page.format("受皿")


@pytest.mark.parametrize(
    "page",
    ["<div *???-&&&-<---\n*tray*\n", "<Warning>\n*tray*\n</Warning>\n", "</ins>\n*tray*\n",
     "<del>\n*tray*\n</del>\n", '<a href="a">\nOpen the\n</a> tray.\n'],
)  # fmt: skip
def test_a_block_of_html_stays_one(doors, page):
    result = doors.file(page, "md")
    assert [each.type for each in MarkdownIt().parse(result)] == ["html_block"]
    assert result.partition("\n")[0] == page.partition("\n")[0]


def test_a_heading_keeps_the_anchor_that_is_linked_to(site):
    pages = {"d/a.md": "[Tray](b.md#tray-1) [Tray](#toner)\n# Toner", "d/b.md": "## Tray\n## Tray"}
    root = site(pages, "d")
    assert (root / "d/a.md").read_text().endswith('# 粉墨 <a id="toner"></a>')
    assert (root / "d/b.md").read_text() == '## 受皿\n## 受皿 <a id="tray-1"></a>'


@pytest.mark.parametrize(
    ("generator", "source", "expected"),
    [
        ("", "## Toner {#own}", "## 粉墨 {#own}"),
        ("", "## Toner {/* #own */}", "## 粉墨 {/* #own */}"),
        ("", "Toner\n---", '粉墨 <a id="toner"></a>\n---'),
        ("hugo", "## Toner {.wide}", "## 粉墨 {.wide #toner}"),
        ("vitepress", "## `2.0`: Toner", "## `2.0`: 粉墨 {#_2-0-toner}"),
        ("docusaurus", "## `2.0`: Toner", "## `2.0`: 粉墨 \\{#20-toner}"),
    ],
)
def test_an_anchor_is_named_and_written_as_its_site_has_it(doors, generator, source, expected):
    assert doors.file(source, "md", site=Site(generator)) == expected


def test_hugo(site):
    if not shutil.which("hugo"):
        pytest.skip("hugo is not installed")
    files = {
        "hugo.toml": 'disableKinds = ["home", "taxonomy", "term", "section"]',
        "layouts/_default/single.html": "<div><h1>{{ .Title }}</h1>{{ .Content }}</div>",
        "layouts/shortcodes/note.html": '{{ .Get "title" }}\n{{ .Inner }}',
        "content/b.md": "---\ntitle: Toner\n---\n## Open the tray\n",
        "content/a.md": '---\ntitle: Tray\n---\nSee [the tray]({{< ref "b.md#open-the-tray" >}}).\n'
        '{{% note title="Toner" %}}\nDo **not** open the tray.\n{{% /note %}}\n\n'
        "{{< highlight python >}}\nfor tray in trays:\n\n    open(tray)\n{{< /highlight >}}\n",
    }
    run("hugo", "--panicOnWarning", cwd=(root := site(files, "content")))
    first, second = (page_at(root / f"public/{name}/index.html") for name in "ab")
    assert first.xpath("//a[.='受皿']/@href") == ["/b/#open-the-tray"]
    assert "受皿" in second.get_element_by_id("open-the-tray").text
    assert first.xpath("//strong") and "粉墨" in first.text_content()
    assert first.findtext(".//h1") == "受皿" and "for tray in trays" in first.text_content()


@pytest.mark.parametrize("more", ["", ", attr_list"])
def test_mkdocs(site, more):
    files = {
        "mkdocs.yml": f"site_name: A\nmarkdown_extensions: [admonition, def_list{more}]\n"
        "plugins: []\nvalidation: {anchors: warn}\n",
        "docs/b.md": "# Toner\n\n## Tray - toner\n\n## Tray - toner\n",
        "docs/index.md": "See [the tray](b.md#tray-toner_1) and [toner](b.md#toner).\n\n"
        '!!! note "Toner"\n    Open the tray.\n\n        open(tray)\n',
    }
    run(sys.executable, "-m", "mkdocs", "build", "--strict", cwd=(root := site(files, "docs")))
    [note] = page_at(root / "site/index.html").find_class("admonition")
    assert note[0].text == "粉墨" and "受皿" in note[1].text
    assert note[2].text_content() == "open(tray)\n"


def test_mdx(site):
    page = (
        "import Tabs from '@theme/Tabs';\n\n## Open the tray\n\n"
        '<Tabs values={[{label: "Tray"}]}>\n  <Tab label="Toner">\n    Open the tray.\n  </Tab>\n'
        '</Tabs>\n\nPut {props.count > 1 ? "a" : "b"} into <B on={() => f("x y")}>the tray</B>.\n\n'
        "The tray takes \\{ and &lt; as text. {/* Tray */}\n"
    )
    root = site({"docusaurus.config.js": "", "docs/a.mdx": page}, "docs")
    script = "import {compile} from '@mdx-js/mdx';"
    script += "console.log(JSON.stringify(String(await compile(given))))"
    code = node(script, (root / "docs/a.mdx").read_text("utf-8"))
    kept = ['label: "Tray"', 'label: "粉墨"', 'props.count > 1 ? "a" : "b"', "{#open-the-tray}"]
    assert all(each in code for each in kept) and "the tray" not in code.lower()


def test_icu_messages_parse_with_the_same_arguments(doors):
    sources = {
        "ja": [
            "{name} and {n, plural, offset:1 =0 {nobody} one {# tray} other {# trays}} are here",
            "{g, select, male {He} other {They}} opened {n, plural, one {a tray} other {# trays}}",
            "{n, plural, other {Use '{it''s}' in <b># trays</b> of ''{dir}''}}",
        ],
        "en": [
            "{n, plural, other {「{dir}」に # 個の受皿があります}}",
            "{n, selectordinal, other {#番目}}",
        ],
    }
    pairs = [(each, doors.json(each, to)) for to, texts in sources.items() for each in texts]
    script = """import {parse} from '@formatjs/icu-messageformat-parser';
    const names = parts => parts.flatMap(part => [0, 7].includes(part.type) ? [] : [part.value,
      ...names(part.children ?? Object.values(part.options ?? {}).flatMap(each => each.value))]);
    console.log(JSON.stringify(given.map(pair => pair.map(text => names(parse(text))))))"""
    assert all(set(source) == set(target) for source, target in node(script, pairs))
    assert all(source != target for source, target in pairs)


def test_sphinx(site):
    paragraphs = [
        "Call the :func:`connect` function for the tray.",
        "Read the `tray guide <https://example.org/guide>`_ and :ref:`the toner <top>` first.",
        "The **toner** of the *tray* is kept in ``cache``.",
        "**Warning:** delete the :term:`tray`.",
        "Open the |product| tray [#note]_.",
        ">>> print(tray)",
    ]
    ending = ".. |product| replace:: X\n.. [#note] 1\n.. glossary::\n\n   tray\n      2\n"
    entries = [f'#: index.rst:1\nmsgid "{each}"\nmsgstr ""\n' for each in paragraphs]
    files = {
        "conf.py": 'language = "ja"\ngettext_allow_fuzzy_translations = True',
        "index.rst": "\n\n".join([".. _top:", "A\n=", *paragraphs, ending]),
        "locales/ja/LC_MESSAGES/index.po": "\n".join(entries),
    }
    root = site(files, "locales")
    run(sys.executable, "-m", "sphinx", "-W", "-b", "xml", ".", "out", cwd=root)
    built = re.sub(r"\s+", " ", (root / "out/index.xml").read_text("utf-8"))
    for piece in ("<strong>粉墨<", "<emphasis>受皿<", ">connect()<", ">cache<", "print(tray)"):
        assert piece in built
    assert re.search('refid="term-tray"[^/]*受皿', built) and "problematic" not in built
