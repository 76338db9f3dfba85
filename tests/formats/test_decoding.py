import pytest
from hypothesis import given
from hypothesis import strategies as st

from shalt import ShaltError
from shalt.formats.decoding import decode

JAPANESE = [
    "save\t保存\n",
    "ファイルを開きます。",
    "table,表示\n",
    "設定\n",
    "ﾌｧｲﾙを開く\n",
    "server,ｻｰﾊﾞｰ\n",
]
WESTERN = ["Don’t open the “café” menu.", "Größe", "© 2001 – naïve", "It’s", "résumé…", "20 °C"]


@pytest.mark.parametrize("text", JAPANESE)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp932", "euc_jp"])
def test_japanese_is_recognised(text, encoding):
    assert decode(text.encode(encoding), "f") == text


@pytest.mark.parametrize("text", WESTERN)
@pytest.mark.parametrize("encoding", ["cp1252", "utf-16-le", "utf-16-be"])
def test_western_text_is_recognised(text, encoding):
    assert decode(text.encode(encoding), "f") == text


def test_a_wrong_declaration_does_not_spoil_utf8():
    text = '<?xml version="1.0" encoding="Shift_JIS"?><a>保存</a>'
    assert decode(text.encode(), "f") == text


def test_damaged_utf8_is_refused_at_its_line():
    with pytest.raises(ShaltError, match=r"f:2: .*--encoding"):
        decode("ファイルを保存\n".encode() + b"\xff", "f")


def test_ambiguous_bytes_name_the_flag_that_settles_them():
    data = "表".encode("cp932")
    with pytest.raises(ShaltError, match=r"could be .*--encoding"):
        decode(data, "f")
    assert decode(data, "f", "Shift_JIS") == "表"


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
