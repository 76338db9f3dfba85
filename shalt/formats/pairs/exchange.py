"""The XML formats in which translation tools exchange pairs and terms: TMX, XLIFF and TBX."""

import re
from collections.abc import Iterator
from xml.sax.saxutils import quoteattr

from shalt.formats import xliff, xml
from shalt.formats.pairs.source import Entries, Found, Source, language_of, line_finder
from shalt.formats.xml import Element
from shalt.structures.errors import ShaltError
from shalt.structures.records import Entry

_CONTEXT = "x-context"
_EXPORT = "shalt-export"
"""The `original` of an XLIFF export, whose ids are mere numbers."""
_DRAFTS = re.compile(r"fuzzy-match|leveraged-mt|mt-suggestion|rejected-.*")
_STATUS = re.compile(r"status|authori[sz]ation", re.IGNORECASE)
_REJECTED = re.compile(r"deprecated|superseded|obsolete|forbidden|rejected|notrecommended|donotuse")


def read_tmx(source: Source) -> Found:
    for unit, line, sides in _bilingual(source, ("tmx",), ("tu",), ("tuv",)):
        english, japanese = (xliff.plain(_without_codes(side.child("seg"))) for side in sides)
        yield Entry(english, japanese, _context(unit.children("prop")), line)


def read_tbx(source: Source) -> Found:
    """Each English synonym, with the preferred Japanese term."""
    entries, sections = ("termEntry", "conceptEntry"), ("langSet", "langSec")
    for entry, line, (english, japanese) in _bilingual(
        source, ("martif", "tbx"), entries, sections
    ):
        context = _context(entry.children("descrip"))
        for best in _terms(japanese)[:1]:
            yield from (Entry(each, best, context, line) for each in _terms(english))


def read_xliff(source: Source) -> Found:
    text = source.text()
    root, line = xliff.parse(text, source.name), line_finder(text)
    for element in [root, *root.children("file")]:
        for key in ("srcLang", "trgLang", "source-language", "target-language"):
            if language_of(element.get(key)) not in ("", "en", "ja"):
                raise ShaltError(f"{source.name}: {key} is {element.get(key)}, not en or ja")
    is_export = any(each.get("original") == _EXPORT for each in root.children("file"))
    contexts = {
        holder: each.get("resname") or each.get("name") or ("" if is_export else each.get("id"))
        for each in root.find("trans-unit", "unit")
        for holder in (each, *each.children("segment"))
    }
    for unit in xliff.units(root):
        if unit.is_approved and not unit.is_locked and not _is_draft(unit):
            sides = xliff.plain(unit.source), xliff.plain(unit.target)
            yield Entry(*sides, contexts.get(unit.holder, ""), line(unit.holder.at))


def write_tmx(entries: Entries) -> bytes:
    units = "".join(
        f"    <tu>{_tagged('prop', context)}\n"
        f'      <tuv xml:lang="en"><seg>{xml.escape(english)}</seg></tuv>\n'
        f'      <tuv xml:lang="ja"><seg>{xml.escape(japanese)}</seg></tuv>\n'
        "    </tu>\n"
        for english, japanese, context, *_ in entries
    )
    return _document(
        '<tmx version="1.4">\n'
        '  <header creationtool="Shalt" creationtoolversion="1" segtype="block" o-tmf="Shalt"'
        ' adminlang="en" srclang="en" datatype="plaintext"/>\n'
        f"  <body>\n{units}  </body>\n</tmx>\n"
    )


def write_tbx(entries: Entries) -> bytes:
    terms = "".join(
        f'    <termEntry id="term-{number}">{_tagged("descrip", context)}\n'
        f'      <langSet xml:lang="en"><tig><term>{xml.escape(english)}</term></tig></langSet>\n'
        f'      <langSet xml:lang="ja"><tig><term>{xml.escape(japanese)}</term></tig></langSet>\n'
        "    </termEntry>\n"
        for number, (english, japanese, context, *_) in enumerate(entries, 1)
    )
    return _document(
        '<martif type="TBX" xml:lang="en">\n'
        "  <martifHeader><fileDesc><sourceDesc><p>Shalt</p></sourceDesc></fileDesc>"
        "</martifHeader>\n"
        f"  <text><body>\n{terms}  </body></text>\n</martif>\n"
    )


