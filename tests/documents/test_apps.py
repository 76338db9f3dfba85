"""The string files of apps, judged by their platforms' own readers."""

import json
import plistlib
import re
import shutil
import subprocess
from pathlib import Path
from random import Random

import pytest
from fluent.syntax import FluentParser, ast
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree
from ruamel.yaml import YAML
from translate.storage import aresource, properties

from shalt import ShaltError
from shalt.documents import Settings, Target, open_document, translate_document
from shalt.formats import xml

APPS = Path(__file__).with_name("apps")
NAMES = sorted(path.name for path in APPS.iterdir())
JAPANESE = re.compile("[ぁ-鿿]")
LRELEASE = shutil.which("lrelease", path="/usr/lib/qt6/bin") or shutil.which("lrelease")
JAVA = """class Read { public static void main(String[] names) throws Exception {
  var all = new java.util.Properties();
  all.load(new java.io.FileInputStream(names[0]));
  for (var key : new java.util.TreeSet<>(all.stringPropertyNames())) {
    for (var unit : all.getProperty(key).toCharArray()) System.out.printf("%04x", (int) unit);
    System.out.println();
  }
}}"""


@pytest.fixture(scope="module")
def outputs(taught):
    """Each sample in Japanese, and that in English again unless it holds both."""
    found = {}
    for name in NAMES:
        there, summary = translate_document(
            taught, (APPS / name).read_bytes(), name, Settings("ja")
        )
        assert not summary.withheld, summary.warnings
        found[name, "ja"] = there.decode()
        if not name.endswith((".ts", ".xcstrings")):
            found[name, "en"] = translate_document(taught, there, name, Settings("en"))[0].decode()
    return found


def needs(tool):
    if not (tool and shutil.which(tool)):
        pytest.skip(f"{tool or 'lrelease'} is not installed")


