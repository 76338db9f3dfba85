"""Text with the tags and tokens that clients put into it."""

import re
from collections.abc import Collection, Iterator, Sequence

from shalt.documents import Settings, translate_fragment
from shalt.formats import xml
from shalt.structures.errors import ShaltError
from shalt.structures.records import Translation
from shalt.translator import Translator


def _pair(token: str) -> re.Pattern[str]:
    """Weblate hides tags and placeholders alike. Two tokens that hug a phrase are taken for tags.

    Japanese has no spaces to hug across, so there the phrase must not start or end in a particle.
    """
    tokens, inside = rf"((?:{token}){{1,4}})", rf"(?:(?!{token})[^<>\n]){{0,300}}"
    latin = rf"(?=[A-Za-z]{{2}}){inside}(?<=[!-~])"
    japanese = rf"(?=[ァ-ヿ一-鿿]{{2}}){inside}(?<=[ァ-ヿ一-鿿])"
    return re.compile(
        rf"(?<![A-Za-z0-9]){tokens}({latin}|{japanese}){tokens}(?![A-Za-z0-9ァ-ヿ一-鿿])"
    )


_TEXT_PAIR, _XML_PAIR = _pair(r"\[X\d{1,9}X\]"), _pair(r'<x id="\d{1,9}"></x>')
_STAND_IN = re.compile(r"</?shalt-\d+/?>")


def translate_texts(
    translator: Translator, texts: Sequence[str], settings: Settings
) -> list[Translation]:
    return translator.translate_many(
        texts, settings.to, settings.source, style=settings.style, glossary=settings.glossary
    )


def translate_html(translator: Translator, text: str, settings: Settings) -> str:
    return translate_fragment(translator, text, settings, "html")[0]


def translate_xml(
    translator: Translator,
    text: str,
    settings: Settings,
    ignored: Collection[str] = (),
    pair: re.Pattern[str] = _XML_PAIR,
) -> str:
    """Elements named in `ignored` come back as they are."""
    hidden: dict[str, str] = {}

    def hide(form: str, number: int, markup: str) -> str:
        hidden[stand_in := form.format(f"shalt-{number}")] = markup
        return stand_in

    def as_element(found: re.Match[str]) -> str:
        number = len(hidden)
        return hide("<{}>", number, found[1]) + found[2] + hide("</{}>", number, found[3])

    is_document = text.lstrip().startswith(("<?xml", "<!DOCTYPE"))
    root = xml.parse(text, "the text", fragment=not is_document)
    if not _STAND_IN.search(text):
        pieces, done = [], 0
        for each in _with_text(root, ignored):
            pieces += [text[done : each.at], hide("<{}/>", len(hidden), text[each.at : each.to])]
            done = each.to
        text = pair.sub(as_element, "".join(pieces) + text[done:])
    lines = (translate_fragment(translator, line, settings, "xml")[0] for line in _lines(text))
    return _STAND_IN.sub(lambda found: hidden.get(found[0], found[0]), "\n".join(lines))


def _with_text(element: xml.Element, names: Collection[str]) -> Iterator[xml.Element]:
    for child in element.children():
        if child.tag in names and child.content:
            yield child
        else:
            yield from _with_text(child, names)


def _lines(text: str) -> list[str]:
    """Outside any element a line break is the message's own, and stays."""
    lines = text.split("\n")
    try:
        for line in lines:
            xml.parse(line, "", fragment=True)
    except ShaltError:
        return [text]
    return lines
