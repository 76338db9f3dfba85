import csv
import shutil
import subprocess

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shalt import ShaltError
from shalt.formats.pairs import read_pairs, refuse, write_entries
from shalt.structures.records import Entry

PAIRS = [("Save, then quit", "保存して終了"), ("server", "サーバー")]
TMX = """<?xml version="1.0" encoding="{}"?><!DOCTYPE tmx SYSTEM "absent.dtd"><tmx><body>
<tu><tuv xml:lang="de"><seg>Ende</seg></tuv><tuv xml:lang="ja_JP"><seg>保存して終了</seg></tuv>
<tuv xml:lang="EN-us"><seg><bpt i="1">&lt;b></bpt>Save<ept i="1">&lt;/b></ept>, then quit</seg>
</tuv></tu><tu><tuv lang="en"><seg>server</seg></tuv>
<tuv lang="ja"><seg>サーバー</seg></tuv></tu></body></tmx>"""
PO = """msgid ""\nmsgstr "Content-Type: text/plain; charset={}\\n"\n
msgid "Save, then quit"\nmsgstr "保存して終了"\n\n#, fuzzy\nmsgid "Open"\nmsgstr "閉じる"\n
msgid "Help"\nmsgstr ""\n\nmsgctxt "noun"\nmsgid "server"\nmsgstr "サーバー"\n"""
CSV = '"Save, then quit",保存して終了\r\nserver,サーバー\r\n'


@pytest.fixture
def read(tmp_path):
    def read(name, content, report=refuse, **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return list(read_pairs(tmp_path / name, report, **options))

    return read


@pytest.mark.parametrize("encoding", ["UTF-8", "utf-8-sig", "UTF-16", "CP932", "EUC-JP"])
@pytest.mark.parametrize(
    ("name", "text"), [("a.tmx", TMX), ("a.po", PO), ("a.csv", CSV)], ids=["tmx", "po", "csv"]
)
def test_encodings(read, name, text, encoding):
    assert read(name, text.format(encoding).encode(encoding)) == PAIRS


@pytest.mark.parametrize(
    "text",
    [
        "Save, then quit;保存して終了\nserver;ｻｰﾊﾞｰ",
        "sep=;\nMy terms;\n;\nJapanese;English\n保存して終了;Save, then quit\n\nサーバー;server\n",
        "用語集\nid\tnote\tja-JP\tEN_us\n"
        "1\tverb\t保存して終了\tSave, then quit\n2\t\tサーバー\tserver\n",
        '原文,訳文\n"Save, then quit", 保存して終了\n server ,サーバー,\n',
        '1,"Save, then quit",保存して終了,verb\n2,server,サーバー,noun\n',
        'Before,After\n"Save, then quit",保存して終了\nサーバー,server\n',
    ],
)
def test_tables_as_people_save_them(read, text):
    assert read("a.csv", text) == PAIRS


def test_tsv_has_no_quoting_and_a_pair_is_no_header(read):
    text = 'English\t英語\n"Go\t"行け\nHarbor\tHarbor\n'
    assert read("a.tsv", text) == [("English", "英語"), ('"Go', '"行け'), ("Harbor", "Harbor")]


def test_ambiguous_columns_name_the_flag_that_settles_them(read):
    text = "server,noun,サーバー\nsave,verb,保存\n"
    with pytest.raises(ShaltError, match="--columns"):
        read("a.csv", text)
    assert read("a.csv", text, columns="1,3") == [("server", "サーバー"), ("save", "保存")]


def test_a_malformed_row_is_reported_with_its_line(read):
    reports = []
    assert read("a.tsv", "a\tあ\nalone\ni\tい\n", reports.append) == [("a", "あ"), ("i", "い")]
    assert len(reports) == 1 and "a.tsv:2" in reports[0]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.csv", 'a,あ\n"b,い\nc,う\n', "a.csv:2"),
        ("a.tmx", "<tmx>\n<tu></tmx>", "a.tmx:2"),
        ("a.tmx", '<!DOCTYPE t [<!ENTITY e SYSTEM "absent.txt">]><tmx>&e;</tmx>', "never expanded"),
        ("a.tmx", '<tmx><tu><tuv lang="en"/><tuv lang="fr"/></tu></tmx>', "en, fr"),
        ("a.mo", "text", "not a readable MO"),
        ("a.xlsx", "text", "not a readable xlsx"),
    ],
)
def test_a_malformed_file_is_refused(read, name, content, message):
    with pytest.raises(ShaltError, match=message):
        read(name, content)


@pytest.mark.skipif(not shutil.which("msgfmt"), reason="gettext is not installed")
def test_mo(read):
    source = PO.format("EUC-JP").encode("euc_jp")
    compiled = subprocess.run(["msgfmt", "-o", "-", "-"], input=source, capture_output=True).stdout
    assert sorted(read("a.mo", compiled)) == PAIRS


def test_tbx_takes_the_preferred_term(read):
    term = '<termSec><term>{}</term><termNote type="usageStatus">{}</termNote></termSec>'.format
    text = (
        f'<tbx><conceptEntry><langSec xml:lang="ja">{term("鯖", "deprecated")}{term("サーバ", "")}'
        f'{term("サーバー", "preferred")}</langSec><langSec xml:lang="en">{term("server", "")}'
        "</langSec></conceptEntry></tbx>"
    )
    assert read("a.tbx", text) == PAIRS[1:]


def test_a_workbook_with_a_cover_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me", "first"])
    sheet = book.create_sheet()
    for row in [["Terms"], [], [None, "日本語", "英語"], *([None, ja, en] for en, ja in PAIRS)]:
        sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    assert list(read_pairs(tmp_path / "a.xlsx", refuse)) == PAIRS


def test_an_export_holds_no_formula(tmp_path):
    pairs = [("=1+1", "@あ"), ("-v", "+い")]
    write_entries(tmp_path / "a.csv", [Entry(*pair) for pair in pairs])
    with (tmp_path / "a.csv").open(encoding="utf-8-sig", newline="") as stream:
        assert list(csv.reader(stream))[1:] == [["'=1+1", "'@あ"], ["'-v", "'+い"]]
    write_entries(tmp_path / "a.xlsx", [Entry(*pair) for pair in pairs])
    assert openpyxl.load_workbook(tmp_path / "a.xlsx").active["A2"].data_type == "s"


SIDE = st.text("ab ,;\"'=<>&\\\n\t%", max_size=8)


@pytest.mark.parametrize("format", ["tsv", "csv", "po", "tmx", "xliff", "tbx", "xlsx"])
@settings(max_examples=20)
@given(st.lists(st.tuples(SIDE, SIDE), min_size=1, max_size=4))
def test_what_is_written_reads_back(tmp_path_factory, format, sides):
    pairs = [(f"{english}x".strip(), f"{japanese}語".strip()) for english, japanese in sides]
    path = tmp_path_factory.getbasetemp() / f"round.{format}"
    write_entries(path, [Entry(*pair) for pair in pairs])
    assert list(read_pairs(path, refuse)) == pairs
