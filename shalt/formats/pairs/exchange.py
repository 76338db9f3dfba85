"""The XML formats in which translation tools exchange pairs and terms: TMX, XLIFF and TBX."""

from collections.abc import Iterator

from translate.storage import tbx, tmx

from shalt.formats import xliff, xml
from shalt.formats.pairs.source import Found, Pairs, Source, language_of
from shalt.formats.xml import Element
from shalt.structures.errors import ShaltError

_REJECTED = ("deprecated", "superseded", "forbidden", "notrecommended")


def read_tmx(source: Source) -> Found:
    for sides in _bilingual(source, ("tmx",), ("tu",), ("tuv",)):
        english, japanese = (xliff.plain(side.child("seg")) for side in sides)
        yield english, japanese


def read_tbx(source: Source) -> Found:
    """Each English synonym, with the preferred Japanese term."""
    entries, sections = ("termEntry", "conceptEntry"), ("langSet", "langSec")
    for english, japanese in _bilingual(source, ("martif", "tbx"), entries, sections):
        yield from ((each, best) for best in _terms(japanese)[:1] for each in _terms(english))


def read_xliff(source: Source) -> Found:
    root = xliff.parse(source.text(), source.name)
    for element in [root, *root.children("file")]:
        for key in ("srcLang", "trgLang", "source-language", "target-language"):
            if language_of(element.get(key)) not in ("", "en", "ja"):
                raise ShaltError(f"{source.name}: {key} is {element.get(key)}, not en or ja")
    for unit in xliff.units(root):
        if unit.is_approved and not unit.is_locked:
            yield xliff.plain(unit.source), xliff.plain(unit.target)


def write_tmx(pairs: Pairs) -> bytes:
    memory = tmx.tmxfile(sourcelanguage="en", targetlanguage="ja")
    for english, japanese in pairs:
        memory.addtranslation(xml.legal(english), "en", xml.legal(japanese), "ja")
    return bytes(memory)


def write_tbx(pairs: Pairs) -> bytes:
    glossary = tbx.tbxfile(sourcelanguage="en", targetlanguage="ja")
    for number, (english, japanese) in enumerate(pairs, 1):
        entry = tbx.tbxunit(xml.legal(english))
        glossary.addunit(entry)
        entry.settarget(xml.legal(japanese), "ja")
        entry.xmlelement.set("id", f"term-{number}")
    return bytes(glossary)


def write_xliff(pairs: Pairs) -> bytes:
    units = "".join(
        f'      <trans-unit id="{number}" xml:space="preserve">\n'
        f"        <source>{xml.escape(english)}</source>\n"
        f'        <target state="translated">{xml.escape(japanese)}</target>\n'
        "      </trans-unit>\n"
        for number, (english, japanese) in enumerate(pairs, 1)
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">\n'
        '  <file original="shalt" datatype="plaintext" source-language="en" target-language="ja">\n'
        f"    <body>\n{units}    </body>\n  </file>\n</xliff>\n"
    ).encode()


def _bilingual(
    source: Source, roots: tuple[str, ...], entries: tuple[str, ...], sections: tuple[str, ...]
) -> Iterator[tuple[Element, Element]]:
    """The English and the Japanese section of each entry that has both."""
    root = xml.parse(source.text(), source.name)
    if root.name not in roots:
        raise ShaltError(f"{source.name}: its root element is <{root.tag}>, not <{roots[0]}>")
    languages: set[str] = set()
    for entry in root.find(*entries):
        sides = {
            language_of(side.get("xml:lang") or side.get("lang")): side
            for side in reversed(entry.children(*sections))
        }
        languages.update(sides)
        if "en" in sides and "ja" in sides:
            yield sides["en"], sides["ja"]
    if languages and not {"en", "ja"} <= languages:
        raise ShaltError(f"{source.name}: needs en and ja, but has {', '.join(sorted(languages))}")


def _terms(section: Element) -> list[str]:
    """Preferred terms first, and rejected ones left out."""
    ranked = []
    for group in section.children("tig", "ntig", "termSec"):
        status = " ".join(note.text() for note in group.find("termNote")).lower()
        if not any(word in status for word in _REJECTED):
            ranked += [("preferred" not in status, term.text()) for term in group.find("term")]
    return [term for _, term in sorted(ranked, key=lambda each: each[0])]