def aapt(text, folder):
    needs("aapt")
    (folder / "res/values").mkdir(parents=True, exist_ok=True)
    (folder / "res/values/strings.xml").write_text(text, "utf-8")
    (folder / "AndroidManifest.xml").write_text('<manifest package="org.example"/>')
    command = "aapt package -f -M AndroidManifest.xml -S res -F out.apk"
    done = subprocess.run(command.split(), cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def java(text, folder):
    needs("javac")
    (folder / "Read.java").write_text(JAVA)
    (folder / "a.properties").write_text(text, "utf-8")
    lines = subprocess.check_output(
        ["java", "-XX:TieredStopAtLevel=1", "Read.java", "a.properties"], cwd=folder, text=True
    )
    return [bytes.fromhex(line).decode("utf-16-be") for line in lines.splitlines()]


def yaml(text):
    return YAML(typ="safe", pure=True).load("%YAML 1.1\n---\n" + text)


def test_android(outputs, tmp_path):
    text, source = outputs["strings.xml", "ja"], (APPS / "strings.xml").read_text("utf-8")
    kept = [
        line for line in source.splitlines() if re.search('"(pref_key|alias|values)"|<!--', line)
    ]
    assert len(kept) == 4 and all(line in text for line in kept)
    assert '<xliff:g id="plan">Gold Plan</xliff:g>' in text and "<![CDATA[" in text
    said = {
        each.get("name"): "".join(each.itertext())
        for each in etree.fromstring(text.encode()).iter("string")
    }
    assert all(JAPANESE.search(said[name]) for name in ("quote", "nl", "two", "g", "cd"))
    assert re.search("ません|ない", said["quote"]) and "\\n" in said["nl"] and "%2$s" in said["two"]
    for language, quantities in (("ja", ["other"]), ("en", ["one", "other"])):
        assert re.findall('quantity="(.*?)"', outputs["strings.xml", language]) == quantities
        aapt(outputs["strings.xml", language], tmp_path)


def test_what_android_does_not_translate_is_not_added_to_a_translation(translated):
    source = (APPS / "strings.xml").read_text("utf-8")
    result = translated(
        source, "xml", previous='<resources>\n    <string name="el">待て</string>\n</resources>'
    )
    assert "pref_key" not in result and ">待て<" in result and '"quote"' in result


def test_what_a_program_compares_is_not_translated(translated):
    kept = '<string name="sort_key">file</string>'
    source = f'<resources>{kept}<item type="string" name="a">Quit</item></resources>'
    assert translated(source, "xml") == source.replace("Quit", "終了").replace(kept, "")
    source = "a: !ruby/object:Job {state: [Quit]}\nb: Quit\n"
    assert translated(source, "yml") == source.replace("b: Quit", "b: 終了")


def test_apple_strings(outputs):
    assert outputs["a.strings", "ja"].startswith('/* A button */\n"quit" = "終了"; // Short.\n')
    assert '"Quit" = "終了";' in outputs["a.strings", "ja"]


def test_stringsdict(outputs):
    for language, forms in (("ja", ["zero", "other"]), ("en", ["zero", "one", "other"])):
        entry = plistlib.loads(outputs["a.stringsdict", language].encode())["left"]
        assert "%#@files@" in entry["NSStringLocalizedFormatKey"]
        assert list(entry["files"].values())[:2] == ["NSStringPluralRuleType", "d"]
        assert list(entry["files"])[2:] == forms
        assert bool(JAPANESE.search(entry["files"]["other"])) == (language == "ja")


def test_a_string_catalog_gains_a_language_in_xcodes_layout(outputs):
    text = outputs["a.xcstrings", "ja"]
    catalog = json.loads(text)
    assert (
        text
        == json.dumps(
            catalog, ensure_ascii=False, indent=2, separators=(",", " : "), sort_keys=True
        )
        + "\n"
    )
    strings = catalog["strings"]
    said = {key: each["localizations"].pop("ja") for key, each in strings.items() if key != "Shalt"}
    assert said["Quit"] == {"stringUnit": {"state": "translated", "value": "終了"}}
    assert said["help"]["stringUnit"]["value"] == "手引き"
    [(form, unit)] = said["left"]["substitutions"]["files"]["variations"]["plural"].items()
    assert (form, unit["stringUnit"]["state"]) == ("other", "needs_review")
    assert "%arg" in unit["stringUnit"]["value"] and JAPANESE.search(unit["stringUnit"]["value"])
    assert (
        strings["Shalt"] == {"shouldTranslate": False} and "de" in strings["help"]["localizations"]
    )


def test_a_catalog_that_is_its_own_source_notices_a_changed_source(run):
    text = (APPS / "a.xcstrings").read_text("utf-8")
    Path("a.xcstrings").write_text(text, "utf-8")
    run(command := "translate -i a.xcstrings -o a.xcstrings --to ja")
    assert run(f"{command} --dry-run").status == 0
    Path("a.xcstrings").write_text(
        Path("a.xcstrings").read_text("utf-8").replace('"Help"', '"Delete"'), "utf-8"
    )
    assert "source changed" in run(command).err and "手引き" not in Path("a.xcstrings").read_text(
        "utf-8"
    )


def test_qt(outputs, translated, tmp_path):
    root = etree.fromstring(outputs["app.ts", "ja"].encode())
    learned, machine, counted, done, gone = root.iter("translation")
    assert (root.get("language"), learned.text, learned.get("type")) == ("ja", "終了", None)
    assert machine.get("type") == "unfinished" and "%1" in machine.text and "(&M)" in machine.text
    assert ["%n" in each.text and "(s)" not in each.text for each in counted] == [True]
    assert (done.text, gone.get("type")) == ("手引き", "vanished")
    message = '<message numerus="yes"><source>%n 個のファイル</source></message>'
    back = f"<TS><context><name>A</name>{message}</context></TS>"
    one, other = etree.fromstring(translated(back, "ts", "en")).iter("numerusform")
    assert other.text == one.text + "s"
    needs(LRELEASE)
    (tmp_path / "a.ts").write_text(outputs["app.ts", "ja"], "utf-8")
    assert "2 finished and 2 unfinished" in subprocess.check_output(
        [LRELEASE, tmp_path / "a.ts"], text=True
    )


def test_properties(outputs, translated):
    assert outputs["a.properties", "ja"].startswith("# Labels\nquit : \\u7d42\\u4e86\n")
    assert (
        translated("a=Quit\nb=Help\n", "properties", previous="b=手引き\n") == "a=終了\nb=手引き\n"
    )
    said = properties.javafile.parsestring(outputs["a.properties", "ja"].encode())
    _, error, joined = (each.source for each in said.units if each.name)
    assert (
        "{0}" in error and re.search("ません|ない", error) and joined == "プリンターに給紙してね。"
    )


def test_a_file_beside_its_source_holds_only_what_is_translated(run):
    text = (APPS / "Form.resx").read_text("utf-8").replace("{Locked}", "@Invariant")
    Path("Form.resx").write_text(text, "utf-8")
    run(command := "translate -i Form.resx -o . --to ja")
    assert [each.get("name") for each in etree.parse("Form.ja.resx").iter("data")] == ["quit.Text"]
    assert run(f"{command} --dry-run").status == 0


def test_resx(outputs):
    source = (APPS / "Form.resx").read_text("utf-8")
    assert outputs["Form.resx", "ja"] == source.replace("Quit", "終了", 1)


def test_yaml(outputs):
    text = outputs["en.yml", "ja"]
    assert text.startswith("# The app.\nja:\n  menu: &menu\n    quit: 終了 # Short.\n")
    said = yaml(text)["ja"]
    assert said["again"] == said["menu"] and said["note"] == "プリンターに給紙してね。\n"
    assert said["settings"] == {"time": "%B %d, %Y", "order": [":year"], "on": True, "none": None}
    assert list(said["files"]) == ["zero", "other"] and "%{count}" in said["files"]["other"]
    assert list(yaml(outputs["en.yml", "en"])["en"]["files"]) == ["zero", "one", "other"]
    quit, words = yaml(outputs["hugo.yaml", "ja"])
    assert quit == {"id": "quit", "description": "Quit", "translation": "終了"}
    assert list(words["translation"]) == ["other"]


def test_a_person_may_write_a_plural_as_a_plain_text(run):
    Path("en.yml").write_text("en:\n  a:\n    one: One file\n    other: 2 files\n  b: Quit\n")
    Path("ja.yml").write_text(theirs := "ja:\n  a: 書類 2 通\n  b:\n    other: やめ\n", "utf-8")
    command = "translate -i en.yml -o ja.yml --to ja"
    assert run(command).status == 0
    assert Path("ja.yml").read_text("utf-8") == theirs
    assert "Paired 2" in run("learn --pair en.yml ja.yml").err
    Path("en.yml").write_text(Path("en.yml").read_text().replace("2", "3"))
    run(command)
    assert Path("ja.yml").read_text("utf-8") == theirs.replace("2", "3")


def test_months_and_days_are_known_by_their_neighbours(translated):
    months = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".replace(" ", ", ")
    days = "[Mon, Tue, Wed, Thu, Fri, Sat, Sun]"
    source = f"abbr_months: [~, {months}]\ndays: {days}\ntime: {{a: Quit, am: am, pm: pm}}\n"
    said = yaml(text := translated(source, "yml"))
    assert said == {
        "abbr_months": [None, *(f"{n}月" for n in range(1, 13))],
        "days": list("月火水木金土日"),
        "time": {"a": "終了", "am": "午前", "pm": "午後"},
    }
    back = yaml(translated(text, "yml", "en"))
    assert all(back[key] == yaml(source)[key] for key in ("abbr_months", "days"))


def test_a_fluent_selector_that_is_shown_is_a_count(translated):
    source = "a = { $cards ->\n *[other] { $cards } 個のファイル\n}\n"
    source += "b = { $gender ->\n *[other] 終了\n}\n"
    assert re.findall(r"\[(\w+)\]", translated(source, "ftl", "en")) == ["one", "other", "other"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_an_existing_translation_keeps_its_byte_order_mark(run, encoding):
    Path("en.strings").write_text('"a" = "Help";\n"b" = "Quit";\n')
    Path("ja.strings").write_text(theirs := '\ufeff"a" = "手引き";\n', encoding)
    run("translate -i en.strings -o ja.strings --to ja")
    assert Path("ja.strings").read_text(encoding).startswith(theirs + '"b" = "')


def test_fluent(outputs):
    assert (
        "# A button.\nquit = 終了\n    .title = 終了\n    .accesskey = Q\n"
        in outputs["a.ftl", "ja"]
    )
    assert "-brand = Open Window\n" in outputs["a.ftl", "ja"]
    for language, keys in (("ja", ["0", "other"]), ("en", ["0", "one", "other"])):
        text = outputs["a.ftl", language]
        assert not any(isinstance(each, ast.Junk) for each in FluentParser().parse(text).body)
        assert re.findall(r"\[(\w+)\]", text) == [*keys, "macos", "other"] and "{ -brand }" in text


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(("encoding", "end"), [("utf-8-sig", "\r"), ("utf-16", "\r\n")])
def test_a_file_reads_the_same_however_it_was_saved(taught, outputs, name, encoding, end):
    data = (APPS / name).read_text("utf-8").replace("\n", end).encode(encoding)
    result = translate_document(taught, data, name, Settings("ja"))[0].decode()
    assert result == outputs[name, "ja"].replace("\n", end)


@pytest.mark.parametrize("name", NAMES)
@settings(max_examples=30)
@given(st.randoms(use_true_random=True))
def test_a_damaged_file_is_read_or_refused_by_name(name, random):
    text = (APPS / name).read_text("utf-8")
    for _ in range(3):
        at = random.randrange(len(text))
        text = text[:at] + random.choice(["", *PIECES]) + text[at + random.randrange(12) :]
    try:
        open_document(None, text.encode(), name, Settings("ja")).written()
    except ShaltError as error:
        assert name in str(error)


BOMB = "a0: &a0 [x, x, x, x]\n" + "".join(
    f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(9)
)


@pytest.mark.parametrize(
    ("name", "text", "format", "message"),
    [
        ("a.strings", '"a" = "b";\n"c" = "d"\n', None, "a.strings:2:1"),
        ("a.properties", "a=b\nc=\\u12\n", None, "a.properties:2:3"),
        ("a.yml", "a: b\n  c: d\n", None, "a.yml:2:4"),
        ("a.yml", BOMB, None, "aliases past the limit"),
        ("a.ftl", "a = b\nc = { d\n", None, "a.ftl:3"),
        ("a.xml", '<resources>\n<string name="a"></resources>', None, "a.xml:2"),
        ("a.ts", "export const a = 1;", None, "show no format"),
        ("a.xcstrings", "{}", None, "not a string catalog"),
        (
            "a.xcstrings",
            '{"sourceLanguage": "en", "strings": {"a": []}}',
            None,
            "1:43: .* an object",
        ),
        ("a.xml", (APPS / "strings.xml").read_text("utf-8"), "xml", "use --format android"),
        ("a.resx", (APPS / "Form.resx").read_text("utf-8"), "xml", "use --format resx"),
        ("en.yml", "en:\n  title: Quit\n", "xml", "use --format yaml"),
    ],
    ids=lambda each: str(each)[:20],
)
def test_a_fault_is_named_with_its_place(name, text, format, message):
    with pytest.raises(ShaltError, match=message):
        open_document(None, text.encode(), name, Settings("ja"), format)


PIECES = [
    *"\"'\\\n\t <>&{}[]*.#:=;@?!|-,%$", "  ", "]]>", "*/", "\\u", "\\n", "</string>", "訳", "𠮷",
    "no", "\n\n", ": ", " #", "\nx = y", "\u2028", "\x85",
]  # fmt: skip


def texts_of(name, text):
    return [each.text or "" for each in etree.fromstring(text.encode()).iter(name)]


def apple_texts(text):
    values = re.findall(r'"k\d+" = (".*");\n', text)
    return [json.loads(re.sub(r"\\U(?=00)", r"\\u", each)) for each in values]


def fluent_texts(text):
    body = FluentParser().parse(text).body
    assert all(isinstance(each, ast.Message) and not each.attributes for each in body)
    return [None] * len(body)


# A name, the whole round its items, an item, and an independent reader.
HOLDERS = [
    ("a.xml", "<resources>@</resources>", '<string name="k#">Quit</string>', None),
    ("a.xml", "<resources>@</resources>", '<string name="k#"><![CDATA[Quit]]></string>', None),
    ("a.strings", "@", '"k#" = "Quit";\n', apple_texts),
    (
        "a.stringsdict",
        "<plist><dict>@</dict></plist>",
        "<key>k#</key><string>Quit</string>",
        lambda t: texts_of("string", t),
    ),
    (
        "a.xcstrings",
        '{"sourceLanguage": "en", "strings": {@"": {}}}',
        '"k#": {}, ',
        lambda t: [
            each["localizations"]["ja"]["stringUnit"]["value"]
            for each in json.loads(t)["strings"].values()
            if each
        ],
    ),
    (
        "a.ts",
        "<TS><context><name>A</name>@</context></TS>",
        "<message><source>k#</source></message>",
        lambda t: texts_of("translation", t),
    ),
    ("a.properties", "@", "k# Quit\n", None),
    (
        "a.resx",
        "<root>@</root>",
        '<data name="k#"><value>Quit</value></data>',
        lambda t: texts_of("value", t),
    ),
    *(
        ("a.yml", "@", f"k#: {each}\n", lambda t: list(yaml(t).values()))
        for each in ("Quit", "'Quit'", "|\n  Quit", ">-\n  Quit")
    ),
    ("a.yml", "[@]", "Quit, ", yaml),
    ("a.ftl", "@", "k# = Quit\n", fluent_texts),
]


@pytest.mark.parametrize(("name", "whole", "item", "reader"), HOLDERS, ids=[h[0] for h in HOLDERS])
def test_a_translation_cannot_break_out_of_its_string(tmp_path, name, whole, item, reader):
    random = Random(item)
    texts = ["".join(random.choices(PIECES, k=random.randint(1, 5))) for _ in range(300)]
    texts = [each for each in texts if each.strip() and (name != "a.xml" or "%" not in each)]
    source = whole.replace("@", "".join(item.replace("#", f"{n:03}") for n in range(len(texts))))
    update = open_document(None, source.encode(), name, Settings("ja"))
    spelled = map(xml.escape if name == "a.xml" else str, texts)
    update.set({row.key: Target(text) for row, text in zip(update.rows, spelled, strict=True)})
    result = update.written()[0]
    rows = open_document(None, result.encode(), name, Settings("ja")).rows
    if name == "a.xml":
        assert [row.entry.plain(row.source) for row in rows] == texts
        assert len(aresource.AndroidResourceFile.parsestring(result.encode()).units) == len(texts)
        aapt(result, tmp_path)
    else:
        read = reader(result) if reader else java(result, tmp_path)
        assert read == ([None] * len(texts) if name == "a.ftl" else texts)