def write_xliff(entries: Entries) -> bytes:
    units = "".join(
        f'      <trans-unit id="{number}"{context and f" resname={quoteattr(xml.legal(context))}"}'
        ' xml:space="preserve">\n'
        f"        <source>{xml.escape(english)}</source>\n"
        f'        <target state="translated">{xml.escape(japanese)}</target>\n'
        "      </trans-unit>\n"
        for number, (english, japanese, context, *_) in enumerate(entries, 1)
    )
    return _document(
        '<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">\n'
        f'  <file original="{_EXPORT}" datatype="plaintext" source-language="en"'
        ' target-language="ja">\n'
        f"    <body>\n{units}    </body>\n  </file>\n</xliff>\n"
    )


def _document(root: str) -> bytes:
    return ('<?xml version="1.0" encoding="UTF-8"?>\n' + root).encode()


def _tagged(tag: str, context: str) -> str:
    return context and f'<{tag} type="{_CONTEXT}">{xml.escape(context)}</{tag}>'


def _context(notes: list[Element]) -> str:
    return next((each.text() for each in notes if each.get("type") == _CONTEXT), "")


def _is_draft(unit: xliff.Unit) -> bool:
    """Whether it is marked as not approved, or only some of its segments are translated."""
    if unit.target is None or unit.holder.get("approved") == "no":
        return True
    is_suggested = _DRAFTS.fullmatch(unit.target.get("state-qualifier"))
    if is_suggested and not unit.state and unit.holder.get("approved") != "yes":
        return True
    asked, said = (
        {m.get("mid") for m in side.find("mrk") if m.get("mtype") == "seg" and m.text().strip()}
        for side in (unit.holder.child("seg-source") or unit.source, unit.target)
    )
    return any(unit.target.find("mrk")) and not asked <= said


def _without_codes(segment: Element | None) -> Element | None:
    """Without the formatting that TMX keeps in unknown tags, and RTF's in placeholders."""
    if segment is not None:
        for each in segment.children():
            if each.name == "ut" or (each.name == "ph" and re.match(r"\{?\\[a-z]{2}", each.text())):
                segment.content.remove(each)
            else:
                _without_codes(each)
    return segment


def _bilingual(
    source: Source, roots: tuple[str, ...], entries: tuple[str, ...], sections: tuple[str, ...]
) -> Iterator[tuple[Element, int, tuple[Element, Element]]]:
    """Each entry that has an English and a Japanese section, with its line and those two."""
    text = source.text()
    root, line = xml.parse(text, source.name), line_finder(text)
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
            yield entry, line(entry.at), (sides["en"], sides["ja"])
    if languages and not {"en", "ja"} <= languages:
        raise ShaltError(f"{source.name}: needs en and ja, but has {', '.join(sorted(languages))}")


def _terms(section: Element) -> list[str]:
    """Preferred terms first, and rejected ones left out."""
    ranked = []
    for group in section.children("tig", "ntig", "termSec"):
        status = re.sub("[^a-z]", "", " ".join(_statuses(group)).lower())
        if not _REJECTED.search(status):
            ranked += [("preferred" not in status, term.text()) for term in group.find("term")]
    return [term for _, term in sorted(ranked, key=lambda each: each[0])]


def _statuses(element: Element) -> Iterator[str]:
    """TBX says what a note is about in its `type`, or in the name of its element."""
    for each in element.children():
        if _STATUS.search(each.get("type") or each.name):
            yield each.text()
        else:
            yield from _statuses(each)
