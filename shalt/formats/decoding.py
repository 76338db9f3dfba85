"""The one place where users' bytes become text."""

import codecs
import re
import unicodedata
from pathlib import Path
from typing import BinaryIO

from shalt.structures.errors import LimitError, ShaltError

MAX_FILE_BYTES = 100_000_000
MAX_NESTING = 200

DECLARATION = re.compile(
    r"""(?:\A\s*<\?xml[^>]{0,80}?\sencoding\s*=\s*["']|<meta\s[^>]{0,200}?charset\s*=\s*["']?"""
    r"""|"Content-Type:[^"\n]{0,80}?charset=\s*)([\w.:-]+)""",
    re.IGNORECASE | re.ASCII,
)
"""How XML, HTML and PO name their encoding."""

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Files that declare a standard are written in the vendor's extension of it.
_SUPERSETS = {
    "shift_jis": "cp932", "windows-31j": "cp932", "x-sjis": "cp932", "x-euc-jp": "euc_jp",
    "iso8859-1": "cp1252",
}  # fmt: skip
_DECOMPOSED = re.compile(r"\w[\u0300-\u036f\u3099\u309a]+")
_SAMPLE = 20_000

# What each trait of a reading counts against it. Real text has few; a wrong reading has many.
_HALF = "\uff61-\uff9f"
_JAPANESE_ODDITIES = (
    (f"[\u4e00-\u9fff{_HALF}]", 1),
    (f"[^\0-\x7f\u2010-\u2026\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e{_HALF}]", 5),
    ("(?<= )[\u4e00-\u9fff](?![^\0-\x7f])|(?<![^\0-\x7f])[\u4e00-\u9fff](?=[A-Z])", 1),
    ("(?<=[A-Za-z])[\u4e00-\u9fff](?![^\0-\x7f])|(?<![^\0-\x7f])[\u4e00-\u9fff](?=[a-z])", 2),
    (f"(?<![^\0-\x7f])[{_HALF}](?![^\0-\x7f])|[､･｢｣｡ｦ]|(?<![{_HALF}])[ｧ-ｰﾝﾞﾟ]", 2),
    ("[ｶ-ﾄﾊ-ﾎｳ]ﾞ|[ﾊ-ﾎ]ﾟ|[ｷｼﾁﾆﾋﾐﾘ][ｬｭｮ]|ﾌ[ｧｨｪｫ]|[ｱ-ﾜ]ｰ", -2.5),
)
_WESTERN_ODDITIES = (
    ("[^\0-\x7f]", 1),
    ("[^\0-\x7f](?=[^\0-\x7f])|[ƒ‚„†‡ˆ‰Š‹ŒŽ˜š›žŸ¤¦¨ª¬¯¸ºÐÞðþ]|(?<=[a-z])[À-Ý]", 2),
)


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """The text in `data`. `name` is what a message calls its source."""
    named = encoding and _codec(encoding)
    if encoding and not named:
        raise ShaltError(f"unknown encoding {encoding!r}: try utf-8, cp932, euc-jp or cp1252")
    marked = next((code for mark, code in _MARKS if data.startswith(mark)), None)
    encoding = marked or named or _detect(data, name)
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeError as error:
        raise _undecodable(data, name, encoding, getattr(error, "start", 0)) from None


def read_bytes(path: Path) -> bytes:
    try:
        check_size(path.stat().st_size, str(path))
        with path.open("rb") as stream:
            return stream_bytes(stream, str(path))
    except OSError as error:
        raise ShaltError(f"{path}: {error.strerror}") from None


def stream_bytes(stream: BinaryIO, name: str) -> bytes:
    data = bytearray()
    while block := stream.read(1 << 20):
        data += block
        check_size(len(data), name)
    return bytes(data)


def read_text(path: Path, encoding: str | None = None) -> str:
    return decode(read_bytes(path), str(path), encoding)


def read_stream(stream: BinaryIO, name: str, encoding: str | None = None) -> str:
    return decode(stream_bytes(stream, name), name, encoding)


def check_size(size: int, name: str) -> None:
    if size > MAX_FILE_BYTES:
        raise LimitError(f"{name}: larger than the limit of 100 MB a file")


def check_nesting(depth: int, name: str, text: str, at: int) -> None:
    if depth > MAX_NESTING:
        raise LimitError(f"{place(name, text, at)}: nesting past the limit of {MAX_NESTING} deep")


