import pytest
from hypothesis import given
from hypothesis import strategies as st

from shalt import ShaltError
from shalt.formats.decoding import decode

JAPANESE = [
    "save\t保存する\nserver\tサーバー\n",
    "ファイルを開きます。",
    "table,表示\n",
    "ファイルの設定を変更します。\r\n",
]
WESTERN = ["Don’t open the “café” menu.", "© 2001 – the naïve résumé parser"]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp932", "euc_jp", "iso2022_jp"]


@pytest.mark.parametrize("text", JAPANESE)
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_japanese_is_recognised(text, encoding):
    assert decode(text.encode(encoding), "f") == text


@pytest.mark.parametrize("text", WESTERN)
def test_western_text_is_recognised(text):
    assert decode(text.encode("cp1252"), "f") == text


@given(st.text(st.characters(min_codepoint=0x20, codec="utf-8", exclude_characters="\ufeff")))
def test_utf8_is_never_taken_for_anything_else(text):
    for each in (text, f"Slow redraw {text} ⌘S −20", f"\x1b[1m{text}\x1b[0m"):
        assert decode(each.encode(), "f") == each


def test_a_wrong_declaration_does_not_spoil_utf8():
    text = '<?xml version="1.0" encoding="Shift_JIS"?><a>保存</a>'
    assert decode(text.encode(), "f") == text


def test_damaged_utf8_is_refused():
    damaged = "ファイルを保存してください。\n".encode() + b"\xff"
    with pytest.raises(ShaltError, match=r"f: .*--encoding"):
        decode(damaged, "f")
    with pytest.raises(ShaltError, match="f:2: not utf-8"):
        decode(damaged, "f", "utf-8")


def test_a_named_encoding_decides():
    assert decode("①表".encode("cp932"), "f", "Shift_JIS") == "①表"
    assert decode("It’s".encode("utf-16-be"), "f", "utf-16-be") == "It’s"


@pytest.mark.parametrize("name", ["klingon", "base64"])
def test_an_unknown_encoding_is_refused(name):
    with pytest.raises(ShaltError, match="unknown encoding"):
        decode(b"a", "f", name)


@given(st.binary())
def test_any_bytes_are_decoded_or_refused_by_name(data):
    try:
        assert len(decode(data, "f")) <= len(data)
    except ShaltError as error:
        assert str(error).startswith("f:")


@pytest.mark.parametrize(
    ("label", "text"), [("ISO-8859-1", "© 2001"), ("Shift_JIS", "表"), ("ISO-2022-JP", "設定")]
)
def test_a_declaration_decides_where_there_is_little_to_go_by(label, text):
    document = f'<?xml version="1.0" encoding="{label}"?><a>{text}</a>'
    assert decode(document.encode(label), "f") == document