def place(name: str, text: str, at: int) -> str:
    """An offset as `name:line:column`."""
    line, column = text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at)
    return f"{name}:{line}:{column}"


def declaring_utf8(text: str) -> str:
    """The text with its declaration of an encoding, if it has one, changed to UTF-8."""
    found = DECLARATION.search(text, 0, _SAMPLE)
    if not found or found[1].lower() == "utf-8":
        return text
    return text[: found.start(1)] + "UTF-8" + text[found.end(1) :]


def composed(text: str) -> str:
    """With accents and voicing marks joined to their letters, which macOS may store apart."""
    return _DECOMPOSED.sub(lambda found: unicodedata.normalize("NFC", found[0]), text)


def _codec(label: str) -> str | None:
    try:
        name = codecs.lookup(_SUPERSETS.get(label.lower(), label)).name
        "".encode(name)  # Refuses codecs that are not for text, such as base64.
    except (LookupError, ValueError):
        return None
    return _SUPERSETS.get(name, name)


def _detect(data: bytes, name: str) -> str:
    head = data[:_SAMPLE]
    even, odd = head[::2].count(0), head[1::2].count(0)
    has_wide_newline = len(data) % 2 == 0 and data.endswith((b"\n\0", b"\0\n"))
    if has_wide_newline or (abs(even - odd) > max(1, len(head) / 20) and len(data) % 2 == 0):
        little = data.endswith(b"\n\0") if has_wide_newline else odd > even
        return "utf-16-le" if little else "utf-16-be"
    if data.isascii():
        return "iso2022_jp_ext" if b"\x1b$B" in data else "utf-8"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        return _legacy(data, name, error.start)
    return "utf-8"


def _legacy(data: bytes, name: str, fault: int) -> str:
    """The encoding of bytes that are not UTF-8: as declared, or else the most plausible."""
    declared = DECLARATION.search(data[:_SAMPLE].decode("latin-1"))
    codec = declared and _codec(declared[1])
    if codec and not codec.startswith("utf") and _reading(data, codec) is not None:
        return codec
    lenient = data.decode("utf-8", "replace")
    sound = len(re.findall("[\u2010-\u2026\u3000-\u30ff\u4e00-\u9fff\xc0-\xff]", lenient))
    if sound > lenient.count("\ufffd"):
        raise _undecodable(data, name, "utf-8", fault)
    costs = {}
    for code in ("cp932", "euc_jp", "euc_jis_2004", "cp1252"):
        text = None if code == "euc_jis_2004" and "euc_jp" in costs else _reading(data, code)
        if text is not None:
            costs[code] = _oddity(text, code)
    ranked = sorted(costs, key=costs.__getitem__)
    high_bytes = min(_SAMPLE, len(re.findall(rb"[\x80-\xff]", data[fault : fault + 50 * _SAMPLE])))
    if not ranked or costs[ranked[0]] > 2 * high_bytes + 2:
        raise _undecodable(data, name, "UTF-8, UTF-16, CP932, EUC-JP or Windows-1252", fault)
    if len(ranked) > 1 and costs[ranked[1]] - costs[ranked[0]] < 1:
        line = data.count(b"\n", 0, fault) + 1
        raise ShaltError(
            f"{name}:{line}: the encoding could be {ranked[0]} or {ranked[1]}; "
            "name it with --encoding, or save it as UTF-8"
        )
    return ranked[0]


def _reading(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeError:
        return None


def _oddity(text: str, encoding: str) -> float:
    sample = re.sub("(?<=[\0-\x7f])[\0-\x7f]{3,}(?=[\0-\x7f])", " ", text)[:_SAMPLE]
    traits = _WESTERN_ODDITIES if encoding == "cp1252" else _JAPANESE_ODDITIES
    # JIS X 0208 puts its rare kanji in the rows from 0xD0 on.
    kanji = re.findall("[\u4e00-\u9fff]", sample)
    rare = sum(not b"\xb0" <= each.encode("euc_jp", "replace") < b"\xd0" for each in kanji)
    return 3 * rare + sum(cost * len(re.findall(trait, sample)) for trait, cost in traits)


def _undecodable(data: bytes, name: str, encoding: str, at: int) -> ShaltError:
    line = data.count(b"\n", 0, at) + 1
    return ShaltError(
        f"{name}:{line}: not {encoding} text; name its --encoding, or save it as UTF-8"
    )
